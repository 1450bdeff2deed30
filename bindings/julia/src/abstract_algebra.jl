# The polynomials of AbstractAlgebra, Nemo and Oscar, through AbstractAlgebra's interface.
#
# That module is found from the type of a polynomial, so it is no dependency. Coefficients lie in Q, or in a tower of
# simple extensions of it: number fields, or residue fields of polynomial rings.

# The name changed in AbstractAlgebra 0.28.
const FOREIGN_POLYNOMIALS = (:MPolyRingElem, :MPolyElem)
const FOREIGN_RATIONALS = (:Rationals, :QQField, :FlintRationalField)

struct Extension
    field::Any
    minpoly::Any
    is_residue_field::Bool
end

# A foreign ring. As a form, it stands for its polynomials.
struct Host
    interface::Module
    parent::Any
    tower::Vector{Extension}
    rationals::Any
end

function ancestor(@nospecialize(T::Type), names)
    while T !== Any
        nameof(T) in names && return T
        T = supertype(T)
    end
end

is_foreign(@nospecialize(f)) = ancestor(typeof(f), FOREIGN_POLYNOMIALS) !== nothing

function extension(interface::Module, @nospecialize(K))
    if interface.characteristic(K) == 0
        ancestor(typeof(K), (:ResidueField, :ResField)) === nothing || return Extension(K, interface.modulus(K), true)
        for owner in (parentmodule(typeof(K)), interface)
            is_simple = isdefined(owner, :defining_polynomial) && applicable(owner.defining_polynomial, K)
            is_simple && return Extension(K, owner.defining_polynomial(K), false)
        end
    end
    throw(NFGBError(:unsupported, "the coefficients must lie in Q or in simple extensions of it, not in $K"))
end

function Host(@nospecialize(f))
    interface, tower = parentmodule(ancestor(typeof(f), FOREIGN_POLYNOMIALS)), Extension[]
    K = interface.base_ring(parent(f))
    while !(nameof(typeof(K)) in FOREIGN_RATIONALS)
        pushfirst!(tower, extension(interface, K))
        K = interface.base_ring(first(tower).minpoly)
    end
    Host(interface, parent(f), tower, K)
end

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
    level == 0 && return host.rationals(only(coefficient))
    step, size = host.tower[level], length(coefficient) ÷ step_degree(host, level)
    step.field(parent(step.minpoly)([foreign_element(host, level - 1, part) for part in Iterators.partition(coefficient, size)]))
end

# The library checks it in each call.
function Ring(host::Host)
    interface, names = host.interface, String[String(name) for name in host.interface.symbols(host.parent)]
    isempty(host.tower) && return Ring(Val(:accepted), nothing, names)
    minpolys, generators = Vector{Fraction}[], String[]
    for (level, step) in enumerate(host.tower)
        degree = step_degree(host, level)
        push!(minpolys, flat_coefficients(host, level - 1, step.minpoly * inv(interface.coeff(step.minpoly, degree)), degree + 1))
        name = String(interface.var(step.is_residue_field ? parent(step.minpoly) : step.field))
        while name in names || name in generators || !occursin(r"^[\pL_]\w*$", name)
            name = "a" * "_"^length(name)
        end
        push!(generators, name)
    end
    Ring(Val(:accepted), NumberField(Val(:accepted), minpolys, [step_degree(host, k) for k in eachindex(minpolys)], generators), names)
end

function foreign_ordering(host::Host)
    interface = host.interface
    (isdefined(interface, :internal_ordering) ? interface.internal_ordering : interface.ordering)(host.parent)
end

function foreign_terms(R::Ring, @nospecialize(f))
    host = Host(f)
    Ring(host) == R || throw(ArgumentError("it lies in $(parent(f)), which is not the ring of the call"))
    summands = zip(host.interface.exponent_vectors(f), host.interface.coefficients(f))
    Term[checked_term(R, e => foreign_coordinates(host, length(host.tower), c)) for (e, c) in summands]
end

function (host::Host)(f::Polynomial)
    builder = host.interface.MPolyBuildCtx(host.parent)
    for (exponents, coefficient) in f.terms
        host.interface.push_term!(builder, foreign_element(host, length(host.tower), coefficient), exponents)
    end
    host.interface.finish(builder)
end
