"""
Reduced Gröbner bases over Q and number fields, with or without parameters, computed by the nfgb library.

Only `groebner` and `NFGBError` are exported, so that the package can be used beside Nemo and Oscar. Also public:

- input: `NumberField`, `cyclotomic_field`, `Ring`, `Polynomial`, `variables`, `generator`, `generators`, `parameters`,
  `terms`;
- computations: `liftstd`, `syzygies`, `normal_forms`, `contains`, `isgroebner`, `eliminate`, `saturate`, `quotient`,
  `intersect`, `invariants`, `monomial_basis`;
- solving: `solve`, `radical`, `components`, `parametrisation`, `factor`;
- results: `List`, `Basis`, `Solved`, `Point`, `Enclosure`, `ring`, `ordering`, `rank`, `guarantee`, `primes_reused`,
  `denominators`.

```julia
R = NFGB.Ring(NFGB.NumberField("a^2+1", :a), [:x, :y])
(x, y), a = NFGB.variables(R), NFGB.generator(R)
groebner([x^2 + a*y, a*x*y - x + a])
```
"""
module NFGB

import Distributed, Libdl

export groebner, NFGBError

# Users hold plain Julia data, which can be copied and sent to other processes. Handles last for one call.
include("library.jl")
include("numbers.jl")
include("options.jl")
include("budget.jl")
include("fields.jl")
include("rings.jl")
include("polynomials.jl")
include("parameters.jl")
include("printing.jl")
include("abstract_algebra.jl")
include("results.jl")
include("input.jl")
include("calls.jl")
include("workers.jl")
include("operations.jl")
include("solving.jl")

end
