# Results are copied out of the library in the form asked for.

"""
    NFGB.List{T} <: AbstractVector{T}

A result: a read-only vector of polynomials, or of elements of a free module, that also knows its [`ring`](@ref),
[`ordering`](@ref), [`rank`](@ref), [`guarantee`](@ref), [`primes_reused`](@ref) and [`denominators`](@ref).
"""
struct List{T,IsBasis} <: AbstractVector{T}
    elements::Vector{T}
    ring::Ring
    ordering::String
    rank::Int
    form::Union{Symbol,Host}
    guarantee::Symbol
    primes_reused::Int
    denominators::Vector
end

"""
    NFGB.Basis{T} <: NFGB.List{T}

A [`List`](@ref) that is a reduced Gröbner basis: monic, and ascending by leading monomial.
"""
const Basis{T} = List{T,true}

Base.size(G::List) = size(G.elements)
Base.getindex(G::List, i::Int) = G.elements[i]
Base.IndexStyle(::Type{<:List}) = IndexLinear()

function Base.summary(io::IO, G::List)
    print(io, length(G), "-element ", G isa Basis ? "Gröbner basis (" : "list (", G.rank == 0 ? "" : "rank $(G.rank), ")
    print(io, "ordering ", G.ordering, ", guarantee ", G.guarantee)
    print(io, G.primes_reused == 0 ? "" : ", $(G.primes_reused) primes reused", ")")
end

ring(G::List) = G.ring

"""
    NFGB.ordering(G)

The monomial order of the result `G`, as a string in Singular's spelling.
"""
ordering(G::List) = G.ordering

"""
    NFGB.rank(G)

The rank of the free module that the elements of the result `G` lie in, or 0 for polynomials.
"""
rank(G::List) = G.rank

"""
    NFGB.guarantee(G)

What is known of the result `G`. It is at least the level that `verify` asked for. For a basis of the ideal I:

- `:modular`: G is right with high probability.
- `:exact`: it is also proved that G is a Gröbner basis whose ideal contains I.
- `:proof`: it is proved that G is the reduced Gröbner basis of I.

It speaks of the input as given, even if that was an earlier result with a weaker guarantee.
"""
guarantee(G::List) = G.guarantee

"""
    NFGB.primes_reused(G)

The number of primes, of the lift and of the exact test, whose work the `checkpoint` folder supplied for the result `G`.
"""
primes_reused(G::List) = G.primes_reused

"""
    NFGB.denominators(G)

Polynomials in the [`parameters`](@ref), such that every coefficient of the result `G` has a value where none of them is
zero. They are pairwise coprime, but need not be irreducible. They have the form of `G`, and lie in the polynomial ring
whose variables are the parameters. Without parameters there are none.
"""
denominators(G::List) = copy(G.denominators)

const NF_STATISTIC_PRIMES_REUSED = 5

# `name` is the function that gives the statistics of `result`.
function count_reused(name::Symbol, result::Handle)
    reused = Ref{UInt64}(0)
    with_handle(:nf_statistics_free) do statistics
        check(ccall(entry(name), Cint, (Ptr{Cvoid}, Out), result, statistics))
        @checked nf_statistics_value(statistics::Ptr{Cvoid}, NF_STATISTIC_PRIMES_REUSED::Cint, reused::Ref{UInt64})
    end
    Int(reused[])
end

function term_count(basis::Handle, index::Int)
    found = Ref{Csize_t}(0)
    @checked nf_basis_term_count(basis::Ptr{Cvoid}, index::Csize_t, found::Ref{Csize_t})
    Int(found[])
end

# The terms of one element, for `variables` variables over a field of degree `d`.
function copy_terms(basis::Handle, index::Int, variables::Int, d::Int, denominators)
    n = term_count(basis, index)
    exponents, views = Matrix{UInt32}(undef, variables, n), Matrix{FractionView}(undef, d, n)
    @checked nf_basis_terms(basis::Ptr{Cvoid}, index::Csize_t, n::Csize_t, exponents::Ptr{UInt32}, views::Ptr{FractionView})
    Term[Term(exponents[:, t], Fraction[copy_fraction(views[k, t], denominators) for k in 1:d]) for t in 1:n]
