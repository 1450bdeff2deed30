/* Input and output obey the limits and the callback, and an error says what it ended.
 *
 * The test owns the clock, as in phases.c: time passes only by being read, so no outcome depends on speed. */

#define _GNU_SOURCE
#include "check.h"
#include <time.h>

static long ticks, ticks_per_reading;

/* A tick is a millisecond. */
int clock_gettime(clockid_t clock, struct timespec *now) {
    (void)clock;
    ticks += ticks_per_reading;
    *now = (struct timespec){ticks / 1000, ticks % 1000 * 1000000};
    return 0;
}

#define LONG_PRODUCT "(x+y+z+w+1)^17*(x-y+2*z-w+3)^16"
#define ANSWER "; the level `modular` had an answer"

static const uint64_t ONE = 1, TWO = 2;
static const nf_rational one = {{&ONE, 1, 1}, {&ONE, 1, 1}}, two = {{&TWO, 1, 1}, {&ONE, 1, 1}};
static const nf_rational zero = {{NULL, 0, 0}, {&ONE, 1, 1}};

typedef struct {
    int calls, cancel_at;
    nf_phase phase;
} listener;

static int hear(const nf_progress *progress, void *data) {
    listener *state = data;
    state->phase = progress->phase;
    return ++state->calls == state->cancel_at;
}

typedef nf_status (*job)(const nf_options *options);

/* Both strike after the start, so the job itself must have looked. */
static void can_be_stopped(job run, nf_phase phase, const char *words) {
    nf_options *options = on_threads(1);
    listener state = {.cancel_at = 2};
    ticks_per_reading = 16;
    OK(nf_options_set_progress(options, hear, &state));
    FAILS(run(options), NF_ERROR_CANCELLED, "cancelled");
    CHECK(state.calls == 2 && state.phase == phase);
    OK(nf_options_set_progress(options, NULL, NULL));

    OK(nf_options_set_time_limit(options, 0.04));
    FAILS(run(options), NF_ERROR_TIME_LIMIT, words);
    OK(nf_options_set_time_limit(options, 0));

    OK(nf_options_set_memory_limit(options, 100));
    FAILS(run(options), NF_ERROR_MEMORY_LIMIT, words);
    nf_options_free(options);
}

static nf_status ring_from_text(const nf_options *options) {
    nf_ring *ring;
    return nf_ring_new_with("a^2-2, b^2-3, c^2-5, d^2-7", "a,b,c,d", "x", NULL, options, &ring);
}

static nf_status ring_from_limbs(const nf_options *options) {
    nf_rational minpoly[] = {one, zero, zero, zero, one};
    nf_ring *ring;
    return nf_ring_new_binary_with(minpoly, COUNT(minpoly), "a", "x", NULL, options, &ring);
}

static nf_status tower_from_limbs(const nf_options *options) {
    nf_rational minpolys[] = {one, zero, one, two, zero, zero, zero, one, zero};
    size_t degrees[] = {2, 2};
    nf_ring *ring;
    return nf_ring_new_tower_binary_with(minpolys, COUNT(minpolys), degrees, 2, "a,b", "x", NULL, options, &ring);
}

static nf_status generator_from_text(const nf_options *options) {
    nf_ideal *ideal = zero_ideal(NULL, "x,y,z,w", NULL);
    nf_status status = nf_ideal_add_all(ideal, (const char *[]){LONG_PRODUCT}, 1, options);
    nf_ideal_free(ideal);
    return status;
}

static nf_status generator_from_limbs(const nf_options *options) {
    uint32_t exponents[] = {0, 2, 1, 3};
    nf_rational coefficients[] = {one, two, one, two};
    nf_ideal *ideal = zero_ideal(NULL, "x", NULL);
    nf_status status = nf_ideal_add_vector_terms_with(ideal, 4, exponents, NULL, coefficients, 1, options);
    nf_ideal_free(ideal);
    return status;
}

static nf_status read_script(const char *script, const nf_options *options) {
    nf_ideal *ideal;
    nf_status status = nf_ideal_read(script, strlen(script), options, &ideal);
    nf_ideal_free(ideal);
    return status;
}

static nf_status long_problem(const nf_options *options) {
    return read_script("ring R = 0, (x,y,z,w), dp; ideal I = " LONG_PRODUCT ";", options);
}

