using Distributed, NFGB, Serialization, SHA, Test
using NFGB: NumberField, Ring, generator, guarantee, terms, variables

const CHECKOUT = normpath(@__DIR__, "..", "..", "..")

# The exception that `call` throws, or nothing.
function failure_of(call)
    try
        call()
        nothing
    catch failure
        failure
    end
end

function refused(call, status, words)
    failure = failure_of(call)
    kind = failure isa NFGBError ? failure.status : typeof(failure)
    kind == status && occursin(words, sprint(showerror, failure)) || error("unexpected outcome: $(repr(failure))")
end

# Evaluates Julia text in which the ring's names stand for its generators.
function evaluate(R, text)
    values = Dict(zip(Symbol.(R.variables), variables(R)))
    merge!(values, Dict(zip(Symbol.(R.parameters), NFGB.parameters(R))))
    R.field === nothing || merge!(values, Dict(zip(Symbol.(R.field.generators), NFGB.generators(R))))
    value(node::Symbol) = values[node]
    value(node::Integer) = big(node)
    value(node::Expr) = node.head === :call ? foldcall(node.args[1], value.(node.args[2:end])) : eval(node)
    foldcall(name, operands) = length(operands) == 1 ? getfield(Base, name)(operands[1]) : foldl(getfield(Base, name), operands)
    R(value(Meta.parse(replace(text, "/" => "//"))))
end

function cyclic(n)
    x = variables(Ring(["x$i" for i in 1:n]))
    [[sum(prod(x[mod1(i + j, n)] for j in 1:k) for i in 1:n) for k in 1:n-1]; prod(x) - 1]
end

# The arguments for a field of degree 1024, which takes far longer to check than any test waits.
const SQUARE_ROOTS = let primes = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29)
    ["a$p^2-$p" for p in primes], ["a$p" for p in primes]
end

@testset "NFGB" begin
    @testset "$file" for file in ("polynomials", "fields", "groebner", "operations", "solving", "foreign", "parameters", "limits", "singular", "long_jobs", "session", "manual")
        include("$file.jl")
    end
end
