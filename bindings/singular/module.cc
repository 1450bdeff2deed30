// The dynamic module behind nfgb.lib: its entry points, and Ctrl-C. Only nfgb.lib calls it.
#include "convert.h"
#include "options.h"

#include <Singular/cntrlc.h>

#include <csignal>
#include <string>

namespace nfgb_singular {
namespace {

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
        const timespec at_once = {0, 0};
        if (!singular_in_batchmode) sigtimedwait(&interrupt, nullptr, &at_once);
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

// Runs one of nfgb's computations so that Ctrl-C ends it.
template <class Result, class Function, class... Inputs>
Owned<Result> compute(Function function, lists pairs, Inputs... inputs) {
    const auto options = read_options(pairs);
    check(nf_options_set_progress(options.get(), HeldSignals::any_waiting, nullptr));
    Result *result = nullptr;
    const nf_status status = function(inputs..., options.get(), &result);
    if (status == NF_ERROR_CANCELLED) {
        HeldSignals::discard_interrupt();
        throw Error("interrupted");
    }
    check(status);
    return Owned<Result>(result);
}

void standard_basis(leftv result, leftv arguments) {
    const short types[] = {2, IDEAL_CMD, LIST_CMD};
    if (!iiCheckTypes(arguments, types, 0)) throw Error("the input must be an ideal");
    const ring r = currRing;
    const auto input = make<nf_ideal>(nf_ideal_new, export_ring(r).get());
    export_generators(input.get(), static_cast<ideal>(arguments->Data()), r);
    export_generators(input.get(), r->qideal, r);
    const auto basis = compute<nf_basis>(nf_modstd, static_cast<lists>(arguments->next->Data()), input.get());

    result->data = import_basis(basis.get(), r);
    result->rtyp = IDEAL_CMD;
    setFlag(result, FLAG_STD);
    atSet(result, omStrDup("guarantee"), omStrDup(level_name(nf_basis_guarantee(basis.get()))), STRING_CMD);
}

template <void (*procedure)(leftv, leftv)> BOOLEAN entry_point(leftv result, leftv arguments) {
    const HeldSignals held;
    try {
        procedure(result, arguments);
        return FALSE;
    } catch (const std::bad_alloc &) {
        WerrorS("nfgb: out of memory");
    } catch (const std::exception &error) {
        WerrorS(("nfgb: " + std::string(error.what())).c_str());
    }
    return TRUE;
}

}  // namespace
}  // namespace nfgb_singular

extern "C" int mod_init(SModulFunctions *functions) {
    using namespace nfgb_singular;
    functions->iiAddCproc(currPack->libname, "standardBasis", FALSE, entry_point<standard_basis>);
    return MAX_TOK;
}
