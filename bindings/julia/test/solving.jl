# Systems that can be solved by hand.

R = Ring(NumberField("a^2-2", :a), [:y, :x])
(y, x), a = variables(R), generator(R)
F = [(x - a)^3 * (x^2 + a), 3y - 1]

@testset "points" begin
    points = NFGB.solve(F; digits = 40, embedding = -1.4, real = true, verify = :proof)
    @test guarantee(points) == :proof && [p.multiplicity for p in points] == [3, 1, 1] && all(isreal, points)
    value = points[3][:x]
    @test (real(value.centre) - value.radius)^4 < 2 < (real(value.centre) + value.radius)^4 && value.radius < 1e-38
    @test points[1][:y].centre == 1//3 && points[1][:y].radius == 0 && ComplexF64(points[1][:a]) ≈ -sqrt(2)
    @test count(!isreal, NFGB.solve(F)) == 2 && length(NFGB.solve(F; embedding = :a => 1 + 0.5im)) == 3
    @test isempty(NFGB.solve(R, ["x", "x-1"]))
    @test refused(() -> NFGB.solve([x]), :input, "dimension 1")
    @test refused(() -> NFGB.solve(F; digits = 0), ArgumentError, "digits")
end

@testset "components, radical, parametrisation and factors" begin
    first, second = NFGB.components(F; primary = true)
    @test first.basis == [x - a, y - 1//3] && first.primary == [y - 1//3, (x - a)^3] && first.multiplicity == 3
    @test second.degree == 2 && NFGB.components(F)[2].primary === nothing
    @test NFGB.radical(F) == [y - 1//3, (x - a) * (x^2 + a)]
    form, pieces = NFGB.parametrisation(F)
    @test form == [0, 1] && pieces[2].polynomial == x^2 + a && pieces[2].numerators == [2x / 3, -2a]
    @test Set(NFGB.factor(5 * (y^2 - 2)^2 * y)) == Set([y - a => 2, y + a => 2, y => 1])
end
