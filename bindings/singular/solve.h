// The entry points that solve and decompose ideals of dimension zero. Each throws Error.
#ifndef NFGB_SINGULAR_SOLVE_H
#define NFGB_SINGULAR_SOLVE_H

#include <Singular/libsingular.h>

namespace nfgb_singular {

// Takes the ideal, whether to give the primary components, and the options.
void components(leftv result, leftv arguments);
void factors(leftv result, leftv arguments);
void parametrisation(leftv result, leftv arguments);
// Takes the ideal, whether to keep only the real points, the digits, the embedding or "", and the options. Gives a list
// with the multiplicity, the reality and the values of each point. A value is four strings: see `nf_value_part`.
void points(leftv result, leftv arguments);

}  // namespace nfgb_singular

#endif
