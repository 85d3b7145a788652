// The error bounds of --approx and of the searches count each rounding of IEEE 754 arithmetic as it is
// written, and the logarithm of 0 is an infinity. A compiler that may reorder operations, or assume that all
// numbers are finite, would make proofs false without a sign.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "sdpn's error bounds need IEEE 754 arithmetic; compile without -ffast-math, -Ofast and their parts"
#endif
