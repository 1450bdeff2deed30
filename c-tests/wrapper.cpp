// The C++ wrapper: ownership, ranges, and exceptions in both directions.

#include "check.h"
#include <nfgb.hpp>
#include <thread>

using nfgb::Basis, nfgb::Ideal, nfgb::Options, nfgb::Ring;
using Lines = std::vector<std::string>;

static const Lines papers_basis = {"y^2+(a)*x+(a)*y", "x*y+(a)*x+1", "x^2+(a)*y"};

static Lines lines(const nfgb::List &list) { return {list.begin(), list.end()}; }

template <class Call> static bool fails(nf_status status, const char *words, Call call) {
    try {
        call();
    } catch (const nfgb::Error &error) {
        return error.status() == status && strstr(error.what(), words);
    }
    return false;
}

static void fields_have_generators() {
    Ring tower = Ring::over_number_field("a^2-2, b^3-a", "a,b", "x");
    CHECK(tower.generator_count() == 2 && tower.generator_degree(1) == 3);
    CHECK(Ideal(Ring::over_cyclotomic_field(12, "z", "x"), {"x-z^6"}).groebner_basis()[0] == "x+1");
}

static void handles_own_and_move() {
    Ideal ideal(Ring::over_number_field("a^2+1", "a", "x,y"), {"x^2+a*y"});
    ideal.add("a*x*y-x+a");
    Basis first = ideal.groebner_basis(Options().threads(2).seed(7).verification(NF_VERIFY_MODULAR));
    Basis basis = std::move(first);
    CHECK(lines(basis) == papers_basis && basis[2] == papers_basis[2] && first.empty());
    CHECK(basis.guarantee() == NF_VERIFY_MODULAR);
    nfgb::Statistics statistics = basis.statistics();
    CHECK(statistics.value(NF_STATISTIC_SEED) == 7 && statistics.seconds(NF_PHASE_LEARN) > 0);
    CHECK(statistics.to_string().find("threads: 2") != std::string::npos);

    Ring ring = Ring::over_rationals("x,y,z", "lp");
    CHECK(ring.field_degree() == 1 && ring.variable_count() == 3);
    basis = Ideal(ring).groebner_basis();
    CHECK(lines(basis).empty());
}

static void failures_are_exceptions() {
    Ideal ideal(example());
    CHECK(fails(NF_ERROR_INPUT, "reducible", [] { Ring::over_number_field("a^2-1", "a", "x"); }));
    CHECK(fails(NF_ERROR_SYNTAX, "column", [] { Ideal(Ring::over_rationals("x"), {"x", "x+"}); }));
    CHECK(fails(NF_ERROR_ARGUMENT, "NUL", [&] { ideal.add(std::string("x\0+1", 4)); }));
    CHECK(fails(NF_ERROR_ARGUMENT, "range", [&] { ideal.groebner_basis()[3]; }));
    CHECK(fails(NF_ERROR_MEMORY_LIMIT, "memory", [&] { ideal.groebner_basis(Options().memory_limit(1)); }));
    Options options;
    options.time_limit(std::chrono::milliseconds(20));
    CHECK(fails(NF_ERROR_TIME_LIMIT, "time", [&] { Ideal(hard_ideal()).groebner_basis(options); }));
    Options taker = std::move(options);
    CHECK(fails(NF_ERROR_ARGUMENT, "moved", [&] { ideal.groebner_basis(options); }));
    CHECK(lines(ideal.groebner_basis()) == papers_basis);
}

static void operations_chain() {
    Ring ring = Ring::over_rationals("x,y");
    Ideal ideal(ring, {"x^2*y", "x*y^2"}), x(ring, {"x"});
    CHECK(lines(Ideal(ideal.quotient(x)).saturate(x)) == Lines{"y"});
    CHECK(lines(ideal.intersect(Ideal(ring, {"x^3"}))) == Lines{"x^3*y"});
    CHECK(lines(Ideal(ring, {"x^2-y", "x-2"}).eliminate({0})) == Lines{"y-4"});
    CHECK(ideal.is_groebner_basis() && !Ideal(example()).is_groebner_basis());

    Basis relations = ideal.syzygies();
    nfgb::List remainders = relations.normal_forms(Ideal::submodule(ring, relations.rank(), {"[y,-x]", "[0,x]"}));
    CHECK(remainders.is_zero(0) && !remainders.is_zero(1) && remainders[1] == "y*gen(1)");

    Ideal linear(ring, {"2*x+2"});
    auto [basis, cofactors] = linear.liftstd();
    CHECK(basis.guarantee() == NF_VERIFY_PROOF && lines(cofactors) == Lines{"1/2*gen(1)"});
    CHECK(lines(linear.cofactors(basis)) == lines(cofactors));

    nfgb::Invariants points = Ideal(example()).invariants();
    CHECK(points.dimension() == 0 && points.degree() == 3 && points.guarantee() == NF_VERIFY_EXACT);
    CHECK(lines(points.monomial_basis()) == (Lines{"1", "y", "x"}));
    nfgb::Invariants huge = Ideal(Ring::over_rationals("x,y,z"), {"x^(2^22)", "y^(2^22)", "z^(2^22)"}).invariants();
    CHECK(fails(NF_ERROR_TOO_LARGE, "64 bits", [&] { huge.degree(); }));
    CHECK(huge.to_string().find("degree: 73786976294838206464\n") != std::string::npos);

    CHECK(fails(NF_ERROR_RING_MISMATCH, "rings", [&] { ideal.intersect(Ideal(example())); }));
    Options options;
    options.progress([](const nf_progress &) -> bool { throw nfgb::Error(NF_ERROR_SYSTEM, "mine"); });
    CHECK(fails(NF_ERROR_SYSTEM, "mine", [&] { ideal.liftstd(options); }));
}

