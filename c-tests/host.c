/* The library as a guest: the host's threads, forks and signal handlers. */

#include "check.h"
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static nf_ideal *ideal;
static nf_options *options;
static nf_ring *ring;
static nf_basis *basis;
static pthread_barrier_t all_started;

static void *compute_and_fail(void *unused) {
    CHECK(strcmp(nf_last_error(), "") == 0);
    pthread_barrier_wait(&all_started);
    check_example(ideal, options);
    nf_ideal *own;
    OK(nf_ideal_new(ring, &own));
    OK(nf_ideal_add(own, "a*x*y-x+a"));
    OK(nf_ideal_add(own, "x^2+a*y"));
    check_example(own, options);
    nf_ideal_free(own);
    CHECK(element_is(basis, 1, "x*y+(a)*x+1"));
    FAILS(nf_options_new(NULL), NF_ERROR_ARGUMENT, "out");
    return unused;
}

static void threads_share_handles_but_not_errors(void) {
    pthread_t threads[8];
    OK(nf_ring_new("a^2+1", "a", "x,y", NULL, &ring));
    OK(nf_modstd(ideal, options, &basis));
    CHECK(pthread_barrier_init(&all_started, NULL, COUNT(threads)) == 0);
    FAILS(nf_ideal_add(ideal, NULL), NF_ERROR_ARGUMENT, "polynomial");
    for (size_t i = 0; i < COUNT(threads); i++) {
        CHECK(pthread_create(&threads[i], NULL, compute_and_fail, NULL) == 0);
    }
    for (size_t i = 0; i < COUNT(threads); i++) CHECK(pthread_join(threads[i], NULL) == 0);
    CHECK(strstr(nf_last_error(), "polynomial"));
    nf_basis_free(basis);
    nf_ring_free(ring);
}

static void a_forked_child_computes(void) {
    check_example(ideal, options);
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        /* A hang becomes a failure. */
        alarm(120);
        check_example(ideal, options);
        exit(EXIT_SUCCESS);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static void signals_are_left_alone(void) {
    const int signals[] = {SIGINT, SIGALRM, SIGPIPE, SIGSEGV, SIGBUS};
    struct sigaction action;
    sigset_t mask;
    CHECK(sigemptyset(&mask) == 0 && pthread_sigmask(SIG_SETMASK, &mask, NULL) == 0);
    for (size_t i = 0; i < COUNT(signals); i++) CHECK(signal(signals[i], SIG_DFL) != SIG_ERR);
    check_example(ideal, options);
    CHECK(pthread_sigmask(SIG_SETMASK, NULL, &mask) == 0);
    for (size_t i = 0; i < COUNT(signals); i++) {
        CHECK(sigaction(signals[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL);
        CHECK(!sigismember(&mask, signals[i]));
    }
}

/* By now the thread's own storage is gone, and a failure must still be only a status. */
static void clean_up(void) {
    if (nf_ideal_add(ideal, NULL) != NF_ERROR_ARGUMENT || nf_last_error() == NULL) _exit(EXIT_FAILURE);
    nf_options_free(options);
    nf_ideal_free(ideal);
}

int main(void) {
    ideal = example();
    options = on_threads(2);
    CHECK(atexit(clean_up) == 0);
    signals_are_left_alone();
    threads_share_handles_but_not_errors();
    a_forked_child_computes();
    return 0;
}
