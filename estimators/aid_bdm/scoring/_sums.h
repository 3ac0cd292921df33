/* The term of a block under each formula, and the sum of the terms.
 *
 * Each term is cut off at 2^-48 and added in integers. So a sum depends on the counts alone: not on
 * the order of the blocks, on how they were shared among threads, or on the edits that led to them.
 */
#ifndef AID_SUMS_H
#define AID_SUMS_H

#include <math.h>

#include "_rising.h"

enum { AID_FRACTION_BITS = 48, AID_SMALL_COUNTS = 4096, AID_CHUNK = 128 };

typedef enum { AID_BDM, AID_CODE, AID_ENTROPY } aid_Formula;

typedef struct {
    int64_t whole, fraction;
} aid_Fixed;

typedef struct {
    aid_Formula formula;
    int64_t blocks;
    double concentrations[AID_COMPONENTS]; /* powers of two */
    aid_Fixed bits[AID_COMPONENTS]; /* one for each concentration; BDM and entropy use the first */
    const double *small_logs;       /* log2 of 0 up to AID_SMALL_COUNTS, from -infinity */
} aid_Sums;

/* Blocks that wait, so that their terms can be worked out several to an instruction. */
typedef struct {
    int size;
    double weights[AID_CHUNK];
    int64_t counts[AID_CHUNK];
} aid_Chunk;

/* The code's terms for counts up to AID_SHORT, in steps of 2^-41 and without the divisor. */
typedef struct {
    const uint16_t *prior_of_key; /* which of the distinct prior probabilities a block has */
    const int64_t *steps;         /* by count from 0, then by prior, then by concentration */
    ptrdiff_t priors;
} aid_TermTable;

AID_INLINE void aid_add_fixed(aid_Fixed *sum, int64_t whole, int64_t fraction) {
    const int64_t one = (int64_t) 1 << AID_FRACTION_BITS;
    fraction += sum->fraction;
    sum->fraction = fraction & (one - 1);
    sum->whole += whole + ((fraction - sum->fraction) >> AID_FRACTION_BITS);
}

AID_INLINE void aid_add_term(aid_Fixed *sum, double term, int64_t sign) {
    int64_t whole = (int64_t) term;
    double fraction = (term - whole) * (double) ((int64_t) 1 << AID_FRACTION_BITS);
    aid_add_fixed(sum, sign * whole, sign * (int64_t) fraction);
}

/* `aid_add_term` of each, without the conversions to integers that vector units lack. Doubles near
 * 1.5 * 2^52 lie 1 apart, and those near 24 lie 2^-48 apart. So adding these constants leaves the
 * whole part and the fraction in the low bits of the results. */
