/* Rings with parameters, and fractions by the binary route. The bases are Singular's, or worked by hand. */

#include "check.h"

static nf_ring *ring_with(const char *minpoly, const char *parameters) {
    nf_ring *plain, *ring;
    OK(nf_ring_new(minpoly, minpoly ? "a" : NULL, "x,y", "dp", &plain));
    OK(nf_ring_with_parameters(plain, parameters, &ring));
    CHECK(nf_ring_parameter_count(plain) == 0);
    nf_ring_free(plain);
    return ring;
}

/* The generators have semicolons between them. */
static nf_ideal *ideal_in(const nf_ring *ring, const char *generators) {
    nf_ideal *ideal;
    char copy[128];
    CHECK(strlen(generators) < sizeof copy);
    OK(nf_ideal_new(ring, &ideal));
    for (char *text = strtok(strcpy(copy, generators), ";"); text; text = strtok(NULL, ";")) OK(nf_ideal_add(ideal, text));
    return ideal;
}

static nf_ideal *parts_for(const nf_ring *ring, const char *generators) {
    nf_ring *parameters;
    OK(nf_ring_parameter_ring(ring, &parameters));
    nf_ideal *parts = ideal_in(parameters, generators);
    nf_ring_free(parameters);
    return parts;
}

static nf_status add(nf_ideal *ideal, size_t terms, const uint32_t *exponents, const uint32_t *components,
                     const char *generators) {
    nf_ring *ring;
    OK(nf_ideal_ring(ideal, &ring));
    nf_ideal *parts = parts_for(ring, generators);
    nf_status status = nf_ideal_add_fractions(ideal, terms, exponents, components, parts, NULL);
    nf_ideal_free(parts);
    nf_ring_free(ring);
    return status;
}

/* Frees the ideal. */
static nf_basis *basis_of(nf_ideal *ideal) {
    nf_basis *basis;
    OK(nf_modstd(ideal, NULL, &basis));
    nf_ideal_free(ideal);
    return basis;
}

static int name_is(const nf_ring *ring, size_t position, const char *expected) {
    char *name;
    OK(nf_ring_name(ring, position, &name));
    int equal = strcmp(name, expected) == 0;
    nf_string_free(name);
    return equal;
}

static int is_small(nf_rational value, int expected) {
    nf_integer top = value.numerator, bottom = value.denominator;
    return top.len <= 1 && top.sign * (top.len ? (int64_t)top.limbs[0] : 0) == expected && bottom.len == 1 &&
           bottom.limbs[0] == 1;
}

static int cancel(const nf_progress *progress, void *data) {
    (void)progress, (void)data;
    return 1;
}

static void rings_gain_parameters(void) {
    nf_ring *first = ring_with("a^2+1", "s"), *ring, *parameters, *other;
    OK(nf_ring_with_parameters(first, "t", &ring));
    CHECK(nf_ring_parameter_count(first) == 1 && nf_ring_parameter_count(ring) == 2 && nf_ring_parameter_count(NULL) == 0);
    CHECK(nf_ring_field_degree(ring) == 2 && nf_ring_variable_count(ring) == 2 && name_is(ring, 1, "x"));
    OK(nf_ring_parameter_ring(ring, &parameters));
    CHECK(nf_ring_field_degree(parameters) == 2 && nf_ring_parameter_count(parameters) == 0);
    CHECK(nf_ring_variable_count(parameters) == 2 && name_is(parameters, 1, "s") && name_is(parameters, 2, "t"));

    FAILS(nf_ring_with_parameters(ring, "a", &other), NF_ERROR_INPUT, "`a`");
    FAILS(nf_ring_with_parameters(ring, "x", &other), NF_ERROR_INPUT, "`x`");
    FAILS(nf_ring_with_parameters(ring, "t", &other), NF_ERROR_INPUT, "`t`");
    FAILS(nf_ring_with_parameters(ring, "u,", &other), NF_ERROR_SYNTAX, "column");
    FAILS(nf_ring_with_parameters(NULL, "u", &other), NF_ERROR_ARGUMENT, "ring");
    FAILS(nf_ring_with_parameters(ring, NULL, &other), NF_ERROR_ARGUMENT, "names");
    FAILS(nf_ring_with_parameters(ring, "u", NULL), NF_ERROR_ARGUMENT, "out");
    FAILS(nf_ring_parameter_ring(NULL, &other), NF_ERROR_ARGUMENT, "ring");
    FAILS(nf_ring_parameter_ring(ring, NULL), NF_ERROR_ARGUMENT, "out");
    other = ring;
    FAILS(nf_ring_parameter_ring(parameters, &other), NF_ERROR_ARGUMENT, "no parameters");
    CHECK(other == NULL);
    nf_ring_free(parameters);
    nf_ring_free(ring);
    nf_ring_free(first);
}

