# Runs the transcripts in the manual as one session, and compares what each line shows.

manual = read(joinpath(CHECKOUT, "docs", "julia.md"), String)
sandbox = Module()
steps = [step for block in eachmatch(r"```julia-repl\n(.*?)```"s, manual) for step in split(block[1], "julia> ")[2:end]]
@test length(steps) == count("julia> ", manual) > 0

for step in steps
    input, shown = split(step, '\n'; limit = 2)
    output = try
        value = Core.eval(sandbox, Meta.parse(input))
        value === nothing || endswith(input, ';') ? "" : sprint(show, MIME("text/plain"), value)
    catch failure
        "ERROR: " * sprint(showerror, failure)
    end
    @test output == rstrip(shown)
end

public = [Symbol(found[1]) for found in eachmatch(r"`(\w+)`", string(Docs.doc(NFGB)))]
@test :groebner in public && :primes_reused in public

@testset "$name has a docstring" for name in public
    @test haskey(Docs.meta(NFGB), Docs.Binding(NFGB, name))
end
