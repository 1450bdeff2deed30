/* The text route, and the lifetimes of handles. */

#include "check.h"

static void rings_know_their_shape(void) {
    nf_ring *ring;
    OK(nf_ring_new("6*t^3-t/5+7/2", "t", "x,y,z,w", "(dp(2),lp(2))", &ring));
    CHECK(nf_ring_field_degree(ring) == 3 && nf_ring_variable_count(ring) == 4);
    nf_ring_free(ring);
    OK(nf_ring_new(NULL, NULL, "x", NULL, &ring));
    CHECK(nf_ring_field_degree(ring) == 1 && nf_ring_variable_count(ring) == 1);
    nf_ring_free(ring);
}

static void an_ideal_grows_and_its_bases_outlive_it(void) {
    nf_ideal *ideal = zero_ideal(NULL, "x,y", "lp");
    nf_basis *zero, *points, *unit;
    OK(nf_ideal_add(ideal, "0"));
    OK(nf_modstd(ideal, NULL, &zero));
    OK(nf_ideal_add(ideal, "2*x-y^2"));
    OK(nf_ideal_add(ideal, "x*y-1"));
    OK(nf_modstd(ideal, NULL, &points));
    OK(nf_ideal_add(ideal, "x"));
    OK(nf_modstd(ideal, NULL, &unit));
    nf_ideal_free(ideal);

    CHECK(nf_basis_len(zero) == 0);
    CHECK(nf_basis_len(points) == 2 && element_is(points, 0, "y^3-2") && element_is(points, 1, "x-1/2*y^2"));
    CHECK(nf_basis_len(unit) == 1 && element_is(unit, 0, "1"));
    nf_basis_free(zero);
    nf_basis_free(points);
    nf_basis_free(unit);
}

int main(void) {
    CHECK(strcmp(nf_version(), EXPECTED_VERSION) == 0);
    nf_ideal *ideal = example();
    check_example(ideal, NULL);
    nf_ideal_free(ideal);
    rings_know_their_shape();
    an_ideal_grows_and_its_bases_outlive_it();
    return 0;
}
