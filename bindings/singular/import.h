// nfgb's results as Singular's objects, by the binary route. Each function throws Error.
#ifndef NFGB_SINGULAR_IMPORT_H
#define NFGB_SINGULAR_IMPORT_H

#include "options.h"

#include <Singular/libsingular.h>

namespace nfgb_singular {

struct FreeIdeal {
    void operator()(ideal value) const { id_Delete(&value, r); }
    ring r;
};

// An ideal, a module or a matrix: Singular lays them out alike.
using Ideal = std::unique_ptr<sip_sideal, FreeIdeal>;

number import_bigint(const nf_integer &value);

// The basis, less the elements whose leading monomials the ring's quotient already has.
Ideal import_basis(const nf_basis *basis, ring r, const Options &options);

// Every element, zeros too, cut to its first `rank` components.
Ideal import_list(const nf_basis *list, size_t rank, ring r, const Options &options);

// A polynomial of a list in nfgb's ring of the parameters, as a coefficient of `r`. It is not zero.
number import_parameter_polynomial(const nf_basis *list, size_t index, ring r, const Options &options);

// A matrix with the first `rows` cofactors of each element of `import_basis(basis, r)` in a column.
Ideal import_cofactors(const nf_basis *cofactors, const nf_basis *basis, size_t rows, ring r, const Options &options);

}  // namespace nfgb_singular

#endif
