/* Submodules by both routes, and what their ranks forbid. */

#include "check.h"

static nf_ideal *zero_module(const char *order, size_t rank) {
    nf_ring *ring;
    nf_ideal *module;
    OK(nf_ring_new(NULL, NULL, "x,y", order, &ring));
    FAILS(nf_module_new(ring, SIZE_MAX, &module), NF_ERROR_TOO_LARGE, "rank");
    OK(nf_module_new(ring, rank, &module));
    nf_ring_free(ring);
    return module;
}

static void text_route(const char *order, const char *expected) {
    nf_ideal *module = zero_module(order, 3);
    nf_basis *basis;
    OK(nf_ideal_add(module, "[x,1]"));
    OK(nf_ideal_add(module, "y*gen(1)"));
    OK(nf_ideal_add(module, "0"));
    FAILS(nf_ideal_add(module, "x"), NF_ERROR_INPUT, "vector");
    FAILS(nf_ideal_add(module, "gen(4)"), NF_ERROR_INPUT, "rank 3");
    OK(nf_modstd(module, NULL, &basis));
    CHECK(nf_basis_rank(basis) == 3 && nf_basis_rank(NULL) == 0);
    CHECK(consume(basis, expected));
    nf_ideal_free(module);
}

static void binary_route(void) {
    static const uint64_t limb = 1;
    nf_rational one = {{&limb, 1, 1}, {&limb, 1, 1}}, ones[] = {one, one};
    uint32_t exponents[] = {0, 0, 1, 0}, components[] = {1, 2}, high[] = {1, 3}, none[] = {0, 0};
    nf_ideal *module = zero_module("dp", 2), *ideal = zero_module("dp", 0);
    FAILS(nf_ideal_add_vector_terms(module, 2, exponents, high, ones, 1), NF_ERROR_ARGUMENT, "components[1]");
    FAILS(nf_ideal_add_vector_terms(module, 2, exponents, none, ones, 1), NF_ERROR_ARGUMENT, "components[0]");
    FAILS(nf_ideal_add_vector_terms(ideal, 2, exponents, components, ones, 1), NF_ERROR_ARGUMENT, "range");
    FAILS(nf_ideal_add_terms(module, 2, exponents, ones, 1), NF_ERROR_ARGUMENT, "components");
    OK(nf_ideal_add_vector_terms(module, 0, NULL, NULL, NULL, 1));
    OK(nf_ideal_add_vector_terms(module, 2, exponents, components, ones, 1));
    OK(nf_ideal_add_vector_terms(ideal, 2, exponents, none, ones, 1));

    nf_basis *basis;
    OK(nf_modstd(module, NULL, &basis));
    OK(nf_basis_terms(basis, 0, 2, exponents, ones));
    OK(nf_basis_components(basis, 0, 2, components));
    CHECK(exponents[0] == 1 && exponents[2] == 0 && components[0] == 2 && components[1] == 1);
    FAILS(nf_basis_components(basis, 0, 1, components), NF_ERROR_ARGUMENT, "room");
    FAILS(nf_basis_components(basis, 1, 2, components), NF_ERROR_ARGUMENT, "range");
    FAILS(nf_basis_components(basis, 0, 2, NULL), NF_ERROR_ARGUMENT, "NULL");
    CHECK(consume(basis, "x*gen(2)+gen(1)"));
    OK(nf_modstd(ideal, NULL, &basis));
    OK(nf_basis_components(basis, 0, 2, components));
    CHECK(components[0] == 0 && components[1] == 0 && consume(basis, "x+1"));
    nf_ideal_free(module), nf_ideal_free(ideal);
}

static void ranks_must_fit(void) {
    nf_ideal *module = zero_module("dp", 2), *line = zero_module("dp", 2), *wide = zero_module("dp", 3);
    nf_ideal *ideal = zero_module("dp", 0);
    nf_basis *basis, *out;
    OK(nf_ideal_add(module, "[x*y,0]"));
    OK(nf_ideal_add(line, "[x,0]"));
    OK(nf_ideal_add(ideal, "y"));
    OK(nf_quotient(module, line, NULL, &out));
    CHECK(nf_basis_rank(out) == 0 && consume(out, "y"));
    OK(nf_quotient(module, ideal, NULL, &out));
    CHECK(nf_basis_rank(out) == 2 && consume(out, "x*gen(1)"));

    OK(nf_modstd(module, NULL, &basis));
    FAILS(nf_ideal_add(ideal, "[x,y]"), NF_ERROR_INPUT, "vector");
    FAILS(nf_saturate(module, line, NULL, &out), NF_ERROR_ARGUMENT, "module");
    FAILS(nf_quotient(module, wide, NULL, &out), NF_ERROR_ARGUMENT, "rank");
    FAILS(nf_quotient(ideal, module, NULL, &out), NF_ERROR_ARGUMENT, "rank");
    FAILS(nf_intersect(module, ideal, NULL, &out), NF_ERROR_ARGUMENT, "rank");
    FAILS(nf_normal_forms(basis, wide, NULL, &out), NF_ERROR_ARGUMENT, "rank");
    FAILS(nf_cofactors(ideal, basis, NULL, &out), NF_ERROR_ARGUMENT, "rank");
    nf_basis_free(basis);
    nf_ideal_free(module), nf_ideal_free(line), nf_ideal_free(wide), nf_ideal_free(ideal);
    FAILS(nf_module_new(NULL, 1, &module), NF_ERROR_ARGUMENT, "NULL");
}

int main(void) {
    text_route("(dp,C)", "y*gen(1);y*gen(2);x*gen(1)+gen(2)");
    text_route("(c,dp)", "[0,y];[y];[x,1]");
    binary_route();
    ranks_must_fit();
}
