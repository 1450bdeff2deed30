# The public computations. Each takes a ring, generators, and the keywords of `groebner`.

"""
    groebner(polys; keywords...) -> NFGB.Basis
    groebner(R, polys; keywords...)

The reduced Gröbner basis of the ideal that `polys` generate. They are [`Polynomial`](@ref)s, polynomials of
AbstractAlgebra, Nemo or Oscar, strings, or vectors of [`terms`](@ref); the last two need the [`Ring`](@ref) `R`.
The basis has the same form. For a submodule of a free module
each generator is a vector of these, or a string such as `"[x,y]"` or `"x*gen(1)+y*gen(2)"`.

- `ordering`: `:degrevlex`, `:deglex`, `:lex`, or any order in Singular's spelling, as `"(dp(2),lp(1))"` or
  `"(c,dp)"`. The default is `:degrevlex`, or that of an earlier result or of a foreign ring.
- `rank`: that of the free module. It is needed only if no generator shows it.
- `verify = :exact`: the least [`guarantee`](@ref) that the result must have: `:modular`, `:exact` or `:proof`.
- `threads = 0`: 0 is one for each CPU that the process may use, whatever `Threads.nthreads()` is.
- `seed = nothing`: an integer repeats a run. The basis does not depend on it.
- `time_limit = Inf`: seconds for the whole call, from making the field and reading the input on; 0 also means no limit.
- `memory_limit = 0`: bytes for each of those steps; 0 is four fifths of what is free.
- `form`: `:polynomials`, `:strings` or `:terms`, to get another form than the input's.
- `checkpoint = nothing`: a folder in which work is saved, and from which the same call resumes.
- `workers = []`: `Distributed` processes that compute the images, as in `workers = workers()`. Each has `threads`
  threads, or one if that is 0, and its own `memory_limit`. Only `groebner` takes this keyword, and not in a ring with
  parameters.

Throws [`NFGBError`](@ref) for what the library refuses, and `InterruptException` on Ctrl-C.
"""
function groebner(R::Ring, polys::Sequence; workers = Int[], keywords...)
    ids = checked_workers(workers)
    with_call(R, polys, keywords) do call
        copy_basis(call, isempty(ids) ? compute(call, :nf_modstd, call.ideal) : distribute(call, Any[portable(R, f) for f in polys], ids))
    end
end

"""
    NFGB.liftstd([R,] polys; keywords...) -> (basis, cofactors)

The reduced basis `G`, and a [`List`](@ref) `T` of vectors with `G[j] == sum(T[j][i] * polys[i] for i in eachindex(polys))`.
That identity is proved at every level, so from `verify = :exact` on the basis has the guarantee `:proof`.
"""
function liftstd(R::Ring, polys::Sequence; keywords...)
    with_call(R, polys, keywords) do call
        basis, cofactors = own(call.handles, :nf_basis_free), own(call.handles, :nf_basis_free)
        compute(() -> @status(nf_liftstd(call.ideal::Ptr{Cvoid}, call.options::Ptr{Cvoid}, basis::Out, cofactors::Out)), call)
        (basis = copy_basis(call, basis), cofactors = copy_list(call, cofactors))
    end
end

"""
    NFGB.syzygies([R,] polys; keywords...) -> NFGB.Basis

The reduced basis of the relations among `polys`. Its rank is their number, zeros included.
"""
function syzygies(R::Ring, polys::Sequence; keywords...)
    with_call(call -> copy_basis(call, compute(call, :nf_syzygies, call.ideal)), R, polys, keywords)
end

function remainders(call::Call, @nospecialize(dividends))
    others = second_ideal(call, dividends, call.rank)
    basis = midway(() -> compute(call, :nf_modstd, call.ideal), call.budget)
    leave_checkpoint(call)
    compute(call, :nf_normal_forms, basis, others)
end

