K = NumberField(["a^2-2", "3*b^3-a*b-1"], [:a, :b])
R = Ring(K, [:x, :y])
(x, y), (a, b) = variables(R), NFGB.generators(R)

@testset "several generators" begin
    @test K == NumberField([[-2, 0, 1], [-1, [0, -1], 0, 3, 0]], ["a", "b"])
    @test a^2 == 2 && 3b^3 == a*b + 1
    @test only(terms(1 + 2a + 3b + 4a*b + 5b^2 + 6a*b^2)).second == 1:6
    @test R([[0, 0] => [0, 0, 0, 0, 0, 0, 0, 3]]) == 2b + a
    @test inv(b) == 3b^2 - a
    @test groebner([b*x - 1, a*y - x]) == [y - 3a*b^2/2 + 1, x - 3b^2 + a]
    @test groebner(R, ["b*x-1"]) == ["x+(-3*b^2+a)"]
    @test groebner(R, [[[1, 0] => 1, [0, 0] => [0, 0, 0, 0, 0, 0, 0, 3]]]) == [terms(x + 2b + a)]
    @test string((a*b^2 - b/2) * x + a) == "(a*b^2 - 1//2*b)*x + a"
    @test eval(Meta.parse(repr(R))) == R
end

@testset "steps of degree 1" begin
    s, g, o, i = NFGB.generators(Ring(NumberField(["s^2-5", "2*g-1-s", "o", "i^2+g"], [:s, :g, :o, :i]), [:x]))
    @test g == (1 + s) / 2 && iszero(o) && i^4 == g + 1
end

@testset "cyclotomic fields" begin
    @test NFGB.cyclotomic_field(12, :z) == NumberField([1, 0, -1, 0, 1], :z)
    @test generator(Ring(NFGB.cyclotomic_field(2, :z), [:x])) == -1
    z, r = NFGB.generators(Ring(NumberField(["cyclotomic(3)", "r^3-2"], [:z, :r]), [:x]))
    @test (z*r)^3 == 2 && z != 1
end

@testset "refused fields" begin
    @test refused(() -> NumberField(["a^2-2", "b^2-8"], [:a, :b]), :input, "`b` gives no field extension")
    @test refused(() -> NumberField([[-2, 0, 1], [-8, 0, 1]], [:a, :b]), :input, "`b` gives no field extension")
    @test refused(() -> NumberField(["a^2-2"], [:a, :b]), ArgumentError, "each generator")
    @test refused(() -> NumberField("a^2-2, b^2-3", "a,b"), ArgumentError, "one generator")
    @test refused(() -> NumberField([[-2, 0, 1], [[1, 2, 3], 1]], [:a, :b]), ArgumentError, "2 coordinates")
    @test refused(() -> NFGB.cyclotomic_field(0, :z), ArgumentError, "root of unity")
    @test refused(() -> generator(R), ArgumentError, "NFGB.generators")
end