static void terms_may_be_unordered_repeated_and_unreduced(void) {
    nf_ring *ring = ring_with(NULL, "s,t");
    nf_ideal *ideal = ideal_in(ring, "");
    /* t*x^2 + y/s and (s+t)*x*y - 1 */
    OK(add(ideal, 4, (uint32_t[]){0, 1, 2, 0, 7, 7, 2, 0}, NULL, "t;s*t; t;2; 0;s; s*t;2*s"));
    OK(add(ideal, 2, (uint32_t[]){1, 1, 0, 0}, NULL, "s^2-t^2;s-t; 1;-1"));
    OK(add(ideal, 0, NULL, NULL, ""));
    CHECK(consume(basis_of(ideal), "y^2+(s*t)/(s+t)*x;x*y-1/(s+t);x^2+1/(s*t)*y"));
    nf_ring_free(ring);
}

static void vectors_have_components(void) {
    nf_ring *ring = ring_with(NULL, "t");
    nf_ideal *module;
    nf_basis *parts;
    uint32_t given[] = {0, 0, 1, 0}, exponents[4], components[2];
    OK(nf_module_new(ring, 2, &module));
    FAILS(add(module, 2, given, NULL, "1;1;1;1"), NF_ERROR_ARGUMENT, "components");
    FAILS(add(module, 2, given, (uint32_t[]){1, 3}, "1;1;1;1"), NF_ERROR_ARGUMENT, "component");
    OK(add(module, 2, given, (uint32_t[]){1, 2}, "1/3;t+1; t/2;1"));
    nf_basis *basis = basis_of(module);
    OK(nf_basis_fractions(basis, 0, 2, exponents, NULL, &parts));
    OK(nf_basis_components(basis, 0, 2, components));
    CHECK(exponents[0] == 1 && exponents[2] == 0 && components[0] == 2 && components[1] == 1);
    CHECK(consume(parts, "1;1;2;3*t^2+3*t"));
    nf_basis_free(basis);
    nf_ring_free(ring);
}

/* (t^2+1)*x + (t-a)*a*y/2 is monic as x + a/(2*t+2*a)*y. */
static void fractions_over_a_number_field_come_back_as_limbs(void) {
    nf_ring *ring = ring_with("a^2+1", "t");
    nf_ideal *ideal = ideal_in(ring, "");
    OK(add(ideal, 2, (uint32_t[]){1, 0, 0, 1}, NULL, "t^2+1;1; (t-a)*a;2"));
    nf_basis *basis = basis_of(ideal), *parts, *denominators;
    uint32_t exponents[4], powers[2];
    OK(nf_basis_fractions(basis, 0, 2, exponents, NULL, &parts));
    OK(nf_basis_denominators(basis, NULL, &denominators));
    nf_basis_free(basis);
    nf_ring_free(ring);
    CHECK(memcmp(exponents, (uint32_t[]){1, 0, 0, 1}, sizeof exponents) == 0 && nf_basis_len(parts) == 4);

    nf_rational found[4];
    OK(nf_basis_terms(parts, 2, 1, powers, found));
    CHECK(powers[0] == 0 && is_small(found[0], 0) && is_small(found[1], 1));
    OK(nf_basis_terms(parts, 3, 2, powers, found));
    CHECK(powers[0] == 1 && is_small(found[0], 2) && is_small(found[1], 0));
    CHECK(powers[1] == 0 && is_small(found[2], 0) && is_small(found[3], 2));
    CHECK(consume(denominators, "t+(a)"));
    nf_basis_free(parts);
}

