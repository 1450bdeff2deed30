R = Ring(NumberField("2*a^3 - 1/3", :a), [:x, :y])
(x, y), a = variables(R), generator(R)

@testset "arithmetic" begin
    @test a^3 == 1//6
    @test (x + a*y)^3 == x^3 + 3a*x^2*y + 3a^2*x*y^2 + y^3/6
    @test (x - y) * (x + y) == x^2 - y^2
    @test x != y && x != 1 && a != 0 && iszero(x - x) && isone(x^0)
    @test a^-1 == 6a^2
    @test x / (a + 1) == x * (a^2 - a + 1) * 6//7
    @test length(Set([x + y, y + x, R(2), 2])) == 2
    @test R([[1, 0] => [0, 0, 0, 6], (1, 0) => 2, [0, 1] => 0]) == 3x
    @test R == Ring(NumberField([-1, 0, 0, 6, 0], "a"), ["x", "y"])
    @test refused(() -> 1/2 * x, ArgumentError, "1//2")
    @test refused(() -> x / y, ArgumentError, "not a constant")
    @test refused(() -> x + first(variables(Ring([:x]))), ArgumentError, "differ")
    @test_throws DivideError x / 0
    @test_throws DivideError x * (1//0)
    @test_throws OverflowError x^(2^31)
end

@testset "printing" begin
    f = -x^2 + (a^2 - 1//2)*x*y - 2//3*a*y - a + 1
    @test string(f) == "-x^2 + (a^2 - 1//2)*x*y - 2//3*a*y - a + 1"
    @test string.([R(0), R(-1), a]) == ["0", "-1", "a"]
    @test eval(Meta.parse(repr(R))) == R
end

@testset "refused rings" begin
    @test refused(() -> NumberField("a^2-1", :a), :input, "reducible")
    @test refused(() -> NumberField([-1, 0, 1], :a), :input, "reducible")
    @test refused(() -> NumberField([0], :a), :input, "minimal polynomial")
    @test refused(() -> NumberField([], :a), :input, "minimal polynomial")
    @test refused(() -> Ring([:x, :x]), :input, "x")
    @test refused(() -> Ring(["x,y"]), ArgumentError, "one variable")
    @test refused(() -> generator(Ring([:x])), ArgumentError, "over Q")
end
