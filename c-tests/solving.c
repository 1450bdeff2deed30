/* Points, components, the radical, the parametrisation and factors, on an ideal that can be solved by hand. */

#include "check.h"

/* Over Q(i): the double point (i, 1/2), and the simple ones with x^2 = 2. */
static nf_ideal *three_points(void) {
    nf_ideal *ideal = zero_ideal("a^2+1", "y,x", NULL);
    OK(nf_ideal_add(ideal, "(x-a)^2*(x^2-2)"));
    OK(nf_ideal_add(ideal, "2*y-1"));
    return ideal;
}

static int is(char *text, const char *expected) {
    int equal = strcmp(text, expected) == 0;
    if (!equal) fprintf(stderr, "found %s\n", text);
    nf_string_free(text);
    return equal;
}

static char *part(const nf_points *points, size_t index, size_t position, nf_value_part which) {
    char *text;
    OK(nf_points_value(points, index, position, which, &text));
    return text;
}

static void points_are_enclosed_and_refined(const nf_ideal *ideal) {
    nf_points *points, *finer;
    nf_statistics *statistics;
    char *text;
    OK(nf_solve(ideal, 0, 5, "a=-I", NULL, &points));
    CHECK(nf_points_len(points) == 3 && nf_points_guarantee(points) == NF_VERIFY_EXACT);
    CHECK(nf_points_multiplicity(points, 1) == 2 && nf_points_multiplicity(points, 3) == 0);
    CHECK(!nf_points_is_real(points, 0));
    OK(nf_points_to_string(points, 1, &text));
    CHECK(is(text, "a = -1.0000*I, y = 1/2, x = -1.0000*I (multiplicity 2)"));
    CHECK(is(part(points, 2, 1, NF_VALUE_EXACT), "1/2") && is(part(points, 2, 1, NF_VALUE_RE), "0.5"));
    CHECK(is(part(points, 2, 2, NF_VALUE_RADIUS), "1e-4") && is(part(points, 2, 2, NF_VALUE_IM), "0"));
    FAILS(nf_points_value(points, 3, 0, NF_VALUE_RE, &text), NF_ERROR_ARGUMENT, "points");
    FAILS(nf_points_value(points, 0, 3, NF_VALUE_RE, &text), NF_ERROR_ARGUMENT, "values");
    FAILS(nf_points_value(points, 0, 0, 5, &text), NF_ERROR_ARGUMENT, "part");
    OK(nf_points_statistics(points, &statistics));
    nf_statistics_free(statistics);

    OK(nf_points_refine(points, 25, NULL, &finer));
    nf_points_free(points);
    CHECK(is(part(finer, 2, 2, NF_VALUE_RE), "1.414213562373095048801689"));
    nf_points_free(finer);

    OK(nf_solve(ideal, 1, 16, NULL, NULL, &points));
    CHECK(nf_points_len(points) == 0);
    nf_points_free(points);
    FAILS(nf_solve(ideal, 0, 0, NULL, NULL, &points), NF_ERROR_ARGUMENT, "digits");
    FAILS(nf_solve(ideal, 0, 16, "a=", NULL, &points), NF_ERROR_SYNTAX, "for `a`");
    FAILS(nf_solve(NULL, 0, 16, NULL, NULL, &points), NF_ERROR_ARGUMENT, "ideal");
    CHECK(!points && nf_points_len(NULL) == 0 && nf_points_guarantee(NULL) == 0);
}

static void components_are_bases(const nf_ideal *ideal) {
    nf_components *components;
    nf_statistics *statistics;
    nf_basis *prime, *primary;
    OK(nf_components_new(ideal, 1, NULL, &components));
    CHECK(nf_components_len(components) == 2 && nf_components_guarantee(components) == NF_VERIFY_EXACT);
    CHECK(nf_components_degree(components, 1) == 2 && nf_components_multiplicity(components, 0) == 2);
    OK(nf_components_basis(components, 0, &prime));
    OK(nf_components_primary(components, 0, &primary));
    OK(nf_components_statistics(components, &statistics));
    nf_statistics_free(statistics);
    nf_components_free(components);
    CHECK(consume(prime, "x+(-a);y-1/2") && consume(primary, "y-1/2;x^2+(-2*a)*x-1"));

    OK(nf_components_new(ideal, 0, NULL, &components));
    FAILS(nf_components_primary(components, 0, &primary), NF_ERROR_ARGUMENT, "not asked for");
    FAILS(nf_components_basis(components, 2, &prime), NF_ERROR_ARGUMENT, "primes");
    nf_components_free(components);
    OK(nf_radical(ideal, NULL, &prime));
    CHECK(consume(prime, "y-1/2;x^3+(-a)*x^2-2*x+(2*a)"));
}

static void the_parametrisation_has_a_piece_for_each_prime(const nf_ideal *ideal) {
    nf_parametrisation *found;
    nf_statistics *statistics;
    nf_basis *list;
    int64_t form[2];
    OK(nf_parametrisation_new(ideal, NULL, &found));
    FAILS(nf_parametrisation_form(found, 1, form), NF_ERROR_ARGUMENT, "room");
    OK(nf_parametrisation_form(found, 2, form));
    CHECK(form[0] == 0 && form[1] == 1 && nf_parametrisation_len(found) == 2);
    CHECK(nf_parametrisation_degree(found, 1) == 2 && nf_parametrisation_multiplicity(found, 0) == 2);
    CHECK(nf_parametrisation_guarantee(found) == NF_VERIFY_EXACT);
    OK(nf_parametrisation_polynomials(found, 1, &list));
    OK(nf_parametrisation_statistics(found, &statistics));
    nf_statistics_free(statistics);
    nf_parametrisation_free(found);
    CHECK(consume(list, "x^2-2;x;4"));
}

static void one_polynomial_is_factored(void) {
    nf_ideal *ideal = zero_ideal("a^2+1", "y,x", NULL);
    nf_components *factors;
    nf_points *points;
    nf_basis *factor;
    OK(nf_ideal_add(ideal, "(x^4+1)^3"));
    OK(nf_factor(ideal, NULL, &factors));
    CHECK(nf_components_len(factors) == 2 && nf_components_multiplicity(factors, 1) == 3);
    OK(nf_components_basis(factors, 0, &factor));
    CHECK(consume(factor, "x^2+(-a)") && nf_components_guarantee(factors) == NF_VERIFY_PROOF);
    nf_components_free(factors);
    FAILS(nf_solve(ideal, 0, 16, NULL, NULL, &points), NF_ERROR_INPUT, "dimension 1");
    OK(nf_ideal_add(ideal, "y"));
    FAILS(nf_factor(ideal, NULL, &factors), NF_ERROR_INPUT, "one polynomial");
    nf_ideal_free(ideal);
}

int main(void) {
    nf_ideal *ideal = three_points();
    points_are_enclosed_and_refined(ideal);
    components_are_bases(ideal);
    the_parametrisation_has_a_piece_for_each_prime(ideal);
    nf_ideal_free(ideal);
    one_polynomial_is_factored();
    return 0;
}
