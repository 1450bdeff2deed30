# Fields and rings: values that the library has accepted once, and from which its handles are made.

const Name = Union{AbstractString,Symbol}

"""
    NFGB.NumberField(minpoly, generator)

The field Q(`generator`). `minpoly` is a string in the generator, such as `"a^2+1"`, or a vector of integers or
fractions, constant first. It must be irreducible over Q, and need be neither monic nor integral.
"""
struct NumberField
    minpoly::Vector{Fraction}  # monic, constant first
    generator::String

    function NumberField(minpoly::AbstractVector, generator::Name)
        coefficients, name = Fraction[fraction(c) for c in minpoly], String(generator)
        with_handle(ring -> new_ring(ring, coefficients, name, other_name(name), "dp"), :nf_ring_free)
        resize!(coefficients, findlast(!iszero, coefficients))
        new(coefficients ./ last(coefficients), name)
    end
end

function NumberField(minpoly::AbstractString, generator::Name)
    name = String(generator)
    with_handle(:nf_ring_free) do ring
        @checked nf_ring_new(minpoly::Cstring, name::Cstring, other_name(name)::Cstring, "dp"::Cstring, ring::Out)
    end
    # The library does the reading: the basis of one polynomial is that polynomial, made monic.
    found = only(groebner(Ring([name]), [minpoly]; form = :terms, threads = 1))
    coefficients = zeros(Fraction, only(first(found).first) + 1)
    for (exponents, coefficient) in found
        coefficients[only(exponents)+1] = coefficient
    end
    NumberField(coefficients, name)
end

# The library checks a field only as part of a ring, which needs a variable.
other_name(name) = startswith(name, "x") ? "y" : "x"

"""
    NFGB.Ring(field, variables)
    NFGB.Ring(variables)

The polynomial ring over a [`NumberField`](@ref), or over Q. `variables` is a vector of symbols or strings, greatest
first. A ring has no monomial order; that is an argument of [`groebner`](@ref). Rings made from equal data are equal.

`R(c)` is the constant `c`, and `R(terms)` is the polynomial with the given [`terms`](@ref).
"""
struct Ring
    field::Union{NumberField,Nothing}
    variables::Vector{String}

    function Ring(field::Union{NumberField,Nothing}, variables::Union{AbstractVector,Tuple})
        R = new(field, String[String(name) for name in variables])
        found = with_ring(ring -> ccall(entry(:nf_ring_variable_count), Csize_t, (Ptr{Cvoid},), ring), R, "dp")
        found == length(variables) || throw(ArgumentError("each entry of $(repr(variables)) must name one variable"))
        R
    end
end

Ring(variables::Union{AbstractVector,Tuple}) = Ring(nothing, variables)

Base.:(==)(K::NumberField, L::NumberField) = K.generator == L.generator && K.minpoly == L.minpoly
Base.:(==)(R::Ring, S::Ring) = R === S || (R.variables == S.variables && R.field == S.field)
Base.hash(K::NumberField, seed::UInt) = hash(K.minpoly, hash(K.generator, seed))
Base.hash(R::Ring, seed::UInt) = hash(R.variables, hash(R.field, seed))
Base.broadcastable(value::Union{NumberField,Ring}) = Ref(value)

field_degree(R::Ring) = R.field === nothing ? 1 : length(R.field.minpoly) - 1

function new_ring(ring::Handle, minpoly::Vector{Fraction}, generator, names, order)
    views = FractionView[lend(c) for c in minpoly]
    GC.@preserve minpoly @checked nf_ring_new_binary(
        views::Ptr{FractionView}, length(views)::Csize_t, generator::Cstring, names::Cstring, order::Cstring, ring::Out,
    )
end

function with_ring(use, R::Ring, order::String)
    names = join(R.variables, ",")
    with_handle(:nf_ring_free) do ring
        if R.field === nothing
            @checked nf_ring_new(C_NULL::Ptr{UInt8}, C_NULL::Ptr{UInt8}, names::Cstring, order::Cstring, ring::Out)
        else
            new_ring(ring, R.field.minpoly, R.field.generator, names, order)
        end
        use(ring)
    end
end
