/* Allowing for a block that occurs more than once among those that one element exchanges.
 *
 * `others` starts as each block's count in the object. What scoring needs is the number of other
 * copies at the moment when this one leaves or joins. That is the count, less the equal keys that
 * have left in earlier rows, plus those that have joined, less itself if it leaves.
 */
#ifndef AID_REPEATS_H
#define AID_REPEATS_H

#include "aid_bdm/scoring/_changes.h"

/* WIDTH columns at a time stay in registers. */
#define AID_DEFINE_REPEATS(name, Key, WIDTH)                                                      \
    AID_INLINE void name##_loop(aid_Exchanges *batch, const Key *keys) {                          \
        ptrdiff_t leaving = batch->leaving, rows = batch->rows;                                   \
        for (ptrdiff_t first = 0; first < AID_BATCH; first += WIDTH)                              \
            for (ptrdiff_t row = 0; row < rows; row++) {                                          \
                const Key *own = keys + row * AID_BATCH + first, *other = keys + first;           \
                const Key *joining = other + (row < leaving ? row : leaving) * AID_BATCH;         \
                Key change[WIDTH] = {0};                                                          \
                for (; other != joining; other += AID_BATCH)                                      \
                    for (ptrdiff_t at = 0; at < WIDTH; at++)                                      \
                        change[at] -= other[at] == own[at];                                       \
                for (; other != own; other += AID_BATCH)                                          \
                    for (ptrdiff_t at = 0; at < WIDTH; at++)                                      \
                        change[at] += other[at] == own[at];                                       \
                for (ptrdiff_t at = 0; at < WIDTH; at++)                                          \
                    batch->others[row][first + at] += (int8_t) change[at] - (row < leaving);      \
            }                                                                                     \
    }                                                                                             \
    AID_DISPATCH(name, (aid_Exchanges *batch, const Key *keys), (batch, keys))
AID_DEFINE_REPEATS(aid_repeats_16, uint16_t, 64)
AID_DEFINE_REPEATS(aid_repeats_32, uint32_t, 32)
AID_DEFINE_REPEATS(aid_repeats_64, uint64_t, 32)

/* Keys of squares nearly always fit in 16 bits, of which an instruction compares twice as many. */
AID_INLINE void aid_square_repeats_loop(aid_Exchanges *batch, const uint32_t *keys) {
    uint16_t short_keys[AID_MOST_ROWS * AID_BATCH];
    uint32_t seen = 0;
    for (ptrdiff_t at = 0; at < (ptrdiff_t) batch->rows * AID_BATCH; at++) {
        short_keys[at] = (uint16_t) keys[at];
        seen |= keys[at];
    }
    if (seen <= UINT16_MAX)
        aid_repeats_16(batch, short_keys);
    else
        aid_repeats_32(batch, keys);
}
AID_DISPATCH(aid_square_repeats, (aid_Exchanges *batch, const uint32_t *keys), (batch, keys))

#endif
