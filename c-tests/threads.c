/* Counts the threads that the library starts, by standing in for pthread_create. */

#define _GNU_SOURCE
#include "check.h"
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

static atomic_size_t started, running;

typedef struct {
    void *(*routine)(void *);
    void *argument;
} job;

/* The thread lingers, so a call that did not wait for it would be seen. */
static void *run_and_linger(void *data) {
    job work = *(job *)data;
    free(data);
    void *result = work.routine(work.argument);
    usleep(20000);
    running--;
    return result;
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*routine)(void *), void *argument) {
    __typeof__(&pthread_create) create = dlsym(RTLD_NEXT, "pthread_create");
    job *work = malloc(sizeof *work);
    *work = (job){routine, argument};
    started++;
    running++;
    return create(thread, attributes, run_and_linger, work);
}

static int cancel_soon(const nf_progress *progress, void *data) {
    (void)data;
    return progress->seconds > 0.05;
}

static size_t threads_started(const nf_options *options) {
    started = 0;
    nf_ideal *ideal = example();
    check_example(ideal, options);
    CHECK(running == 0);
    nf_ideal_free(ideal);
    return started;
}

static void none_outlives_a_failure(void) {
    nf_ideal *hard = hard_ideal();
    nf_options *options = on_threads(3);
    nf_basis *basis;
    OK(nf_options_set_time_limit(options, 0.05));
    CHECK(nf_modstd(hard, options, &basis) == NF_ERROR_TIME_LIMIT && running == 0);
    OK(nf_options_set_time_limit(options, 0));
    OK(nf_options_set_memory_limit(options, 100000));
    CHECK(nf_modstd(hard, options, &basis) == NF_ERROR_MEMORY_LIMIT && running == 0);
    OK(nf_options_set_memory_limit(options, 0));
    OK(nf_options_set_progress(options, cancel_soon, NULL));
    CHECK(nf_modstd(hard, options, &basis) == NF_ERROR_CANCELLED && running == 0);
    nf_options_free(options);
    nf_ideal_free(hard);
}

static void the_default_follows_affinity(void) {
    cpu_set_t allowed, single;
    CHECK(sched_getaffinity(0, sizeof allowed, &allowed) == 0);
    size_t unpinned = threads_started(NULL);
    CHECK(unpinned <= (size_t)CPU_COUNT(&allowed));
    CPU_ZERO(&single);
    CPU_SET(sched_getcpu(), &single);
    CHECK(sched_setaffinity(0, sizeof single, &single) == 0);
    CHECK(threads_started(NULL) == 0);
    CHECK(sched_setaffinity(0, sizeof allowed, &allowed) == 0);
    CHECK(threads_started(NULL) == unpinned);
}

int main(void) {
    nf_options *one = on_threads(1), *three = on_threads(3);
    CHECK(threads_started(one) == 0);
    CHECK(threads_started(three) == 3);
    none_outlives_a_failure();
    the_default_follows_affinity();
    nf_options_free(one);
    nf_options_free(three);
    return 0;
}
