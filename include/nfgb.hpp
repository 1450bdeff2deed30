// nfgb for C++17: handles that free themselves, exceptions, and range-for over a basis.
// SPDX-License-Identifier: LGPL-3.0-or-later
//
// nfgb.h says what each call does. Handles move and do not copy; one that was moved from is NULL to the
// library. `get()` lends a handle to the C functions, and each class adopts one through its constructor.

#ifndef NFGB_HPP
#define NFGB_HPP

#include "nfgb.h"

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace nfgb {

/// A failed call. `what()` gives the cause, and for text the line and column.
class Error : public std::runtime_error {
public:
    Error(nf_status status, const char *message) : std::runtime_error(message), status_(status) {}
    nf_status status() const noexcept { return status_; }

private:
    nf_status status_;
};

namespace detail {

inline void check(nf_status status) {
    if (status != NF_OK) throw Error(status, nf_last_error());
}

/// Calls a function whose last parameter is `out`, and returns what came through it.
template <class T, class Function, class... Arguments> T out(Function function, Arguments... arguments) {
    T result{};
    check(function(arguments..., &result));
    return result;
}

inline std::string take(char *text) {
    std::unique_ptr<char, decltype(&nf_string_free)> owner(text, nf_string_free);
    return text;
}

/// C would see only the part before a NUL, and answer another question.
inline const char *c_str(const std::string &text) {
    if (text.find('\0') != std::string::npos) throw Error(NF_ERROR_ARGUMENT, "the text holds a NUL");
    return text.c_str();
}

inline std::vector<const char *> c_strs(const std::vector<std::string> &texts) {
    std::vector<const char *> pointers;
    for (const std::string &text : texts) pointers.push_back(c_str(text));
    return pointers;
}

template <class T, void (*Free)(T *)> class Handle {
public:
    explicit Handle(T *adopted) noexcept : pointer_(adopted) {}
    T *get() noexcept { return pointer_.get(); }
    const T *get() const noexcept { return pointer_.get(); }

private:
    struct Deleter {
        void operator()(T *pointer) const noexcept { Free(pointer); }
    };
    std::unique_ptr<T, Deleter> pointer_;
};

} // namespace detail

/// The settings of a call. The setters can be chained.
class Options : public detail::Handle<nf_options, nf_options_free> {
public:
    /// Returns whether to go on. What it throws ends the computation, and is thrown again to the caller.
    using Progress = std::function<bool(const nf_progress &)>;

    using Handle::Handle;
    Options() : Handle(detail::out<nf_options *>(nf_options_new)) {}

    Options &threads(std::size_t count) { return set(nf_options_set_threads(get(), count)); }
    Options &max_threads(std::size_t count) { return set(nf_options_set_max_threads(get(), count)); }
    Options &intermediate(bool is_so) { return set(nf_options_set_intermediate(get(), is_so)); }
    Options &seed(std::uint64_t value) { return set(nf_options_set_seed(get(), value)); }
    Options &verification(nf_verification level) { return set(nf_options_set_verification(get(), level)); }
    Options &memory_limit(std::size_t bytes) { return set(nf_options_set_memory_limit(get(), bytes)); }
    Options &time_limit(std::chrono::duration<double> limit) {
        return set(nf_options_set_time_limit(get(), limit.count()));
    }

    /// An empty name is for no checkpoint.
    Options &checkpoint(const std::string &folder) {
        return set(nf_options_set_checkpoint(get(), folder.empty() ? nullptr : detail::c_str(folder)));
    }

    /// The callback runs on the thread that computes. An empty one removes it.
    Options &progress(Progress callback) {
        auto kept = callback ? std::make_unique<Progress>(std::move(callback)) : nullptr;
        detail::check(nf_options_set_progress(get(), kept ? call : nullptr, kept.get()));
        progress_ = std::move(kept);
        return *this;
    }

private:
    friend class Basis;
    friend class Ideal;
    friend class Images;
    friend class Invariants;
    friend class Lift;
    friend class List;
    friend class Plan;
    friend class Points;
    friend class Ring;

    /// Calls a function whose last parameter is the options.
    template <class Function, class... Arguments> void apply(Function function, Arguments... arguments) const {
        // To the library, NULL options would mean the defaults.
        if (!get()) throw Error(NF_ERROR_ARGUMENT, "the options were moved from");
        thrown() = nullptr;
        nf_status status = function(arguments..., get());
        std::exception_ptr exception = std::exchange(thrown(), nullptr);
        if (exception && status != NF_OK) std::rethrow_exception(exception);
        detail::check(status);
    }

    /// Calls a function whose last parameters are the options and `out`.
    template <class T, class Function, class... Arguments> T run(Function function, Arguments... arguments) const {
        T result{};
        apply([&](const nf_options *given) { return function(arguments..., given, &result); });
        return result;
    }

    /// Calls a `_to_bytes` function.
    template <class Function, class T> std::vector<std::uint8_t> encode(Function function, const T *handle) const {
        std::size_t length = 0;
        auto call = [&](const nf_options *given, std::uint8_t **out) { return function(handle, given, &length, out); };
        std::unique_ptr<std::uint8_t, decltype(&nf_bytes_free)> bytes(run<std::uint8_t *>(call), nf_bytes_free);
        return {bytes.get(), bytes.get() + length};
    }

    Options &set(nf_status status) {
        detail::check(status);
        return *this;
    }

    /// An exception waits here while the library winds down. Threads may share options, so each has its own.
    static std::exception_ptr &thrown() noexcept {
        static thread_local std::exception_ptr exception;
        return exception;
    }

    static int call(const nf_progress *progress, void *callback) noexcept {
        try {
            return !(*static_cast<Progress *>(callback))(*progress);
        } catch (...) {
            thrown() = std::current_exception();
            return 1;
        }
    }

    std::unique_ptr<Progress> progress_;
};

/// A polynomial ring over Q or a number field, or over the rational functions in some parameters over one.
class Ring : public detail::Handle<nf_ring, nf_ring_free> {
public:
    using Handle::Handle;

    static Ring over_rationals(const std::string &variables, const std::string &order = "dp",
                               const Options &options = Options()) {
        using detail::c_str;
        return Ring(options.run<nf_ring *>(nf_ring_new_with, nullptr, nullptr, c_str(variables), c_str(order)));
    }

    /// Several generators are lists with commas: "a^2-2, b^2-a" and "a,b".
    static Ring over_number_field(const std::string &minpoly, const std::string &generator,
                                  const std::string &variables, const std::string &order = "dp",
                                  const Options &options = Options()) {
        using detail::c_str;
        return Ring(options.run<nf_ring *>(nf_ring_new_with, c_str(minpoly), c_str(generator), c_str(variables),
                                           c_str(order)));
    }

    /// The generator is a primitive n-th root of unity.
    static Ring over_cyclotomic_field(std::uint32_t n, const std::string &generator,
                                      const std::string &variables, const std::string &order = "dp",
                                      const Options &options = Options()) {
        using detail::c_str;
        return Ring(options.run<nf_ring *>(nf_ring_new_cyclotomic_with, n, c_str(generator), c_str(variables),
                                           c_str(order)));
    }

    /// The same ring over a field that also has the radicals in these polynomials, such as "sqrt(2)".
    Ring with_radicals(const std::vector<std::string> &polynomials, const Options &options = Options()) const {
        std::vector<const char *> texts = detail::c_strs(polynomials);
        return Ring(options.run<nf_ring *>(nf_ring_with_radicals, get(), texts.data(), texts.size()));
    }

    /// The same ring with further parameters, such as "s,t". The text of a generator may divide by them.
    Ring with_parameters(const std::string &names) const {
        return Ring(detail::out<nf_ring *>(nf_ring_with_parameters, get(), detail::c_str(names)));
    }
    /// The ring of the numerators and denominators, whose variables are the parameters. Throws if there are none.
    Ring parameter_ring() const { return Ring(detail::out<nf_ring *>(nf_ring_parameter_ring, get())); }

    /// The positions count through the field's generators, and then the variables.
    std::string name(std::size_t position) const {
        return detail::take(detail::out<char *>(nf_ring_name, get(), position));
    }
    std::size_t generator_count() const noexcept { return nf_ring_generator_count(get()); }
    std::size_t generator_degree(std::size_t index) const noexcept {
        return nf_ring_generator_degree(get(), index);
    }
    std::size_t field_degree() const noexcept { return nf_ring_field_degree(get()); }
    std::size_t variable_count() const noexcept { return nf_ring_variable_count(get()); }
    std::size_t parameter_count() const noexcept { return nf_ring_parameter_count(get()); }
};

/// The counts and times of one computation.
class Statistics : public detail::Handle<nf_statistics, nf_statistics_free> {
public:
    using Handle::Handle;

    std::uint64_t value(nf_statistic statistic) const {
        return detail::out<std::uint64_t>(nf_statistics_value, get(), statistic);
    }
    double seconds(nf_phase phase) const { return detail::out<double>(nf_statistics_seconds, get(), phase); }
    std::string to_string() const { return detail::take(detail::out<char *>(nf_statistics_to_string, get())); }
};

/// Polynomials or vectors that a computation gave: a range of strings, each printed when it is asked for.
class List : public detail::Handle<nf_basis, nf_basis_free> {
public:
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = std::string;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = std::string;

        iterator() = default;
        std::string operator*() const {
            return detail::take(detail::out<char *>(nf_basis_to_string, basis_, index_));
        }
        iterator &operator++() noexcept {
            ++index_;
            return *this;
        }
        iterator operator++(int) noexcept { return {basis_, index_++}; }
        bool operator==(const iterator &other) const noexcept { return index_ == other.index_; }
        bool operator!=(const iterator &other) const noexcept { return index_ != other.index_; }

    private:
        friend class List;
        iterator(const nf_basis *basis, std::size_t index) noexcept : basis_(basis), index_(index) {}
        const nf_basis *basis_ = nullptr;
        std::size_t index_ = 0;
    };

    using Handle::Handle;

    std::size_t size() const noexcept { return nf_basis_len(get()); }
    bool empty() const noexcept { return size() == 0; }
    iterator begin() const noexcept { return {get(), 0}; }
    iterator end() const noexcept { return {get(), size()}; }
    /// Throws for an index out of range.
    std::string operator[](std::size_t index) const { return *iterator(get(), index); }
    /// The same, within the limits of `options` and under their callback.
    std::string to_string(std::size_t index, const Options &options) const {
        return detail::take(options.run<char *>(nf_basis_to_string_with, get(), index));
    }
    /// Whether an element is zero, as the normal form of a member is.
    bool is_zero(std::size_t index) const { return detail::out<std::size_t>(nf_basis_term_count, get(), index) == 0; }
    /// The polynomials in the parameters that must not vanish. Throws if the ring has no parameters.
    List denominators(const Options &options = Options()) const {
        return List(options.run<nf_basis *>(nf_basis_denominators, get()));
    }
    std::size_t rank() const noexcept { return nf_basis_rank(get()); }
    nf_verification guarantee() const noexcept { return nf_basis_guarantee(get()); }
    Statistics statistics() const { return Statistics(detail::out<nf_statistics *>(nf_basis_statistics, get())); }
};

