# Arithmetic in rings with parameters. Common factors are cancelled by the library.

"""
    NFGB.parameters(R)

The parameters of the ring `R`, as a vector of constant polynomials, by which others may be divided.
"""
function parameters(R::Ring)
    constant = zeros(Int, length(R.variables))
    Polynomial[R([constant => (numerator = t, denominator = 1)]) for t in variables(parameter_ring(R))]
end

Base.:(==)(c::Ratio, d::Ratio) = c.numerator == d.numerator && c.denominator == d.denominator
Base.hash(c::Ratio, seed::UInt) = hash(c.numerator, hash(c.denominator, seed))
Base.:-(c::Ratio) = Ratio(Term[e => -value for (e, value) in c.numerator], c.denominator)

numerator_in(P::Ring, c::Ratio) = Polynomial(P, c.numerator)
denominator_in(P::Ring, c::Ratio) = Polynomial(P, c.denominator)

is_rational(c::Ratio) = is_rational(c.numerator) && is_rational(c.denominator)
rational_value(c::Ratio) = rational_value(c.numerator) / rational_value(c.denominator)

has_rational_denominator(c::Ratio) = !isempty(c.denominator) && is_rational(c.denominator)

function divided_numerator(c::Ratio)
    divisor = rational_value(c.denominator)
    Term[e => value / divisor for (e, value) in c.numerator]
end

function checked_ratio(P::Ring, @nospecialize(coefficient))
    coefficient isa NamedTuple || return Ratio(P([zeros(Int, length(P.variables)) => coefficient]).terms, P(1).terms)
    if Set(keys(coefficient)) != Set((:numerator, :denominator))
        throw(ArgumentError("a fraction is `(numerator = f, denominator = g)`, not $(repr(coefficient))"))
    end
    Ratio(collect_terms(P, terms_in(P, coefficient.numerator)).terms, collect_terms(P, terms_in(P, coefficient.denominator)).terms)
end

function coefficient_product(R::Ring, c::Ratio, d::Ratio)
    P = parameter_ring(R)
    Ratio((numerator_in(P, c) * numerator_in(P, d)).terms, (denominator_in(P, c) * denominator_in(P, d)).terms)
end

# A polynomial in the parameters, written as the library would write it.
function integral_ratio(f::Polynomial)
    scale = foldl(lcm, (denominator(value) for term in f.terms for value in term.second); init = big(1))
    Ratio(sort!(Term[e => scale * value for (e, value) in f.terms]; by = first, rev = true), f.ring(scale).terms)
end

function collect_ratios(R::Ring, summands::Vector{RatioTerm})
    # A call of the library checks the field again, so it is made only where something may cancel.
    all(term -> has_rational_denominator(term.second), summands) || return cancelled(Polynomial(R, summands))
    P, sums = parameter_ring(R), Dict{Vector{Int},Vector{Term}}()
    for (exponents, c) in summands
        append!(get!(Vector{Term}, sums, exponents), divided_numerator(c))
    end
    collected = RatioTerm[exponents => integral_ratio(collect_terms(P, parts)) for (exponents, parts) in sums]
    in_descending_order(R, filter(term -> !isempty(term.second.numerator), collected))
end

# The normal form by the zero ideal is the same polynomial in lowest terms.
function cancelled(f::Polynomial)
    with_call(f.ring, Polynomial[], pairs((threads = 1, verify = :proof))) do call
        dividend = other_ideal(call, Polynomial[], 0, "")
        add_generator(dividend, f.ring, 0, f, call.budget)
        remainder = compute(call, :nf_normal_forms, compute(call, :nf_modstd, call.ideal), dividend)
        only(copy_elements(remainder, f.ring, 0, :polynomials))
    end::Polynomial
end
