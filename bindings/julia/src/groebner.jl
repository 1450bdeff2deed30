# `groebner`: generators go to the library in the form they have, and the basis is copied out in the form asked for.

"""
    NFGB.Basis{T} <: AbstractVector{T}

A reduced Gröbner basis: monic, and ascending by leading monomial. It is a read-only vector that also knows its
[`ring`](@ref), [`ordering`](@ref) and [`guarantee`](@ref).
"""
struct Basis{T} <: AbstractVector{T}
    elements::Vector{T}
    ring::Ring
    ordering::String
    guarantee::Symbol
end

Base.size(G::Basis) = size(G.elements)
Base.getindex(G::Basis, i::Int) = G.elements[i]
Base.IndexStyle(::Type{<:Basis}) = IndexLinear()

function Base.summary(io::IO, G::Basis)
    print(io, length(G), "-element Gröbner basis (ordering ", G.ordering, ", guarantee ", G.guarantee, ")")
end

ring(G::Basis) = G.ring

"""
    NFGB.ordering(G)

The monomial order of the basis `G`, as a string in Singular's spelling.
"""
ordering(G::Basis) = G.ordering

"""
    NFGB.guarantee(G)

What is known of the basis `G` of the ideal I. It is at least the level that `verify` asked for.

- `:modular`: G is right with high probability.
- `:exact`: it is also proved that G is a Gröbner basis whose ideal contains I.
- `:proof`: it is proved that G is the reduced Gröbner basis of I.
"""
guarantee(G::Basis) = G.guarantee

add_generator(ideal, ::Ring, text::AbstractString) = @checked nf_ideal_add(ideal::Ptr{Cvoid}, text::Cstring)
add_generator(ideal, R::Ring, f::Union{Polynomial,Number}) = add_terms(ideal, R(f).terms)
add_generator(ideal, R::Ring, f::Union{AbstractVector,AbstractDict}) = add_terms(ideal, Term[checked_term(R, t) for t in f])

function add_generator(_, ::Ring, f)
    throw(ArgumentError("a $(typeof(f)) is not an NFGB polynomial, a string or a vector of terms; try `string.(polys)`"))
end

function add_terms(ideal::Handle, summands::Vector{Term})
    width = mapreduce(term -> length(term.second), max, summands; init = 1)
    padding = zero(Fraction)
    exponents = UInt32[e for term in summands for e in term.first]
    views = FractionView[lend(get(term.second, k, padding)) for term in summands for k in 1:width]
    GC.@preserve summands padding @checked nf_ideal_add_terms(
        ideal::Ptr{Cvoid}, length(summands)::Csize_t, exponents::Ptr{UInt32}, views::Ptr{FractionView}, width::Csize_t,
    )
end

function add_generators(ideal::Handle, R::Ring, polys)
    for (i, f) in enumerate(polys)
        try
            add_generator(ideal, R, f)
        catch failure
            failure isa NFGBError && throw(NFGBError(failure.status, "polynomial $i: $(failure.message)"))
            failure isa ArgumentError && throw(ArgumentError("polynomial $i: $(failure.msg)"))
            rethrow()
        end
    end
end

function copy_polynomial(basis::Handle, index, R::Ring, denominators)
    found = Ref{Csize_t}(0)
    @checked nf_basis_term_count(basis::Ptr{Cvoid}, index::Csize_t, found::Ref{Csize_t})
    n, d = Int(found[]), field_degree(R)
    exponents, views = Matrix{UInt32}(undef, length(R.variables), n), Matrix{FractionView}(undef, d, n)
    @checked nf_basis_terms(basis::Ptr{Cvoid}, index::Csize_t, n::Csize_t, exponents::Ptr{UInt32}, views::Ptr{FractionView})
    Polynomial(R, Term[Term(exponents[:, t], [copy_fraction(views[k, t], denominators) for k in 1:d]) for t in 1:n])
end

