/* Adding up what blocks cost, many at a time.
 *
 * The sums are in fixed point, so that they depend on the counts alone: not on the order of the
 * blocks, on how they were shared among threads, or on the edits that led to them.
 */
#ifndef AID_LEDGER_H
#define AID_LEDGER_H

#include <math.h>

#include "_rising.h"

enum { AID_FRACTION_BITS = 48, AID_SMALL_COUNTS = 4096, AID_CHUNK = 128 };

typedef enum { AID_BDM, AID_CODE, AID_ENTROPY } aid_Formula;

typedef struct {
    int64_t whole, fraction;
} aid_Sum;

typedef struct {
    aid_Formula formula;
    int64_t blocks;
    double concentrations[AID_LANES]; /* powers of two */
    aid_Sum lanes[AID_LANES]; /* a code has a sum per concentration; the others use the first */
    const double *small_logs; /* log2 of the counts below AID_SMALL_COUNTS, from -infinity up */
} aid_Ledger;

/* Blocks that wait to be entered. A weight is a block's CTM, or in a code its prior probability. */
typedef struct {
    int size;
    double weights[AID_CHUNK];
    int64_t counts[AID_CHUNK];
} aid_Chunk;

AID_INLINE void aid_add_fixed(aid_Sum *sum, int64_t whole, int64_t fraction) {
    const int64_t one = (int64_t) 1 << AID_FRACTION_BITS;
    fraction += sum->fraction;
    sum->fraction = fraction & (one - 1);
    sum->whole += whole + (fraction - sum->fraction) / one;
}

AID_INLINE void aid_accumulate(aid_Sum *sum, double bits, int64_t sign) {
    int64_t whole = (int64_t) bits;
    double fraction = (bits - whole) * (double) ((int64_t) 1 << AID_FRACTION_BITS);
    aid_add_fixed(sum, sign * whole, sign * (int64_t) fraction);
}

/* `aid_accumulate` of each term. Adding a large constant leaves a number's digits in the low bits
 * of the result, which spares the conversions that vector units lack. */
AID_INLINE void aid_accumulate_all(
    aid_Sum *sum, const double *terms, int size, int may_be_negative, int64_t sign
) {
    const double to_wholes = 1.5 * AID_TWO_TO_52, to_fractions = 24;
    uint64_t wholes = 0, fractions = 0;
    for (ptrdiff_t at = 0; at < size; at++) {
        double magnitude = may_be_negative ? fabs(terms[at]) : terms[at];
        double whole = magnitude + to_wholes, rest = magnitude - (whole - to_wholes);
        double fraction = rest + to_fractions;
        uint64_t rounded_up = aid_word_of(rest - (fraction - to_fractions)) >> 63;
        uint64_t negate = may_be_negative ? 0 - (aid_word_of(terms[at]) >> 63) : 0;
        wholes += ((aid_word_of(whole) - aid_word_of(to_wholes)) ^ negate) - negate;
        fractions +=
            ((aid_word_of(fraction) - aid_word_of(to_fractions) - rounded_up) ^ negate) - negate;
    }
    aid_add_fixed(sum, sign * (int64_t) wholes, sign * (int64_t) fractions);
}

/* What `count` copies of a block add to BDM or to entropy. */
AID_INLINE double aid_term(const aid_Ledger *ledger, double cost, int64_t count) {
    if (count == 0)
        return 0;
    if (ledger->formula == AID_ENTROPY)
        return count * log1p((double) (ledger->blocks - count) / count) / 0.69314718055994530942;
    return cost + (count < AID_SMALL_COUNTS ? ledger->small_logs[count] : log2((double) count));
}

/* `aid_rising_bits` in every lane, for blocks that occur once. The lanes differ by whole bits. */
AID_INLINE void aid_enter_single(
    aid_Ledger *ledger, const double *weights, int size, int64_t sign
) {
    double terms[AID_CHUNK], divisor_bits = aid_divisor_bits(ledger->blocks);
    aid_Sum sum = {0, 0};
    for (ptrdiff_t at = 0; at < size; at++)
        terms[at] = divisor_bits + aid_product_bits(weights[at]);
    aid_accumulate_all(&sum, terms, size, 1, sign);
    for (int lane = 0; lane < AID_LANES; lane++) {
        int64_t saved = size * (int64_t) aid_exponent(ledger->concentrations[lane]);
        aid_add_fixed(&ledger->lanes[lane], sum.whole - sign * saved, sum.fraction);
    }
}