class Ideal;

/// A reduced Groebner basis.
class Basis : public List {
public:
    using List::List;

    List normal_forms(const Ideal &dividends, const Options &options = Options()) const;
};

/// The dimension, degree and Hilbert series of a quotient.
class Invariants : public detail::Handle<nf_invariants, nf_invariants_free> {
public:
    using Handle::Handle;

    std::int64_t dimension() const { return detail::out<std::int64_t>(nf_invariants_dimension, get()); }
    /// Throws for a degree of 2^64 or more, which `to_string` and the C functions can give.
    std::uint64_t degree() const {
        auto degree = detail::out<nf_integer>(nf_invariants_degree, get());
        if (degree.len > 1) throw Error(NF_ERROR_TOO_LARGE, "the degree does not fit in 64 bits");
        return degree.len ? degree.limbs[0] : 0;
    }
    List monomial_basis(const Options &options = Options()) const {
        return List(options.run<nf_basis *>(nf_invariants_monomial_basis, get()));
    }
    nf_verification guarantee() const noexcept { return nf_invariants_guarantee(get()); }
    std::string to_string() const { return detail::take(detail::out<char *>(nf_invariants_to_string, get())); }
};

/// The points of an ideal of dimension zero, each in an enclosure that has no other.
class Points : public detail::Handle<nf_points, nf_points_free> {
public:
    /// Which are wanted. `embedding` is as for `nf_solve`, or empty for all.
    struct Query {
        bool only_real = false;
        std::uint32_t digits = 16;
        std::string embedding = "";
    };