"""
    NFGB.normal_forms([R,] polys, dividends; keywords...) -> NFGB.List

The normal form of each of `dividends` by the reduced basis of `polys`, which need not be a basis themselves. Each call
computes that basis, so pass many dividends at once.
"""
function normal_forms(R::Ring, polys::Sequence, dividends::Sequence; keywords...)
    with_call(call -> copy_list(call, remainders(call, dividends)), R, polys, keywords, dividends)
end

"""
    NFGB.contains([R,] polys, f; keywords...) -> Bool

Whether the ideal or module that `polys` generate contains `f`. At `verify = :exact`, `false` is proved; at `:proof`,
`true` is too.
"""
function contains(R::Ring, polys::Sequence, f; keywords...)
    with_call(call -> term_count(remainders(call, Any[f]), 0) == 0, R, polys, keywords, Any[f])
end

"""
    NFGB.isgroebner([R,] polys; keywords...) -> Bool

Whether `polys` are a Gröbner basis, reduced or not. Either answer is proved, at every level.
"""
function isgroebner(R::Ring, polys::Sequence; keywords...)
    with_call(R, polys, keywords) do call
        answer = Ref{Cint}(0)
        compute(() -> @status(nf_is_groebner_basis(call.ideal::Ptr{Cvoid}, call.options::Ptr{Cvoid}, answer::Ref{Cint})), call)
        answer[] != 0
    end
end

# Where a set is expected, one name, polynomial or string may stand for it.
as_set(@nospecialize(value)) = value isa Sequence ? value : Any[value]

function variable_index(R::Ring, variable)
    index = variable isa Name ? findfirst(==(String(variable)), R.variables) : findfirst(isequal(portable(R, variable)), variables(R))
    index === nothing ? throw(ArgumentError("$(repr(variable)) is not one of the variables $(join(R.variables, ", "))")) : index
end

"""
    NFGB.eliminate([R,] polys, variables; keywords...) -> NFGB.Basis

The reduced basis, in the same ring, of the elements of the ideal or module that are free of `variables`. These are
polynomials, symbols or strings.
"""
function eliminate(R::Ring, polys::Sequence, names; keywords...)
    indices = Csize_t[variable_index(R, name) - 1 for name in as_set(names)]
    with_call(R, polys, keywords) do call
        basis = own(call.handles, :nf_basis_free)
        compute(call) do
            @status nf_eliminate(
                call.ideal::Ptr{Cvoid}, indices::Ptr{Csize_t}, length(indices)::Csize_t, call.options::Ptr{Cvoid}, basis::Out,
            )
        end
        copy_basis(call, basis)
    end
end

"""
    NFGB.saturate([R,] polys, by; keywords...) -> NFGB.Basis

The reduced basis of the elements that a power of the ideal `by` multiplies into the ideal or module of `polys`.
`by` is a vector of generators, or one polynomial or string.
"""
function saturate(R::Ring, polys::Sequence, by; keywords...)
    with_call(call -> combine(call, :nf_saturate, second_ideal(call, as_set(by))), R, polys, keywords, as_set(by))
end

"""
    NFGB.quotient([R,] polys, by; keywords...) -> NFGB.Basis

The reduced basis of the elements that the ideal `by` multiplies into the ideal or module of `polys`; or, if `by` is a
module, of the polynomials that multiply it into that of `polys`. `by` is as for [`saturate`](@ref).
"""
function quotient(R::Ring, polys::Sequence, by; keywords...)
    with_call(call -> combine(call, :nf_quotient, second_ideal(call, as_set(by))), R, polys, keywords, as_set(by))
end

"""
    NFGB.intersect([R,] polys, others...; keywords...) -> NFGB.Basis

The reduced basis of the intersection of two or more ideals, or of modules of the same rank. This is not `Base.intersect`.
"""
function intersect(R::Ring, polys::Sequence, second::Sequence, more::Sequence...; keywords...)
    with_call(R, polys, keywords, second, more...) do call
        others, basis = [second_ideal(call, second, call.rank)], own(call.handles, :nf_basis_free)
        for (k, other) in enumerate(more)
            push!(others, other_ideal(call, other, call.rank, role(k + 2)))
        end
        pointers = Ptr{Cvoid}[other.pointer for other in others]
        compute(call) do
            @status nf_intersect_all(
                call.ideal::Ptr{Cvoid}, pointers::Ptr{Cvoid}, length(pointers)::Csize_t, call.options::Ptr{Cvoid}, basis::Out,
            )
        end
        copy_basis(call, basis)
    end
