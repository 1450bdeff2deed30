// The optional arguments that all procedures share: pairs of a name and a value. A new option is a new name.
#ifndef NFGB_SINGULAR_OPTIONS_H
#define NFGB_SINGULAR_OPTIONS_H

#include "handles.h"

#include <Singular/libsingular.h>

#include <chrono>
#include <string>

namespace nfgb_singular {

// The options of one call of a procedure, which may take several of nfgb's computations.
class Options {
public:
    // Reads `pairs` from index `first` on. Throws Error for an unknown name or a wrong value.
    Options(lists pairs, int first);

    // The settings for the next computation: all of them share the time limit, and each has a checkpoint of its own.
    nf_options *next();

    // Leaves a computation out, so that the later ones keep their checkpoints.
    void skip() { step++; }

    nf_verification level = NF_VERIFY_EXACT;

private:
    nf_status set(const std::string &name, leftv value);

    Owned<nf_options> handle = make<nf_options>(nf_options_new);
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
    uint64_t timeout = 0;
    std::string checkpoint;
    int step = 0;
};

// The name by which the option "verify" asks for `level`.
const char *level_name(nf_verification level);

}  // namespace nfgb_singular

#endif
