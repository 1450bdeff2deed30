# One call of a public function: its input as handles, its settings, and the computations that share its time limit.

struct Call
    ring::Ring
    order::String
    rank::Int
    form::Union{Symbol,Host}
    settings::Settings
    handles::Vector{Handle}
    ring_handle::Handle
    ideal::Handle
    options::Handle
    budget::Budget
end

# `use` and `polys` are not specialised on, so that each public function costs little to compile.
# `others` are the sets that `use` will add.
function with_call(@nospecialize(use), R::Ring, @nospecialize(polys), @nospecialize(keywords), @nospecialize(others...))
    given, own_form = Dict{Symbol,Any}(keywords), form_of(polys)
    own_order = polys isa List ? polys.ordering : own_form isa Host ? foreign_ordering(own_form) : :degrevlex
    order, rank = order_text(pop!(given, :ordering, own_order)), pop!(given, :rank, rank_of(polys, 0))
    form = pop!(given, :form, own_form)
    rank isa Integer && 0 <= rank <= typemax(Int) || throw(ArgumentError("rank must be 0 or more, not $(repr(rank))"))
    form === own_form || form in FORMS || throw(ArgumentError("form must be one of $FORMS, not $(repr(form))"))
    settings = Settings(given)
    with_handles() do handles
        use(new_call(handles, R, order, Int(rank), form, settings, polys, others...))
    end
end

function new_call(handles, R::Ring, order::String, rank::Int, form, settings::Settings, @nospecialize(polys), @nospecialize(others...))
    budget, ring = Budget(handles, settings), own(handles, :nf_ring_free)
    new_ring(ring, R, order, budget)
    ring = with_radicals(handles, ring, texts_in((polys, others...), rank), budget)
    if form !== :strings && ccall(entry(:nf_ring_field_degree), Csize_t, (Ptr{Cvoid},), ring) != field_degree(R)
        throw(ArgumentError("the input has radicals that $R lacks, so the result needs `form = :strings`"))
    end
    ideal = new_ideal(handles, ring, R, rank, polys, "", budget)
    Call(R, order, rank, form, settings, handles, ring, ideal, budget.options, budget)
end

function new_ideal(handles, ring::Handle, R::Ring, rank::Int, @nospecialize(polys), role::String, budget::Budget)
    ideal = own(handles, :nf_ideal_free)
    @checked nf_module_new(ring::Ptr{Cvoid}, rank::Csize_t, ideal::Out)
    add_generators(ideal, R, rank, polys, role, budget)
    ideal
end

function other_ideal(call::Call, @nospecialize(polys), rank::Int, role::String)
    new_ideal(call.handles, call.ring_handle, call.ring, rank, polys, role, call.budget)
end

function second_ideal(call::Call, @nospecialize(polys), rank::Int = rank_of(polys, call.rank))
    other_ideal(call, polys, rank, role(2))
end

compute(@nospecialize(computation), call::Call) = compute(computation, call.budget)

# Runs the computation `name(inputs..., options, out)`, and returns the handle that it made.
function compute(call::Call, name::Symbol, input::Handle; free::Symbol = :nf_basis_free)
    out, pointer = own(call.handles, free), entry(name)
    compute(() -> ccall(pointer, Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Out), input, call.options, out), call)
    out
end

function compute(call::Call, name::Symbol, input::Handle, other::Handle)
    out, pointer = own(call.handles, :nf_basis_free), entry(name)
    compute(() -> ccall(pointer, Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Out), input, other, call.options, out), call)
    out
end

# A folder belongs to one problem, so only the first computation of a call uses it.
leave_checkpoint(call::Call) = @checked nf_options_set_checkpoint(call.options::Ptr{Cvoid}, C_NULL::Ptr{UInt8})

copy_basis(call::Call, basis::Handle) = copy_list(basis, call.ring, call.order, call.form, true)
copy_list(call::Call, list::Handle) = copy_list(list, call.ring, call.order, call.form, false)
