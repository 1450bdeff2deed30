# Rings: values that the library has accepted once, and from which its handles are made.

"""
    NFGB.Ring(field, variables; parameters = [], time_limit = Inf, memory_limit = 0)
    NFGB.Ring(variables; parameters = [])

The polynomial ring over a [`NumberField`](@ref), or over Q. `variables` is a vector of symbols or strings, greatest
first. A ring has no monomial order; that is an argument of [`groebner`](@ref). Rings made from equal data are equal.
The field is checked again. That obeys Ctrl-C, and the limits are as for `groebner`.

With the names of [`parameters`](@ref), the coefficients are the rational functions in them over that field.

`R(c)` is the constant `c`, and `R(terms)` is the polynomial with the given [`terms`](@ref).
"""
struct Ring
    field::Union{NumberField,Nothing}
    variables::Vector{String}
    parameters::Vector{String}

    Ring(::Val{:accepted}, field, variables, parameters = String[]) = new(field, variables, parameters)

    function Ring(
        field::Union{NumberField,Nothing}, variables::Sequence; parameters::Sequence = String[], time_limit = Inf, memory_limit = 0,
    )
        R = new(field, String[String(name) for name in variables], String[String(name) for name in parameters])
        with_budget(time_limit, memory_limit) do handles, budget
            ring = own(handles, :nf_ring_free)
            new_ring(ring, R, "dp", budget)
            found = ccall(entry(:nf_ring_variable_count), Csize_t, (Ptr{Cvoid},), ring)
            found == length(variables) || throw(ArgumentError("each entry of $(repr(variables)) must name one variable"))
            found = ccall(entry(:nf_ring_parameter_count), Csize_t, (Ptr{Cvoid},), ring)
            found == length(parameters) || throw(ArgumentError("each entry of $(repr(parameters)) must name one parameter"))
        end
        R
    end
end

Ring(variables::Sequence; keywords...) = Ring(nothing, variables; keywords...)

Base.:(==)(R::Ring, S::Ring) = R === S || (R.variables == S.variables && R.parameters == S.parameters && R.field == S.field)
Base.hash(R::Ring, seed::UInt) = hash(R.variables, hash(R.parameters, hash(R.field, seed)))
Base.broadcastable(R::Ring) = Ref(R)

field_degree(R::Ring) = R.field === nothing ? 1 : prod(R.field.degrees)

has_parameters(R::Ring) = !isempty(R.parameters)

# The ring of the numerators and denominators.
parameter_ring(R::Ring) = Ring(Val(:accepted), R.field, R.parameters)

function new_ring(ring::Handle, R::Ring, order::String, budget::Budget)
    has_parameters(R) || return new_plain_ring(ring, R, order, budget)
    with_handle(:nf_ring_free) do plain
        new_plain_ring(plain, R, order, budget)
        @checked nf_ring_with_parameters(plain::Ptr{Cvoid}, join(R.parameters, ",")::Cstring, ring::Out)
    end
end

function new_plain_ring(ring::Handle, R::Ring, order::String, budget::Budget)
    K, names = R.field, join(R.variables, ",")
    K === nothing || return new_ring(ring, K.minpolys, K.degrees, K.generators, names, order, budget)
    compute(budget) do
        @status nf_ring_new_with(
            C_NULL::Ptr{UInt8}, C_NULL::Ptr{UInt8}, names::Cstring, order::Cstring, budget.options::Ptr{Cvoid}, ring::Out,
        )
    end
end