    /// It is within `radius` of `re` + `im`*i. `exact` is empty unless it is rational.
    struct Value {
        std::string re, im, radius, exact;
    };

    using Handle::Handle;

    std::size_t size() const noexcept { return nf_points_len(get()); }
    bool empty() const noexcept { return size() == 0; }
    std::size_t multiplicity(std::size_t index) const noexcept { return nf_points_multiplicity(get(), index); }
    bool is_real(std::size_t index) const noexcept { return nf_points_is_real(get(), index) != 0; }
    /// The positions count through the field's generators, and then the variables.
    Value value(std::size_t index, std::size_t position) const {
        auto part = [&](nf_value_part which) {
            return detail::take(detail::out<char *>(nf_points_value, get(), index, position, which));
        };
        return {part(NF_VALUE_RE), part(NF_VALUE_IM), part(NF_VALUE_RADIUS), part(NF_VALUE_EXACT)};
    }
    std::string to_string(std::size_t index) const {
        return detail::take(detail::out<char *>(nf_points_to_string, get(), index));
    }
    Points refine(std::uint32_t digits, const Options &options = Options()) const {
        return Points(options.run<nf_points *>(nf_points_refine, get(), digits));
    }
    nf_verification guarantee() const noexcept { return nf_points_guarantee(get()); }
    Statistics statistics() const { return Statistics(detail::out<nf_statistics *>(nf_points_statistics, get())); }
};

