/* Assertions and problems that the test programs share. A program that passes prints nothing. */

#ifndef CHECK_H
#define CHECK_H

#include <nfgb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check((condition) != 0, #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == NF_OK)
/* The call fails with this status, and its message holds these words. */
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(nf_last_error(), (words)))
#define COUNT(array) (sizeof(array) / sizeof *(array))

static inline void check(int holds, const char *condition, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: %s\nlast error: %s\n", file, line, condition, nf_last_error());
        exit(EXIT_FAILURE);
    }
}

static inline int element_is(const nf_basis *basis, size_t index, const char *expected) {
    char *text;
    OK(nf_basis_to_string(basis, index, &text));
    int equal = strcmp(text, expected) == 0;
    if (!equal) fprintf(stderr, "element %zu is %s\n", index, text);
    nf_string_free(text);
    return equal;
}

/* Frees the basis, and says whether its elements, with semicolons between them, were these. */
static inline int consume(nf_basis *basis, const char *expected) {
    char all[256] = "", *text;
    for (size_t index = 0; index < nf_basis_len(basis); index++) {
        OK(nf_basis_to_string(basis, index, &text));
        CHECK(strlen(all) + strlen(text) + 2 <= sizeof all);
        strcat(strcat(all, index ? ";" : ""), text);
        nf_string_free(text);
    }
    nf_basis_free(basis);
    if (strcmp(all, expected)) fprintf(stderr, "the elements are %s\n", all);
    return strcmp(all, expected) == 0;
}

/* The ring is freed at once, which the ideal must survive. */
static inline nf_ideal *zero_ideal(const char *minpoly, const char *variables, const char *order) {
    nf_ring *ring;
    nf_ideal *ideal;
    OK(nf_ring_new(minpoly, minpoly ? "a" : NULL, variables, order, &ring));
    OK(nf_ideal_new(ring, &ideal));
    nf_ring_free(ring);
    return ideal;
}

/* The paper's worked example. */
static inline nf_ideal *example(void) {
    nf_ideal *ideal = zero_ideal("a^2+1", "x,y", NULL);
    OK(nf_ideal_add(ideal, "x^2+a*y"));
    OK(nf_ideal_add(ideal, "a*x*y-x+a"));
    return ideal;
}

/* Cyclic 10-roots, which no limit here lets finish. */
static inline nf_ideal *hard_ideal(void) {
    enum { N = 10 };
    nf_ideal *ideal = zero_ideal("a^2+1", "x0,x1,x2,x3,x4,x5,x6,x7,x8,x9", NULL);
    for (int degree = 1; degree < N; degree++) {
        char text[4 * N * N], *end = text;
        for (int i = 0; i < N * degree; i++) {
            const char *before = i == 0 ? "" : i % degree ? "*" : "+";
            end += sprintf(end, "%sx%d", before, (i / degree + i % degree) % N);
        }
        OK(nf_ideal_add(ideal, text));
    }
    OK(nf_ideal_add(ideal, "x0*x1*x2*x3*x4*x5*x6*x7*x8*x9-a"));
    return ideal;
}

/* Computes the basis of the worked example, and compares it with the paper's. */
static inline void check_example(const nf_ideal *ideal, const nf_options *options) {
    nf_basis *basis;
    OK(nf_modstd(ideal, options, &basis));
    CHECK(nf_basis_len(basis) == 3);
    CHECK(element_is(basis, 0, "y^2+(a)*x+(a)*y"));
    CHECK(element_is(basis, 1, "x*y+(a)*x+1"));
    CHECK(element_is(basis, 2, "x^2+(a)*y"));
    nf_basis_free(basis);
}

static inline nf_options *on_threads(size_t threads) {
    nf_options *options;
    OK(nf_options_new(&options));
    OK(nf_options_set_threads(options, threads));
    return options;
}

#endif