end

intersect(polys::Sequence, second, more...; keywords...) = intersect(ring_of(polys), polys, second, more...; keywords...)

combine(call::Call, name::Symbol, other::Handle) = copy_basis(call, compute(call, name, call.ideal, other))

const NF_HILBERT_FIRST, NF_HILBERT_SECOND = 1, 2

function hilbert_numerator(found::Handle, which::Int)
    count = Ref{Csize_t}(0)
    try
        @checked nf_invariants_hilbert_term_count(found::Ptr{Cvoid}, which::Cint, count::Ref{Csize_t})
    catch failure
        failure isa NFGBError && failure.status === :too_large ? (return nothing) : rethrow()
    end
    powers, views = Vector{UInt64}(undef, count[]), Vector{IntegerView}(undef, count[])
    @checked nf_invariants_hilbert_terms(
        found::Ptr{Cvoid}, which::Cint, count[]::Csize_t, powers::Ptr{UInt64}, views::Ptr{IntegerView},
    )
    Pair{Int,BigInt}[Int(powers[k]) => copy_integer(views[k]) for k in eachindex(powers)]
end

"""
    NFGB.invariants([R,] polys; keywords...) -> NamedTuple

Facts about the quotient by the ideal or module of `polys`. At `verify = :modular` no coefficient is lifted.

- `dimension`: the Krull dimension, or -1 if the quotient is zero. For a mixed order, that of the leading monomials.
- `degree`: for a finite quotient, its dimension over the field.
- `hilbert_first`, `hilbert_second`: the Hilbert series of the leading monomials times (1-t)^n for n variables, and times
  (1-t)^dimension, as ascending pairs `power => coefficient`. The second is `nothing` if it has too many terms.
- `guarantee`: that of the basis whose leading monomials gave them.
"""
function invariants(R::Ring, polys::Sequence; keywords...)
    with_call(R, polys, keywords) do call
        found = compute(call, :nf_invariants_new, call.ideal; free = :nf_invariants_free)
        dimension, degree = Ref{Int64}(0), Ref{IntegerView}()
        @checked nf_invariants_dimension(found::Ptr{Cvoid}, dimension::Ref{Int64})
        @checked nf_invariants_degree(found::Ptr{Cvoid}, degree::Ref{IntegerView})
        (
            dimension = dimension[],
            degree = copy_integer(degree[]),
            hilbert_first = hilbert_numerator(found, NF_HILBERT_FIRST),
            hilbert_second = hilbert_numerator(found, NF_HILBERT_SECOND),
            guarantee = LEVELS[ccall(entry(:nf_invariants_guarantee), Cint, (Ptr{Cvoid},), found)],
        )
    end
end

"""
    NFGB.monomial_basis([R,] polys; keywords...) -> NFGB.List

The monomials that no leading monomial of the ideal or module divides, ascending: a basis over the field of the quotient,
which must be finite.
"""
function monomial_basis(R::Ring, polys::Sequence; keywords...)
    with_call(R, polys, keywords) do call
        found = midway(() -> compute(call, :nf_invariants_new, call.ideal; free = :nf_invariants_free), call.budget)
        copy_list(call, compute(call, :nf_invariants_monomial_basis, found))
    end
end

for name in (:groebner, :liftstd, :syzygies, :isgroebner, :invariants, :monomial_basis)
    @eval $name(polys::Sequence; keywords...) = $name(ring_of(polys), polys; keywords...)
end

for name in (:normal_forms, :contains, :eliminate, :saturate, :quotient)
    @eval $name(polys::Sequence, second; keywords...) = $name(ring_of(polys), polys, second; keywords...)
end
