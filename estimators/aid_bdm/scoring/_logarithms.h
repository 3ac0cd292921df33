/* Logarithms in plain arithmetic. Unlike libm's, they vectorise and round alike on every processor.
 *
 * A ratio r is split as 2^k s with s between 2/3 and 3/2. Then k is read from the bits of a double,
 * and ln s = 2 atanh((s - 1) / (s + 1)), whose argument is at most 1/5 in magnitude.
 */
#ifndef AID_LOGARITHMS_H
#define AID_LOGARITHMS_H

#include "aid_bdm/_simd.h"

#define AID_LOG2_E 1.4426950408889634
#define AID_TWO_TO_52 4503599627370496.0
#define AID_EXPONENT_MASK 0x7FF0000000000000ULL

/* floor(log2(number)) of a positive number. The low bits of 2^52 count in ones, so putting the
 * biased exponent there turns it into a double without a conversion, which AVX2 lacks. */
AID_INLINE double aid_exponent(double number) {
    uint64_t biased = aid_word_of(number) >> 52;
    return aid_number_of(aid_word_of(AID_TWO_TO_52) | biased) - (AID_TWO_TO_52 + 1023);
}

/* A positive number scaled by a power of two, to lie from 1 up to 2. */
AID_INLINE double aid_mantissa(double number) {
    return aid_number_of((aid_word_of(number) & ~AID_EXPONENT_MASK) | aid_word_of(1.0));
}

/* atanh x = x + x^3 / 3 + x^5 / 5 + ... For |x| <= 1/5, the terms past x^21 are below rounding. */
AID_INLINE double aid_small_atanh(double x) {
    double x2 = x * x, x4 = x2 * x2;
    double odd = 1. / 3 + x4 * (1. / 7 + x4 * (1. / 11 + x4 * (1. / 15 + x4 * (1. / 19))));
    double even = 1. / 5 + x4 * (1. / 9 + x4 * (1. / 13 + x4 * (1. / 17 + x4 * (1. / 21))));
    return x + x * (x2 * odd + x4 * even);
}

/* The 2^k for above / below. Read as an integer, a double is roughly its own logarithm. */
AID_INLINE double aid_nearest_power(double above, double below) {
    uint64_t rough_ratio = aid_word_of(above) - aid_word_of(below) + aid_word_of(1.5);
    return aid_number_of(rough_ratio & AID_EXPONENT_MASK);
}

/* log2(above / below), for a ratio from 2/3 to 3/2. */
AID_INLINE double aid_small_log2(double above, double below) {
    return 2 * AID_LOG2_E * aid_small_atanh((above - below) / (above + below));
}

/* log2(above / below), for positive numbers whose ratio lies within 2^-1000 and 2^1000. */
AID_INLINE double aid_log2_ratio(double above, double below) {
    double power = aid_nearest_power(above, below);
    return aid_exponent(power) + aid_small_log2(above, below * power);
}

/* The same, but precise for a ratio close to 1, given the unrounded `excess` = above - below. */
AID_INLINE double aid_log2_near(double above, double below, double excess) {
    double power = aid_nearest_power(above, below), near = below * power;
    double exponent = aid_exponent(power);
    double difference = aid_if_negative(exponent * exponent - 0.5, excess, above - near);
    return exponent + 2 * AID_LOG2_E * aid_small_atanh(difference / (above + near));
}

#endif
