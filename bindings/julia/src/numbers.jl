# Numbers cross the ABI as views of 64-bit limbs, never as decimal text and never as GMP's own memory.

Base.GMP.Limb === UInt64 || error("NFGB needs a 64-bit Julia")

const Fraction = Rational{BigInt}

struct IntegerView
    limbs::Ptr{UInt64}
    len::Csize_t
    sign::Cint
end

struct FractionView
    numerator::IntegerView
    denominator::IntegerView
end

fraction(value::Integer) = lowest_terms(BigInt(value), BigInt(1))

function fraction(value::Rational)
    iszero(denominator(value)) && throw(DivideError())
    lowest_terms(BigInt(numerator(value)), BigInt(denominator(value)))
end

fraction(value) = throw(ArgumentError("$(repr(value)) is not an integer or a fraction; one half is written 1//2"))

# Every public constructor of Rational takes a gcd, which for long coefficients costs more than the rest of the copy.
@eval lowest_terms(top::BigInt, bottom::BigInt) = $(Expr(:new, Fraction, :top, :bottom))

# The caller preserves `value` for as long as the view is used.
lend(value::BigInt) = IntegerView(value.d, abs(value.size), sign(value.size))
lend(value::Fraction) = FractionView(lend(numerator(value)), lend(denominator(value)))

function copy_integer(view::IntegerView)
    value = BigInt(; nbits = 64 * Int(view.len))
    view.len == 0 && return value
    GC.@preserve value unsafe_copyto!(value.d, view.limbs, view.len)
    value.size = view.sign * Int(view.len)
    value
end

# Denominators that share their limbs in the library share one BigInt here.
function copy_fraction(view::FractionView, denominators::Dict{IntegerView,BigInt})
    bottom = get!(() -> copy_integer(view.denominator), denominators, view.denominator)
    lowest_terms(copy_integer(view.numerator), bottom)
end