/// The primes over the field of an ideal of dimension zero, or the factors of a polynomial.
class Components : public detail::Handle<nf_components, nf_components_free> {
public:
    using Handle::Handle;

    std::size_t size() const noexcept { return nf_components_len(get()); }
    std::size_t degree(std::size_t index) const noexcept { return nf_components_degree(get(), index); }
    std::size_t multiplicity(std::size_t index) const noexcept { return nf_components_multiplicity(get(), index); }
    Basis basis(std::size_t index) const { return Basis(detail::out<nf_basis *>(nf_components_basis, get(), index)); }
    Basis primary(std::size_t index) const {
        return Basis(detail::out<nf_basis *>(nf_components_primary, get(), index));
    }
    nf_verification guarantee() const noexcept { return nf_components_guarantee(get()); }
    Statistics statistics() const { return Statistics(detail::out<nf_statistics *>(nf_components_statistics, get())); }
};

/// The rational univariate representation of an ideal of dimension zero, piece by piece.
class Parametrisation : public detail::Handle<nf_parametrisation, nf_parametrisation_free> {
public:
    using Handle::Handle;

    /// The coefficient of each of the ring's variables in the separating form.
    std::vector<std::int64_t> form(const Ring &ring) const {
        std::vector<std::int64_t> coefficients(ring.variable_count());
        detail::check(nf_parametrisation_form(get(), coefficients.size(), coefficients.data()));
        return coefficients;
    }
    std::size_t size() const noexcept { return nf_parametrisation_len(get()); }
    std::size_t degree(std::size_t index) const noexcept { return nf_parametrisation_degree(get(), index); }
    std::size_t multiplicity(std::size_t index) const noexcept { return nf_parametrisation_multiplicity(get(), index); }
    List polynomials(std::size_t index) const {
        return List(detail::out<nf_basis *>(nf_parametrisation_polynomials, get(), index));
    }
    nf_verification guarantee() const noexcept { return nf_parametrisation_guarantee(get()); }
    Statistics statistics() const {
        return Statistics(detail::out<nf_statistics *>(nf_parametrisation_statistics, get()));
    }
};

