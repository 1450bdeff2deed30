# AbstractAlgebra cannot be installed for the tests, so a stand-in has the part of its interface that the package uses.
module StandIn

abstract type MPolyRingElem end
abstract type PolyRingElem end
struct QQField end
struct Field
    minpoly::Any
    name::Symbol
end
struct Integers end
struct Element
    parent::Any
    coefficients::Vector{Rational{BigInt}}
end
struct Ring
    field::Any
    names::Vector{Symbol}
end
struct Poly <: MPolyRingElem
    parent::Ring
    terms::Dict{Vector{Int},Any}
end

const UNIVARIATE = coefficients -> Element(UNIVARIATE, coefficients)
(::QQField)(c) = c
(K::Field)(f::Element) = Element(K, f.coefficients)
Base.parent(f::Union{Element,Poly}) = f.parent
Base.:*(f::Element, c::Rational) = Element(f.parent, f.coefficients * c)
Base.:(==)(f::Element, g::Element) = f.coefficients == g.coefficients
base_ring(R::Ring) = R.field
base_ring(::Element) = QQField()
characteristic(_) = 0
defining_polynomial(K::Field) = K.minpoly
degree(f::Element) = length(f.coefficients) - 1
coeff(f::Element, k) = f.coefficients[k+1]
var(K::Field) = K.name
symbols(R::Ring) = R.names
internal_ordering(::Ring) = :lex
exponent_vectors(f::Poly) = keys(f.terms)
coefficients(f::Poly) = values(f.terms)
MPolyBuildCtx(R::Ring) = Poly(R, Dict())
push_term!(f::Poly, c, exponents) = f.terms[exponents] = c
finish(f::Poly) = f
elem_type(::Ring) = Poly

struct DenseRing
    field::Any
    name::Symbol
end
struct Dense <: PolyRingElem
    parent::DenseRing
    coefficients::Vector{Any}
end
struct FracField
    ring::Any
end
struct RationalFunctionField
    fractions::FracField
end
struct Frac
    parent::Any
    numerator::Any
    denominator::Any
end

(::Integers)(c::Integer) = c
(R::DenseRing)(coefficients::Vector) = Dense(R, coefficients)
(K::FracField)(f, g) = Frac(K, f, g)
(K::Union{FracField,RationalFunctionField})(c::Frac) = Frac(K, c.numerator, c.denominator)
Base.parent(f::Union{Dense,Frac}) = f.parent
Base.numerator(c::Frac) = c.numerator
Base.denominator(c::Frac) = c.denominator
Base.one(K::RationalFunctionField) = Frac(K, 1, 1)
Base.iszero(c::Element) = iszero(c.coefficients)
data(c::Frac) = c.parent.fractions(c)
base_ring(R::DenseRing) = R.field
base_ring(K::FracField) = K.ring
elem_type(::DenseRing) = Dense
symbols(R::DenseRing) = [R.name]
degree(f::Dense) = length(f.coefficients) - 1
coeff(f::Dense, k) = f.coefficients[k+1]

end

@testset "foreign polynomials come back in their ring, and in its order" begin
    K = StandIn.Field(StandIn.UNIVARIATE([2, 0, 2]), :x)
    S, number = StandIn.Ring(K, [:x, :y]), (re, im) -> StandIn.Element(K, [re, im])
    f = StandIn.Poly(S, Dict([1, 0] => number(0, 2), [0, 2] => number(1, 0)))
    G = groebner([f])
    @test parent(G[1]) === S && G[1].terms == Dict([1, 0] => number(1, 0), [0, 2] => number(0, -1 // 2))
    @test groebner(G; ordering = :degrevlex)[1].terms == Dict([0, 2] => number(1, 0), [1, 0] => number(0, 2))
    @test NFGB.contains(G, f) && isempty(NFGB.eliminate(G, StandIn.Poly(S, Dict([1, 0] => number(1, 0)))))
    rational = StandIn.Poly(StandIn.Ring(StandIn.QQField(), [:x, :y]), Dict([2, 0] => 1 // 2, [0, 0] => -2 // 1))
    @test sort([g.terms[[0, 0]] for (g, _) in NFGB.factor(rational)]) == [-2, 2]
    @test refused(() -> groebner([f, rational]), ArgumentError, "polynomial 2: it lies in")
    @test refused(() -> groebner([StandIn.Poly(StandIn.Ring(StandIn.Integers(), [:x]), Dict())]), :unsupported, "Integers")
end

@testset "foreign rational functions over a number field" begin
    # The generator, the parameter and a variable all have one name.
    K = StandIn.Field(StandIn.UNIVARIATE([1, 0, 1]), :x)
    P, number = StandIn.DenseRing(K, :x), (re, im) -> StandIn.Element(K, [re, im])
    F = StandIn.RationalFunctionField(StandIn.FracField(P))
    S, o, l, i = StandIn.Ring(F, [:x]), number(0, 0), number(1, 0), number(0, 1)
    # (t+i)/t*x + (t^2+1)/(t^3+i) is monic as x + (t^2-i*t)/(t^3+i), and t-i divides that denominator.
    f = StandIn.Poly(S, Dict([1] => StandIn.Frac(F, P([i, l]), P([o, l])), [0] => StandIn.Frac(F, P([l, o, l]), P([i, o, o, l]))))
    G = groebner([f])
    c = only(G).terms[[0]]
    @test parent(c) === F && numerator(c).coefficients == [o, l] && denominator(c).coefficients == [number(-1, 0), i, l]
    @test only(NFGB.denominators(G)).coefficients == [number(-1, 0), i, l]
    @test NFGB.contains(G, f)
end

@testset "foreign fractions of polynomials over Z" begin
    P = StandIn.Ring(StandIn.Integers(), [:s, :t])
    F, part = StandIn.FracField(P), (summands...) -> StandIn.Poly(P, Dict(summands...))
    # 2*s*x + 3/t
    summands = Dict([1] => F(part([1, 0] => 2), part([0, 0] => 1)), [0] => F(part([0, 0] => 3), part([0, 1] => 1)))
    c = only(groebner([StandIn.Poly(StandIn.Ring(F, [:x]), summands)])).terms[[0]]
    @test numerator(c).terms == Dict([0, 0] => 3) && denominator(c).terms == Dict([1, 1] => 2)
    nested = StandIn.Ring(StandIn.FracField(StandIn.DenseRing(F, :u)), [:x])
    @test refused(() -> groebner([StandIn.Poly(nested, Dict())]), :unsupported, "FracField")
end

@testset "radicals in strings" begin
    R = Ring([:x, :y])
    @test groebner(R, ["sqrt(2)*x - sqrt(8)", "y - I*x"]) == ["y+(-2*I)", "x-2"]
    @test NFGB.contains(R, ["x^3 - 2"], "(x - 2^(1/3))*(x^2 + 2^(1/3)*x + 4^(1/3))")
    @test ComplexF64(only(NFGB.solve(R, ["x - cos(pi/7)", "y"]))[:x]) ≈ cos(pi / 7)
    @test groebner(R, ["x - sqrt(4)"]; form = :polynomials) == [variables(R)[1] - 2]
    @test refused(() -> groebner(R, ["x - sqrt(2)"]; form = :terms), ArgumentError, "form = :strings")
    @test refused(() -> NFGB.saturate(R, ["x"], ["y", "sqrt(y)"]), :input, "second argument, polynomial 2")
end
