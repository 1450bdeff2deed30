R = Ring(NumberField("a^2+1", :a), [:x, :y])
(x, y), a = variables(R), generator(R)
F = [x^2 + a*y, a*x*y - x + a]
expected = [y^2 + a*x + a*y, x*y + a*x + 1, x^2 + a*y]  # the paper's worked example

@testset "each form comes back" begin
    @test groebner(F) == expected
    @test groebner(R, ["x^2+a*y", "a*x*y-x+a"]) == ["y^2+(a)*x+(a)*y", "x*y+(a)*x+1", "x^2+(a)*y"]
    G = groebner(R, [[[2, 0] => 1, [0, 1] => [0, 1]], Dict([1, 1] => [0, 1], [1, 0] => [0, 0, 1], [0, 0] => [0, 1])])
    @test G == terms.(expected)
    @test eltype(G) == Vector{Pair{Vector{Int},Vector{Rational{BigInt}}}}
    @test groebner(G; form = :polynomials) == expected
    @test groebner(R, [F[1], "a*x*y-x+a", 0]) == expected
    @test groebner(Ring([:x]), [[[1] => 2, [0] => 3]]) == [[[1] => 1, [0] => 3//2]]
    @test isempty(groebner([x - x])) && isempty(groebner(R, []))
    @test eltype(groebner(R, String[])) == String
    @test groebner([x, 3]) == [1]
end

@testset "numbers cross whole and in lowest terms" begin
    for bits in (1, 63, 64, 65, 128, 5000), offset in (-1, 0, 1)
        c = [-(big(2)^bits + offset) // big(3)^bits, 5 // (big(2)^bits + offset)]
        back = groebner(R, [[[1, 0] => 6, [0, 0] => 6c]])[1][2].second
        @test (numerator.(back), denominator.(back)) == (numerator.(c), denominator.(c))
    end
end

@testset "settings" begin
    @test guarantee(groebner(F; verify = :modular)) == :modular
    @test guarantee(groebner(F)) in (:exact, :proof)
    @test groebner(F; threads = 2, seed = typemax(UInt64)) == expected
    leading(ordering) = first(terms(only(groebner([x + y^2]; ordering = ordering)))).first
    @test leading.([:lex, :lp, "wp(3,1)", :deglex, :degrevlex]) == [[1, 0], [1, 0], [1, 0], [0, 2], [0, 2]]
    @test NFGB.ordering(groebner(F; ordering = :lex)) == "lp"
    @test refused(() -> groebner(cyclic(9); time_limit = 0.05), :time_limit, "time")
    @test refused(() -> groebner(cyclic(9); memory_limit = 10^5), :memory_limit, "memory")
end

@testset "refusals" begin
    @test refused(() -> groebner(R, ["x", "x+(y"]), :syntax, "polynomial 2")
    @test refused(() -> NFGB.syzygies(F; ordering = :ds), :unsupported, "local")
    @test groebner([x - x^2, y^2 * (1 + y)]; ordering = :ds) == [y^2, x]
    @test refused(() -> groebner(F; time_limit = -1), :argument, "time")
    @test refused(() -> groebner(F; verify = :none), ArgumentError, "verify")
    @test refused(() -> groebner(F; threads = -1), ArgumentError, "threads")
    @test refused(() -> groebner(F; form = :matrix), ArgumentError, "form")
    @test refused(() -> groebner(["x"]), ArgumentError, "ring")
    @test refused(() -> groebner([x, first(variables(Ring([:x])))]), ArgumentError, "differ")
    @test refused(() -> groebner(R, [:x]), ArgumentError, "a Symbol is not")
    for exponents in ([1], [1, 2, 3], [-1, 0], [2^32, 0], [0.5, 1])
        @test refused(() -> groebner(R, [[exponents => 1]]), ArgumentError, "2 exponents")
    end
    @test refused(() -> groebner(Ring([:x]), [[[1] => [1, 2]]]), ArgumentError, "over Q")
end

@testset "text in the style of Nemo and Oscar" begin
    for name in ("a", "_a", "z_4", "sqrt(-1)"), (u, v) in (("x", "y"), ("x1", "x2"), ("x[1]", "x[2]"), ("x[1, 1]", "x[1, 2]"))
        S = Ring(NumberField([1, 0, 1], name), [u, v])
        G = groebner(S, ["$u^2 + (1//2*$name - 3)*$u*$v - 2//3*$name*$v + 1//7"]; form = :terms)
        @test G == [terms(x^2 + (a/2 - 3)*x*y - 2a*y/3 + 1//7)]
    end
end

@testset "results are plain data" begin
    buffer = IOBuffer()
    serialize(buffer, groebner(F))
    GC.gc()
    @test groebner(deserialize(seekstart(buffer))) == expected
end

@testset "a dropped handle is freed once" begin
    options = NFGB.Handle(:nf_options_free)
    NFGB.check(ccall(NFGB.entry(:nf_options_new), Cint, (NFGB.Out,), options))
    @test options.pointer != C_NULL
    finalize(options)
    @test options.pointer == C_NULL
    NFGB.release(options)
end
