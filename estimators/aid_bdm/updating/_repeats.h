/* Allowing for a block that occurs more than once among those that one element exchanges.
 *
 * `others` starts as each block's count in the object. What scoring needs is the number of other
 * copies at the moment when this one leaves or joins. That is the count, less the equal keys that
 * have left in earlier rows, plus those that have joined, less itself if it leaves.
 */
#ifndef AID_REPEATS_H
#define AID_REPEATS_H

#include "aid_bdm/scoring/_changes.h"

/* Half of the columns at a time stay in registers. */
enum { AID_HALF = AID_BATCH / 2 };

#define AID_DEFINE_REPEATS(name, Key)                                                             \
    AID_INLINE void name##_loop(aid_Exchanges *batch, const Key *keys) {                          \
        ptrdiff_t leaving = batch->leaving, rows = batch->rows;                                   \
        for (ptrdiff_t first = 0; first < AID_BATCH; first += AID_HALF)                           \
            for (ptrdiff_t row = 0; row < rows; row++) {                                          \
                const Key *own = keys + row * AID_BATCH + first, *other = keys + first;           \
                const Key *joining = other + (row < leaving ? row : leaving) * AID_BATCH;         \
                Key change[AID_HALF] = {0};                                                       \
                for (; other != joining; other += AID_BATCH)                                      \
                    for (ptrdiff_t at = 0; at < AID_HALF; at++)                                   \
                        change[at] -= other[at] == own[at];                                       \
                for (; other != own; other += AID_BATCH)                                          \
                    for (ptrdiff_t at = 0; at < AID_HALF; at++)                                   \
                        change[at] += other[at] == own[at];                                       \
                for (ptrdiff_t at = 0; at < AID_HALF; at++)                                       \
                    batch->others[row][first + at] += (int8_t) change[at] - (row < leaving);      \
            }                                                                                     \
    }                                                                                             \
    AID_DISPATCH(name, (aid_Exchanges *batch, const Key *keys), (batch, keys))
AID_DEFINE_REPEATS(aid_repeats_32, uint32_t)
AID_DEFINE_REPEATS(aid_repeats_64, uint64_t)

#endif
