# Ideals of dimension zero: their points, radical, components and parametrisation, and factorisation.

"""
    NFGB.Enclosure

A complex number that lies within `radius` of `centre`. Both are exact: a `Complex{Rational{BigInt}}` and a
`Rational{BigInt}`. A rational value has the radius 0. `ComplexF64(v)` and `Complex{BigFloat}(v)` round the centre.
"""
struct Enclosure
    centre::Complex{Fraction}
    radius::Fraction
    text::String
end

Base.show(io::IO, value::Enclosure) = print(io, value.text)
Base.Complex{T}(value::Enclosure) where {T<:Real} = Complex{T}(value.centre)

"""
    NFGB.Point

A solution, with its `multiplicity`, whether it `isreal`, and its `values`: an [`Enclosure`](@ref) for each generator of the
field and then for each variable. `p[:x]` is the value of `x`.
"""
struct Point
    multiplicity::Int
    real::Bool
    names::Vector{String}
    values::Vector{Enclosure}
end

Base.isreal(point::Point) = point.real

function Base.getindex(point::Point, name::Name)
    index = findfirst(==(String(name)), point.names)
    index === nothing ? throw(KeyError(name)) : point.values[index]
end

function Base.show(io::IO, point::Point)
    print(io, "(", join(("$name = $value" for (name, value) in zip(point.names, point.values)), ", "), ")")
    point.multiplicity > 1 && print(io, " of multiplicity ", point.multiplicity)
end

"""
    NFGB.Solved{T} <: AbstractVector{T}

A read-only vector of points, components, factors or pieces, that also knows its [`guarantee`](@ref) and
[`primes_reused`](@ref). At `:exact` every point is proved to be a solution, and at `:proof` none is missing.
"""
struct Solved{T} <: AbstractVector{T}
    elements::Vector{T}
    guarantee::Symbol
    primes_reused::Int
end

Base.size(found::Solved) = size(found.elements)
Base.getindex(found::Solved, i::Int) = found.elements[i]
guarantee(found::Solved) = found.guarantee
primes_reused(found::Solved) = found.primes_reused

# `kind` is the prefix of the handle's functions, and `element` takes an index from 0.
function copy_solved(@nospecialize(element), kind::Symbol, found::Handle)
    count = ccall(entry(Symbol(kind, :_len)), Csize_t, (Ptr{Cvoid},), found)
    level = ccall(entry(Symbol(kind, :_guarantee)), Cint, (Ptr{Cvoid},), found)
    Solved([element(i) for i in 0:Int(count)-1], LEVELS[level], count_reused(Symbol(kind, :_statistics), found))
end

count_at(name::Symbol, found::Handle, index::Int) = Int(ccall(entry(name), Csize_t, (Ptr{Cvoid}, Csize_t), found, index))

function list_at(call::Call, name::Symbol, found::Handle, index::Int, is_basis::Bool)
    with_handle(:nf_basis_free) do list
        check(ccall(entry(name), Cint, (Ptr{Cvoid}, Csize_t, Out), found, index, list))
        copy_list(list, call.ring, call.order, call.form, is_basis)
    end
end

