# Generators go to the library in the form they have.
#
# An element of a free module is a string, or a vector with one polynomial for each component. A vector of pairs or
# tuples is never that: it is the terms of one polynomial.

const FORMS = (:polynomials, :strings, :terms)

is_term(@nospecialize(entry)) = entry isa Union{Pair,Tuple}
is_vector(@nospecialize(f)) = f isa AbstractVector && !isempty(f) && !any(is_term, f)
is_vector_text(@nospecialize(f)) = f isa AbstractString && occursin(r"^\s*\[|\bgen\s*\(", f)

entries_of(@nospecialize(polys)) = Any[entry for f in polys for entry in (is_vector(f) ? f : (f,))]

function form_of(@nospecialize(polys))
    polys isa List && return polys.form
    entries = entries_of(polys)
    foreign = findfirst(is_foreign, entries)
    foreign === nothing || return Host(entries[foreign])
    kinds = isempty(entries) ? Type[eltype(polys)] : Type[typeof(f) for f in entries]
    all(T -> T <: AbstractString, kinds) && return :strings
    all(T -> T <: Union{AbstractVector,AbstractDict}, kinds) ? :terms : :polynomials
end

# A vector in a string does not show its rank, and is taken to have `text_rank`.
function rank_of(@nospecialize(polys), text_rank::Int)
    polys isa List && return polys.rank
    for f in polys
        is_vector(f) && return length(f)
    end
    any(is_vector_text, polys) ? text_rank : 0
end

function ring_of(@nospecialize(polys))
    polys isa List && return polys.ring
    for entry in entries_of(polys)
        entry isa Polynomial && return entry.ring
        is_foreign(entry) && return Ring(Host(entry))
    end
    throw(ArgumentError("the input does not show its ring; give an NFGB.Ring as the first argument"))
end

terms_in(R::Ring, f::Union{Polynomial,Number}) = R(f).terms
terms_in(R::Ring, f::Union{AbstractVector,AbstractDict}) = term_type(R)[checked_term(R, t) for t in f]

function terms_in(R::Ring, f)
    is_foreign(f) && return foreign_terms(R, f)
    throw(ArgumentError("a $(typeof(f)) is not an NFGB polynomial, a multivariate one of AbstractAlgebra, a string or a vector of terms"))
end

function add_generator(ideal::Handle, R::Ring, rank::Int, @nospecialize(f), budget::Budget)
    if is_vector(f)
        length(f) == rank || throw(ArgumentError("it has $(length(f)) components, but the rank is $rank"))
        if any(entry -> entry isa AbstractString, f)
            all(entry -> entry isa AbstractString, f) || throw(ArgumentError("its components must be all strings, or none"))
            return add_generator(ideal, R, rank, vector_text(f), budget)
        end
        parts = Vector{term_type(R)}[terms_in(R, entry) for entry in f]
        add_terms(ideal, reduce(vcat, parts), UInt32[k for k in 1:rank for _ in parts[k]], budget)
    elseif f isa AbstractString
        rank == 0 && startswith(f, '[') && throw(ArgumentError("a vector in a string needs the keyword `rank`"))
        add_text(ideal, String(f), budget)
    else
        summands = terms_in(R, f)
        rank == 0 || isempty(summands) || throw(ArgumentError("it is not a vector, but the rank is $rank"))
        add_terms(ideal, summands, zeros(UInt32, length(summands)), budget)
    end
end

function add_text(ideal::Handle, text::String, budget::Budget)
    texts = GC.@preserve text [Base.unsafe_convert(Cstring, text)]
    GC.@preserve text compute(budget) do
        @status nf_ideal_add_all(ideal::Ptr{Cvoid}, texts::Ptr{Cvoid}, 1::Csize_t, budget.options::Ptr{Cvoid})
    end
end

function add_terms(ideal::Handle, summands::Vector{Term}, components::Vector{UInt32}, budget::Budget)
    width = mapreduce(term -> length(term.second), max, summands; init = 1)
    padding = zero(Fraction)
    exponents = UInt32[e for term in summands for e in term.first]
    views = FractionView[lend(get(term.second, k, padding)) for term in summands for k in 1:width]
    GC.@preserve summands padding compute(budget) do
        @status nf_ideal_add_vector_terms_with(
            ideal::Ptr{Cvoid}, length(summands)::Csize_t, exponents::Ptr{UInt32}, components::Ptr{UInt32},
            views::Ptr{FractionView}, width::Csize_t, budget.options::Ptr{Cvoid},
        )
    end
