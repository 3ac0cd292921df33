/* What it adds to a sum to exchange a few blocks for a few others, for many elements at once.
 *
 * The blocks go and come one copy at a time. A copy that joins n others adds the difference of the
 * terms for n + 1 and for n, and one that leaves takes that away:
 *
 *     BDM:       the block's CTM if n = 0, and else log2((n + 1) / n)
 *     the code:  -log2(c p + n), the last factor of the rising factorial
 *
 * The arguments of the logarithms are multiplied up, so that an element needs only one logarithm.
 * Each element has a column. Every loop runs along a row, so it vectorises whatever the data.
 */
#ifndef AID_CHANGES_H
#define AID_CHANGES_H

#include "_logarithms.h"

/* A product of AID_SAFE_FACTORS factors neither overflows nor underflows. */
enum { AID_BATCH = 64, AID_MOST_ROWS = 32, AID_SAFE_FACTORS = 8 };

typedef struct {
    int leaving, rows; /* the first rows are the blocks that leave, and the rest those that join */
    int32_t others[AID_MOST_ROWS][AID_BATCH]; /* n */
    double weights[AID_MOST_ROWS][AID_BATCH];
} aid_Exchanges;

/* Move the exponents of the products into `bits`, which keeps bits + log2(above / below). */
AID_INLINE void aid_rescale(
    double *AID_RESTRICT bits, double *AID_RESTRICT above, double *AID_RESTRICT below, int size
) {
    for (ptrdiff_t at = 0; at < size; at++) {
        bits[at] += aid_exponent(above[at]) - aid_exponent(below[at]);
        above[at] = aid_mantissa(above[at]);
        below[at] = aid_mantissa(below[at]);
    }
}

AID_INLINE void aid_bdm_row(
    const aid_Exchanges *batch, ptrdiff_t row, double sign, double *AID_RESTRICT bits,
    double *AID_RESTRICT with, double *AID_RESTRICT without
) {
    for (ptrdiff_t at = 0; at < AID_BATCH; at++) {
        int32_t others = batch->others[row][at], is_first = others == 0;
        bits[at] += sign * is_first * batch->weights[row][at];
        with[at] *= others + 1;
        without[at] *= others + is_first;
    }
}

AID_INLINE void aid_code_row(
    const aid_Exchanges *batch, ptrdiff_t row, double concentration, double *AID_RESTRICT product
) {
    for (ptrdiff_t at = 0; at < AID_BATCH; at++)
        product[at] *= concentration * batch->weights[row][at] + batch->others[row][at];
}

/* The bits that each element adds to the code of one concentration, or if that is 0 to BDM. */
AID_INLINE void aid_exchange_bits_loop(
    const aid_Exchanges *batch, double concentration, double *AID_RESTRICT bits
) {
    double above[AID_BATCH], below[AID_BATCH];
    for (ptrdiff_t at = 0; at < AID_BATCH; at++) {
        bits[at] = 0;
        above[at] = below[at] = 1;
    }
    for (ptrdiff_t row = 0; row < batch->rows; row++) {
        int leaves = row < batch->leaving;
        if (concentration > 0)
            aid_code_row(batch, row, concentration, leaves ? above : below);
        else if (leaves)
            aid_bdm_row(batch, row, -1, bits, below, above);
        else
            aid_bdm_row(batch, row, 1, bits, above, below);
        if ((row + 1) % AID_SAFE_FACTORS == 0)
            aid_rescale(bits, above, below, AID_BATCH);
    }
    for (ptrdiff_t at = 0; at < AID_BATCH; at++)
        bits[at] += aid_log2_ratio(above[at], below[at]);
}
AID_DISPATCH(
    aid_exchange_bits, (const aid_Exchanges *batch, double concentration, double *bits),
    (batch, concentration, bits)
)

#endif
