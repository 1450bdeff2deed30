# Enough arithmetic to write polynomials down.
#
# A polynomial's monomials are distinct, and each coefficient is not zero and has one coordinate for each monomial in
# the field's generators. The order of the terms matters for printing alone. Terms are shared, never changed.

const Term = Pair{Vector{Int},Vector{Fraction}}

# With parameters a coefficient is two polynomials in them. Those of a polynomial that users hold are as
# `nf_basis_fractions` gives them, in descending `lp` order, so that equal coefficients are equal data.
struct Ratio
    numerator::Vector{Term}
    denominator::Vector{Term}
end

const RatioTerm = Pair{Vector{Int},Ratio}

term_type(R::Ring) = has_parameters(R) ? RatioTerm : Term

"""
    NFGB.Polynomial

An element of a [`Ring`](@ref), built from [`variables`](@ref), the [`generator`](@ref), [`parameters`](@ref), integers
and fractions with `+`, `-`, `*` and `^`, and with `/` or `//` by a constant: anything free of the variables. All
arithmetic is exact, and floats are refused.
"""
struct Polynomial
    ring::Ring
    terms::Union{Vector{Term},Vector{RatioTerm}}
end

function checked_term(R::Ring, term)
    term isa Union{Pair,Tuple{Any,Any}} || throw(ArgumentError("a term is `exponents => coefficient`, not $(repr(term))"))
    exponents, n = term[1], length(R.variables)
    if length(exponents) != n || !all(e -> e isa Integer && 0 <= e <= typemax(Int32), exponents)
        throw(ArgumentError("$(repr(exponents)) must be $n exponents, each an integer from 0 to 2^31 - 1"))
    end
    has_parameters(R) && return RatioTerm(Int[e for e in exponents], checked_ratio(parameter_ring(R), term[2]))
    coefficient = coordinates(term[2])
    if R.field === nothing && length(coefficient) > 1
        throw(ArgumentError("over Q a coefficient is one number, not $(repr(term[2]))"))
    end
    Term(Int[e for e in exponents], coefficient)
end

function reduce_coordinates(R::Ring, coefficient::Vector{Fraction})
    length(coefficient) == field_degree(R) && return coefficient
    R.field === nothing ? padded(coefficient, 1) : reduce_coordinates(R.field, length(R.field.degrees), coefficient)
end

# The sum of any terms, in descending `dp` order.
function collect_terms(R::Ring, summands)
    has_parameters(R) && return collect_ratios(R, RatioTerm[term for term in summands])
    sums = Dict{Vector{Int},Vector{Fraction}}()
    for (exponents, coefficient) in summands
        reduced = reduce_coordinates(R, coefficient)
        sums[exponents] = haskey(sums, exponents) ? sums[exponents] + reduced : reduced
    end
    in_descending_order(R, Term[term for term in sums if !all(iszero, term.second)])
end

in_descending_order(R::Ring, kept::Vector) = Polynomial(R, kept[sortperm([(-sum(term.first), reverse(term.first)) for term in kept])])

(R::Ring)(summands::Union{AbstractVector,AbstractDict}) = collect_terms(R, terms_in(R, summands))
(R::Ring)(constant::Number) = R([zeros(Int, length(R.variables)) => constant])
(R::Ring)(f::Polynomial) = f.ring == R ? f : throw(ArgumentError("the rings $R and $(f.ring) differ"))

"""
    NFGB.variables(R)

The variables of the ring `R`, as a vector of polynomials.
"""
variables(R::Ring) = [R([Int.(eachindex(R.variables) .== v) => 1]) for v in eachindex(R.variables)]

"""
    NFGB.generator(R)

The generator of the number field of the ring `R`, as a constant polynomial.
"""
function generator(R::Ring)
    R.field === nothing && throw(ArgumentError("$R is over Q, which has no generator"))
    length(R.field.generators) == 1 || throw(ArgumentError("the field of $R has several generators; call NFGB.generators"))
    only(generators(R))
end

"""
    NFGB.generators(R)

The generators of the field of the ring `R`, as a vector of constant polynomials. Q has none.
"""
function generators(R::Ring)
    K, constant = R.field, zeros(Int, length(R.variables))
    K === nothing && return Polynomial[]
    map(eachindex(K.degrees)) do k
        power = [zeros(Fraction, prod(K.degrees[1:k-1])); one(Fraction)]
        R([constant => reduce_coordinates(K, k, power)])
    end
end

"""
    NFGB.ring(f)

The [`Ring`](@ref) of a polynomial or of a result.
"""
ring(f::Polynomial) = f.ring

