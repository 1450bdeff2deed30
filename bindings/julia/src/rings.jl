# Rings: values that the library has accepted once, and from which its handles are made.

"""
    NFGB.Ring(field, variables; time_limit = Inf, memory_limit = 0)
    NFGB.Ring(variables)

The polynomial ring over a [`NumberField`](@ref), or over Q. `variables` is a vector of symbols or strings, greatest
first. A ring has no monomial order; that is an argument of [`groebner`](@ref). Rings made from equal data are equal.
The field is checked again. That obeys Ctrl-C, and the limits are as for `groebner`.

`R(c)` is the constant `c`, and `R(terms)` is the polynomial with the given [`terms`](@ref).
"""
struct Ring
    field::Union{NumberField,Nothing}
    variables::Vector{String}

    Ring(::Val{:accepted}, field, variables) = new(field, variables)

    function Ring(field::Union{NumberField,Nothing}, variables::Sequence; time_limit = Inf, memory_limit = 0)
        R = new(field, String[String(name) for name in variables])
        found = with_budget(time_limit, memory_limit) do handles, budget
            ring = own(handles, :nf_ring_free)
            new_ring(ring, R, "dp", budget)
            ccall(entry(:nf_ring_variable_count), Csize_t, (Ptr{Cvoid},), ring)
        end
        found == length(variables) || throw(ArgumentError("each entry of $(repr(variables)) must name one variable"))
        R
    end
end

Ring(variables::Sequence; limits...) = Ring(nothing, variables; limits...)

Base.:(==)(R::Ring, S::Ring) = R === S || (R.variables == S.variables && R.field == S.field)
Base.hash(R::Ring, seed::UInt) = hash(R.variables, hash(R.field, seed))
Base.broadcastable(R::Ring) = Ref(R)

field_degree(R::Ring) = R.field === nothing ? 1 : prod(R.field.degrees)

function new_ring(ring::Handle, R::Ring, order::String, budget::Budget)
    K, names = R.field, join(R.variables, ",")
    K === nothing || return new_ring(ring, K.minpolys, K.degrees, K.generators, names, order, budget)
    compute(budget) do
        @status nf_ring_new_with(
            C_NULL::Ptr{UInt8}, C_NULL::Ptr{UInt8}, names::Cstring, order::Cstring, budget.options::Ptr{Cvoid}, ring::Out,
        )
    end
end
