/* Entering a whole histogram, which has a count for every possible block, in a ledger. */
#ifndef AID_HISTOGRAMS_H
#define AID_HISTOGRAMS_H

#include "_ledger.h"

/* The bits of every short rising product, in grains. Blocks of one weight are of one kind. */
typedef struct {
    const uint16_t *kind_of_slot;
    const int64_t *grains; /* by count from 0 to AID_SHORT, then by kind, then by lane */
    ptrdiff_t kinds;
} aid_Memo;

AID_INLINE void aid_enter_small_counts(
    aid_Ledger *ledger, const uint32_t *counts, const double *costs, int size
) {
    double terms[AID_CHUNK];
    const double *logs = ledger->small_logs;
    for (ptrdiff_t at = 0; at < size; at++) {
        double term = costs[at] + logs[counts[at]];
        terms[at] = aid_if_negative(term, 0, term);
    }
    aid_accumulate_all(ledger->lanes, terms, size, 0, 1);
}

AID_INLINE void aid_add_grains(aid_Sum *sum, int64_t grains) {
    const int64_t one = (int64_t) 1 << AID_GRAIN_BITS;
    aid_add_fixed(sum, grains / one, grains % one * (1 << (AID_FRACTION_BITS - AID_GRAIN_BITS)));
}

/* Enter the blocks whose count is at most AID_SHORT, and pass over the others. */
AID_INLINE void aid_enter_remembered(
    aid_Ledger *ledger, const aid_Memo *memo, const uint16_t *kinds, const uint32_t *counts,
    int size
) {
    int64_t grains[AID_LANES] = {0};
    int64_t divisor = (int64_t) ldexp(aid_divisor_bits(ledger->blocks), AID_GRAIN_BITS);
    uint32_t places[AID_CHUNK], copies = 0, kind_count = (uint32_t) memo->kinds;
    for (ptrdiff_t at = 0; at < size; at++) {
        uint32_t count = counts[at] <= AID_SHORT ? counts[at] : 0;
        places[at] = (count * kind_count + kinds[at]) * AID_LANES;
        copies += count;
    }
    for (ptrdiff_t at = 0; at < size; at++)
        for (int lane = 0; lane < AID_LANES; lane++)
            grains[lane] += (memo->grains + places[at])[lane];
    for (int lane = 0; lane < AID_LANES; lane++)
        aid_add_grains(&ledger->lanes[lane], grains[lane] + copies * divisor);
}

/* Put the blocks whose count exceeds `least` in the chunk, and enter it whenever it is full. */
AID_INLINE void aid_queue_above(
    aid_Ledger *ledger, aid_Chunk *chunk, const uint32_t *counts, const double *weights, int size,
    uint32_t least
) {
    int queued = chunk->size;
    for (ptrdiff_t at = 0; at < size; at++) {
        chunk->weights[queued] = weights[at];
        chunk->counts[queued] = counts[at];
        queued += counts[at] > least;
        if (queued == AID_CHUNK) {
            chunk->size = queued;
            aid_enter(ledger, chunk, 1);
            queued = 0;
        }
    }
    chunk->size = queued;
}

/* Enter the slots from `first` up to `stop`. Only a code may have a `memo`. */
AID_INLINE void aid_enter_histogram_loop(
    aid_Ledger *ledger, const uint32_t *counts, const double *weights, const aid_Memo *memo,
    ptrdiff_t first, ptrdiff_t stop
) {
    aid_Chunk chunk;
    chunk.size = 0;
    for (; first < stop; first += AID_CHUNK) {
        int size = stop - first < AID_CHUNK ? (int) (stop - first) : AID_CHUNK;
        uint32_t most = 0, entered_up_to = 0;
        for (ptrdiff_t at = 0; at < size; at++)
            most = counts[first + at] > most ? counts[first + at] : most;
        if (most == 0)
            continue;
        if (ledger->formula == AID_BDM && most < AID_SMALL_COUNTS) {
            aid_enter_small_counts(ledger, counts + first, weights + first, size);
            continue;
        }
        if (memo != NULL) {
            aid_enter_remembered(ledger, memo, memo->kind_of_slot + first, counts + first, size);
            entered_up_to = AID_SHORT;
        }
        if (most > entered_up_to)
            aid_queue_above(ledger, &chunk, counts + first, weights + first, size, entered_up_to);
    }
    aid_enter(ledger, &chunk, 1);
}
AID_DISPATCH(
    aid_enter_histogram,
    (aid_Ledger *ledger, const uint32_t *counts, const double *weights, const aid_Memo *memo,
     ptrdiff_t first, ptrdiff_t stop),
    (ledger, counts, weights, memo, first, stop)
)

#endif