static void a_problem_names_its_field(void) {
    const char *script = "ring R = (0,a), x, dp; minpoly = a^128+1; ideal I = x;";
    nf_options *options = on_threads(1);
    OK(nf_options_set_time_limit(options, 0.2));
    FAILS(read_script(script, options), NF_ERROR_TIME_LIMIT, "while making the field");
    nf_options_free(options);
}

/* Its one element has a megabyte of text. */
static nf_basis *long_basis;

static nf_status element_to_text(const nf_options *options) {
    char *text;
    return nf_basis_to_string_with(long_basis, 0, options, &text);
}

static nf_status basis_to_file(const nf_options *options) {
    FILE *file = fopen("/dev/null", "w");
    nf_status status = nf_basis_write(long_basis, NF_FORMAT_LINES, fileno(file), options);
    fclose(file);
    return status;
}

static void output_can_be_stopped(void) {
    nf_ideal *ideal = zero_ideal(NULL, "x,y,z", NULL);
    nf_options *options = on_threads(1);
    OK(nf_options_set_verification(options, NF_VERIFY_MODULAR));
    OK(nf_ideal_add(ideal, "(x+y+z+1)^50"));
    OK(nf_modstd(ideal, options, &long_basis));
    can_be_stopped(element_to_text, NF_PHASE_OUTPUT, "while writing the result");
    can_be_stopped(basis_to_file, NF_PHASE_OUTPUT, "while writing the result");

    char *text;
    OK(nf_basis_to_string_with(long_basis, 0, NULL, &text));
    CHECK(element_is(long_basis, 0, text));
    nf_string_free(text);
    nf_basis_free(long_basis);
    nf_options_free(options);
    nf_ideal_free(ideal);
}

/* A program may give them the options of its computation, whose callback counts or cancels at once. */
static void brief_reading_and_writing_call_nobody(void) {
    nf_options *options = on_threads(1);
    nf_ideal *ideal = example();
    listener state = {.cancel_at = 1};
    ticks_per_reading = 0;
    OK(nf_modstd(ideal, options, &long_basis));
    OK(nf_options_set_progress(options, hear, &state));
    OK(read_script("ring R = (0,a), x, dp; minpoly = a^2+1; ideal I = x-a;", options));
    OK(basis_to_file(options));
    CHECK(state.calls == 0);

    nf_ring *ring;
    FAILS(nf_ring_new_cyclotomic_with(12, "z", "x", NULL, options, &ring), NF_ERROR_CANCELLED, "cancelled");
    CHECK(state.phase == NF_PHASE_FIELD && ring == NULL);
    nf_basis_free(long_basis);
    nf_ideal_free(ideal);
    nf_options_free(options);
}

static void all_generators_are_added_or_none(void) {
    nf_options *options = on_threads(1);
    nf_ideal *ideal = zero_ideal(NULL, "x,y", NULL);
    nf_basis *basis;
    FAILS(nf_ideal_add_all(ideal, (const char *[]){"1", "x+"}, 2, NULL), NF_ERROR_SYNTAX, "(generator 2)");
    FAILS(nf_ideal_add_all(ideal, (const char *[]){"1", "[x,y]"}, 2, NULL), NF_ERROR_INPUT, "(generator 2)");
    FAILS(nf_ideal_add_all(ideal, (const char *[]){"1", NULL}, 2, NULL), NF_ERROR_ARGUMENT, "`polynomials[1]`");
    OK(nf_ideal_add_all(ideal, NULL, 0, NULL));
    OK(nf_ideal_add_all(ideal, (const char *[]){"x-1", "y-2"}, 2, NULL));
    OK(nf_modstd(ideal, options, &basis));
    CHECK(consume(basis, "y-2;x-1"));
    nf_ideal_free(ideal);
    nf_options_free(options);
}

