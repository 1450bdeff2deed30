/* Faults for the tests, which the linker puts between the program and the library. FAULT names one. */

#include "job.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

__typeof__(nf_images_new) __real_nf_images_new, __wrap_nf_images_new;
__typeof__(nf_images_to_bytes) __real_nf_images_to_bytes, __wrap_nf_images_to_bytes;
__typeof__(nf_lift_add) __real_nf_lift_add, __wrap_nf_lift_add;
__typeof__(nf_lift_finish) __real_nf_lift_finish, __wrap_nf_lift_finish;

static bool is_fault(const char *name) {
    const char *fault = getenv("FAULT");
    return fault && strcmp(fault, name) == 0;
}

/* Rank 0 gets no images of its own, so that no result can come about without the workers. */
nf_status __wrap_nf_images_new(const nf_plan *plan, uint64_t first, uint64_t count, const nf_options *options,
                               nf_images **out) {
    if (this_rank() == 0) {
        usleep(2000);
        nf_status status = __real_nf_images_new(plan, first, 1, options, out);
        if (status != NF_OK) return status;
        nf_images_free(*out);
        return __real_nf_images_new(plan, 0, 0, options, out);
    }
    if (is_fault("kill-worker")) raise(SIGKILL);
    if (is_fault("freeze-worker")) raise(SIGSTOP);
    /* No memory holds the images of so many shares. */
    if (is_fault("exhaust-worker")) count = (uint64_t)1 << 60;
    if (is_fault("endless-worker") && this_rank() == 2) {
        nf_status status;
        while ((status = __real_nf_images_new(plan, first, count, options, out)) == NF_OK) nf_images_free(*out);
        return status;
    }
    return __real_nf_images_new(plan, first, count, options, out);
}

nf_status __wrap_nf_images_to_bytes(const nf_images *images, const nf_options *options, size_t *length,
                                    uint8_t **out) {
    nf_status status = __real_nf_images_to_bytes(images, options, length, out);
    if (status == NF_OK && is_fault("damage")) (*out)[*length / 2] ^= 1;
    return status;
}

static bool has_primes;

nf_status __wrap_nf_lift_add(nf_lift *lift, const nf_images *images, const nf_options *options, size_t *out) {
    nf_status status = __real_nf_lift_add(lift, images, options, out);
    has_primes |= *out > 0;
    return status;
}

/* These strike once, when the lift has its first images. */
nf_status __wrap_nf_lift_finish(nf_lift *lift, const nf_options *options, nf_lift_state *state, nf_basis **out) {
    static bool has_struck;
    if (has_struck || !has_primes) return __real_nf_lift_finish(lift, options, state, out);
    has_struck = true;
    if (is_fault("kill-leader")) raise(SIGKILL);
    if (!is_fault("unlucky-plan")) return __real_nf_lift_finish(lift, options, state, out);
    *state = NF_LIFT_NEEDS_PLAN;
    *out = NULL;
    return NF_OK;
}
