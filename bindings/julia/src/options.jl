# The settings of a call, and Ctrl-C.
#
# No exception may cross the library's frames. So interrupts are held back during a call, and let in only inside the
# progress callback, which catches them and asks the library to stop.

const LEVELS = (:modular, :exact, :proof)  # in the order of NF_VERIFY_*
const ORDER_NAMES = Dict(:degrevlex => "dp", :deglex => "Dp", :lex => "lp")

order_text(order::Symbol) = get(ORDER_NAMES, order, String(order))
order_text(order::AbstractString) = String(order)

function unsigned_option(name, value::Integer)
    0 <= value <= typemax(UInt64) || throw(ArgumentError("$name must be from 0 to 2^64 - 1, not $value"))
    UInt64(value)
end

function with_options(use; verify, threads, seed, time_limit, memory_limit)
    level = findfirst(==(verify), LEVELS)
    level === nothing && throw(ArgumentError("verify must be one of $LEVELS, not $(repr(verify))"))
    with_handle(:nf_options_free) do options
        @checked nf_options_new(options::Out)
        @checked nf_options_set_verification(options::Ptr{Cvoid}, level::Cint)
        @checked nf_options_set_threads(options::Ptr{Cvoid}, unsigned_option("threads", threads)::Csize_t)
        @checked nf_options_set_time_limit(options::Ptr{Cvoid}, time_limit::Cdouble)
        @checked nf_options_set_memory_limit(options::Ptr{Cvoid}, unsigned_option("memory_limit", memory_limit)::Csize_t)
        seed === nothing || @checked nf_options_set_seed(options::Ptr{Cvoid}, unsigned_option("seed", seed)::UInt64)
        use(options)
    end
end

function poll_interrupt(::Ptr{Cvoid}, caught)::Cint
    try
        reenable_sigint(GC.safepoint)
        return 0
    catch exception
        caught[] = exception
        return 1
    end
end

# Runs `call`, which returns a status, so that Ctrl-C ends it with an InterruptException.
function interruptibly(call, options::Handle)
    caught = Ref{Any}(nothing)
    callback = @cfunction(poll_interrupt, Cint, (Ptr{Cvoid}, Any))
    # Passing it as Any keeps it a heap object. Given only its address, the compiler moves it to the stack.
    @checked nf_options_set_progress(options::Ptr{Cvoid}, callback::Ptr{Cvoid}, caught::Any)
    status = GC.@preserve caught disable_sigint(call)
    caught[] === nothing || throw(caught[])
    check(status)
end