static void each_thread_catches_what_its_callback_threw(size_t threads) {
    const Ideal hard(hard_ideal());
    Options options;
    options.threads(threads).progress([](const nf_progress &progress) {
        if (progress.seconds > 0.03) throw std::this_thread::get_id();
        return true;
    });
    auto compute = [&] {
        std::thread::id thrower;
        try {
            hard.groebner_basis(options);
        } catch (std::thread::id id) {
            thrower = id;
        }
        CHECK(thrower == std::this_thread::get_id());
    };
    std::thread other(compute);
    compute();
    other.join();
    options.progress([](const nf_progress &) { return false; });
    CHECK(fails(NF_ERROR_CANCELLED, "cancelled", [&] { hard.groebner_basis(options); }));
    CHECK(lines(Ideal(example()).groebner_basis(options.progress(nullptr))) == papers_basis);
}

static void input_and_output_take_options() {
    Options cancelling, brief, small;
    cancelling.progress([](const nf_progress &) -> bool { throw nfgb::Error(NF_ERROR_SYSTEM, "mine"); });
    brief.time_limit(std::chrono::milliseconds(20));
    small.memory_limit(1);
    Ring ring = Ring::over_rationals("x,y,z,w");
    Ideal ideal(ring, {"x"});
    const char *product = "(x+y+z+w+1)^17*(x-y+2*z-w+3)^16";
    CHECK(fails(NF_ERROR_SYSTEM, "mine", [&] { Ring::over_rationals("x", "dp", cancelling); }));
    CHECK(fails(NF_ERROR_SYSTEM, "mine", [&] { Ring::over_cyclotomic_field(5, "z", "x", "dp", cancelling); }));
    CHECK(fails(NF_ERROR_MEMORY_LIMIT, "field", [&] { Ring::over_number_field("a^2+1", "a", "x", "dp", small); }));
    CHECK(fails(NF_ERROR_TIME_LIMIT, "input", [&] { Ideal(ring, {"y", product}, brief); }));
    CHECK(fails(NF_ERROR_TIME_LIMIT, "input", [&] { ideal.add_all({"y", product}, brief); }));
    CHECK(fails(NF_ERROR_SYSTEM, "mine", [&] { ideal.add("y", cancelling); }));
    Basis basis = ideal.groebner_basis(Options().max_threads(1).intermediate(true));
    CHECK(basis.size() == 1 && basis.to_string(0, Options()) == "x");
    CHECK(fails(NF_ERROR_SYSTEM, "mine", [&] { basis.to_string(0, cancelling); }));
}

static void many_ideals_intersect() {
    Ring ring = Ring::over_rationals("x");
    std::vector<Ideal> points;
    for (const char *equation : {"x-1", "x+1"}) points.emplace_back(ring, Lines{equation});
    Ideal origin(ring, {"x"});
    CHECK(lines(origin.intersect_all(points)) == Lines{"x^3-x"});
    CHECK(lines(origin.intersect_all({points[0], points[1]}, Options().threads(1))) == Lines{"x^3-x"});
}

static void the_steps_give_the_basis() {
    const Ideal ideal(example());
    const auto plan = nfgb::Plan(ideal).next();
    const auto copy = nfgb::Plan::from_bytes(ideal, plan.to_bytes());
    nfgb::Lift lift(plan, Options().checkpoint(""));
    CHECK(lift.finish().state == NF_LIFT_NEEDS_IMAGES && !lift.finish().basis);
    CHECK(lift.add(nfgb::Images::from_bytes(plan, nfgb::Images(copy, 0, 2).to_bytes())) > 0);
    CHECK(lift.next_share() == 2 && lines(lift.finish().basis.value()) == papers_basis);
    CHECK(fails(NF_ERROR_SYSTEM, "checkpoint", [&] { nfgb::Plan(ideal, Options().checkpoint("/dev/null")); }));
}

