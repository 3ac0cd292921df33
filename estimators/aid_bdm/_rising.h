/* The bits of a rising product a (a + 1) ... (a + n - 1), on which `bdm-code` is built.
 *
 * Each factor is divided by blocks / e. The counts always add up to `blocks`, so that divisor
 * cancels in the whole. It keeps the term of a sparse graph's trillions of empty blocks as small as
 * the others, and so as precise.
 */
#ifndef AID_RISING_H
#define AID_RISING_H

#include "_logarithms.h"

enum {
    AID_LANES = 5,
    AID_SHORT = 16,     /* a longer product goes by Stirling's series */
    AID_GRAIN_BITS = 41 /* a short product's bits are a multiple of 2^-41, so that sums are exact */
};

/* The nearest multiple of the grain, for |bits| < 1024. */
AID_INLINE double aid_to_grain(double bits) { return (bits + 3072.0) - 3072.0; }

/* What the divisor adds to the bits of each factor. */
AID_INLINE double aid_divisor_bits(int64_t blocks) {
    return aid_to_grain(aid_log2_ratio((double) blocks, 1) - AID_LOG2_E);
}

/* The bits of a short product, before the divisor. Doubling it takes away exactly one. */
AID_INLINE double aid_product_bits(double product) {
    double power = aid_nearest_power(1, product);
    return aid_exponent(power) + aid_to_grain(aid_small_log2(1, product * power));
}

AID_INLINE double aid_short_product(double share, int count) {
    double product = 1;
    for (int copy = 0; copy < count; copy++)
        product *= share + copy;
    return product;
}

/* log2(gamma(x)), less the leading terms of Stirling's formula. */
AID_INLINE double aid_stirling_rest(double x) {
    double inverse = 1 / x, square = inverse * inverse;
    double series = 1. / 12 - square * (1. / 360 - square * (1. / 1260 - square * (1. / 1680)));
    return AID_LOG2_E * inverse * series;
}

/* The bits of a long product. `others` is blocks - count, which doubles could not work out. */
AID_INLINE double aid_long_bits(
    double share, double count, double others, double blocks, double divisor_bits
) {
    double start = share + AID_SHORT, end = share + count, further = count - AID_SHORT;
    return AID_SHORT * divisor_bits - aid_log2_ratio(aid_short_product(share, AID_SHORT), 1)
           - further * aid_log2_near(end, blocks, share - others)
           - (start - 0.5) * aid_log2_near(end, start, further)
           + (aid_stirling_rest(start) - aid_stirling_rest(end));
}

AID_INLINE double aid_rising_bits(double share, int64_t count, int64_t blocks) {
    double divisor_bits = aid_divisor_bits(blocks);
    if (count <= AID_SHORT)
        return count * divisor_bits + aid_product_bits(aid_short_product(share, (int) count));
    return aid_long_bits(
        share, (double) count, (double) (blocks - count), (double) blocks, divisor_bits
    );
}

#endif