static void a_refused_generator_changes_nothing(void) {
    nf_ring *ring = ring_with(NULL, "t"), *other = ring_with("a^2+1", "t"), *parameters;
    nf_ideal *ideal = ideal_in(ring, "t*y-1"), *parts = parts_for(ring, "1;t"), *foreign = parts_for(other, "1;t"), *vectors;
    nf_options *cancelling = on_threads(1);
    uint32_t x[] = {1, 0};
    OK(nf_options_set_progress(cancelling, cancel, NULL));
    OK(nf_ring_parameter_ring(ring, &parameters));
    OK(nf_module_new(parameters, 1, &vectors));
    OK(nf_ideal_add_all(vectors, (const char *[]){"[1]", "[t]"}, 2, NULL));

    FAILS(nf_ideal_add_fractions(NULL, 1, x, NULL, parts, NULL), NF_ERROR_ARGUMENT, "ideal");
    FAILS(nf_ideal_add_fractions(ideal, 1, NULL, NULL, parts, NULL), NF_ERROR_ARGUMENT, "exponents");
    FAILS(nf_ideal_add_fractions(ideal, 1, x, NULL, NULL, NULL), NF_ERROR_ARGUMENT, "parts");
    FAILS(nf_ideal_add_fractions(ideal, 1, x, NULL, foreign, NULL), NF_ERROR_RING_MISMATCH, "rings");
    FAILS(nf_ideal_add_fractions(ideal, 1, x, NULL, ideal, NULL), NF_ERROR_RING_MISMATCH, "rings");
    FAILS(nf_ideal_add_fractions(parts, 1, x, NULL, parts, NULL), NF_ERROR_ARGUMENT, "no parameters");
    FAILS(nf_ideal_add_fractions(ideal, 1, x, NULL, vectors, NULL), NF_ERROR_ARGUMENT, "an ideal");
    FAILS(nf_ideal_add_fractions(ideal, 1, x, NULL, parts, cancelling), NF_ERROR_CANCELLED, "cancelled");
    FAILS(add(ideal, 1, x, NULL, "1"), NF_ERROR_ARGUMENT, "2 generators");
    FAILS(add(ideal, 1, x, NULL, "1;t;t"), NF_ERROR_ARGUMENT, "2 generators");
    FAILS(add(ideal, 1, x, (uint32_t[]){1}, "1;t"), NF_ERROR_ARGUMENT, "component");
    FAILS(add(ideal, 1, (uint32_t[]){UINT32_MAX, 0}, NULL, "1;t"), NF_ERROR_TOO_LARGE, "exponent");
    FAILS(add(ideal, 2, (uint32_t[]){1, 0, 0, 0}, NULL, "1;t; 1;0"), NF_ERROR_INPUT, "term 2");
    FAILS(nf_ideal_add(ideal, "x/(t-t)"), NF_ERROR_INPUT, "zero");
    CHECK(consume(basis_of(ideal), "y-1/(t)"));

    nf_options_free(cancelling);
    nf_ideal_free(vectors);
    nf_ideal_free(foreign);
    nf_ideal_free(parts);
    nf_ring_free(parameters);
    nf_ring_free(other);
    nf_ring_free(ring);
}

