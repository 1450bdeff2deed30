# The steps of the loop over `Distributed` processes. The caller plans, lifts and keeps the checkpoint. Each worker gets
# the plan as bytes, and a new range of shares whenever it returns images. The final tests go the same way.
#
# A worker cannot read messages while the library runs. So nothing ever waits for one: when a round ends, for whatever
# reason, each worker finishes the range that it has and drops the plan.

const NF_LIFT_DONE, NF_LIFT_NEEDS_IMAGES = 1, 2

# The caller's own id is left out, since `workers()` is just that when there are no others.
function checked_workers(@nospecialize(workers))
    if !(workers isa Sequence && all(id -> id isa Integer && id in Distributed.procs(), workers))
        throw(ArgumentError("workers must be a vector of ids from $(Distributed.procs()), not $(repr(workers))"))
    end
    unique(Int[id for id in workers if id != Distributed.myid()])
end

function to_bytes(call::Call, name::Symbol, value::Handle)
    size, pointer = Ref{Csize_t}(0), entry(name)
    with_handle(:nf_bytes_free) do bytes
        compute(call) do
            ccall(pointer, Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ref{Csize_t}, Out), value, call.options, size, bytes)
        end
        copy(unsafe_wrap(Array, Ptr{UInt8}(bytes.pointer), size[]))
    end
end

function from_bytes(call::Call, name::Symbol, owner::Handle, bytes::Vector{UInt8}, out::Handle)
    pointer = entry(name)
    compute(call) do
        ccall(pointer, Cint, (Ptr{Cvoid}, Ptr{UInt8}, Csize_t, Ptr{Cvoid}, Out), owner, bytes, length(bytes), call.options, out)
    end
end

# What a worker needs to compute the images of one plan.
struct Assignment
    ring::Ring
    order::String
    rank::Int
    settings::Settings
    polys::Vector{Any}
    plan::Vector{UInt8}
end

# On a worker: the plans that it holds, by the caller's id and the number of the round.
const RoundId = Tuple{Int,Int}
const HELD_PLANS = Dict{RoundId,Tuple{Call,Handle}}()
const ROUNDS_BEGUN = Threads.Atomic{Int}(0)

# Returns how many shares this worker wants at a time.
function hold_plan(id::RoundId, work::Assignment)
    handles = Handle[]
    try
        call = new_call(handles, work.ring, work.order, work.rank, :strings, work.settings, work.polys)
        plan = own(handles, :nf_plan_free)
        from_bytes(call, :nf_plan_from_bytes, call.ideal, work.plan, plan)
        HELD_PLANS[id] = (call, plan)
    catch
        foreach(release, handles)
        rethrow()
    end
    min(work.settings.threads, UInt64(Sys.CPU_THREADS))
end

function images_of_shares(id::RoundId, first_share::UInt64, count::UInt64)
    call, plan = HELD_PLANS[id]
    with_handle(:nf_images_free) do images
        compute(call) do
            @status nf_images_new(plan::Ptr{Cvoid}, first_share::UInt64, count::UInt64, call.options::Ptr{Cvoid}, images::Out)
        end
        to_bytes(call, :nf_images_to_bytes, images)
    end
end

drop_plan(id::RoundId) = haskey(HELD_PLANS, id) && foreach(release, first(pop!(HELD_PLANS, id)).handles)

# On the caller: the work on one plan. Its tasks share one thread, and need no lock.
mutable struct Round
    id::RoundId
    next_share::UInt64
    replies::Vector{Union{Vector{UInt8},Exception}}
    over::Bool
end

function worker_failure(worker::Int, @nospecialize(failure))
    cause = failure isa Distributed.RemoteException ? failure.captured.ex : failure
    cause isa InterruptException && return cause
    cause isa NFGBError && return NFGBError(cause.status, "worker $worker: $(cause.message)")
    NFGBError(:worker, "worker $worker failed: $(sprint(showerror, cause))")
end

function hand_out_shares(worker::Int, round::Round, work::Assignment)
    count = Distributed.remotecall_fetch(hold_plan, worker, round.id, work)::UInt64
    try
        while !round.over
            first_share = round.next_share
            round.next_share += count
            push!(round.replies, Distributed.remotecall_fetch(images_of_shares, worker, round.id, first_share, count))
        end
    finally
        worker in Distributed.procs() && Distributed.remote_do(drop_plan, worker, round.id)
    end