/* The same for counts up to AID_SHORT. */
AID_INLINE void aid_enter_short(
    aid_Ledger *ledger, const double *weights, const double *counts, int size, int64_t sign
) {
    double terms[AID_CHUNK], divisor_bits = aid_divisor_bits(ledger->blocks), most = 0;
    for (ptrdiff_t at = 0; at < size; at++)
        most = counts[at] > most ? counts[at] : most;
    for (int lane = 0; lane < AID_LANES; lane++) {
        double concentration = ledger->concentrations[lane];
        for (ptrdiff_t at = 0; at < size; at++)
            terms[at] = concentration * weights[at];
        for (double copy = 1; copy < most; copy++)
            for (ptrdiff_t at = 0; at < size; at++) {
                double factor = concentration * weights[at] + copy;
                terms[at] *= aid_if_negative(copy - counts[at], factor, 1);
            }
        for (ptrdiff_t at = 0; at < size; at++)
            terms[at] = counts[at] * divisor_bits + aid_product_bits(terms[at]);
        aid_accumulate_all(&ledger->lanes[lane], terms, size, 1, sign);
    }
}

/* The same for greater counts. */
AID_INLINE void aid_enter_long(
    aid_Ledger *ledger, const double *weights, const double *counts, const double *others,
    int size, int64_t sign
) {
    double terms[AID_CHUNK], blocks = (double) ledger->blocks;
    double divisor_bits = aid_divisor_bits(ledger->blocks);
    for (int lane = 0; lane < AID_LANES; lane++) {
        double concentration = ledger->concentrations[lane];
        for (ptrdiff_t at = 0; at < size; at++)
            terms[at] = aid_long_bits(
                concentration * weights[at], counts[at], others[at], blocks, divisor_bits
            );
        aid_accumulate_all(&ledger->lanes[lane], terms, size, 1, sign);
    }
}

/* Sort the blocks by their counts into the three kinds, without a branch for each. */
AID_INLINE void aid_enter_code(aid_Ledger *ledger, const aid_Chunk *chunk, int64_t sign) {
    double weights[AID_CHUNK], counts[AID_CHUNK], others[AID_CHUNK];
    int repeated[AID_CHUNK], singles = 0, repeats = 0;
    for (ptrdiff_t at = 0; at < chunk->size; at++) {
        weights[singles] = chunk->weights[at];
        repeated[repeats] = (int) at;
        singles += chunk->counts[at] == 1;
        repeats += chunk->counts[at] != 1;
    }
    if (singles > 0)
        aid_enter_single(ledger, weights, singles, sign);
    int shorts = 0, longs = AID_CHUNK; /* these two fill the arrays from opposite ends */
    for (ptrdiff_t at = 0; at < repeats; at++) {
        int64_t count = chunk->counts[repeated[at]];
        int is_long = count > AID_SHORT, place = is_long ? longs - 1 : shorts;
        weights[place] = chunk->weights[repeated[at]];
        counts[place] = (double) count;
        others[place] = (double) (ledger->blocks - count);
        longs -= is_long;
        shorts += !is_long;
    }
    if (shorts > 0)
        aid_enter_short(ledger, weights, counts, shorts, sign);
    if (longs < AID_CHUNK)
        aid_enter_long(
            ledger, weights + longs, counts + longs, others + longs, AID_CHUNK - longs, sign
        );
}

/* Add the chunk's blocks, or with a `sign` of -1 take them away, and empty it. No count is 0. */
AID_INLINE void aid_enter_loop(aid_Ledger *ledger, aid_Chunk *chunk, int64_t sign) {
    if (ledger->formula == AID_CODE) {
        aid_enter_code(ledger, chunk, sign);
    } else {
        double terms[AID_CHUNK];
        for (ptrdiff_t at = 0; at < chunk->size; at++)
            terms[at] = aid_term(ledger, chunk->weights[at], chunk->counts[at]);
        aid_accumulate_all(ledger->lanes, terms, chunk->size, 0, sign);
    }
    chunk->size = 0;
}
AID_DISPATCH(aid_enter, (aid_Ledger *ledger, aid_Chunk *chunk, int64_t sign), (ledger, chunk, sign))

#endif