static void many_ideals_intersect(void) {
    nf_options *options = on_threads(1);
    nf_ideal *points[3], *foreign = example();
    const char *equations[] = {"2*x", "x-1", "x+1"};
    for (int k = 0; k < 3; k++) OK(nf_ideal_add(points[k] = zero_ideal(NULL, "x", NULL), equations[k]));
    const nf_ideal *others[] = {points[1], points[2], foreign}, *missing[] = {NULL};
    const char *expected[] = {"x", "x^2-x", "x^3-x"};
    nf_basis *basis;
    for (size_t count = 0; count < 3; count++) {
        OK(nf_intersect_all(points[0], others, count, options, &basis));
        CHECK(consume(basis, expected[count]));
    }
    FAILS(nf_intersect_all(points[0], others, 3, options, &basis), NF_ERROR_RING_MISMATCH, "rings");
    FAILS(nf_intersect_all(points[0], missing, 1, options, &basis), NF_ERROR_ARGUMENT, "`others[0]`");
    for (int k = 0; k < 3; k++) nf_ideal_free(points[k]);
    nf_ideal_free(foreign);
    nf_options_free(options);
}

/* Each final test that a run enters is a letter: A if `modular` had an answer in it, and - if not. */
typedef struct {
    char tests[16];
    nf_progress last;
    double lifting_for_the_answer;
} story;

static int follow(const nf_progress *progress, void *data) {
    story *told = data;
    int begins_a_test = progress->phase == NF_PHASE_EXACT_TEST && told->last.phase != NF_PHASE_EXACT_TEST;
    if (begins_a_test) strcat(told->tests, progress->has_modular_answer ? "A" : "-");
    if (progress->has_modular_answer && progress->phase == NF_PHASE_LIFT)
        told->lifting_for_the_answer = progress->seconds;
    told->last = *progress;
    return 0;
}

static story told;

/* Frees the result, and compares the story. */
static int tests_were(nf_status status, nf_basis **result, const char *expected) {
    OK(status);
    nf_basis_free(*result);
    int agree = strcmp(told.tests, expected) == 0;
    if (!agree) fprintf(stderr, "the tests were %s\n", told.tests);
    told = (story){0};
    return agree;
}

static void only_the_last_final_test_has_an_answer(void) {
    nf_options *options = on_threads(1);
    nf_ideal *ideal = example(), *by = example();
    const nf_ideal *others[] = {by, by};
    nf_basis *basis, *list;
    ticks_per_reading = 16;
    OK(nf_options_set_seed(options, 1));
    OK(nf_options_set_progress(options, follow, &told));
    CHECK(tests_were(nf_saturate(ideal, by, options, &list), &list, "--A"));
    CHECK(tests_were(nf_intersect_all(ideal, others, 2, options, &list), &list, "-A"));
    CHECK(tests_were(nf_liftstd(ideal, options, &basis, &list), &list, "--"));
    CHECK(tests_were(nf_normal_forms(basis, by, options, &list), &list, "A"));
    nf_basis_free(basis);
    OK(nf_options_set_intermediate(options, 1));
    CHECK(tests_were(nf_modstd(ideal, options, &list), &list, "-"));
    OK(nf_options_set_intermediate(options, 0));

    /* The basis becomes 1, and its proof lifts the polynomials on the way. */
    OK(nf_ideal_add(ideal, "y^3+x+2"));
    OK(nf_options_set_verification(options, NF_VERIFY_PROOF));
    nf_status status = nf_modstd(ideal, options, &list);
    OK(nf_options_set_time_limit(options, told.lifting_for_the_answer));
    CHECK(tests_were(status, &list, "AA"));
    FAILS(nf_modstd(ideal, options, &list), NF_ERROR_TIME_LIMIT, "while lifting for the final test" ANSWER);
    nf_ideal_free(ideal);
    nf_ideal_free(by);
    nf_options_free(options);
}

int main(void) {
    can_be_stopped(ring_from_text, NF_PHASE_FIELD, "while making the field");
    can_be_stopped(ring_from_limbs, NF_PHASE_FIELD, "while making the field");
    can_be_stopped(tower_from_limbs, NF_PHASE_FIELD, "while making the field");
    can_be_stopped(generator_from_text, NF_PHASE_INPUT, "while reading the input");
    can_be_stopped(generator_from_limbs, NF_PHASE_INPUT, "while reading the input");
    can_be_stopped(long_problem, NF_PHASE_INPUT, "while reading the input");
    a_problem_names_its_field();
    output_can_be_stopped();
    brief_reading_and_writing_call_nobody();
    all_generators_are_added_or_none();
    many_ideals_intersect();
    only_the_last_final_test_has_an_answer();
    return 0;
}
