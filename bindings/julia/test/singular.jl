# Singular reads each problem and computes its basis. Its answer is decoded here, with no help from nfgb.

function ask_singular(path)
    source = read(path, String)
    ideal = last(collect(eachmatch(r"ideal (\w+)", source)))[1]
    script = """
        LIB "nfmodstd.lib"; int @cores = setcores(1);
        $source
        short = 0; print(varstr(basering)); print(string(minpoly)); print(string($ideal));
        ideal @G = simplify(nfmodStd($ideal), 3);
        @G = sort(@G)[1];
        int @i; poly @f;
        for (@i = 1; @i <= ncols(@G); @i++) {
            for (@f = @G[@i]; @f != 0; @f = @f - lead(@f)) {
                print(string(@i) + " " + string(leadexp(@f)) + " " + string(leadcoef(@f)));
            }
        }
        print("finished"); quit;
        """
    lines = filter(!startswith("//"), readlines(`Singular --quiet --no-rc --no-tty --no-warn -c $script`))
    pop!(lines) == "finished" && !any(line -> occursin('?', line), lines) || error("Singular failed: $lines")
    split(lines[1], ','), lines[2], split(lines[3], ','), split.(lines[4:end])
end

function decode_number(text, degree)
    coordinates = zeros(Rational{BigInt}, degree)
    for summand in eachmatch(r"[+-]?[^()+-]+", text)
        minus, top, bottom, a, power = match(r"^\+?(-)?(\d+)?(?:/(\d+))?\*?(a)?(?:\^(\d+))?$", summand.match).captures
        value = parse(BigInt, something(top, "1")) // parse(BigInt, something(bottom, "1"))
        coordinates[a === nothing ? 1 : 1 + parse(Int, something(power, "1"))] = minus === nothing ? value : -value
    end
    coordinates
end

if Sys.which("Singular") === nothing
    get(ENV, "CI", "") == "true" && error("Singular is missing, and CI skips nothing")
    println(stderr, "SKIPPED: the Julia tests that need Singular.")
else
    @testset "$name" for name in ("tricky/worked-example", "paper/I3a", "paper/I6", "paper/I7")
        names, minpoly, generators, rows = ask_singular(joinpath(CHECKOUT, "problems", "$name.sing"))
        S = Ring(NumberField(minpoly, :a), names)
        answer = [[] for _ in 1:parse(Int, last(rows)[1])]
        for (i, exponents, number) in rows
            term = parse.(Int, split(exponents, ',')) => decode_number(number, length(S.field.minpoly) - 1)
            push!(answer[parse(Int, i)], term)
        end
        polys = evaluate.(S, generators)
        # A failing `@test a == b` would print megabytes.
        agrees(G) = G == answer
        @test agrees(terms.(groebner(polys)))
        @test agrees(groebner(S, terms.(polys); verify = :modular))
        @test agrees(groebner(S, groebner(S, generators; verify = :modular); verify = :modular, form = :terms))
    end
end