"""
    NFGB.terms(f)

The terms of `f`, as a vector of pairs `exponents => coefficient`. Over Q a coefficient is a `Rational{BigInt}`. Over a
number field of degree d it is a vector of d of them: the coefficients of 1, a, a², and so on. With several
generators the first runs fastest: 1, a, b, ab for two square roots.

With [`parameters`](@ref) a coefficient is `(numerator = f, denominator = g)`, where `f` and `g` are the terms of coprime
polynomials in the parameters, in descending `lp` order and with integer coordinates.

An element of a basis has its leading term first. Any other polynomial is in descending `dp` order.
"""
function terms(f::Polynomial)
    if has_parameters(f.ring)
        P = parameter_ring(f.ring)
        Part = typeof(terms(P(0)))
        return Pair{Vector{Int},NamedTuple{(:numerator, :denominator),Tuple{Part,Part}}}[
            copy(e) => (numerator = terms(numerator_in(P, c)), denominator = terms(denominator_in(P, c))) for (e, c) in f.terms
        ]
    end
    f.ring.field === nothing || return Term[copy(e) => copy(c) for (e, c) in f.terms]
    Pair{Vector{Int},Fraction}[copy(e) => only(c) for (e, c) in f.terms]
end

is_constant(f::Polynomial) = all(term -> all(iszero, term.first), f.terms)
is_rational(f::Polynomial) = is_rational(f.terms)
is_rational(summands::Vector{<:Pair}) = all(term -> all(iszero, term.first) && is_rational(term.second), summands)
is_rational(coefficient::Vector{Fraction}) = all(iszero, coefficient[2:end])
rational_value(f::Polynomial) = rational_value(f.terms)
rational_value(summands::Vector{<:Pair}) = isempty(summands) ? zero(Fraction) : rational_value(only(summands).second)
rational_value(coefficient::Vector{Fraction}) = first(coefficient)

Base.zero(f::Polynomial) = f.ring(0)
Base.one(f::Polynomial) = f.ring(1)
Base.iszero(f::Polynomial) = isempty(f.terms)
Base.copy(f::Polynomial) = f
Base.broadcastable(f::Polynomial) = Ref(f)

function Base.:(==)(f::Polynomial, g::Polynomial)
    is_rational(f) && return g == rational_value(f)
    f.ring == g.ring && Dict(f.terms) == Dict(g.terms)
end

Base.:(==)(f::Polynomial, c::Number) = is_rational(f) && rational_value(f) == c
Base.:(==)(c::Number, f::Polynomial) = f == c
Base.hash(f::Polynomial, seed::UInt) = hash(is_rational(f) ? rational_value(f) : Dict(f.terms), seed)

function coefficient_product(R::Ring, u::Vector{Fraction}, v::Vector{Fraction})
    R.field === nothing ? [u[1] * v[1]] : field_product(R.field, length(R.field.degrees), u, v)
end

function term_product(R::Ring, s::T, t::T) where {T<:Union{Term,RatioTerm}}
    exponents = s.first + t.first
    maximum(exponents) <= typemax(Int32) || throw(OverflowError("an exponent is above 2^31 - 1"))
    T(exponents, coefficient_product(R, s.second, t.second))
end

Base.:+(f::Polynomial) = f
Base.:-(f::Polynomial) = collect_terms(f.ring, (e => -c for (e, c) in f.terms))
Base.:+(f::Polynomial, g::Polynomial) = collect_terms(f.ring, [f.terms; f.ring(g).terms])
Base.:-(f::Polynomial, g::Polynomial) = f + -g
Base.:/(f::Polynomial, g::Polynomial) = f * inv(g)
Base.://(f::Polynomial, g::Polynomial) = f / g

function Base.:*(f::Polynomial, g::Polynomial)
    factors = f.ring(g).terms
    collect_terms(f.ring, (term_product(f.ring, s, t) for s in f.terms for t in factors))
end

for operator in (:+, :-, :*, :/, ://)
    @eval Base.$operator(f::Polynomial, c::Number) = $operator(f, f.ring(c))
    @eval Base.$operator(c::Number, f::Polynomial) = $operator(f.ring(c), f)
end

function Base.:^(f::Polynomial, n::Integer)
    n < 0 && return inv(f)^-big(n)
    n == 0 && return one(f)
    half = f^(n ÷ 2)
    isodd(n) ? half * half * f : half * half
end

function Base.inv(c::Polynomial)
    iszero(c) && throw(DivideError())
    is_constant(c) || throw(ArgumentError("cannot divide by $c, which is not a constant"))
    is_rational(c) && return c.ring(inv(rational_value(c)))
    has_parameters(c.ring) && return collect_terms(c.ring, (e => Ratio(r.denominator, r.numerator) for (e, r) in c.terms))
    # The basis of c*x - 1 is x - 1/c.
    x = first(variables(c.ring))
    x - only(groebner([c * x - 1]; threads = 1))
end
