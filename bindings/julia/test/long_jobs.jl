# Checkpoints, and real `Distributed` workers on the loopback interface.

const SIGCONT, SIGSTOP = Sys.islinux() ? (18, 19) : (19, 17)

path = joinpath(CHECKOUT, "problems", "paper", "I7.sing")
source = read(path, String)
R = Ring(NumberField(match(r"minpoly = (.*?);"s, source)[1], :a), [:w, :x, :y, :z])
F = String[found[1] for found in eachmatch(r"poly \w+ = (.*?);"s, source)]
library = NFGB.Libdl.dlpath(NFGB.LIBRARY[])
expected = read(`$(joinpath(dirname(library), "nfgb")) $path`, String)
# A failing `@test a == b` would print megabytes.
prints_as_the_command(G) = sprint(io -> foreach(f -> println(io, f), G)) == expected
files(folder, ending) = filter(endswith(ending), readdir(folder; join = true))

@testset "checkpoints" begin
    folder = mktempdir()
    first_run, second_run = groebner(R, F; checkpoint = folder), groebner(R, F; checkpoint = folder)
    @test prints_as_the_command(first_run) && prints_as_the_command(second_run)
    @test NFGB.primes_reused(first_run) == 0 < NFGB.primes_reused(second_run)
    @test occursin("primes reused", summary(second_run))
    saved = readdir(folder)
    @test refused(() -> groebner(R, F[1:2]; checkpoint = folder), :foreign_data, "another problem")
    @test readdir(folder) == saved
    @test NFGB.normal_forms(R, ["x-a"], ["x"]; checkpoint = mktempdir()) == ["(a)"]
end

@test prints_as_the_command(groebner(R, F; workers = workers()))
@test refused(() -> groebner(R, F; workers = [99]), ArgumentError, "workers")

ids = addprocs(2; restrict = true, topology = :master_worker, exeflags = `-O0 --project=$(Base.active_project())`)
pids = [remotecall_fetch(getpid, id) for id in ids]
signal(pid, number) = ccall(:kill, Cint, (Cint, Cint), pid, number)
signal_soon(pid, name) = run(`sh -c "sleep 1; kill -$name $pid"`; wait = false)
plans_held(id) = remotecall_fetch(Core.eval, id, NFGB, :(length(HELD_PLANS)))

try
    @testset "a worker's error is the caller's" begin
        set_library(path) = remotecall_wait(Core.eval, ids[1], Main, :(ENV["NFGB_LIBRARY"] = $path))
        set_library(joinpath(mktempdir(), "missing.so"))
        @test refused(() -> groebner(R, F; workers = ids[1:1]), :no_library, "worker $(ids[1]): cannot load")
        set_library(library)
    end

    @testset "workers are refused with parameters" begin
        @test refused(() -> groebner(Ring([:x]; parameters = [:t]), ["t*x-1"]; workers = ids), :unsupported, "parameters")
    end

    @testset "two workers print what one process and the command do" begin
        @test prints_as_the_command(groebner(R, F; workers = ids))
        @test prints_as_the_command(groebner(R, F; workers = ids, threads = 2, verify = :modular))
        S = Ring(NumberField(["a^2-2", "b^2-a"], [:a, :b]), [:x, :y])
        M = ["[x^2-3^200*a*y, b]", "[b*x*y, y^2-5^100]", "[y, x+a]"]
        @test groebner(S, M; rank = 2, workers = ids, verify = :proof) == groebner(S, M; rank = 2)
    end

    @testset "workers and one process share checkpoints" begin
        folder = mktempdir()
        @test prints_as_the_command(groebner(R, F; workers = ids, checkpoint = folder, verify = :modular))
        for helpers in (Int[], ids)
            G = groebner(R, F; workers = helpers, checkpoint = folder, verify = :modular)
            @test prints_as_the_command(G) && NFGB.primes_reused(G) > 0
        end
    end

    @testset "the workers run the final tests" begin
        folder = mktempdir()
        groebner(R, F; checkpoint = folder, verify = :modular)
        rounds = NFGB.ROUNDS_BEGUN[]
        G = groebner(R, F; workers = ids, checkpoint = folder, verify = :proof)
        @test prints_as_the_command(G) && NFGB.ROUNDS_BEGUN[] > rounds && !isempty(files(folder, ".tested"))
    end

    @testset "an unlucky plan is replaced" begin
        # The first ideal is what the second would be modulo an unlucky prime. Its plan gets the second's identity.
        S, folders = Ring([:x, :y, :z]), [mktempdir(), mktempdir()]
        ideals = [["x+y+z", "x+y+2*z"], ["x+y+z", "x+2*y+3*z"]]
        foreach((I, folder) -> groebner(S, I; checkpoint = folder), ideals, folders)
        unlucky, lucky = only.(files.(folders, ".plan"))
        record = read(unlucky)[1:end-32]
        record[25:56] = read(lucky)[25:56]
        write(lucky, [record; sha256(record)])
        @test groebner(S, ideals[2]; workers = ids, checkpoint = folders[2]) == ["y+2*z", "x-z"]
        @test [parse(Int, split(basename(plan), '-')[2]) for plan in files(folders[2], ".plan")] == [0, 1]  # the attempts
    end

    # Stopped workers never answer, so these calls last for as long as the tests need.
    @testset "a worker that does not answer holds nothing up" begin
        signal(pids[1], SIGSTOP)
        @test prints_as_the_command(groebner(R, F; workers = ids, time_limit = 300))
        signal(pids[2], SIGSTOP)
        @test refused(() -> groebner(R, ["x-3^999"]; workers = ids, time_limit = 0.5), :time_limit, "0.5 s")
        Base.exit_on_sigint(false)
        interrupted() = (signal_soon(getpid(), "INT"); groebner(R, ["x-3^999"]; workers = ids, time_limit = 300))
        @test failure_of(interrupted) isa InterruptException
        Base.exit_on_sigint(true)
        signal.(pids, SIGCONT)
        @test workers() == ids
        @test all(prints_as_the_command(groebner(R, F; workers = [id])) for id in ids)
        @test any(_ -> (sleep(0.1); all(iszero, plans_held.(ids))), 1:600)
    end

    @testset "a worker's death ends the call" begin
        signal.(pids, SIGSTOP)
        signal_soon(pids[1], "KILL")
        @test refused(() -> groebner(R, ["x-3^999"]; workers = ids, time_limit = 300), :worker, "worker $(ids[1]) failed")
        signal(pids[2], SIGCONT)
        @test prints_as_the_command(groebner(R, F; workers = workers()))
    end
finally
    foreach((id, pid) -> id in workers() && signal(pid, SIGCONT), ids, pids)
    rmprocs(workers())
end
