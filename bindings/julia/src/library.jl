# Finding libnfgb, calling it, and owning its handles. It is loaded on first use, never during precompilation.

const SONAME = Sys.isapple() ? "libnfgb.0.dylib" : "libnfgb.so.0"
const LIBRARY = Ref{Ptr{Cvoid}}(C_NULL)

"""
    NFGBError

A failure that the library reported, the failure to load it, or that of a worker. `message` gives the cause.
`status` is one of `:argument`, `:syntax`, `:input`, `:unsupported`, `:too_large`, `:time_limit`, `:memory_limit`,
`:system`, `:internal`, `:damaged_data`, `:foreign_data`, `:newer_data`, `:worker` and `:no_library`.
Later versions may add others.
"""
struct NFGBError <: Exception
    status::Symbol
    message::String
end

Base.showerror(io::IO, failure::NFGBError) = print(io, "NFGBError(:", failure.status, "): ", failure.message)

function pkg_config_folders()
    Sys.which("pkg-config") === nothing && return String[]
    readlines(pipeline(ignorestatus(`pkg-config --variable=libdir nfgb`); stderr = devnull))
end

function library_candidates()
    chosen = get(ENV, "NFGB_LIBRARY", "")
    isempty(chosen) || return isdir(chosen) ? joinpath.(chosen, [SONAME, "libnfgb.$(Libdl.dlext)"]) : [chosen]
    command = Sys.which("nfgb")
    prefixes = command === nothing ? String[] : [dirname(dirname(realpath(command)))]
    push!(prefixes, joinpath(homedir(), ".local"), "/usr/local")
    folders = [pkg_config_folders(); joinpath.(prefixes, "lib")]
    unique([SONAME; joinpath.(folders, SONAME)])
end

function open_library()
    failures = String[]
    for path in library_candidates()
        try
            opened = Libdl.dlopen(path)
            Libdl.dlsym(opened, :nf_modstd; throw_error = false) === nothing || return opened
            Libdl.dlclose(opened)
            error("this is another library")
        catch failure
            failure isa ErrorException || rethrow()
            push!(failures, "  $path: $(last(split(failure.msg, '\n')))\n")
        end
    end
    advice = "Install it with `make install`, or set ENV[\"NFGB_LIBRARY\"] to the library or its folder and try again."
    throw(NFGBError(:no_library, "cannot load the nfgb library. Tried:\n$(join(failures))$advice"))
end

# Two threads may both open the library; they get the same pointer.
function entry(name::Symbol)
    LIBRARY[] == C_NULL && (LIBRARY[] = open_library())
    Libdl.dlsym(LIBRARY[], name)
end

# The message belongs to the thread, so nothing may yield between a call and its check.
function check(status::Cint)
    status == 0 && return
    message = unsafe_string(ccall(entry(:nf_last_error), Cstring, ()))
    name = unsafe_string(ccall(entry(:nf_status_name), Cstring, (Cint,), status))
    throw(NFGBError(Symbol(lowercase(replace(name, "NF_ERROR_" => ""))), message))
end

function foreign_call(call::Expr)
    name, arguments = call.args[1], call.args[2:end]
    types = Expr(:tuple, (argument.args[2] for argument in arguments)...)
    values = [argument.args[1] for argument in arguments]
    :(ccall(entry($(QuoteNode(name))), Cint, $types, $(values...)))
end

# Calls a function that returns a status. Each argument is written `value::Type`.
macro status(call)
    esc(foreign_call(call))
end

macro checked(call)
    esc(:(check($(foreign_call(call)))))
end

# Passed as `Ptr{Cvoid}` it is the handle, and as `Out` the place where the library puts one.
mutable struct Handle
    pointer::Ptr{Cvoid}
    free::Ptr{Cvoid}

    Handle(free::Symbol) = finalizer(release, new(C_NULL, entry(free)))
end

const Out = Ptr{Ptr{Cvoid}}

Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = handle.pointer
Base.unsafe_convert(::Type{Out}, handle::Handle) = Out(pointer_from_objref(handle))

function release(handle::Handle)
    owned, handle.pointer = handle.pointer, C_NULL
    ccall(handle.free, Cvoid, (Ptr{Cvoid},), owned)
end

# The collector cannot see how much a handle holds, so it is freed at once. The finalizer is for interrupts.
function with_handles(@nospecialize(use))
    handles = Handle[]
    try
        GC.@preserve handles use(handles)
    finally
        foreach(release, handles)
    end
end

own(handles::Vector{Handle}, free::Symbol) = last(push!(handles, Handle(free)))
with_handle(@nospecialize(use), free::Symbol) = with_handles(handles -> use(own(handles, free)))