end

# The same with parameters. As for strings, no limit ends this.
function copy_ratios(basis::Handle, index::Int, R::Ring)
    n = term_count(basis, index)
    exponents = Matrix{UInt32}(undef, length(R.variables), n)
    with_budget(Inf, 0) do handles, budget
        parts = own(handles, :nf_basis_free)
        compute(budget) do
            @status nf_basis_fractions(
                basis::Ptr{Cvoid}, index::Csize_t, n::Csize_t, exponents::Ptr{UInt32}, budget.options::Ptr{Cvoid}, parts::Out,
            )
        end
        # Its keys point into `parts`, so it must not outlive them.
        shared = Dict{IntegerView,BigInt}()
        part(k::Int) = copy_terms(parts, k, length(R.parameters), field_degree(R), shared)
        RatioTerm[RatioTerm(exponents[:, t], Ratio(part(2t - 2), part(2t - 1))) for t in 1:n]
    end
end

function split_components(basis::Handle, index::Int, f::Polynomial, rank::Int)
    components = Vector{UInt32}(undef, length(f.terms))
    @checked nf_basis_components(basis::Ptr{Cvoid}, index::Csize_t, length(components)::Csize_t, components::Ptr{UInt32})
    parts = [Polynomial(f.ring, empty(f.terms)) for _ in 1:rank]
    for (component, term) in zip(components, f.terms)
        push!(parts[component].terms, term)
    end
    parts
end

# Ctrl-C can end this, but no limit does: the result is there.
function copy_strings(basis::Handle, indices::UnitRange{Int})
    with_budget(Inf, 0) do _, budget
        String[copy_string(basis, i, budget) for i in indices]
    end
end

function copy_string(basis::Handle, index::Int, budget::Budget)
    with_handle(:nf_string_free) do text
        compute(budget) do
            @status nf_basis_to_string_with(basis::Ptr{Cvoid}, index::Csize_t, budget.options::Ptr{Cvoid}, text::Out)
        end
        unsafe_string(Ptr{UInt8}(text.pointer))
    end
end

function copy_elements(basis::Handle, R::Ring, rank::Int, form::Union{Symbol,Host})
    indices = 0:Int(ccall(entry(:nf_basis_len), Csize_t, (Ptr{Cvoid},), basis))-1
    form === :strings && return copy_strings(basis, indices)
    denominators = Dict{IntegerView,BigInt}()
    in_form = form isa Host ? form : form === :terms ? terms : identity
    entry_type = typeof(in_form(R(0)))
    elements = Vector{rank == 0 ? entry_type : Vector{entry_type}}()
    for i in indices
        summands = has_parameters(R) ? copy_ratios(basis, i, R) : copy_terms(basis, i, length(R.variables), field_degree(R), denominators)
        f = Polynomial(R, summands)
        push!(elements, rank == 0 ? in_form(f) : map(in_form, split_components(basis, i, f, rank)))
    end
    elements
end

function copy_denominators(basis::Handle, R::Ring, form::Union{Symbol,Host})
    has_parameters(R) || return Union{}[]
    with_budget(Inf, 0) do handles, budget
        found = own(handles, :nf_basis_free)
        compute(() -> @status(nf_basis_denominators(basis::Ptr{Cvoid}, budget.options::Ptr{Cvoid}, found::Out)), budget)
        copy_elements(found, parameter_ring(R), 0, form isa Host ? parameter_host(form) : form)
    end
end

function copy_list(basis::Handle, R::Ring, order::String, form::Union{Symbol,Host}, is_basis::Bool)
    rank = Int(ccall(entry(:nf_basis_rank), Csize_t, (Ptr{Cvoid},), basis))
    level = ccall(entry(:nf_basis_guarantee), Cint, (Ptr{Cvoid},), basis)
    elements = copy_elements(basis, R, rank, form)
    reused = count_reused(:nf_basis_statistics, basis)
    List{eltype(elements),is_basis}(elements, R, order, rank, form, LEVELS[level], reused, copy_denominators(basis, R, form))
end
