/* The log rising factorial, which is a block's term in the length of the code.
 *
 * Under the concentration c, the code sends a block of prior probability p with the probability
 * (c p + n) / (c + m), after n copies of it among m blocks of its side. Write the rising factorial
 * as R(a, n) = a (a + 1) ... (a + n - 1). Multiplied over all the blocks, in any order, that gives
 *
 *     the product over distinct blocks of R(c p, count) / the product over sides of R(c, blocks).
 *
 * So a block's term is -log2 R(c p, count), and each side takes away such a term with p = 1.
 *
 * Above and below there are N factors, one for each block. Dividing every factor by N / e therefore
 * changes nothing in the whole. But it keeps the term of a sparse graph's trillions of empty blocks
 * as small as the others, and so as precise. That is "the divisor" below.
 */
#ifndef AID_RISING_H
#define AID_RISING_H

#include "_logarithms.h"

enum {
    AID_COMPONENTS = 5, /* the concentrations that the code mixes */
    AID_SHORT = 16,     /* a rising factorial of more factors goes by Stirling's series */
    AID_STEP_BITS = 41  /* the logarithm of a short one is a multiple of 2^-41, so sums are exact */
};

/* The nearest multiple of 2^-41, for |bits| < 1024. Doubles around 3072 lie that far apart. */
AID_INLINE double aid_round_to_step(double bits) { return (bits + 3072.0) - 3072.0; }

/* What the divisor adds for each factor: log2(N / e). */
AID_INLINE double aid_divisor_bits(int64_t blocks) {
    return aid_round_to_step(aid_log2_ratio((double) blocks, 1) - AID_LOG2_E);
}

/* -log2(product), rounded so that doubling the product takes away exactly one. */
AID_INLINE double aid_product_bits(double product) {
    double power = aid_nearest_power(1, product);
    return aid_exponent(power) + aid_round_to_step(aid_small_log2(1, product * power));
}

/* R(a, count), for a count of at most AID_SHORT. */
AID_INLINE double aid_short_rising(double a, int count) {
    double product = 1;
    for (int copy = 0; copy < count; copy++)
        product *= a + copy;
    return product;
}

/* Stirling's series is ln gamma(x) = (x - 1/2) ln x - x + ln(2 pi) / 2 + 1 / (12 x) - ...
 * This is its tail from 1 / (12 x) on, in bits. For x >= 16, four terms reach rounding. */
AID_INLINE double aid_stirling_tail(double x) {
    double inverse = 1 / x, square = inverse * inverse;
    double series = 1. / 12 - square * (1. / 360 - square * (1. / 1260 - square * (1. / 1680)));
    return AID_LOG2_E * inverse * series;
}

/* -log2 R(a, count) with the divisor, for a count above AID_SHORT.
 *
 * The first 16 factors are multiplied out. The k further ones, from s = a + 16 up to t = a + count,
 * are gamma(t) / gamma(s). By the series, their logarithm is
 *
 *     k log(t / e) + (s - 1/2) log(t / s) + tail(t) - tail(s),
 *
 * and the divisor turns k log(t / e) into k log(t / N). `others` is N - count, which the caller
 * works out in integers, since doubles would lose it. */
AID_INLINE double aid_long_rising_bits(
    double a, double count, double others, double blocks, double divisor_bits
) {
    double start = a + AID_SHORT, end = a + count, further = count - AID_SHORT;
    return AID_SHORT * divisor_bits - aid_log2_ratio(aid_short_rising(a, AID_SHORT), 1)
           - further * aid_log2_near(end, blocks, a - others)
           - (start - 0.5) * aid_log2_near(end, start, further)
           + (aid_stirling_tail(start) - aid_stirling_tail(end));
}

#endif
