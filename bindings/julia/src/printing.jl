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

function power_summands(coefficients, name, monomial = "")
    powers = reverse(findall(!iszero, coefficients))
    [summand(coefficients[k], product_text([power_text(name, k - 1), monomial])) for k in powers]
end

function term_summands(R::Ring, term::Term)
    monomial = product_text(power_text.(R.variables, term.first))
    name = R.field === nothing ? "" : R.field.generator
    (isempty(monomial) || count(!iszero, term.second) == 1) && return power_summands(term.second, name, monomial)
    [(false, "($(sum_text(power_summands(term.second, name))))*$monomial")]
end

Base.show(io::IO, f::Polynomial) = print(io, sum_text([s for term in f.terms for s in term_summands(f.ring, term)]))

function Base.show(io::IO, K::NumberField)
    print(io, "NFGB.NumberField(", repr(sum_text(power_summands(K.minpoly, K.generator))), ", ", repr(K.generator), ")")
end

Base.show(io::IO, R::Ring) = print(io, "NFGB.Ring(", R.field === nothing ? "" : "$(R.field), ", repr(R.variables), ")")