AID_INLINE void aid_add_terms(
    aid_Fixed *sum, const double *terms, int size, int may_be_negative, int64_t sign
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

/* A block's term in BDM, CTM + log2(count), or in entropy, count log2(blocks / count). The latter
 * goes by log1p, which stays precise where nearly all the blocks are alike. */
AID_INLINE double aid_term(const aid_Sums *sums, double ctm, int64_t count) {
    if (count == 0)
        return 0;
    if (sums->formula == AID_ENTROPY)
        return count * log1p((double) (sums->blocks - count) / count) / 0.69314718055994530942;
    return ctm + (count < AID_SMALL_COUNTS ? sums->small_logs[count] : log2((double) count));
}

/* The code's terms for blocks that occur once: R(c p, 1) = c p. Each c is a power of two, so the
 * components differ by whole bits and share one logarithm. */
AID_INLINE void aid_add_single(aid_Sums *sums, const double *priors, int size, int64_t sign) {
    double terms[AID_CHUNK], divisor_bits = aid_divisor_bits(sums->blocks);
    aid_Fixed sum = {0, 0};
    for (ptrdiff_t at = 0; at < size; at++)
        terms[at] = divisor_bits + aid_product_bits(priors[at]);
    aid_add_terms(&sum, terms, size, 1, sign);
    for (int component = 0; component < AID_COMPONENTS; component++) {
        int64_t saved = size * (int64_t) aid_exponent(sums->concentrations[component]);
        aid_add_fixed(&sums->bits[component], sum.whole - sign * saved, sum.fraction);
    }
}

/* For counts up to AID_SHORT. All blocks multiply in step, by 1 once their count is reached. */
AID_INLINE void aid_add_short(
    aid_Sums *sums, const double *priors, const double *counts, int size, int64_t sign
) {
    double terms[AID_CHUNK], divisor_bits = aid_divisor_bits(sums->blocks), most = 0;
    for (ptrdiff_t at = 0; at < size; at++)
        most = counts[at] > most ? counts[at] : most;
    for (int component = 0; component < AID_COMPONENTS; component++) {
        double concentration = sums->concentrations[component];
        for (ptrdiff_t at = 0; at < size; at++)
            terms[at] = concentration * priors[at];
        for (double copy = 1; copy < most; copy++)
            for (ptrdiff_t at = 0; at < size; at++) {
                double factor = concentration * priors[at] + copy;
                terms[at] *= aid_if_negative(copy - counts[at], factor, 1);
            }
        for (ptrdiff_t at = 0; at < size; at++)
            terms[at] = counts[at] * divisor_bits + aid_product_bits(terms[at]);
        aid_add_terms(&sums->bits[component], terms, size, 1, sign);
    }
}

/* For greater counts. */
AID_INLINE void aid_add_long(
    aid_Sums *sums, const double *priors, const double *counts, const double *others, int size,
    int64_t sign
) {
    double terms[AID_CHUNK], blocks = (double) sums->blocks;
    double divisor_bits = aid_divisor_bits(sums->blocks);
    for (int component = 0; component < AID_COMPONENTS; component++) {
        double concentration = sums->concentrations[component];
        for (ptrdiff_t at = 0; at < size; at++)
            terms[at] = aid_long_rising_bits(
                concentration * priors[at], counts[at], others[at], blocks, divisor_bits
            );
        aid_add_terms(&sums->bits[component], terms, size, 1, sign);
    }
}

/* Sort the blocks into those three cases. Each is stored first and kept or not afterwards, since a
 * branch on its count would often be mispredicted. */
AID_INLINE void aid_add_coded(aid_Sums *sums, const aid_Chunk *chunk, int64_t sign) {
    double priors[AID_CHUNK], counts[AID_CHUNK], others[AID_CHUNK];
    int repeated[AID_CHUNK], singles = 0, repeats = 0;
    for (ptrdiff_t at = 0; at < chunk->size; at++) {
        priors[singles] = chunk->weights[at];
        repeated[repeats] = (int) at;
        singles += chunk->counts[at] == 1;
        repeats += chunk->counts[at] != 1;
    }
    if (singles > 0)
        aid_add_single(sums, priors, singles, sign);
    int shorts = 0, longs = AID_CHUNK; /* these two fill the arrays from opposite ends */
    for (ptrdiff_t at = 0; at < repeats; at++) {
        int64_t count = chunk->counts[repeated[at]];
        int is_long = count > AID_SHORT, place = is_long ? longs - 1 : shorts;
        priors[place] = chunk->weights[repeated[at]];
        counts[place] = (double) count;
        others[place] = (double) (sums->blocks - count);
        longs -= is_long;
        shorts += !is_long;
    }
    if (shorts > 0)
        aid_add_short(sums, priors, counts, shorts, sign);
    if (longs < AID_CHUNK)
        aid_add_long(sums, priors + longs, counts + longs, others + longs, AID_CHUNK - longs, sign);
}

/* Add the chunk's blocks, or with a `sign` of -1 take them away, and empty it. No count is 0. */
AID_INLINE void aid_add_chunk_loop(aid_Sums *sums, aid_Chunk *chunk, int64_t sign) {
    if (sums->formula == AID_CODE) {
        aid_add_coded(sums, chunk, sign);
    } else {
        double terms[AID_CHUNK];
        for (ptrdiff_t at = 0; at < chunk->size; at++)
            terms[at] = aid_term(sums, chunk->weights[at], chunk->counts[at]);
        aid_add_terms(sums->bits, terms, chunk->size, 0, sign);
    }
    chunk->size = 0;
}
AID_DISPATCH(aid_add_chunk, (aid_Sums *sums, aid_Chunk *chunk, int64_t sign), (sums, chunk, sign))

/* BDM's terms for counts below AID_SMALL_COUNTS. A count of 0 gives -infinity, and so no term. */
AID_INLINE void aid_add_small_bdm(
    aid_Sums *sums, const uint32_t *counts, const double *ctms, int size
) {
    double terms[AID_CHUNK];
    const double *logs = sums->small_logs;
    for (ptrdiff_t at = 0; at < size; at++) {
        double term = ctms[at] + logs[counts[at]];
        terms[at] = aid_if_negative(term, 0, term);
    }
    aid_add_terms(sums->bits, terms, size, 0, 1);
}

/* The code's terms for counts up to AID_SHORT, looked up. Greater counts are passed over. */
AID_INLINE void aid_add_tabulated(
    aid_Sums *sums, const aid_TermTable *table, const uint16_t *priors, const uint32_t *counts,
    int size
) {
    const int64_t one = (int64_t) 1 << AID_STEP_BITS;
    int64_t steps[AID_COMPONENTS] = {0}, divisor = (int64_t) (aid_divisor_bits(sums->blocks) * one);
    uint32_t places[AID_CHUNK], factors = 0, prior_count = (uint32_t) table->priors;
    for (ptrdiff_t at = 0; at < size; at++) {
        uint32_t count = counts[at] <= AID_SHORT ? counts[at] : 0;
        places[at] = (count * prior_count + priors[at]) * AID_COMPONENTS;
        factors += count;
    }
    for (ptrdiff_t at = 0; at < size; at++)
        for (int component = 0; component < AID_COMPONENTS; component++)
            steps[component] += (table->steps + places[at])[component];
    for (int component = 0; component < AID_COMPONENTS; component++) {
        int64_t all = steps[component] + factors * divisor;
        int64_t fraction = all % one * (1 << (AID_FRACTION_BITS - AID_STEP_BITS));
        aid_add_fixed(&sums->bits[component], all / one, fraction);
    }
}

/* Add the keys from `first` up to `stop` of a histogram. Only a code may have a `table`. */
AID_INLINE void aid_add_histogram_loop(
    aid_Sums *sums, const uint32_t *counts, const double *weights, const aid_TermTable *table,
    ptrdiff_t first, ptrdiff_t stop
) {
    aid_Chunk chunk;
    uint32_t tabulated = table == NULL ? 0 : AID_SHORT;
    int waiting = 0;
    for (; first < stop; first += AID_CHUNK) {
        int size = stop - first < AID_CHUNK ? (int) (stop - first) : AID_CHUNK;
        uint32_t most = 0;
        for (ptrdiff_t at = 0; at < size; at++)
            most = counts[first + at] > most ? counts[first + at] : most;
        if (most == 0)
            continue;
        if (sums->formula == AID_BDM && most < AID_SMALL_COUNTS) {
            aid_add_small_bdm(sums, counts + first, weights + first, size);
            continue;
        }
        if (table != NULL)
            aid_add_tabulated(sums, table, table->prior_of_key + first, counts + first, size);
        for (ptrdiff_t at = first; most > tabulated && at < first + size; at++) {
            chunk.weights[waiting] = weights[at];
            chunk.counts[waiting] = counts[at];
            waiting += counts[at] > tabulated;
            if (waiting == AID_CHUNK) {
                chunk.size = waiting;
                aid_add_chunk(sums, &chunk, 1);
                waiting = 0;
            }
        }
    }
    chunk.size = waiting;
    aid_add_chunk(sums, &chunk, 1);
}
AID_DISPATCH(
    aid_add_histogram,
    (aid_Sums *sums, const uint32_t *counts, const double *weights, const aid_TermTable *table,
     ptrdiff_t first, ptrdiff_t stop),
    (sums, counts, weights, table, first, stop)
)

#endif
