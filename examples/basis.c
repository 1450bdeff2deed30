/* Computes the worked example of Boku, Decker, Fieker and Steenpass: a basis over Q(i). */

#include <nfgb.h>
#include <stdio.h>
#include <stdlib.h>

static void check(nf_status status) {
    if (status != NF_OK) {
        fprintf(stderr, "%s: %s\n", nf_status_name(status), nf_last_error());
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    nf_ring *ring;
    nf_ideal *ideal;
    nf_basis *basis;

    check(nf_ring_new("a^2+1", "a", "x,y", "dp", &ring));
    check(nf_ideal_new(ring, &ideal));
    check(nf_ideal_add(ideal, "x^2+a*y"));
    check(nf_ideal_add(ideal, "a*x*y-x+a"));
    check(nf_modstd(ideal, NULL, &basis));

    for (size_t i = 0; i < nf_basis_len(basis); i++) {
        char *text;
        check(nf_basis_to_string(basis, i, &text));
        puts(text);
        nf_string_free(text);
    }

    nf_basis_free(basis);
    nf_ideal_free(ideal);
    nf_ring_free(ring);
    return EXIT_SUCCESS;
}