function decimal(text::String)
    mantissa, exponent = split(text * "e0", 'e')
    fraction = last(split(mantissa * ".", '.')[1:2])
    parse(BigInt, replace(mantissa, "." => "")) * (big(10) // 1)^(parse(Int, exponent) - length(fraction))
end

function copy_value(found::Handle, index::Int, position::Int)
    re, im, radius, exact = map(1:4) do part
        with_handle(:nf_string_free) do text
            @checked nf_points_value(found::Ptr{Cvoid}, index::Csize_t, position::Csize_t, part::Cint, text::Out)
            unsafe_string(Ptr{UInt8}(text.pointer))
        end
    end
    if !isempty(exact)
        numerator, denominator = parse.(BigInt, split(exact * "/1", '/'))
        return Enclosure(numerator // denominator, 0, replace(exact, "/" => "//"))
    end
    text = im == "0" ? re : startswith(im, '-') ? "$re - $(im[2:end])im" : "$re + $(im)im"
    Enclosure(complex(decimal(re), decimal(im)), decimal(radius), text)
end

embedding_text(::Ring, text::AbstractString) = String(text)
embedding_text(R::Ring, value::Number) = embedding_text(R, [name => value for name in generator_names(R)[1:min(end, 1)]])
embedding_text(R::Ring, pair::Pair) = embedding_text(R, [pair])

function embedding_text(::Ring, pairs::Union{AbstractVector,AbstractDict,Tuple})
    part(x) = (q = Fraction(x isa Union{Integer,Rational} ? x : float(x)); "$(abs(numerator(q)))/$(denominator(q))")
    signed(x) = (x < 0 ? "-" : "+") * part(x)
    join(("$name=$(signed(real(value)))$(signed(imag(value)))*I" for (name, value) in pairs), ",")
end

# The radicals of the input come after the declared generators.
function names_in(call::Call)
    count = Int(ccall(entry(:nf_ring_generator_count), Csize_t, (Ptr{Cvoid},), call.ring_handle))
    radicals = map(length(generator_names(call.ring)):count-1) do position
        with_handle(:nf_string_free) do text
            @checked nf_ring_name(call.ring_handle::Ptr{Cvoid}, position::Csize_t, text::Out)
            unsafe_string(Ptr{UInt8}(text.pointer))
        end
    end
    String[generator_names(call.ring); radicals; call.ring.variables]
end

generator_names(R::Ring) = R.field === nothing ? String[] : R.field.generators

"""
    NFGB.solve([R,] polys; real = false, digits = 16, embedding = nothing, keywords...) -> NFGB.Solved{NFGB.Point}

The complex points of an ideal of dimension zero, or the `real` ones, each in an enclosure that has no other. Their order
does not depend on `digits`. `embedding` has a number near each generator of the field, as in `:a => 1.41`, a vector of such
pairs, or one number for one generator. Without it the points for every embedding are given.
"""
function solve(R::Ring, polys::Sequence; real::Bool = false, digits::Integer = 16, embedding = nothing, keywords...)
    0 < digits <= typemax(UInt32) || throw(ArgumentError("digits must be positive, not $digits"))
    chosen = embedding === nothing ? C_NULL : embedding_text(R, embedding)
    with_call(R, polys, pairs((; keywords..., form = :strings))) do call
        names, found = names_in(call), own(call.handles, :nf_points_free)
        compute(call) do
            @status nf_solve(call.ideal::Ptr{Cvoid}, real::Cint, digits::UInt32, chosen::Cstring, call.options::Ptr{Cvoid}, found::Out)
        end
        copy_solved(:nf_points, found) do i
            is_real = ccall(entry(:nf_points_is_real), Cint, (Ptr{Cvoid}, Csize_t), found, i) != 0
            Point(count_at(:nf_points_multiplicity, found, i), is_real, names, [copy_value(found, i, k - 1) for k in eachindex(names)])
        end
    end
end

"""
    NFGB.radical([R,] polys; keywords...) -> NFGB.Basis

The reduced basis of the radical of an ideal of dimension zero.
"""
function radical(R::Ring, polys::Sequence; keywords...)
    with_call(call -> copy_basis(call, compute(call, :nf_radical, call.ideal)), R, polys, keywords)
end

"""
    NFGB.components([R,] polys; primary = false, keywords...) -> NFGB.Solved

The primes over the field of an ideal of dimension zero, ascending by degree. Each is a named tuple with its reduced `basis`,
its `degree`, the `multiplicity` of its points, and its `primary` component, which is `nothing` unless that is asked for.
"""
function components(R::Ring, polys::Sequence; primary::Bool = false, keywords...)
    with_call(R, polys, keywords) do call
        found = own(call.handles, :nf_components_free)
        compute(() -> @status(nf_components_new(call.ideal::Ptr{Cvoid}, primary::Cint, call.options::Ptr{Cvoid}, found::Out)), call)
        copy_solved(:nf_components, found) do i
            (
                basis = list_at(call, :nf_components_basis, found, i, true),
                degree = count_at(:nf_components_degree, found, i),
                multiplicity = count_at(:nf_components_multiplicity, found, i),
                primary = primary ? list_at(call, :nf_components_primary, found, i, true) : nothing,
            )
        end
    end
end

"""
    NFGB.factor([R,] f; keywords...) -> NFGB.Solved

The monic irreducible factors over the field of a polynomial in one variable, as pairs `factor => multiplicity`. They are
proved at every level.
"""
function factor(R::Ring, f; keywords...)
    with_call(R, Any[f], keywords) do call
        found = compute(call, :nf_factor, call.ideal; free = :nf_components_free)
        copy_solved(:nf_components, found) do i
            only(list_at(call, :nf_components_basis, found, i, true)) => count_at(:nf_components_multiplicity, found, i)
        end
    end
end

factor(f; keywords...) = factor(ring_of(Any[f]), f; keywords...)

"""
    NFGB.parametrisation([R,] polys; keywords...) -> (form, pieces)

The rational univariate representation of an ideal of dimension zero. `form` has the coefficient of each variable in a linear
form t that separates the points. Each of the `pieces` is a named tuple with a monic, irreducible `polynomial` f, its `degree`,
a `multiplicity`, and the `numerators` g with which the variables are g(t)/f'(t) at each root t of f. They are written in the
last variable, which stands for t.
"""
function parametrisation(R::Ring, polys::Sequence; keywords...)
    with_call(R, polys, keywords) do call
        found = compute(call, :nf_parametrisation_new, call.ideal; free = :nf_parametrisation_free)
        form = Vector{Int64}(undef, length(R.variables))
        @checked nf_parametrisation_form(found::Ptr{Cvoid}, length(form)::Csize_t, form::Ptr{Int64})
        pieces = copy_solved(:nf_parametrisation, found) do i
            all = list_at(call, :nf_parametrisation_polynomials, found, i, false)
            (
                polynomial = all[1],
                numerators = all[2:end],
                degree = count_at(:nf_parametrisation_degree, found, i),
                multiplicity = count_at(:nf_parametrisation_multiplicity, found, i),
            )
        end
        (form = form, pieces = pieces)
    end
end

for name in (:solve, :radical, :components, :parametrisation)
    @eval $name(polys::Sequence; keywords...) = $name(ring_of(polys), polys; keywords...)
end
