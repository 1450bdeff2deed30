# Polynomials print as Julia expressions, with `//` in fractions so that reading them back is exact.

power_text(name, exponent) = exponent == 0 ? "" : exponent == 1 ? name : "$name^$exponent"
product_text(factors) = join(filter(!isempty, factors), "*")

# A summand is whether it is negative, and its text without the sign.
function summand(c::Fraction, monomial::String)
    magnitude = isone(denominator(c)) ? string(abs(numerator(c))) : string(abs(c))
    c < 0, magnitude == "1" && !isempty(monomial) ? monomial : product_text([magnitude, monomial])
end

function sum_text(summands)
    isempty(summands) && return "0"
    sprint() do io
        for (i, (negative, text)) in enumerate(summands)
            print(io, i == 1 ? (negative ? "-" : "") : (negative ? " - " : " + "), text)
        end
    end
end

# The monomial in the generators that coordinate `k` belongs to. The last one's power is not bounded by its degree.
function coordinate_text(K::NumberField, level::Int, k::Int)
    factors, rest = String[], k - 1
    for i in 1:level
        rest, power = i == level ? (0, rest) : divrem(rest, K.degrees[i])
        push!(factors, power_text(K.generators[i], power))
    end
    product_text(factors)
end

function coordinate_summands(K::NumberField, level::Int, coefficient::Vector{Fraction}, monomial::String)
    present = reverse(findall(!iszero, coefficient))
    [summand(coefficient[k], product_text([coordinate_text(K, level, k), monomial])) for k in present]
end

function term_summands(R::Ring, term::Term)
    K, monomial = R.field, product_text(power_text.(R.variables, term.first))
    K === nothing && return [summand(only(term.second), monomial)]
    level = length(K.degrees)
    (isempty(monomial) || count(!iszero, term.second) == 1) && return coordinate_summands(K, level, term.second, monomial)
    [(false, "($(sum_text(coordinate_summands(K, level, term.second, ""))))*$monomial")]
end

function term_summands(R::Ring, term::RatioTerm)
    P, c, monomial = parameter_ring(R), term.second, product_text(power_text.(R.variables, term.first))
    is_polynomial = has_rational_denominator(c)
    above = all_summands(Polynomial(P, is_polynomial ? divided_numerator(c) : c.numerator))
    is_polynomial && isempty(monomial) && return above
    negative, top = length(above) == 1 ? only(above) : (false, "($(sum_text(above)))")
    is_polynomial && return [(negative, top == "1" ? monomial : "$top*$monomial")]
    bottom = sum_text(all_summands(denominator_in(P, c)))
    [(negative, product_text([occursin(r"[ *]", bottom) ? "$top//($bottom)" : "$top//$bottom", monomial]))]
end

all_summands(f::Polynomial) = Tuple{Bool,String}[s for term in f.terms for s in term_summands(f.ring, term)]

Base.show(io::IO, f::Polynomial) = print(io, sum_text(all_summands(f)))

function Base.show(io::IO, K::NumberField)
    minpolys = String[sum_text(coordinate_summands(K, k, K.minpolys[k], "")) for k in eachindex(K.minpolys)]
    arguments = length(minpolys) == 1 ? (only(minpolys), only(K.generators)) : (minpolys, K.generators)
    print(io, "NFGB.NumberField(", repr(arguments[1]), ", ", repr(arguments[2]), ")")
end

function Base.show(io::IO, R::Ring)
    print(io, "NFGB.Ring(", R.field === nothing ? "" : "$(R.field), ", repr(R.variables))
    print(io, has_parameters(R) ? "; parameters = $(repr(R.parameters)))" : ")")
end
