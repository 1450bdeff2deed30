// Singular's rings and polynomials to nfgb's and back, by the binary route. Each function throws Error.
#ifndef NFGB_SINGULAR_CONVERT_H
#define NFGB_SINGULAR_CONVERT_H

#include "handles.h"

#include <Singular/libsingular.h>

namespace nfgb_singular {

// The polynomial ring under `r`, without its quotient. The other functions take only a ring that passed here.
Owned<nf_ring> export_ring(ring r);

// Adds the generators to `target`. They may be NULL, like the quotient of a ring that has none.
void export_generators(nf_ideal *target, ideal generators, ring r);

// The basis as a new ideal of `r`, less the elements whose leading monomials the quotient already has.
ideal import_basis(const nf_basis *basis, ring r);

}  // namespace nfgb_singular

#endif
