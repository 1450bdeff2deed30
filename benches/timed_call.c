/* Times nf_modstd alone, as the yardstick for a host's adapter, and prints the basis. */
#include <nfgb.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void check(nf_status status) {
    if (status == NF_OK) return;
    fprintf(stderr, "%s\n", nf_last_error());
    exit(1);
}

static double microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

int main(int argc, char **argv) {
    if (argc < 7) {
        fprintf(stderr, "usage: %s exact|modular THREADS MINPOLY GENERATOR VARIABLES ORDER POLYNOMIAL...\n", argv[0]);
        return 2;
    }
    nf_options *options;
    check(nf_options_new(&options));
    check(nf_options_set_verification(options, strcmp(argv[1], "modular") ? NF_VERIFY_EXACT : NF_VERIFY_MODULAR));
    check(nf_options_set_threads(options, strtoul(argv[2], NULL, 10)));
    nf_ring *ring;
    check(nf_ring_new(argv[3], argv[4], argv[5], argv[6], &ring));
    nf_ideal *ideal;
    check(nf_ideal_new(ring, &ideal));
    for (int i = 7; i < argc; i++) check(nf_ideal_add(ideal, argv[i]));

    nf_basis *basis;
    const double start = microseconds();
    check(nf_modstd(ideal, options, &basis));
    fprintf(stderr, "microseconds: %.0f\n", microseconds() - start);

    for (size_t i = 0; i < nf_basis_len(basis); i++) {
        char *element;
        check(nf_basis_to_string(basis, i, &element));
        puts(element);
        nf_string_free(element);
    }
    nf_basis_free(basis);
    nf_ideal_free(ideal);
    nf_ring_free(ring);
    nf_options_free(options);
    return 0;
}
