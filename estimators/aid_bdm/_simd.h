/* Vector code chosen at run time.
 *
 * A loop is written once, in portable C, as NAME_loop. AID_DISPATCH has it compiled for the
 * platform's baseline (SSE2 or NEON) and, with GCC or Clang on x86-64, again for AVX2. Both do the
 * same arithmetic in the same order, so they give the same bits.
 *
 * Indices are ptrdiff_t: Python builds with -fwrapv, under which an int index hinders the compiler.
 */
#ifndef AID_SIMD_H
#define AID_SIMD_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "aidcore's kernels need a little-endian processor"
#endif

#if defined(__GNUC__)
#define AID_INLINE static inline __attribute__((always_inline))
#define aid_rarely(condition) __builtin_expect(condition, 0)
#define aid_prefetch(address) __builtin_prefetch(address)
#define aid_prefetch_far(address) __builtin_prefetch(address, 0, 2)
#else
#define AID_INLINE static inline
#define aid_rarely(condition) (condition)
#define aid_prefetch(address) ((void) 0)
#define aid_prefetch_far(address) ((void) 0)
#endif

/* C99's `restrict`, in the spelling that MSVC knows too. */
#define AID_RESTRICT __restrict

#if defined(__GNUC__) && defined(__x86_64__)

static int aid_uses_avx2 = 0;

/* Each module calls this when it is imported. Returns whether it runs AVX2. */
static inline int aid_choose_vectors(void) {
    const char *portable = getenv("AIDCORE_PORTABLE");
    int is_asked_for = portable != NULL && *portable != '\0' && strcmp(portable, "0") != 0;
    aid_uses_avx2 = !is_asked_for && __builtin_cpu_supports("avx2");
    return aid_uses_avx2;
}

#define AID_DISPATCH(name, parameters, arguments)                                \
    __attribute__((target("avx2"))) static inline void name##_avx2 parameters {  \
        name##_loop arguments;                                                   \
    }                                                                            \
    __attribute__((noinline, unused)) static void name parameters {              \
        if (aid_uses_avx2)                                                       \
            name##_avx2 arguments;                                               \
        else                                                                     \
            name##_loop arguments;                                               \
    }

#else

static inline int aid_choose_vectors(void) { return 0; }

#define AID_DISPATCH(name, parameters, arguments) \
    static inline void name parameters { name##_loop arguments; }

#endif

AID_INLINE uint64_t aid_word_of(double number) {
    uint64_t word;
    memcpy(&word, &number, sizeof word);
    return word;
}

AID_INLINE double aid_number_of(uint64_t word) {
    double number;
    memcpy(&number, &word, sizeof number);
    return number;
}

/* `margin < 0 ? negative : other`, without the branch that would keep a loop scalar. */
AID_INLINE double aid_if_negative(double margin, double negative, double other) {
    uint64_t keeps_other = (aid_word_of(margin) >> 63) - 1;
    uint64_t word = (aid_word_of(negative) & ~keeps_other) | (aid_word_of(other) & keeps_other);
    return aid_number_of(word);
}

#endif
