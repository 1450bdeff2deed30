/* Dimension, degree, Hilbert series and monomial basis, on examples that can be counted by hand. */

#include "check.h"

static long small(nf_integer value) {
    CHECK(value.len <= 1);
    return value.len ? value.sign * (long)value.limbs[0] : 0;
}

/* Takes the ideal, which the invariants must survive. */
static nf_invariants *checked(nf_ideal *ideal, int64_t dimension, long degree, const char *series) {
    nf_invariants *invariants;
    int64_t found;
    nf_integer view;
    char *text;
    OK(nf_invariants_new(ideal, NULL, &invariants));
    nf_ideal_free(ideal);
    OK(nf_invariants_dimension(invariants, &found));
    OK(nf_invariants_degree(invariants, &view));
    OK(nf_invariants_to_string(invariants, &text));
    CHECK(found == dimension && small(view) == degree && strstr(text, series));
    CHECK(nf_invariants_guarantee(invariants) >= NF_VERIFY_EXACT);
    nf_string_free(text);
    return invariants;
}

static void two_lines_with_an_embedded_point(void) {
    nf_ideal *ideal = zero_ideal(NULL, "x,y", NULL);
    OK(nf_ideal_add(ideal, "x^2*y"));
    OK(nf_ideal_add(ideal, "x*y^2"));
    nf_invariants *invariants = checked(ideal, 1, 2, ": (1+t+t^2-t^3)/(1-t)\n");
    size_t count;
    uint64_t powers[4];
    nf_integer values[4];
    OK(nf_invariants_hilbert_term_count(invariants, NF_HILBERT_FIRST, &count));
    OK(nf_invariants_hilbert_terms(invariants, NF_HILBERT_FIRST, 4, powers, values));
    CHECK(count == 3 && powers[0] == 0 && powers[1] == 3 && powers[2] == 4);
    CHECK(small(values[0]) == 1 && small(values[1]) == -2 && small(values[2]) == 1);
    OK(nf_invariants_hilbert_terms(invariants, NF_HILBERT_SECOND, 4, powers, values));
    CHECK(powers[3] == 3 && small(values[3]) == -1);
    FAILS(nf_invariants_hilbert_terms(invariants, NF_HILBERT_SECOND, 3, powers, values), NF_ERROR_ARGUMENT, "room");
    FAILS(nf_invariants_hilbert_terms(invariants, NF_HILBERT_FIRST, 4, NULL, values), NF_ERROR_ARGUMENT, "NULL");
    FAILS(nf_invariants_hilbert_term_count(invariants, 0, &count), NF_ERROR_ARGUMENT, "numerator");
    nf_basis *monomials;
    FAILS(nf_invariants_monomial_basis(invariants, NULL, &monomials), NF_ERROR_INPUT, "not finite");
    nf_invariants_free(invariants);
}

static void check_finite(nf_ideal *ideal, int64_t dimension, long degree, const char *series,
                         const char *expected) {
    nf_invariants *invariants = checked(ideal, dimension, degree, series);
    nf_basis *monomials;
    OK(nf_invariants_monomial_basis(invariants, NULL, &monomials));
    nf_invariants_free(invariants);
    CHECK(consume(monomials, expected));
}

static void null_handles(void) {
    int64_t dimension;
    nf_integer degree;
    size_t count;
    char *text;
    nf_basis *monomials;
    FAILS(nf_invariants_dimension(NULL, &dimension), NF_ERROR_ARGUMENT, "NULL");
    FAILS(nf_invariants_degree(NULL, &degree), NF_ERROR_ARGUMENT, "NULL");
    FAILS(nf_invariants_hilbert_term_count(NULL, NF_HILBERT_FIRST, &count), NF_ERROR_ARGUMENT, "NULL");
    FAILS(nf_invariants_to_string(NULL, &text), NF_ERROR_ARGUMENT, "NULL");
    FAILS(nf_invariants_monomial_basis(NULL, NULL, &monomials), NF_ERROR_ARGUMENT, "NULL");
    CHECK(nf_invariants_guarantee(NULL) == 0);
    nf_invariants_free(NULL);
}

int main(void) {
    two_lines_with_an_embedded_point();
    check_finite(example(), 0, 3, ": 1+2*t\n", "1;y;x");
    /* The series goes by degree, and the monomials by the ring's order. */
    nf_ideal *ideal = zero_ideal(NULL, "x,y", "lp");
    OK(nf_ideal_add(ideal, "x-y^2"));
    OK(nf_ideal_add(ideal, "y^3-1"));
    check_finite(ideal, 0, 3, ": 1+2*t\n", "1;y;y^2");
    ideal = example();
    OK(nf_ideal_add(ideal, "x"));
    check_finite(ideal, -1, 0, ": 0\n", "");
    null_handles();
}
