// The optional arguments that all procedures share: pairs of a name and a value. A new option is a new name.
#ifndef NFGB_SINGULAR_OPTIONS_H
#define NFGB_SINGULAR_OPTIONS_H

#include "handles.h"

#include <Singular/libsingular.h>

namespace nfgb_singular {

// Throws Error for an unknown name or a wrong value.
Owned<nf_options> read_options(lists pairs);

// The name by which the option "verify" asks for `level`.
const char *level_name(nf_verification level);

}  // namespace nfgb_singular

#endif
