# The limits cover a whole call, from the field on, and their errors name the phase.

R = Ring([:x, :y, :z, :w])

@testset "reading the input" begin
    product = "(x+y+z+w+1)^17*(x-y+2*z-w+3)^16"
    words = "the time limit of 0.5 s has passed while reading the input"
    @test refused(() -> groebner(R, [product]; time_limit = 0.5), :time_limit, words)
    @test refused(() -> NFGB.saturate(R, ["x"], product; time_limit = 0.5), :time_limit, words)
    @test refused(() -> groebner(R, [product]; memory_limit = 10^5), :memory_limit, "while reading the input")
    @test refused(() -> groebner(variables(R); memory_limit = 1), :memory_limit, "while reading the input")
    # Each is far within the limit, and all together are far past it.
    @test refused(() -> groebner(R, fill("(x+y+z+w+1)^12*0", 10^5); time_limit = 0.5), :time_limit, words)
end

@testset "making a field or a ring" begin
    words = "while making the field"
    K = NumberField("a^4+1", :a; time_limit = 600, memory_limit = 10^8)
    @test K == NFGB.cyclotomic_field(8, :a; time_limit = 600)
    for (status, limit) in (:time_limit => (time_limit = 1e-9,), :memory_limit => (memory_limit = 1,))
        @test refused(() -> NumberField("a^4+1", :a; limit...), status, words)
        @test refused(() -> NumberField([1, 0, 0, 0, 1], :a; limit...), status, words)
        @test refused(() -> NFGB.cyclotomic_field(8, :a; limit...), status, words)
        @test refused(() -> Ring(K, [:x]; limit...), status, words)
        @test refused(() -> groebner(Ring(K, [:x]), ["x"]; limit...), status, words)
    end
    @test refused(() -> NumberField(SQUARE_ROOTS...; time_limit = 0.05), :time_limit, "0.05 s has passed $words")
    @test refused(() -> Ring([:x]; time_limit = "soon"), ArgumentError, "a number of seconds")
end

@testset "only the last computation of a call can have had an answer" begin
    # The basis is 1 at once. The way there has a number of over 10^9 bits, and the homogenised generators hold cyclic 11.
    v = variables(Ring(["x$i" for i in 1:32]))
    x, sums = v[1], [sum(prod(v[mod1(i + j, 11)] for j in 1:k) for i in 1:11) for k in 1:11]
    F = [v[12] - big(3)^1000; [v[i+1] - v[i]^2 for i in 12:31]; v[32]^2 - 1; sums]
    settings = (verify = :proof, memory_limit = 5 * 10^6, threads = 1)
    @test endswith(failure_of(() -> groebner(F; settings...)).message, "final test; the level `modular` had an answer")
    @test endswith(failure_of(() -> NFGB.contains(F, x; settings...)).message, "while learning the trace")
    @test endswith(failure_of(() -> NFGB.monomial_basis(F; settings...)).message, "while learning the trace")
end
