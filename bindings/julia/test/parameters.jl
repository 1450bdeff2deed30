R = Ring([:x, :y]; parameters = [:s, :t])
(x, y), (s, t) = variables(R), NFGB.parameters(R)
I = [t*x^2 + y/s, (s + t)*x*y - 1]

@testset "arithmetic is in lowest terms" begin
    @test (s^2 - t^2) / (s + t) == s - t
    @test x / (s - t) - x / (s + t) == 2t * x / (s^2 - t^2)
    @test (x / t)^2 * t^2 == x^2 && t^-2 == 1 / t^2 && iszero(x / t - x / t)
    @test t / 2t == 1//2 && t != s && t != 1 && 1 / t != 1
    # The library writes the first of each pair, and the package the second.
    @test length(Set([(t^3 + s*t) / 6t, t^2 / 6 + s / 6, 2t / t, 2])) == 2
    @test_throws DivideError x / (t - t)
    @test refused(() -> t / x, ArgumentError, "not a constant")
    @test refused(() -> x + first(variables(Ring([:x, :y]))), ArgumentError, "differ")
end

@testset "printing" begin
    f = -t*x^2/2 + (s + 1)*x*y + (s - t)/(2s*t)*y^2 - x/t^2 + y + t - 1
    @test string(f) == "-1//2*t*x^2 + (s + 1)*x*y + (s - t)//(2*s*t)*y^2 - 1//t^2*x + y + t - 1"
    @test evaluate(R, replace(string(f), "//" => "/")) == f
    @test only(NFGB.normal_forms(R, [], [string(f)]; form = :polynomials)) == f
    @test eval(Meta.parse(repr(R))) == R != Ring([:x, :y]; parameters = [:t, :s])
end

# The basis is Singular's.
@testset "three forms" begin
    G = groebner(I)
    @test G == [y^2 + s*t/(s + t)*x, x*y - 1/(s + t), x^2 + y/(s*t)]
    u, v = variables(Ring([:s, :t]))
    @test prod(NFGB.denominators(G)) == u*v*(u + v)
    texts = groebner(R, ["t*x^2 + y/s", "(s+t)*x*y - 1"])
    @test texts == ["y^2+(s*t)/(s+t)*x", "x*y-1/(s+t)", "x^2+1/(s*t)*y"]
    @test groebner(R, texts; form = :polynomials) == G && "s+t" in NFGB.denominators(texts)
    T = groebner(R, [[[1, 0] => (numerator = u^2 - v^2, denominator = [[1, 0] => 1, [0, 1] => -1]), [0, 0] => 1//2]])
    @test only(T)[2] == ([0, 0] => (numerator = [[0, 0] => 1], denominator = [[1, 0] => 2, [0, 1] => 2]))
    @test R(only(T)) == x + 1 / (2s + 2t) && NFGB.denominators(T) == [[[1, 0] => 1, [0, 1] => 1]]
    @test isempty(NFGB.denominators(groebner([x - t]))) && isempty(NFGB.denominators(groebner([u])))
    @test isempty(NFGB.parameters(Ring([:x])))
    stream = IOBuffer()
    serialize(stream, G)
    @test deserialize(seekstart(stream)) == G
end

@testset "cofactors" begin
    @test NFGB.liftstd([[t*x, y]]).cofactors == [[1 / t]]
    G, T = NFGB.liftstd(I)
    @test all(G[j] == sum(T[j] .* I) for j in 1:3)
end

@testset "operations" begin
    G = groebner(I)
    @test NFGB.normal_forms(I, [x*y, I[1]]) == [1 / (s + t), 0]
    @test NFGB.contains(I, x*I[2] / t) && !NFGB.contains(I, t) && NFGB.isgroebner(G) && !NFGB.isgroebner(I)
    @test NFGB.eliminate(I, x) == [y^3 + s*t / (s + t)^2]
    @test NFGB.saturate([x^2 * (t*y - 1)], x) == [y - 1/t] && NFGB.quotient([x^2 * (t*y - 1)], x) == [x*y - x/t]
    @test NFGB.intersect([s*x - 1], [x - t]) == [x^2 - (t + 1/s)*x + t/s]
    @test NFGB.syzygies([s*x, t*y]; ordering = "(c,dp)") == [[y, -s/t*x]]
    @test groebner([[t*x, y]]; ordering = "(c,dp)") == [[x, y/t]]
    @test NFGB.invariants(I).degree == 3 && NFGB.monomial_basis(I) == [1, y, x]
    mktempdir() do folder
        @test groebner(I; checkpoint = folder) == G
        again = groebner(I; checkpoint = folder)
        @test again == G && NFGB.primes_reused(again) > 0
    end
end

@testset "limits reach the interpolation" begin
    # With the exponent 40 the answer has a coefficient of over a million terms.
    S = Ring([:x, :y]; parameters = [:p, :q, :r, :s, :t])
    basis(exponent; limit...) = groebner(S, ["x-p-q-r-s-t-1", "y-x^$exponent"]; threads = 1, limit...)
    @test length(basis(2; memory_limit = 2 * 10^6)) == 2
    @test refused(() -> basis(40; memory_limit = 2 * 10^6), :memory_limit, "memory")
    @test refused(() -> basis(40; time_limit = 0.05), :time_limit, "0.05 s")
end

@testset "over number fields" begin
    S = Ring(NumberField("a^2+1", :a), [:x, :y]; parameters = [:t])
    (u, v), a, (p,) = variables(S), generator(S), NFGB.parameters(S)
    @test (p^2 + 1) / (p + a) == p - a && 1 / a == -a
    # Singular's, with a as a last variable.
    G = groebner([p*u^2 + a*v, (p + a)*u*v - 1])
    @test G == [v^2 - (a*p^2 + p) / (p^2 + 1) * u, u*v + (a - p) / (p^2 + 1), u^2 + a*v/p]
    @test string(G[1]) == "y^2 - a*t//(t + a)*x" && S(terms(G[1])) == G[1]

    tower = Ring(NumberField(["a^2-2", "b^2-a"], [:a, :b]), [:x]; parameters = [:t])
    (z,), (a, b), (p,) = variables(tower), NFGB.generators(tower), NFGB.parameters(tower)
    @test groebner([(b*p + 1)*z - a*p^2 + 1]) == [z - b*p + 1]
    @test string(only(groebner([b*p*z - 1]))) == "x - a*b//(2*t)"
    @test NFGB.contains(R, ["t*x - sqrt(2)"], x^2 - 2 / t^2; form = :strings)
end

@testset "refusals" begin
    for solver in (NFGB.solve, NFGB.radical, NFGB.components, NFGB.parametrisation, _ -> NFGB.factor(x^2 - t^2))
        @test refused(() -> solver(I), :unsupported, "parameters")
    end
    @test refused(() -> groebner(I; ordering = "ds"), :unsupported, "parameters")
    @test refused(() -> Ring([:x]; parameters = [:x]), :input, "x")
    @test refused(() -> Ring([:x]; parameters = ["s,t"]), ArgumentError, "one parameter")
    @test refused(() -> R([[1, 0] => (numerator = 1, denominator = 0)]), :input, "zero")
    @test refused(() -> R([[1, 0] => (numerator = 1,)]), ArgumentError, "denominator = g")
    @test refused(() -> groebner(R, ["1/(t-t)"]), :input, "zero")
    @test refused(() -> NFGB.eliminate(I, t), ArgumentError, "not one of the variables")
end
