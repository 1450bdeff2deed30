# The settings of a call, and Ctrl-C.
#
# No exception may cross the library's frames. So interrupts are held back during a call, and let in only inside the
# progress callback, which catches them and asks the library to stop.

const LEVELS = (:modular, :exact, :proof)  # in the order of NF_VERIFY_*
const ORDER_NAMES = Dict(:degrevlex => "dp", :deglex => "Dp", :lex => "lp")

order_text(order::Symbol) = get(ORDER_NAMES, order, String(order))
order_text(order::AbstractString) = String(order)

Base.@kwdef mutable struct Settings
    verify::Symbol = :exact
    threads::UInt64 = 0
    seed::Union{UInt64,Nothing} = nothing
    time_limit::Float64 = Inf
    memory_limit::UInt64 = 0
    checkpoint::Union{String,Nothing} = nothing
end

function Settings(keywords::Dict{Symbol,Any})
    settings = Settings()
    for (name, value) in keywords
        hasfield(Settings, name) || throw(ArgumentError("this function has no keyword `$name`"))
        setfield!(settings, name, checked_setting(name, value))
    end
    settings
end

function checked_setting(name::Symbol, @nospecialize(value))
    refuse(expected) = throw(ArgumentError("$name must be $expected, not $(repr(value))"))
    value === nothing && name in (:seed, :checkpoint) && return nothing
    name === :verify && return value in LEVELS ? value : refuse("one of $LEVELS")
    name === :time_limit && return value isa Real ? Float64(value) : refuse("a number of seconds")
    name === :checkpoint && return value isa AbstractString ? String(value) : refuse("the path of a folder")
    value isa Integer && 0 <= value <= typemax(UInt64) ? UInt64(value) : refuse("an integer from 0 to 2^64 - 1")
end

function new_options(handles::Vector{Handle}, settings::Settings)
    options = own(handles, :nf_options_free)
    @checked nf_options_new(options::Out)
    @checked nf_options_set_verification(options::Ptr{Cvoid}, findfirst(==(settings.verify), LEVELS)::Cint)
    @checked nf_options_set_threads(options::Ptr{Cvoid}, settings.threads::Csize_t)
    @checked nf_options_set_time_limit(options::Ptr{Cvoid}, settings.time_limit::Cdouble)
    @checked nf_options_set_memory_limit(options::Ptr{Cvoid}, settings.memory_limit::Csize_t)
    settings.seed === nothing || @checked nf_options_set_seed(options::Ptr{Cvoid}, settings.seed::UInt64)
    settings.checkpoint === nothing || @checked nf_options_set_checkpoint(options::Ptr{Cvoid}, settings.checkpoint::Cstring)
    options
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
function interruptibly(@nospecialize(call), options::Handle)
    caught = Ref{Any}(nothing)
    callback = @cfunction(poll_interrupt, Cint, (Ptr{Cvoid}, Any))
    # Passing it as Any keeps it a heap object. Given only its address, the compiler moves it to the stack.
    @checked nf_options_set_progress(options::Ptr{Cvoid}, callback::Ptr{Cvoid}, caught::Any)
    status = GC.@preserve caught disable_sigint(call)
    caught[] === nothing || throw(caught[])
    check(status)
end
