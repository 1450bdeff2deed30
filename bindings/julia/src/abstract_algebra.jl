# The polynomials of AbstractAlgebra, Nemo and Oscar, through AbstractAlgebra's interface.
#
# That module is found from the type of a polynomial, so it is no dependency. Coefficients lie in Q, or in a tower of
# simple extensions of it: number fields, or residue fields of polynomial rings. With parameters they lie in the
# field of fractions of a polynomial ring over one of those, or over Z.

# The name changed in AbstractAlgebra 0.28.
const FOREIGN_POLYNOMIALS = (:MPolyRingElem, :MPolyElem)
const FOREIGN_RATIONALS = (:Rationals, :QQField, :FlintRationalField)
const FOREIGN_INTEGERS = (:Integers, :ZZRing, :FlintIntegerRing)
const FOREIGN_UNIVARIATES = (:PolyRingElem, :PolyElem)

struct Extension
    field::Any
    minpoly::Any
    is_residue_field::Bool
end

# A rational function field wraps the elements of `fractions`. Any other `field` is `fractions` itself.
struct FunctionField
    field::Any
    fractions::Any
    polynomials::Any
end

# A foreign ring. As a form, it stands for its polynomials.
struct Host
    interface::Module
    parent::Any
    tower::Vector{Extension}
    rationals::Any  # or the integers, below a function field
    functions::Union{FunctionField,Nothing}
end

function ancestor(@nospecialize(T::Type), names)
    while T !== Any
        nameof(T) in names && return T
        T = supertype(T)
    end
end

is_foreign(@nospecialize(f)) = ancestor(typeof(f), FOREIGN_POLYNOMIALS) !== nothing

is_univariate(host::Host) = ancestor(host.interface.elem_type(host.parent), FOREIGN_UNIVARIATES) !== nothing

function function_field(interface::Module, @nospecialize(K))
    is_wrapper = nameof(typeof(K)) === :RationalFunctionField
    is_wrapper || ancestor(typeof(K), (:FracField,)) !== nothing || return nothing
    fractions = is_wrapper ? parent(interface.data(one(K))) : K
    polynomials = interface.base_ring(fractions)
    is_polynomial = ancestor(interface.elem_type(polynomials), (FOREIGN_POLYNOMIALS..., FOREIGN_UNIVARIATES...)) !== nothing
    is_polynomial ? FunctionField(K, fractions, polynomials) : nothing
end

function extension(interface::Module, @nospecialize(K))
    if interface.characteristic(K) == 0
        ancestor(typeof(K), (:ResidueField, :ResField)) === nothing || return Extension(K, interface.modulus(K), true)
        for owner in (parentmodule(typeof(K)), interface)
            is_simple = isdefined(owner, :defining_polynomial) && applicable(owner.defining_polynomial, K)
            is_simple && return Extension(K, owner.defining_polynomial(K), false)
        end
    end
    throw(NFGBError(:unsupported, "the coefficients must lie in Q or in simple extensions of it, or be rational functions over those, not in $K"))
end

function Host(@nospecialize(f))
    interface, tower = parentmodule(ancestor(typeof(f), FOREIGN_POLYNOMIALS)), Extension[]
    K = interface.base_ring(parent(f))
    functions = function_field(interface, K)
    if functions !== nothing
        K = interface.base_ring(functions.polynomials)
        nameof(typeof(K)) in FOREIGN_INTEGERS && return Host(interface, parent(f), tower, K, functions)
    end
    while !(nameof(typeof(K)) in FOREIGN_RATIONALS)
        pushfirst!(tower, extension(interface, K))
        K = interface.base_ring(first(tower).minpoly)
    end
    Host(interface, parent(f), tower, K, functions)
end

# The ring of the numerators and denominators, which may be univariate.
parameter_host(host::Host) = Host(host.interface, host.functions.polynomials, host.tower, host.rationals, nothing)

step_degree(host::Host, level::Int) = Int(host.interface.degree(host.tower[level].minpoly))

# Of the first `count` coefficients of a polynomial over the field at `level`, or of an element of the field above.
function flat_coefficients(host::Host, level::Int, @nospecialize(f), count::Int)
    Fraction[c for k in 0:count-1 for c in foreign_coordinates(host, level, host.interface.coeff(f, k))]
end

