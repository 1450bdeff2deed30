/* A host that includes FLINT's, Antic's and PARI's headers, and gives its own GMP an allocator.
 * Antic is where `nf_t` lives until FLINT 3 takes it in. */

#include <gmp.h>

#include <flint/flint.h>
#if __FLINT_VERSION >= 3
#include <flint/nf_elem.h>
#else
#include <antic/nf_elem.h>
#endif
#include <pari/pari.h>

#include "check.h"

/* Like Singular's, this allocator must never be entered by the library. */
static int is_hosts_turn = 1;
static size_t allocations;

static void *host_reallocate(void *block, size_t old_bytes, size_t bytes) {
    (void)old_bytes;
    CHECK(is_hosts_turn);
    allocations++;
    return realloc(block, bytes);
}

static void *host_allocate(size_t bytes) { return host_reallocate(NULL, 0, bytes); }

static void host_free(void *block, size_t bytes) {
    (void)bytes;
    CHECK(is_hosts_turn);
    free(block);
}

static nf_integer view(const mpz_t value) {
    return (nf_integer){mpz_limbs_read(value), mpz_size(value), mpz_sgn(value)};
}

static int equals(nf_integer given, const mpz_t expected) {
    mpz_t value;
    return mpz_cmp(mpz_roinit_n(value, given.limbs, given.sign * (mp_size_t)given.len), expected) == 0;
}

int main(void) {
    mp_set_memory_functions(host_allocate, host_reallocate, host_free);
    mpz_t one, lead, tail;
    mpz_inits(one, lead, tail, NULL);
    mpz_set_ui(one, 1);
    mpz_ui_pow_ui(lead, 3, 500);
    mpz_ui_pow_ui(tail, 7, 400);
    mpz_neg(tail, tail);
    CHECK(allocations > 0);

    /* The basis of 3^500 x - 7^400 is x - 7^400/3^500. */
    is_hosts_turn = 0;
    uint32_t exponents[] = {1, 0};
    nf_rational coefficients[] = {{view(lead), view(one)}, {view(tail), view(one)}};
    nf_ideal *ideal = zero_ideal(NULL, "x", NULL);
    nf_options *options = on_threads(2);
    nf_basis *basis;
    OK(nf_ideal_add_terms(ideal, 2, exponents, coefficients, 1));
    OK(nf_modstd(ideal, options, &basis));
    OK(nf_basis_terms(basis, 0, 2, exponents, coefficients));
    CHECK(equals(coefficients[0].numerator, one));
    CHECK(equals(coefficients[1].numerator, tail) && equals(coefficients[1].denominator, lead));
    nf_basis_free(basis);
    nf_options_free(options);
    nf_ideal_free(ideal);

    is_hosts_turn = 1;
    void *(*allocate)(size_t);
    mp_get_memory_functions(&allocate, NULL, NULL);
    CHECK(allocate == host_allocate);
    mpz_clears(one, lead, tail, NULL);
    return 0;
}