end

function feed(worker::Int, round::Round, work::Assignment)
    try
        Distributed.remotecall_wait(Base.require, worker, Base.PkgId(NFGB))
        round.over || hand_out_shares(worker, round, work)
    catch failure
        push!(round.replies, worker_failure(worker, failure))
    end
end

# Julia throws an interrupt in whichever task ran last. If this one blocked, that would be a reader of Distributed's,
# which would drop its worker. So it stays runnable.
function await_replies(call::Call, round::Round)
    charge(yield, call.budget)
    while isempty(round.replies)
        if seconds_left(call.budget) == LEAST_SECONDS
            throw(NFGBError(:time_limit, "$(time_is_up(call.budget)) while waiting for the workers"))
        end
        charge(call.budget) do
            Libc.systemsleep(0.001)
            yield()
        end
    end
end

function add_reply(call::Call, plan::Handle, lift::Handle, reply)
    reply isa NFGBError && throw(with_whole_limit(reply, call.budget))
    reply isa Exception && throw(reply)
    with_handle(:nf_images_free) do images
        from_bytes(call, :nf_images_from_bytes, plan, reply, images)
        added = Ref{Csize_t}(0)
        compute(call) do
            @status nf_lift_add(lift::Ptr{Cvoid}, images::Ptr{Cvoid}, call.options::Ptr{Cvoid}, added::Ref{Csize_t})
        end
    end
end

function try_to_finish(call::Call, lift::Handle, basis::Handle)
    state = Ref{Cint}(0)
    compute(() -> @status(nf_lift_finish(lift::Ptr{Cvoid}, call.options::Ptr{Cvoid}, state::Ref{Cint}, basis::Out)), call)
    state[]
end

function assignment(call::Call, polys::Vector{Any}, plan::Handle)
    bytes, own_settings = to_bytes(call, :nf_plan_to_bytes, plan), call.settings
    # Julia's habit is one worker for each core.
    threads = max(own_settings.threads, 1)
    seconds = seconds_left(call.budget)
    settings = Settings(own_settings.verify, threads, own_settings.seed, seconds, own_settings.memory_limit, nothing)
    Assignment(call.ring, call.order, call.rank, settings, polys, bytes)
end

stage_of(lift::Handle) = ccall(entry(:nf_lift_stage), UInt64, (Ptr{Cvoid},), lift)

# Collects the images of the lift's current `plan`, for the basis or for one of its tests, until it needs no more of them.
# Returns the state of the lift.
function run_round(call::Call, polys::Vector{Any}, workers::Vector{Int}, plan::Handle, lift::Handle, basis::Handle)
    state, stage = Cint(NF_LIFT_NEEDS_IMAGES), stage_of(lift)
    work = assignment(call, polys, plan)
    first_share = ccall(entry(:nf_lift_next_share), UInt64, (Ptr{Cvoid},), lift)
    round = Round((Distributed.myid(), Threads.atomic_add!(ROUNDS_BEGUN, 1)), first_share, [], false)
    try
        for worker in workers
            @async feed(worker, round, work)
        end
        while state == NF_LIFT_NEEDS_IMAGES && stage_of(lift) == stage
            await_replies(call, round)
            while !isempty(round.replies)
                add_reply(call, plan, lift, popfirst!(round.replies))
            end
            state = try_to_finish(call, lift, basis)
        end
        state
    finally
        round.over = true
    end
end

function distribute(call::Call, polys::Vector{Any}, workers::Vector{Int})
    basis, plan = own(call.handles, :nf_basis_free), compute(call, :nf_plan_new, call.ideal; free = :nf_plan_free)
    while true
        lift = compute(call, :nf_lift_new, plan; free = :nf_lift_free)
        @checked nf_lift_spread_tests(lift::Ptr{Cvoid})
        state = try_to_finish(call, lift, basis)
        while state == NF_LIFT_NEEDS_IMAGES
            state = with_handle(:nf_plan_free) do current
                @checked nf_lift_plan(lift::Ptr{Cvoid}, current::Out)
                run_round(call, polys, workers, current, lift, basis)
            end
        end
        state == NF_LIFT_DONE && return basis
        release(lift)
        unlucky, plan = plan, compute(call, :nf_plan_next, plan; free = :nf_plan_free)
        release(unlucky)
    end
end