/// An ideal or a submodule, given by generators. It does not need its ring to stay.
class Ideal : public detail::Handle<nf_ideal, nf_ideal_free> {
public:
    using Handle::Handle;

    explicit Ideal(const Ring &ring, const std::vector<std::string> &generators = {},
                   const Options &options = Options())
        : Ideal(submodule(ring, 0, generators, options)) {}
    explicit Ideal(const List &generators) : Handle(detail::out<nf_ideal *>(nf_basis_to_ideal, generators.get())) {}

    static Ideal submodule(const Ring &ring, std::size_t rank, const std::vector<std::string> &generators = {},
                           const Options &options = Options()) {
        Ideal result(detail::out<nf_ideal *>(nf_module_new, ring.get(), rank));
        result.add_all(generators, options);
        return result;
    }

    Ring ring() const { return Ring(detail::out<nf_ring *>(nf_ideal_ring, get())); }

    void add(const std::string &polynomial, const Options &options = Options()) {
        const char *text = detail::c_str(polynomial);
        options.apply(nf_ideal_add_all, get(), &text, std::size_t{1});
    }
    /// The limits are for the whole call. On failure none is added.
    void add_all(const std::vector<std::string> &polynomials, const Options &options = Options()) {
        std::vector<const char *> texts = detail::c_strs(polynomials);
        options.apply(nf_ideal_add_all, get(), texts.data(), texts.size());
    }

    Basis groebner_basis(const Options &options = Options()) const {
        return Basis(options.run<nf_basis *>(nf_modstd, get()));
    }
    /// The basis and its cofactors.
    std::pair<Basis, List> liftstd(const Options &options = Options()) const {
        nf_basis *basis = nullptr;
        auto both = [&](const nf_options *given, nf_basis **out) { return nf_liftstd(get(), given, &basis, out); };
        List cofactors(options.run<nf_basis *>(both));
        return {Basis(basis), std::move(cofactors)};
    }
    List cofactors(const Basis &basis, const Options &options = Options()) const {
        return List(options.run<nf_basis *>(nf_cofactors, get(), basis.get()));
    }
    Basis syzygies(const Options &options = Options()) const {
        return Basis(options.run<nf_basis *>(nf_syzygies, get()));
    }
    /// The variables are given by index, from 0.
    Basis eliminate(const std::vector<std::size_t> &variables, const Options &options = Options()) const {
        return Basis(options.run<nf_basis *>(nf_eliminate, get(), variables.data(), variables.size()));
    }
    Basis saturate(const Ideal &by, const Options &options = Options()) const {
        return Basis(options.run<nf_basis *>(nf_saturate, get(), by.get()));
    }
    Basis quotient(const Ideal &by, const Options &options = Options()) const {
        return Basis(options.run<nf_basis *>(nf_quotient, get(), by.get()));
    }
    Basis intersect(const Ideal &other, const Options &options = Options()) const {
        return Basis(options.run<nf_basis *>(nf_intersect, get(), other.get()));
    }
    /// `others` is a container of ideals, or a list in braces. The limits are for the whole call.
    template <class Ideals = std::initializer_list<std::reference_wrapper<const Ideal>>>
    Basis intersect_all(const Ideals &others, const Options &options = Options()) const {
        std::vector<const nf_ideal *> handles;
        for (const Ideal &other : others) handles.push_back(other.get());
        return Basis(options.run<nf_basis *>(nf_intersect_all, get(), handles.data(), handles.size()));
    }
    bool is_groebner_basis(const Options &options = Options()) const {
        return options.run<int>(nf_is_groebner_basis, get()) != 0;
    }
    Invariants invariants(const Options &options = Options()) const {
        return Invariants(options.run<nf_invariants *>(nf_invariants_new, get()));
    }
    Points solve(const Points::Query &query = {}, const Options &options = Options()) const {
        const char *embedding = query.embedding.empty() ? nullptr : detail::c_str(query.embedding);
        return Points(options.run<nf_points *>(nf_solve, get(), int{query.only_real}, query.digits, embedding));
    }
    Basis radical(const Options &options = Options()) const { return Basis(options.run<nf_basis *>(nf_radical, get())); }
    Components components(const Options &options = Options()) const {
        return Components(options.run<nf_components *>(nf_components_new, get(), 0));
    }
    Components primary_decomposition(const Options &options = Options()) const {
        return Components(options.run<nf_components *>(nf_components_new, get(), 1));
    }
    Components factor(const Options &options = Options()) const {
        return Components(options.run<nf_components *>(nf_factor, get()));
    }
    Parametrisation parametrisation(const Options &options = Options()) const {
        return Parametrisation(options.run<nf_parametrisation *>(nf_parametrisation_new, get()));
    }
};

