# AbstractAlgebra cannot be installed for the tests, so a stand-in has the part of its interface that the package uses.
module StandIn

abstract type MPolyRingElem end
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

@testset "radicals in strings" begin
    R = Ring([:x, :y])
    @test groebner(R, ["sqrt(2)*x - sqrt(8)", "y - I*x"]) == ["y+(-2*I)", "x-2"]
    @test NFGB.contains(R, ["x^3 - 2"], "(x - 2^(1/3))*(x^2 + 2^(1/3)*x + 4^(1/3))")
    @test ComplexF64(only(NFGB.solve(R, ["x - cos(pi/7)", "y"]))[:x]) ≈ cos(pi / 7)
    @test groebner(R, ["x - sqrt(4)"]; form = :polynomials) == [variables(R)[1] - 2]
    @test refused(() -> groebner(R, ["x - sqrt(2)"]; form = :terms), ArgumentError, "form = :strings")
    @test refused(() -> NFGB.saturate(R, ["x"], ["y", "sqrt(y)"]), :input, "second argument, polynomial 2")
end
