/* Loads, uses and closes the library again and again, on threads that end only afterwards. */

#include <assert.h>
#include <dlfcn.h>
#include <nfgb.h>
#include <pthread.h>

/* This program is not linked to the library, so every call goes through dlsym. */
#define CALL(function) ((__typeof__(&function))dlsym(library, #function))

static void *use_and_close(void *unused) {
    void *library = dlopen("libnfgb.so.0", RTLD_NOW);
    assert(library);
    nf_ring *ring;
    nf_ideal *ideal;
    nf_options *options;
    nf_basis *basis;
    assert(CALL(nf_ring_new)("a^2+1", "a", "x,y", NULL, &ring) == NF_OK);
    assert(CALL(nf_ideal_new)(ring, &ideal) == NF_OK);
    assert(CALL(nf_ideal_add)(ideal, "x^2+a*y") == NF_OK);
    assert(CALL(nf_ideal_add)(ideal, "a*x*y-x+a") == NF_OK);
    /* The message of a failure stays with the thread until it ends. */
    assert(CALL(nf_ideal_add)(ideal, "(") == NF_ERROR_SYNTAX);
    assert(CALL(nf_options_new)(&options) == NF_OK);
    assert(CALL(nf_options_set_threads)(options, 2) == NF_OK);
    assert(CALL(nf_modstd)(ideal, options, &basis) == NF_OK);
    assert(CALL(nf_basis_len)(basis) == 3);
    CALL(nf_basis_free)(basis);
    CALL(nf_options_free)(options);
    CALL(nf_ideal_free)(ideal);
    CALL(nf_ring_free)(ring);
    assert(dlclose(library) == 0);
    return unused;
}

int main(void) {
    for (int round = 0; round < 3; round++) {
        pthread_t thread;
        assert(pthread_create(&thread, NULL, use_and_close, NULL) == 0);
        assert(pthread_join(thread, NULL) == 0);
    }
    use_and_close(NULL);
    return 0;
}
