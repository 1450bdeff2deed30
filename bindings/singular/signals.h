// Ctrl-C while nfgb computes.
#ifndef NFGB_SINGULAR_SIGNALS_H
#define NFGB_SINGULAR_SIGNALS_H

#include <nfgb.h>

#include <Singular/libsingular.h>

#include <Singular/cntrlc.h>

#include <csignal>

namespace nfgb_singular {

// Singular's handlers for these signals may longjmp or exit, which must not happen inside nfgb.
// So they wait until this goes out of scope, and the progress callback cancels when one is waiting.
class HeldSignals {
public:
    HeldSignals() {
        sigset_t held = only(SIGINT);
        sigaddset(&held, SIGTERM);
        pthread_sigmask(SIG_BLOCK, &held, &before);
    }
    HeldSignals(const HeldSignals &) = delete;
    ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before, nullptr); }

    static int any_waiting(const nf_progress *, void *) {
        sigset_t waiting;
        sigpending(&waiting);
        return sigismember(&waiting, SIGINT) || sigismember(&waiting, SIGTERM);
    }

    // Singular would offer to continue a computation that has ended. A forked worker must still quit.
    static void discard_interrupt() {
        const sigset_t interrupt = only(SIGINT);
        sigset_t waiting;
        int taken;
        sigpending(&waiting);
        if (!singular_in_batchmode && sigismember(&waiting, SIGINT)) sigwait(&interrupt, &taken);
    }

private:
    static sigset_t only(int signal) {
        sigset_t set;
        sigemptyset(&set);
        sigaddset(&set, signal);
        return set;
    }

    sigset_t before;
};

}  // namespace nfgb_singular

#endif
