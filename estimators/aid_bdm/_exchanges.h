/* What it costs to exchange a few blocks for a few others, for a batch of elements at once.
 *
 * Each element has a column. Its first `gone` rows are the blocks that it takes away, and the
 * other rows those that it brings. The counts of the object are only read, so threads share them,
 * and every loop runs along a row, so it vectorises whatever the data.
 */
#ifndef AID_EXCHANGES_H
#define AID_EXCHANGES_H

#include "_logarithms.h"

enum { AID_BATCH = 64, AID_MOST_ROWS = 32, AID_SAFE_FACTORS = 8 };

typedef struct {
    int gone, rows;
    /* At first each block's count in the object. After `aid_allow_for_repeats`, the number of
     * other copies that there are at the moment when this one goes or comes. */
    int32_t copies[AID_MOST_ROWS][AID_BATCH];
    double weights[AID_MOST_ROWS][AID_BATCH];
} aid_Batch;

/* Count the earlier rows that have the same key: those that go, and then those that come.
 * WIDTH columns at a time stay in registers. */
#define AID_DEFINE_REPEATS(name, Key, WIDTH)                                                      \
    AID_INLINE void name##_loop(aid_Batch *batch, const Key *keys) {                              \
        ptrdiff_t gone = batch->gone, rows = batch->rows;                                         \
        for (ptrdiff_t first = 0; first < AID_BATCH; first += WIDTH)                              \
            for (ptrdiff_t row = 0; row < rows; row++) {                                          \
                const Key *own = keys + row * AID_BATCH + first, *other = keys + first;           \
                const Key *coming = other + (row < gone ? row : gone) * AID_BATCH;                \
                Key change[WIDTH] = {0};                                                          \
                for (; other != coming; other += AID_BATCH)                                       \
                    for (ptrdiff_t at = 0; at < WIDTH; at++)                                      \
                        change[at] -= other[at] == own[at];                                       \
                for (; other != own; other += AID_BATCH)                                          \
                    for (ptrdiff_t at = 0; at < WIDTH; at++)                                      \
                        change[at] += other[at] == own[at];                                       \
                for (ptrdiff_t at = 0; at < WIDTH; at++)                                          \
                    batch->copies[row][first + at] += (int8_t) change[at] - (row < gone);         \
            }                                                                                     \
    }                                                                                             \
    AID_DISPATCH(name, (aid_Batch *batch, const Key *keys), (batch, keys))
AID_DEFINE_REPEATS(aid_allow_for_short_repeats, uint16_t, 64)
AID_DEFINE_REPEATS(aid_allow_for_any_repeats, uint32_t, 32)
AID_DEFINE_REPEATS(aid_allow_for_long_repeats, uint64_t, 32)

/* Keys nearly always fit in 16 bits, of which an instruction compares twice as many. */
AID_INLINE void aid_allow_for_repeats_loop(aid_Batch *batch, const uint32_t *keys) {
    uint16_t short_keys[AID_MOST_ROWS * AID_BATCH];
    uint32_t seen = 0;
    for (ptrdiff_t at = 0; at < (ptrdiff_t) batch->rows * AID_BATCH; at++) {
        short_keys[at] = (uint16_t) keys[at];
        seen |= keys[at];
    }
    if (seen <= UINT16_MAX)
        aid_allow_for_short_repeats(batch, short_keys);
    else
        aid_allow_for_any_repeats(batch, keys);
}
AID_DISPATCH(aid_allow_for_repeats, (aid_Batch *batch, const uint32_t *keys), (batch, keys))

/* Multiplying factors spares a logarithm for each. This moves the exponents of the products into
 * `bits` before they can overflow. */
AID_INLINE void aid_rescale(
    double *AID_RESTRICT bits, double *AID_RESTRICT above, double *AID_RESTRICT below
) {
    for (ptrdiff_t at = 0; at < AID_BATCH; at++) {
        bits[at] += aid_exponent(above[at]) - aid_exponent(below[at]);
        above[at] = aid_mantissa(above[at]);
        below[at] = aid_mantissa(below[at]);
    }
}

/* In BDM a block's first copy costs its CTM, and one after n others log2((n + 1) / n). */
AID_INLINE void aid_bdm_row(
    const aid_Batch *batch, ptrdiff_t row, double sign, double *AID_RESTRICT bits,
    double *AID_RESTRICT with, double *AID_RESTRICT without
) {
    for (ptrdiff_t at = 0; at < AID_BATCH; at++) {
        int32_t others = batch->copies[row][at], is_first = others == 0;
        bits[at] += sign * is_first * batch->weights[row][at];
        with[at] *= others + 1;
        without[at] *= others + is_first;
    }
}

/* In a code, a copy after n others costs -log2(its share of the concentration + n). */
AID_INLINE void aid_code_row(
    const aid_Batch *batch, ptrdiff_t row, double concentration, double *AID_RESTRICT product
) {
    for (ptrdiff_t at = 0; at < AID_BATCH; at++)
        product[at] *= concentration * batch->weights[row][at] + batch->copies[row][at];
}

/* The bits that each element adds: to one lane of a code, or with a `concentration` of 0 to BDM. */
AID_INLINE void aid_price_loop(
    const aid_Batch *batch, double concentration, double *AID_RESTRICT bits
) {
    double above[AID_BATCH], below[AID_BATCH];
    for (ptrdiff_t at = 0; at < AID_BATCH; at++) {
        bits[at] = 0;
        above[at] = below[at] = 1;
    }
    for (ptrdiff_t row = 0; row < batch->rows; row++) {
        int goes = row < batch->gone;
        if (concentration > 0)
            aid_code_row(batch, row, concentration, goes ? above : below);
        else if (goes)
            aid_bdm_row(batch, row, -1, bits, below, above);
        else
            aid_bdm_row(batch, row, 1, bits, above, below);
        if ((row + 1) % AID_SAFE_FACTORS == 0)
            aid_rescale(bits, above, below);
    }
    for (ptrdiff_t at = 0; at < AID_BATCH; at++)
        bits[at] += aid_log2_ratio(above[at], below[at]);
}
AID_DISPATCH(
    aid_price, (const aid_Batch *batch, double concentration, double *bits),
    (batch, concentration, bits)
)

#endif