static void the_steps_spread_a_test() {
    const Ideal ideal(Ring::over_rationals("x"), {"x-3^500"});
    nfgb::Lift lift{nfgb::Plan(ideal)};
    lift.spread_tests();
    while (lift.finish().state == NF_LIFT_NEEDS_IMAGES) lift.add(nfgb::Images(lift.plan(), lift.next_share(), 1));
    CHECK(lift.stage() == 2 && lift.finish().basis.value().guarantee() == NF_VERIFY_EXACT);
}

static void ideals_are_solved() {
    const auto ring = Ring::over_rationals("y,x");
    const Ideal ideal(ring, {"x^2*(x^2-2)", "2*y-1"});
    const nfgb::Points points = ideal.solve({true, 5, ""});
    CHECK(points.size() == 3 && points.is_real(0) && points.multiplicity(1) == 2);
    CHECK(points.to_string(0) == "y = 1/2, x = -1.4142" && points.value(0, 0).exact == "1/2");
    CHECK(points.refine(6).value(2, 1).re == "1.41421" && ideal.solve().guarantee() == NF_VERIFY_EXACT);
    CHECK(ideal.radical()[1] == "x^3-2*x" && ideal.components().basis(1)[1] == "x^2-2");
    CHECK(ideal.primary_decomposition().primary(0)[1] == "x^2" && Ideal(ring, {"x^4-1"}).factor().size() == 3);
    const nfgb::Parametrisation found = ideal.parametrisation();
    CHECK(found.form(ring) == std::vector<std::int64_t>({0, 1}) && found.polynomials(1)[0] == "x^2-2");
    CHECK(fails(NF_ERROR_INPUT, "dimension 1", [&] { Ideal(ring, {"x"}).solve(); }));
}

static void radicals_widen_a_ring() {
    const std::vector<std::string> texts = {"sqrt(2)*x-sqrt(8)*sqrt(3)"};
    const Ideal ideal(Ring::over_rationals("x").with_radicals(texts), texts);
    CHECK(ideal.ring().field_degree() == 4 && ideal.ring().name(1) == "sqrt(3)" && ideal.ring().name(2) == "x");
    CHECK(ideal.groebner_basis()[0] == "x+(-2*sqrt(3))");
}

static void rings_have_parameters() {
    const Ring ring = Ring::over_rationals("x,y").with_parameters("s,t");
    CHECK(ring.parameter_count() == 2 && ring.parameter_ring().name(1) == "t");
    const Ideal ideal(ring, {"t*x^2+y/s", "(s+t)*x*y-1"});
    // It is Singular's.
    const Basis basis = ideal.groebner_basis();
    CHECK(lines(basis) == (Lines{"y^2+(s*t)/(s+t)*x", "x*y-1/(s+t)", "x^2+1/(s*t)*y"}));
    const nfgb::List remainders = basis.normal_forms(Ideal(ring, {"x*y"}));
    CHECK(remainders[0] == "1/(s+t)" && lines(remainders.denominators()) == Lines{"s+t"});
    CHECK(fails(NF_ERROR_UNSUPPORTED, "parameters", [&] { ideal.solve(); }));
    CHECK(fails(NF_ERROR_INPUT, "`x`", [&] { ring.with_parameters("x"); }));
    CHECK(fails(NF_ERROR_ARGUMENT, "no parameters", [] { Ring::over_rationals("x").parameter_ring(); }));
    CHECK(fails(NF_ERROR_ARGUMENT, "no parameters", [] { Ideal(example()).groebner_basis().denominators(); }));
    Options cancelling;
    cancelling.progress([](const nf_progress &) -> bool { throw nfgb::Error(NF_ERROR_SYSTEM, "mine"); });
    CHECK(fails(NF_ERROR_SYSTEM, "mine", [&] { basis.denominators(cancelling); }));
}

static void fractions_take_the_binary_route() {
    const Ring ring = Ring::over_number_field("a^2+1", "a", "x").with_parameters("t");
    const Ideal parts(ring.parameter_ring(), {"t^2+1", "1", "t-a", "1"});
    const std::uint32_t exponents[] = {1, 0};
    Ideal ideal(ring);
    OK(nf_ideal_add_fractions(ideal.get(), 2, exponents, nullptr, parts.get(), nullptr));
    const Basis basis = ideal.groebner_basis();
    CHECK(basis[0] == "x+1/(t+(a))" && lines(basis.denominators()) == Lines{"t+(a)"});
}

int main() {
    rings_have_parameters();
    fractions_take_the_binary_route();
    radicals_widen_a_ring();
    ideals_are_solved();
    the_steps_spread_a_test();
    the_steps_give_the_basis();
    handles_own_and_move();
    fields_have_generators();
    failures_are_exceptions();
    operations_chain();
    input_and_output_take_options();
    many_ideals_intersect();
    each_thread_catches_what_its_callback_threw(1);
    each_thread_catches_what_its_callback_threw(2);
}
