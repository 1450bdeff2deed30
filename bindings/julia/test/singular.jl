# Singular reads each problem and computes its basis. Its answer is decoded here, with no help from nfgb.

function singular(commands)
    script = """option(redSB); $commands; print("finished"); quit;"""
    lines = filter(!startswith("//"), readlines(`Singular --quiet --no-rc --no-tty --no-warn -c $script`))
    pop!(lines) == "finished" && !any(line -> occursin('?', line), lines) || error("Singular failed: $(filter(line -> occursin('?', line), lines))")
    lines
end

function ask_singular(path, command)
    source = read(path, String)
    ideal = last(collect(eachmatch(r"ideal (\w+)", source)))[1]
    lines = singular("""
        $source
        short = 0; print(varstr(basering)); print(string(minpoly)); print(string($ideal));
        ideal @I = $ideal; $command
        @G = simplify(@G, 3); @G = @G[sortvec(@G)];
        int @i; poly @f;
        for (@i = 1; @i <= ncols(@G); @i++) {
            for (@f = @G[@i]; @f != 0; @f = @f - lead(@f)) {
                print(string(@i) + " " + string(leadexp(@f)) + " " + string(leadcoef(@f)));
            }
        }
        """)
    split(lines[1], ','), lines[2], split(lines[3], ','), split.(lines[4:end])
end

const STD = "ideal @G = std(@I);"
const NFMODSTD = """LIB "nfmodstd.lib"; int @cores = setcores(1); ideal @G = nfmodStd(@I);"""

# Singular's answer to each question, as the strings of its elements. Braces stand for the reduced basis, ascending.
function answers(declarations, questions)
    script = """
        LIB "elim.lib";
        proc reduced(def I) { def G = simplify(std(I), 3); G = G[sortvec(G)]; return(G); }
        proc each(def G) { for (int i = 1; i <= ncols(G); i++) { print(string(G[i])); } }
        proc saturation(def I, def J) { def S = sat(I, J); if (typeof(S) == "list") { return(S[1]); } return(S); }
        $declarations; short = 0;
        """
    shown(question) = replace(question, r"^\{(.*)\}$" => s"each(reduced(\1))") * "; print(\"---\")"
    parts = split(join(singular(script * join(shown.(questions), ";")), '\n'), "---")
    Dict(question => split(part) for (question, part) in zip(questions, parts))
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
        command = name == "paper/I6" ? NFMODSTD : STD  # `std` is quicker on the others, but far slower on I6
        names, minpoly, generators, rows = ask_singular(joinpath(CHECKOUT, "problems", "$name.sing"), command)
        S = Ring(NumberField(minpoly, :a), names)
        answer = [[] for _ in 1:parse(Int, last(rows)[1])]
        for (i, exponents, number) in rows
            term = parse.(Int, split(exponents, ',')) => decode_number(number, NFGB.field_degree(S))
            push!(answer[parse(Int, i)], term)
        end
        polys = evaluate.(S, generators)
        # A failing `@test a == b` would print megabytes.
        agrees(G) = G == answer
        @test agrees(terms.(groebner(polys)))
        @test agrees(groebner(S, terms.(polys); verify = :modular))
        @test agrees(groebner(S, groebner(S, generators; verify = :modular); verify = :modular, form = :terms))
    end

    S = Ring(NumberField("a^3+a+3", :a), [:x, :y, :z])
    ring_text(order) = "ring R = (0,a), (x,y,z), $order; minpoly = a^3+a+3;"

    @testset "operations in the order $ordering" for ordering in ("dp", "lp")
        I, J, Z = ["x^2*(x-a*y)", "x*(y*z-a^2+1)"], ["x+y", "a*z^2-x"], ["x^2-a*y*z", "y^2-x+a", "z^2-a*x-1/2"]
        D, H = ["x^5*y", "x*(y*z-a^2+1)*(z+a)", "a"], ["x^2-a*y*z", "x*y^2", "x*y*z"]
        sets = join("ideal $name = $(join(polys, ','));" for (name, polys) in zip("IJZDH", (I, J, Z, D, H)))
        found, curve = NFGB.invariants(S, Z; ordering), NFGB.invariants(S, H; ordering)
        dense(numerator) = [join([[get(Dict(numerator), k, 0) for k in 0:last(numerator).first]; 0], ',')]
        ours = [
            "{syz(Z)}" => NFGB.syzygies(S, Z; ordering),
            "{eliminate(Z, x*y)}" => NFGB.eliminate(S, Z, [:x, "y"]; ordering),
            "{eliminate(Z, y)}" => NFGB.eliminate(S, Z, variables(S)[2]; ordering),
            "{saturation(I, ideal(x))}" => NFGB.saturate(S, I, "x"; ordering),
            "{quotient(I, ideal(x))}" => NFGB.quotient(S, I, ["x"]; ordering),
            "{intersect(I, J)}" => NFGB.intersect(S, I, J; ordering),
            "each(reduce(D, std(I)))" => NFGB.normal_forms(S, I, D; ordering),
            "reduce(D[1], std(I)) == 0; reduce(D[2], std(I)) == 0" => [Int(NFGB.contains(S, I, f; ordering)) for f in D[1:2]],
            "size(reduce(lead(std(Z)), std(lead(Z)))) == 0" => [Int(NFGB.isgroebner(S, Z; ordering))],
            "ideal B = kbase(std(Z)); B = B[sortvec(B)]; each(B)" => NFGB.monomial_basis(S, Z; ordering),
            "dim(std(Z)); vdim(std(Z)); dim(std(H)); mult(std(H))" => [found.dimension, found.degree, curve.dimension, curve.degree],
            "print(string(hilb(std(H), 1)))" => dense(curve.hilbert_first),
            "print(string(hilb(std(H), 2)))" => dense(curve.hilbert_second),
        ]
        theirs = answers(ring_text(ordering) * sets, first.(ours))
        @testset "$question" for (question, answer) in ours
            @test [string(element) for element in answer] == theirs[question]
        end
    end

    @testset "modules in the order $ordering" for ordering in ("(c,dp)", "(C,dp)", "(dp,c)", "(dp,C)")
        M, N = [["x^2-a*y", "z"], ["a*x*y", "y-z"], ["z", "x+a^2"]], [["x", "a"]]
        text(vectors) = join(("[$(join(v, ','))]" for v in vectors), ',')
        theirs = answers(ring_text(ordering) * "module M = $(text(M)); module N = $(text(N))", ["{M}", "{intersect(M, N)}"])
        @test groebner(S, M; ordering) == theirs["{M}"]
        @test groebner([evaluate.(S, v) for v in M]; ordering, form = :strings) == theirs["{M}"]
        @test NFGB.intersect(S, M, N; ordering) == theirs["{intersect(M, N)}"]
    end

    @testset "a tower, through its primitive element b" begin
        T, I = Ring(NumberField(["a^2-2", "b^2-a-1"], [:a, :b]), [:x, :y]), ["a*x^2-b*y+1", "(a*b+3)*x*y^2-a*x+b"]
        theirs = answers("ring R = (0,b), (x,y), dp; minpoly = (b^2-1)^2-2; number a = b^2-1; ideal I = $(join(I, ','))", ["{I}"])
        @test groebner(T, I; form = :polynomials) == evaluate.(T, theirs["{I}"])
    end
end