function copy_string(basis::Handle, index)
    with_handle(:nf_string_free) do text
        @checked nf_basis_to_string(basis::Ptr{Cvoid}, index::Csize_t, text::Out)
        unsafe_string(Ptr{UInt8}(text.pointer))
    end
end

function copy_elements(basis::Handle, R::Ring, form::Symbol)
    indices = 0:Int(ccall(entry(:nf_basis_len), Csize_t, (Ptr{Cvoid},), basis))-1
    form === :strings && return String[copy_string(basis, i) for i in indices]
    denominators = Dict{IntegerView,BigInt}()
    polynomials = Polynomial[copy_polynomial(basis, i, R, denominators) for i in indices]
    form === :polynomials ? polynomials : typeof(terms(R(0)))[terms(f) for f in polynomials]
end

const FORMS = (:polynomials, :strings, :terms)

function form_of(polys)
    kinds = isempty(polys) ? [eltype(polys)] : [typeof(f) for f in polys]
    all(T -> T <: AbstractString, kinds) && return :strings
    all(T -> T <: Union{AbstractVector,AbstractDict}, kinds) ? :terms : :polynomials
end

"""
    groebner(polys; ordering, verify, threads, seed, time_limit, memory_limit, form) -> NFGB.Basis
    groebner(R, polys; ...)

The reduced Gröbner basis of the ideal that `polys` generate. They are [`Polynomial`](@ref)s, strings, or vectors of
[`terms`](@ref); the last two need the [`Ring`](@ref) `R`. The basis has the same form.

- `ordering = :degrevlex`: also `:deglex`, `:lex`, or any global order in Singular's spelling, as `"(dp(2),lp(1))"`.
- `verify = :exact`: the least [`guarantee`](@ref) that the result must have.
- `threads = 0`: 0 is one for each CPU that the process may use, whatever `Threads.nthreads()` is.
- `seed = nothing`: an integer repeats a run. The basis does not depend on it.
- `time_limit = Inf`: seconds for the computation; 0 also means no limit.
- `memory_limit = 0`: bytes for the computation; 0 is four fifths of what is free.
- `form`: `:polynomials`, `:strings` or `:terms`, to get another form than the input's.

Throws [`NFGBError`](@ref) for what the library refuses, and `InterruptException` on Ctrl-C.
"""
function groebner(
    R::Ring,
    polys::Union{AbstractVector,Tuple};
    ordering::Name = :degrevlex,
    verify::Symbol = :exact,
    threads::Integer = 0,
    seed::Union{Integer,Nothing} = nothing,
    time_limit::Real = Inf,
    memory_limit::Integer = 0,
    form::Symbol = form_of(polys),
)
    form in FORMS || throw(ArgumentError("form must be one of $FORMS, not $(repr(form))"))
    order = order_text(ordering)
    with_options(; verify, threads, seed, time_limit, memory_limit) do options
        with_handle(:nf_basis_free) do basis
            compute(basis, R, order, polys, options)
            level = ccall(entry(:nf_basis_guarantee), Cint, (Ptr{Cvoid},), basis)
            Basis(copy_elements(basis, R, form), R, order, LEVELS[level])
        end
    end
end

function groebner(polys::Union{AbstractVector,Tuple}; settings...)
    i = findfirst(f -> f isa Polynomial, polys)
    i === nothing && throw(ArgumentError("the input does not show its ring; call groebner(R, polys) with an NFGB.Ring"))
    groebner(ring(polys[i]), polys; settings...)
end

groebner(G::Basis; settings...) = groebner(ring(G), G; settings...)

function compute(basis::Handle, R::Ring, order::String, polys, options::Handle)
    with_handle(:nf_ideal_free) do ideal
        with_ring(ring -> @checked(nf_ideal_new(ring::Ptr{Cvoid}, ideal::Out)), R, order)
        add_generators(ideal, R, polys)
        modstd = entry(:nf_modstd)
        interruptibly(() -> ccall(modstd, Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Out), ideal, options, basis), options)
    end
end