inline List Basis::normal_forms(const Ideal &dividends, const Options &options) const {
    return List(options.run<nf_basis *>(nf_normal_forms, get(), dividends.get()));
}

/// An ideal, and the trace that the computation modulo each further prime follows.
class Plan : public detail::Handle<nf_plan, nf_plan_free> {
public:
    using Handle::Handle;

    explicit Plan(const Ideal &ideal, const Options &options = Options())
        : Handle(options.run<nf_plan *>(nf_plan_new, ideal.get())) {}
    static Plan from_bytes(const Ideal &ideal, const std::vector<std::uint8_t> &bytes,
                           const Options &options = Options()) {
        return Plan(options.run<nf_plan *>(nf_plan_from_bytes, ideal.get(), bytes.data(), bytes.size()));
    }
    std::vector<std::uint8_t> to_bytes(const Options &options = Options()) const {
        return options.encode(nf_plan_to_bytes, get());
    }
    Plan next(const Options &options = Options()) const { return Plan(options.run<nf_plan *>(nf_plan_next, get())); }
};

/// The basis modulo the primes of some shares.
class Images : public detail::Handle<nf_images, nf_images_free> {
public:
    using Handle::Handle;

    Images(const Plan &plan, std::uint64_t first_share, std::uint64_t count, const Options &options = Options())
        : Handle(options.run<nf_images *>(nf_images_new, plan.get(), first_share, count)) {}
    static Images from_bytes(const Plan &plan, const std::vector<std::uint8_t> &bytes,
                             const Options &options = Options()) {
        return Images(options.run<nf_images *>(nf_images_from_bytes, plan.get(), bytes.data(), bytes.size()));
    }
    std::vector<std::uint8_t> to_bytes(const Options &options = Options()) const {
        return options.encode(nf_images_to_bytes, get());
    }
};

/// The images of one plan that have been collected so far.
class Lift : public detail::Handle<nf_lift, nf_lift_free> {
public:
    struct Finish {
        nf_lift_state state;
        /// There is one if the state is `NF_LIFT_DONE`.
        std::optional<Basis> basis;
    };

    using Handle::Handle;

    explicit Lift(const Plan &plan, const Options &options = Options())
        : Handle(options.run<nf_lift *>(nf_lift_new, plan.get())) {}
    /// Returns how many of the primes were new.
    std::size_t add(const Images &images, const Options &options = Options()) {
        return options.run<std::size_t>(nf_lift_add, get(), images.get());
    }
    std::uint64_t next_share() const noexcept { return nf_lift_next_share(get()); }
    /// Lets `finish` begin a new stage, which needs images of the `plan` of a test.
    void spread_tests() { detail::check(nf_lift_spread_tests(get())); }
    std::uint64_t stage() const noexcept { return nf_lift_stage(get()); }
    Plan plan() const {
        nf_plan *current;
        detail::check(nf_lift_plan(get(), &current));
        return Plan(current);
    }
    Finish finish(const Options &options = Options()) {
        Finish result{};
        auto call = [&](const nf_options *given, nf_basis **out) {
            return nf_lift_finish(get(), given, &result.state, out);
        };
        if (nf_basis *basis = options.run<nf_basis *>(call)) result.basis.emplace(basis);
        return result;
    }
};

} // namespace nfgb

#endif