end

function add_terms(ideal::Handle, summands::Vector{RatioTerm}, components::Vector{UInt32}, budget::Budget)
    exponents = UInt32[e for term in summands for e in term.first]
    with_handles() do handles
        ring, ring_of_parts, parts = own(handles, :nf_ring_free), own(handles, :nf_ring_free), own(handles, :nf_ideal_free)
        @checked nf_ideal_ring(ideal::Ptr{Cvoid}, ring::Out)
        @checked nf_ring_parameter_ring(ring::Ptr{Cvoid}, ring_of_parts::Out)
        @checked nf_ideal_new(ring_of_parts::Ptr{Cvoid}, parts::Out)
        for (_, c) in summands, part in (c.numerator, c.denominator)
            add_terms(parts, part, zeros(UInt32, length(part)), budget)
        end
        compute(budget) do
            @status nf_ideal_add_fractions(
                ideal::Ptr{Cvoid}, length(summands)::Csize_t, exponents::Ptr{UInt32}, components::Ptr{UInt32},
                parts::Ptr{Cvoid}, budget.options::Ptr{Cvoid},
            )
        end
    end
end

# How the place of a fault in set `k` of a call begins.
role(k::Int) = k == 1 ? "" : k == 2 ? "second argument, " : "argument $k, "
place(role::String, rank::Int, i::Int) = "$role$(rank == 0 ? "polynomial" : "vector") $i"

function naming(@nospecialize(work), place::String)
    try
        work()
    catch failure
        failure isa NFGBError && throw(NFGBError(failure.status, "$place: $(failure.message)"))
        failure isa ArgumentError && throw(ArgumentError("$place: $(failure.msg)"))
        rethrow()
    end
end

function add_generators(ideal::Handle, R::Ring, rank::Int, @nospecialize(polys), role::String, budget::Budget)
    for (i, f) in enumerate(polys)
        naming(() -> add_generator(ideal, R, rank, f, budget), place(role, rank, i))
    end
end

# Other processes need not have the packages of foreign polynomials.
portable(R::Ring, @nospecialize(f)) = is_foreign(f) ? Polynomial(R, terms_in(R, f)) : is_vector(f) ? Any[portable(R, c) for c in f] : f

# The generators that are text, each after its place. `sets` has the arguments of a call.
function texts_in(@nospecialize(sets), rank::Int)
    texts = Pair{String,String}[]
    for (k, polys) in enumerate(sets), (i, f) in enumerate(polys)
        is_text = f isa AbstractString || is_vector(f) && all(entry -> entry isa AbstractString, f)
        is_text && push!(texts, place(role(k), k == 1 ? rank : rank_of(polys, rank), i) => (is_vector(f) ? vector_text(f) : f))
    end
    texts
end

# A radical needs one of these. Other texts are spared a second reading.
may_have_radicals(text::String) = occursin(r"(\^|\*\*)\s*-?\s*[({]|\pL\s*[(\[]|√|I|ii|zeta|sqrt", text)

vector_text(@nospecialize(f)) = "[(" * join(f, "),(") * ")]"

# The ring over a field that has the radicals of `texts`. Each is read alone, so that a fault can name it.
function with_radicals(handles, ring::Handle, texts::Vector{Pair{String,String}}, budget::Budget)
    for (place, text) in texts
        may_have_radicals(text) || continue
        narrower, ring = ring, own(handles, :nf_ring_free)
        naming(place) do
            pointers = GC.@preserve text [Base.unsafe_convert(Cstring, text)]
            GC.@preserve text compute(budget) do
                @status nf_ring_with_radicals(
                    narrower::Ptr{Cvoid}, pointers::Ptr{Cvoid}, 1::Csize_t, budget.options::Ptr{Cvoid}, ring::Out,
                )
            end
        end
    end
    ring
end
