// How Singular holds coefficients. One in Q(a) is a polynomial in a ring with one variable. One with transcendental
// parameters is a fraction of polynomials in a ring that has them as its variables.
#ifndef NFGB_SINGULAR_FIELD_H
#define NFGB_SINGULAR_FIELD_H

#include <Singular/libsingular.h>

// The public accessors of a fraction take a gcd, and so does its public constructor, division.
#define TRANSEXT_PRIVATES
#include <polys/ext_fields/transext.h>

#include <algorithm>
#include <cctype>
#include <string>

namespace nfgb_singular {

// The ring of the numerators and denominators of the coefficients of `r`; NULL if it has no transcendental parameter.
inline ring parameter_ring(ring r) { return nCoeff_is_transExt(r->cf) ? r->cf->extRing : nullptr; }

// The ring whose coefficients are the number field of `r`.
inline ring over_number_field(ring r) { return parameter_ring(r) ? parameter_ring(r) : r; }

// The ring whose polynomials are the coefficients of `r`; NULL unless those are Q(a).
inline ring extension(ring r) { return nCoeff_is_algExt(r->cf) ? r->cf->extRing : nullptr; }

inline poly minimal_polynomial(ring field) { return field->qideal->m[0]; }

// The generator's name in nfgb. It shows in messages, so it is Singular's own if nfgb can read that.
inline std::string generator_name(ring field) {
    const std::string name = rRingVar(0, field);
    return std::all_of(name.begin(), name.end(), [](unsigned char c) { return std::isalpha(c); }) ? name : "a";
}

inline size_t coordinate_count(poly element, ring field) {
    long degree = 0;
    for (; element; pIter(element)) degree = std::max(degree, p_GetExp(element, 1, field));
    return degree + 1;
}

}  // namespace nfgb_singular

#endif
