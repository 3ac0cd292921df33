/* Counting in columns of bits, packed 64 rows to a word.
 *
 * A context is a set of rows, held as a mask. How many of its rows have a 1 in some column is the
 * number of ones in (mask & column), which costs one instruction for each 64 rows.
 */
#ifndef AID_COUNTING_H
#define AID_COUNTING_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define AID_ALWAYS_INLINE static inline __attribute__((always_inline))
#define aid_ones(word) __builtin_popcountll(word)
#else
#define AID_ALWAYS_INLINE static inline
static inline int aid_ones(uint64_t word) {
    word -= (word >> 1) & 0x5555555555555555ULL;
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL);
    return (int) ((((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56);
}
#endif

/* The first x86-64 processors lack the instruction that counts ones, so a compiler may not assume
 * it. This compiles NAME_loop with and without it, and defines NAME to choose when it is called. */
#if defined(__GNUC__) && defined(__x86_64__)
#define AID_WITH_POPCOUNT(name, parameters, arguments)                              \
    __attribute__((target("popcnt"), unused)) static void name##_popcnt parameters { \
        name##_loop arguments;                                                      \
    }                                                                               \
    static inline void name parameters {                                            \
        if (__builtin_cpu_supports("popcnt"))                                       \
            name##_popcnt arguments;                                                \
        else                                                                        \
            name##_loop arguments;                                                  \
    }
#else
#define AID_WITH_POPCOUNT(name, parameters, arguments) \
    static inline void name parameters { name##_loop arguments; }
#endif

/* counts[c * mask_count + m] = the rows of mask m in which column c is 1. */
AID_ALWAYS_INLINE void aid_count_ones_loop(const uint64_t *columns, ptrdiff_t column_count,
                                           const uint64_t *masks, ptrdiff_t mask_count,
                                           ptrdiff_t words, int32_t *counts) {
    for (ptrdiff_t c = 0; c < column_count; c++, columns += words) {
        ptrdiff_t m = 0;
        /* Masks come in pairs, one for each outcome, and a pair shares the loads of the column. */
        for (; m + 1 < mask_count; m += 2) {
            const uint64_t *first = masks + m * words, *second = first + words;
            int64_t in_first = 0, in_second = 0;
            for (ptrdiff_t w = 0; w < words; w++) {
                in_first += aid_ones(columns[w] & first[w]);
                in_second += aid_ones(columns[w] & second[w]);
            }
            *counts++ = (int32_t) in_first;
            *counts++ = (int32_t) in_second;
        }
        if (m < mask_count) {
            int64_t in_last = 0;
            for (ptrdiff_t w = 0; w < words; w++)
                in_last += aid_ones(columns[w] & masks[m * words + w]);
            *counts++ = (int32_t) in_last;
        }
    }
}
AID_WITH_POPCOUNT(aid_count_ones,
                  (const uint64_t *columns, ptrdiff_t column_count, const uint64_t *masks,
                   ptrdiff_t mask_count, ptrdiff_t words, int32_t *counts),
                  (columns, column_count, masks, mask_count, words, counts))

#endif
