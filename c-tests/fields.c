/* Fields with several generators, and cyclotomic fields. */

#include "check.h"

static const uint64_t SMALL[] = {0, 1, 2, 3, 4};

static nf_rational whole(int value) {
    return (nf_rational){{&SMALL[abs(value)], value != 0, (value > 0) - (value < 0)}, {&SMALL[1], 1, 1}};
}

static int equals(nf_integer number, int value) {
    if (value == 0) return number.sign == 0;
    return number.len == 1 && number.sign * (int)number.limbs[0] == value;
}

/* With a^2 = 2 and b^2 = a, the inverse of b is ab/2. So b x + 3 b^2 + 1 is monic as x + ab/2 + 3b. */
static void check_fourth_root_of_two(nf_ring *ring) {
    nf_ideal *ideal;
    nf_basis *basis;
    CHECK(nf_ring_field_degree(ring) == 4 && nf_ring_generator_count(ring) == 2);
    CHECK(nf_ring_generator_degree(ring, 1) == 2 && nf_ring_generator_degree(ring, 2) == 0);
    OK(nf_ideal_new(ring, &ideal));
    nf_ring_free(ring);
    uint32_t exponents[] = {1, 0};
    nf_rational given[] = {whole(0), whole(0), whole(1), whole(0), whole(0),
                           whole(1), whole(0), whole(0), whole(0), whole(3)};
    OK(nf_ideal_add_terms(ideal, 2, exponents, given, 5));
    OK(nf_modstd(ideal, NULL, &basis));
    CHECK(element_is(basis, 0, "x+(1/2*a*b+3*b)"));

    nf_rational found[8];
    int numerators[] = {1, 0, 0, 0, 0, 0, 3, 1}, denominators[] = {1, 1, 1, 1, 1, 1, 1, 2};
    OK(nf_basis_terms(basis, 0, 2, exponents, found));
    for (size_t k = 0; k < COUNT(found); k++)
        CHECK(equals(found[k].numerator, numerators[k]) && equals(found[k].denominator, denominators[k]));
    nf_basis_free(basis);
    nf_ideal_free(ideal);
}

static void towers(void) {
    nf_ring *ring;
    OK(nf_ring_new("a^2-2, b^2-a", "a,b", "x", NULL, &ring));
    check_fourth_root_of_two(ring);
    FAILS(nf_ring_new("a^2-2, b^2-2", "a,b", "x", NULL, &ring), NF_ERROR_INPUT, "`b` gives no field");

    /* a^2 - 2, and a b^2 - 2. */
    nf_rational f[] = {whole(-2), whole(0), whole(1), whole(-2), whole(0),
                       whole(0),  whole(0), whole(0), whole(1)};
    size_t degrees[] = {2, 2}, huge[] = {SIZE_MAX, SIZE_MAX};
    OK(nf_ring_new_tower_binary(f, 9, degrees, 2, "a,b", "x", NULL, &ring));
    check_fourth_root_of_two(ring);
    FAILS(nf_ring_new_tower_binary(f, 8, degrees, 2, "a,b", "x", NULL, &ring), NF_ERROR_ARGUMENT, "`len`");
    FAILS(nf_ring_new_tower_binary(f, 9, huge, 2, "a,b", "x", NULL, &ring), NF_ERROR_ARGUMENT, "`len`");
    FAILS(nf_ring_new_tower_binary(f, 9, degrees, 2, "a", "x", NULL, &ring), NF_ERROR_ARGUMENT, "`count`");
    FAILS(nf_ring_new_binary(f, 3, "a,b", "x", NULL, &ring), NF_ERROR_ARGUMENT, "several generators");
    f[8] = whole(0);
    FAILS(nf_ring_new_tower_binary(f, 9, degrees, 2, "a,b", "x", NULL, &ring), NF_ERROR_ARGUMENT, "leading");
}

static void cyclotomic_fields(void) {
    nf_ring *ring;
    nf_ideal *ideal;
    OK(nf_ring_new_cyclotomic(4, "a", "x,y", NULL, &ring));
    OK(nf_ideal_new(ring, &ideal));
    nf_ring_free(ring);
    OK(nf_ideal_add(ideal, "x^2+a*y"));
    OK(nf_ideal_add(ideal, "a*x*y-x+a"));
    check_example(ideal, NULL);
    nf_ideal_free(ideal);
    FAILS(nf_ring_new_cyclotomic(0, "a", "x", NULL, &ring), NF_ERROR_INPUT, "positive");
    FAILS(nf_ring_new_cyclotomic(UINT32_MAX, "a", "x", NULL, &ring), NF_ERROR_TOO_LARGE, "degree");
    FAILS(nf_ring_new_cyclotomic(4, "a,b", "x", NULL, &ring), NF_ERROR_ARGUMENT, "one generator");
}

static void radicals_become_generators(void) {
    const char *texts[] = {"sqrt(2)*x-sqrt(8)", "y-2^(1/3)"}, *bad[] = {"sqrt(x)"};
    nf_ideal *narrow = zero_ideal(NULL, "x,y", NULL), *ideal;
    nf_ring *ring, *wider;
    nf_basis *basis;
    char *name;
    FAILS(nf_ideal_add(narrow, texts[0]), NF_ERROR_UNSUPPORTED, "sqrt(2)");
    OK(nf_ideal_ring(narrow, &ring));
    FAILS(nf_ring_with_radicals(ring, bad, 1, NULL, &wider), NF_ERROR_INPUT, "roots");
    OK(nf_ring_with_radicals(ring, texts, 2, NULL, &wider));
    CHECK(nf_ring_field_degree(ring) == 1 && nf_ring_field_degree(wider) == 6);
    FAILS(nf_ring_name(wider, 4, &name), NF_ERROR_ARGUMENT, "names");
    OK(nf_ring_name(wider, 1, &name));
    CHECK(strcmp(name, "2^(1/3)") == 0);
    OK(nf_ideal_new(wider, &ideal));
    OK(nf_ideal_add_all(ideal, texts, 2, NULL));
    OK(nf_modstd(ideal, NULL, &basis));
    CHECK(consume(basis, "y+(-2^(1/3));x-2"));
    nf_string_free(name);
    nf_ideal_free(narrow);
    nf_ideal_free(ideal);
    nf_ring_free(ring);
    nf_ring_free(wider);
}

int main(void) {
    radicals_become_generators();
    CHECK(nf_ring_generator_count(NULL) == 0 && nf_ring_generator_degree(NULL, 0) == 0);
    towers();
    cyclotomic_fields();
    return 0;
}