function foreign_coordinates(host::Host, level::Int, @nospecialize(c))
    level == 0 && return [Fraction(BigInt(numerator(c)), BigInt(denominator(c)))]
    flat_coefficients(host, level - 1, host.tower[level].is_residue_field ? host.interface.data(c) : c, step_degree(host, level))
end

function foreign_element(host::Host, level::Int, coefficient::AbstractVector{Fraction})
    if level == 0
        value = only(coefficient)
        return host.rationals(isinteger(value) ? numerator(value) : value)
    end
    step, size = host.tower[level], length(coefficient) ÷ step_degree(host, level)
    step.field(parent(step.minpoly)([foreign_element(host, level - 1, part) for part in Iterators.partition(coefficient, size)]))
end

foreign_names(host::Host) = String[String(name) for name in host.interface.symbols(host.parent)]

# The library checks it in each call.
function Ring(host::Host)
    interface, names, parameters = host.interface, foreign_names(host), String[]
    for name in (host.functions === nothing ? String[] : foreign_names(parameter_host(host)))
        while name in names || name in parameters
            name = "t" * "_"^length(name)
        end
        push!(parameters, name)
    end
    isempty(host.tower) && return Ring(Val(:accepted), nothing, names, parameters)
    minpolys, generators = Vector{Fraction}[], String[]
    for (level, step) in enumerate(host.tower)
        degree = step_degree(host, level)
        push!(minpolys, flat_coefficients(host, level - 1, step.minpoly * inv(interface.coeff(step.minpoly, degree)), degree + 1))
        name = String(interface.var(step.is_residue_field ? parent(step.minpoly) : step.field))
        while name in names || name in parameters || name in generators || !occursin(r"^[\pL_]\w*$", name)
            name = "a" * "_"^length(name)
        end
        push!(generators, name)
    end
    field = NumberField(Val(:accepted), minpolys, [step_degree(host, k) for k in eachindex(minpolys)], generators)
    Ring(Val(:accepted), field, names, parameters)
end

function foreign_ordering(host::Host)
    interface = host.interface
    (isdefined(interface, :internal_ordering) ? interface.internal_ordering : interface.ordering)(host.parent)
end

function foreign_terms(R::Ring, @nospecialize(f))
    host = Host(f)
    Ring(host) == R || throw(ArgumentError("it lies in $(parent(f)), which is not the ring of the call"))
    term_type(R)[checked_term(R, term) for term in foreign_summands(host, f)]
end

# The terms of `f`, as users would write them.
function foreign_summands(host::Host, @nospecialize(f))
    interface = host.interface
    is_foreign(f) && return Any[e => own_coefficient(host, c) for (e, c) in zip(interface.exponent_vectors(f), interface.coefficients(f))]
    Any[[k] => own_coefficient(host, interface.coeff(f, k)) for k in 0:interface.degree(f) if !iszero(interface.coeff(f, k))]
end

function own_coefficient(host::Host, @nospecialize(c))
    host.functions === nothing && return foreign_coordinates(host, length(host.tower), c)
    below = parameter_host(host)
    (numerator = foreign_summands(below, numerator(c)), denominator = foreign_summands(below, denominator(c)))
end

foreign_coefficient(host::Host, ::Ring, coefficient::Vector{Fraction}) = foreign_element(host, length(host.tower), coefficient)

function foreign_coefficient(host::Host, R::Ring, c::Ratio)
    below, P = parameter_host(host), parameter_ring(R)
    # They are coprime. `//` would seek their gcd, which over a number field can take longer than the basis.
    host.functions.field(host.functions.fractions(below(numerator_in(P, c)), below(denominator_in(P, c))))
end

function foreign_univariate(host::Host, f::Polynomial)
    present, absent = Dict(f.terms), zeros(Fraction, field_degree(f.ring))
    degree = mapreduce(term -> only(term.first), max, f.terms; init = 0)
    host.parent([foreign_coefficient(host, f.ring, get(present, [k], absent)) for k in 0:degree])
end

function (host::Host)(f::Polynomial)
    is_univariate(host) && return foreign_univariate(host, f)
    builder = host.interface.MPolyBuildCtx(host.parent)
    for (exponents, coefficient) in f.terms
        host.interface.push_term!(builder, foreign_coefficient(host, f.ring, coefficient), exponents)
    end
    host.interface.finish(builder)
end