static void reading_checks_its_arguments(void) {
    nf_ring *ring = ring_with(NULL, "t");
    nf_basis *basis = basis_of(ideal_in(ring, "x-t")), *plain = basis_of(example()), *out = basis;
    nf_options *cancelling = on_threads(1);
    uint32_t exponents[6] = {9, 9, 9, 9, 9, 9};
    nf_rational coefficients[2];
    OK(nf_options_set_progress(cancelling, cancel, NULL));

    FAILS(nf_basis_fractions(basis, 0, 1, exponents, NULL, &out), NF_ERROR_ARGUMENT, "room for 1");
    CHECK(out == NULL);
    FAILS(nf_basis_fractions(basis, 1, 2, exponents, NULL, &out), NF_ERROR_ARGUMENT, "range");
    FAILS(nf_basis_fractions(NULL, 0, 2, exponents, NULL, &out), NF_ERROR_ARGUMENT, "basis");
    FAILS(nf_basis_fractions(basis, 0, 2, NULL, NULL, &out), NF_ERROR_ARGUMENT, "exponents");
    FAILS(nf_basis_fractions(basis, 0, 2, exponents, NULL, NULL), NF_ERROR_ARGUMENT, "out");
    FAILS(nf_basis_fractions(plain, 0, 3, exponents, NULL, &out), NF_ERROR_ARGUMENT, "no parameters");
    FAILS(nf_basis_fractions(basis, 0, 2, exponents, cancelling, &out), NF_ERROR_CANCELLED, "cancelled");
    FAILS(nf_basis_terms(basis, 0, 2, exponents, coefficients), NF_ERROR_UNSUPPORTED, "nf_basis_fractions");
    for (size_t k = 0; k < COUNT(exponents); k++) CHECK(exponents[k] == 9);

    FAILS(nf_basis_denominators(NULL, NULL, &out), NF_ERROR_ARGUMENT, "basis");
    FAILS(nf_basis_denominators(basis, NULL, NULL), NF_ERROR_ARGUMENT, "out");
    FAILS(nf_basis_denominators(plain, NULL, &out), NF_ERROR_ARGUMENT, "no parameters");
    FAILS(nf_basis_denominators(basis, cancelling, &out), NF_ERROR_CANCELLED, "cancelled");
    OK(nf_basis_denominators(basis, NULL, &out));
    CHECK(consume(out, ""));

    nf_options_free(cancelling);
    nf_basis_free(plain);
    nf_basis_free(basis);
    nf_ring_free(ring);
}

static void a_missing_minimal_polynomial_is_a_parameter_only_on_request(void) {
    const char *script = "ring R = (0,t), x, dp; ideal I = t*x-1;";
    nf_ring *ring;
    nf_ideal *ideal;
    FAILS(nf_ring_new(NULL, "t", "x", "dp", &ring), NF_ERROR_ARGUMENT, "minpoly");
    FAILS(nf_ring_new("a^2+1", "a,t", "x", "dp", &ring), NF_ERROR_UNSUPPORTED, "minimal polynomial");
    FAILS(nf_ideal_read(script, strlen(script), NULL, &ideal), NF_ERROR_UNSUPPORTED, "minimal polynomial");
    OK(nf_ideal_read_named(script, strlen(script), NULL, NULL, NULL, &ideal));
    CHECK(consume(basis_of(ideal), "x-1/(t)"));
}

static void what_needs_a_number_field_is_refused(void) {
    nf_ring *ring = ring_with(NULL, "t"), *local, *other;
    nf_ideal *ideal = ideal_in(ring, "x^2-t;y"), *principal = ideal_in(ring, "x^2-t^2");
    nf_points *points;
    nf_basis *basis;
    nf_components *components;
    nf_parametrisation *parametrisation;
    nf_plan *plan;
    FAILS(nf_solve(ideal, 0, 5, NULL, NULL, &points), NF_ERROR_UNSUPPORTED, "parameters");
    FAILS(nf_radical(ideal, NULL, &basis), NF_ERROR_UNSUPPORTED, "parameters");
    FAILS(nf_components_new(ideal, 0, NULL, &components), NF_ERROR_UNSUPPORTED, "parameters");
    FAILS(nf_factor(principal, NULL, &components), NF_ERROR_UNSUPPORTED, "parameters");
    FAILS(nf_parametrisation_new(ideal, NULL, &parametrisation), NF_ERROR_UNSUPPORTED, "parameters");
    FAILS(nf_plan_new(ideal, NULL, &plan), NF_ERROR_UNSUPPORTED, "parameters");
    OK(nf_ring_new(NULL, NULL, "x", "ds", &local));
    FAILS(nf_ring_with_parameters(local, "t", &other), NF_ERROR_UNSUPPORTED, "parameters");
    nf_ring_free(local);
    nf_ideal_free(principal);
    nf_ideal_free(ideal);
    nf_ring_free(ring);
}

int main(void) {
    rings_gain_parameters();
    terms_may_be_unordered_repeated_and_unreduced();
    vectors_have_components();
    fractions_over_a_number_field_come_back_as_limbs();
    a_refused_generator_changes_nothing();
    reading_checks_its_arguments();
    a_missing_minimal_polynomial_is_a_parameter_only_on_request();
    what_needs_a_number_field_is_refused();
    return 0;
}
