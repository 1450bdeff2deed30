"""Each procedure beside Singular's own command, for a ring with x, y, z and a number a."""

from harness import VERSION

# In Singular 4.4, `sat` has no list and another method, which takes minutes on these modules.
SATURATION = {"4.3": "sat", "4.4": "sat_with_exp"}[VERSION]
# Each check is true. `I` and `J` are both ideals or both modules, `K` is an ideal, and `o` holds the options.
EVERYWHERE = (
    "same(nfStd(I, o), std(I))",
    "same(nfSyz(I, o), std(syz(I)))",
    f"same(nfSat(I, K, o), std({SATURATION}(I, K)[1]))",
    "same(nfQuotient(I, K, o), std(quotient(I, K)))",
    "same(nfQuotient(I, J, o), std(quotient(I, J)))",
    "same(nfIntersect(I, J, o), std(intersect(I, J)))",
    "string(nfReduce(J, I, o)) == string(reduce(J, std(I)))",
    "nfReduce(J[1], nfStd(I, o), o) == reduce(J[1], std(I))",
    "string(nfReduce(J, K, o)) == string(reduce(J, std(K)))",
    "nfMember(J, I, o) == (size(reduce(J, std(I))) == 0)",
    "nfMember(x*I[1]-a*I[3], I, o)",
    "nfIsStd(std(I), o)",
    "nfDim(I, o) == dim(std(I))",
)
COFACTORS = (
    "same(nfLiftstd(I, T, o), std(I))",
    "size(reduce(module(matrix(I)*T-matrix(nfStd(I))), std(ideal(0)))) == 0",
    "nrows(T) == ncols(I) && ncols(T) == ncols(nfStd(I))",
)
WITHOUT_QUOTIENT = (
    "nfIsStd(I, o) == (size(reduce(lead(std(I)), std(lead(I)))) == 0)",
    "same(nfEliminate(I, x, o), std(eliminate(I, x)))",
    "same(nfEliminate(I, intvec(1,3), o), std(eliminate(I, x*z)))",
)
