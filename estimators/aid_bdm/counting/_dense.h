/* From an array of integers of any width to the codes of its blocks, in one pass.
 *
 * Four rows are first stacked into a *strip*, which has a byte for each column and in it a bit for
 * each row. A square's code is then four neighbouring bytes of the strip, packed into 16 bits.
 *
 * The functions also OR every cell that they read into `seen`. So an array need not be checked
 * first: if `seen` ends up above 1 it was not binary, and the result, though harmless, is void.
 */
#ifndef AID_DENSE_H
#define AID_DENSE_H

#include "aid_bdm/_simd.h"

enum { AID_STRIP = 512, AID_CACHE_LINE = 64 };

typedef struct {
    const char *data;
    ptrdiff_t row_bytes;
    int cell_bytes; /* 1, 2, 4 or 8 */
    uint64_t seen;
} aid_Cells;

/* A byte per column, whose bit i comes from rows[i]. */
#define AID_DEFINE_STACK(name, Cell)                                                           \
    AID_INLINE uint64_t name(const char *const *rows, int width, uint8_t *AID_RESTRICT strip) { \
        const Cell *a = (const Cell *) rows[0], *b = (const Cell *) rows[1];                   \
        const Cell *c = (const Cell *) rows[2], *d = (const Cell *) rows[3];                   \
        Cell seen = 0;                                                                         \
        for (ptrdiff_t at = 0; at < width; at++) {                                             \
            seen |= a[at] | b[at] | c[at] | d[at];                                             \
            strip[at] = (uint8_t) (Cell) (a[at] | b[at] << 1 | c[at] << 2 | d[at] << 3);       \
        }                                                                                      \
        return seen;                                                                           \
    }
AID_DEFINE_STACK(aid_stack_8, uint8_t)
AID_DEFINE_STACK(aid_stack_16, uint16_t)
AID_DEFINE_STACK(aid_stack_32, uint32_t)
AID_DEFINE_STACK(aid_stack_64, uint64_t)

/* Stack `side` rows. The last of them stands in for the missing ones, which a mask must hide. */
AID_INLINE void aid_stack_loop(
    aid_Cells *cells, int64_t top, int64_t left, int side, int width, uint8_t *strip
) {
    const char *rows[4];
    for (int row = 0; row < 4; row++)
        rows[row] = cells->data + (top + (row < side ? row : side - 1)) * cells->row_bytes
                    + left * cells->cell_bytes;
    switch (cells->cell_bytes) {
    case 1: cells->seen |= aid_stack_8(rows, width, strip); break;
    case 2: cells->seen |= aid_stack_16(rows, width, strip); break;
    case 4: cells->seen |= aid_stack_32(rows, width, strip); break;
    default: cells->seen |= aid_stack_64(rows, width, strip);
    }
}
AID_DISPATCH(
    aid_stack, (aid_Cells *cells, int64_t top, int64_t left, int side, int width, uint8_t *strip),
    (cells, top, left, side, width, strip)
)

/* The cells of a square of this side, in four columns of a byte each. */
AID_INLINE uint32_t aid_square_mask(int side) {
    return (0x01010101u >> (32 - 8 * side)) * ((1u << side) - 1);
}

/* Four columns of a byte each, packed into four bits each. */
AID_INLINE uint32_t aid_code_of(uint32_t columns, uint32_t mask) {
    columns &= mask;
    columns = (columns | columns >> 4) & 0x00FF00FF;
    return (columns | columns >> 8) & 0xFFFF;
}

/* One more than the greatest code of a square of this side. */
AID_INLINE ptrdiff_t aid_square_codes(int side) {
    return (ptrdiff_t) aid_code_of(0xFFFFFFFF, aid_square_mask(side)) + 1;
}

AID_INLINE void aid_encode(
    const uint8_t *strip, int count, ptrdiff_t shift, uint32_t mask, uint32_t *AID_RESTRICT codes
) {
    for (ptrdiff_t at = 0; at < count; at++) {
        uint32_t columns;
        memcpy(&columns, strip + at * shift, 4);
        codes[at] = aid_code_of(columns, mask);
    }
}

AID_INLINE void aid_encode_sliding(
    const uint8_t *strip, int count, uint32_t mask, uint32_t *AID_RESTRICT codes
) {
    uint16_t code_mask = (uint16_t) aid_code_of(mask, mask);
    for (ptrdiff_t at = 0; at < count; at++) {
        int columns = strip[at] | strip[at + 1] << 4 | strip[at + 2] << 8 | strip[at + 3] << 12;
        codes[at] = code_mask & (uint16_t) columns;
    }
}

/* The usual case in one step: tiles of side 4, from four cells of a byte each at a time. */
AID_INLINE uint32_t aid_encode_tiles(
    const char *corner, ptrdiff_t row_bytes, int count, uint32_t *AID_RESTRICT codes
) {
    uint32_t seen = 0;
    for (ptrdiff_t at = 0; at < count; at++) {
        uint32_t columns = 0, row_cells;
        for (ptrdiff_t row = 0; row < 4; row++) {
            memcpy(&row_cells, corner + row * row_bytes + 4 * at, 4);
            seen |= row_cells;
            columns |= row_cells << row;
        }
        codes[at] = aid_code_of(columns, 0xFFFFFFFF);
    }
    return seen;
}

/* The OR of a word's bytes. */
AID_INLINE uint64_t aid_any_byte(uint64_t word) {
    for (int half = 32; half >= 8; half /= 2)
        word |= word >> half;
    return word & 0xFF;
}

/* The codes of `count` squares in a row, the last of which starts within AID_STRIP cells. */
AID_INLINE void aid_row_codes_loop(
    aid_Cells *cells, int64_t top, int64_t left, int side, int64_t shift, int count, uint32_t *codes
) {
    uint8_t strip[AID_STRIP + 8];
    int width = (int) ((count - 1) * shift + side);
    if (side == 4 && shift == 4 && cells->cell_bytes == 1) {
        const char *corner = cells->data + top * cells->row_bytes + left;
        cells->seen |= aid_any_byte(aid_encode_tiles(corner, cells->row_bytes, count, codes));
        return;
    }
    aid_stack(cells, top, left, side, width, strip);
    memset(strip + width, 0, 4);
    /* Told the usual shifts, the compiler makes several codes per instruction. */
    if (shift == 4)
        aid_encode(strip, count, 4, aid_square_mask(side), codes);
    else if (shift == 1)
        aid_encode_sliding(strip, count, aid_square_mask(side), codes);
    else
        aid_encode(strip, count, shift, aid_square_mask(side), codes);
}
AID_DISPATCH(
    aid_row_codes,
    (aid_Cells *cells, int64_t top, int64_t left, int side, int64_t shift, int count,
     uint32_t *codes),
    (cells, top, left, side, shift, count, codes)
)

/* The low byte of each count is kept apart, since those bytes fit in the nearest caches. */
AID_INLINE void aid_count_code(uint32_t code, uint8_t *low_bytes, uint32_t *counts) {
    if (aid_rarely(++low_bytes[code] == 0))
        counts[code] += 256;
}

/* Count codes, and for every four of them fetch `bytes` more from `ahead` on. Counting waits on
 * the cache and reading waits on memory, so together they take little longer than either. */
AID_INLINE const char *aid_count_codes(
    const uint32_t *codes, int count, uint8_t *low_bytes, uint32_t *counts, const char *ahead,
    int bytes
) {
    ptrdiff_t at = 0;
    for (; at + 4 <= count; at += 4, ahead += bytes) {
        if (bytes)
            aid_prefetch_far(ahead);
        for (ptrdiff_t next = 0; next < 4; next++)
            aid_count_code(codes[at + next], low_bytes, counts);
    }
    for (; at < count; at++)
        aid_count_code(codes[at], low_bytes, counts);
    return ahead;
}

/* Count `down` by `across` squares, `step` rows and `shift` columns apart, from the top left on.
 * `low_bytes` is scratch memory: a zero for each code. */
static inline void aid_count_squares(
    aid_Cells *cells, int side, int64_t down, int64_t step, int64_t across, int64_t shift,
    uint8_t *AID_RESTRICT low_bytes, uint32_t *AID_RESTRICT counts
) {
    uint32_t codes[AID_STRIP];
    int64_t per_strip = shift < AID_STRIP ? AID_STRIP / shift : 1;
    /* Then four squares take a cache line, and the next row of squares follows in memory. */
    int is_compact = shift == 4 && cells->cell_bytes == 1 && cells->row_bytes >= 4 * across;
    for (int64_t row = 0; row < down && cells->seen <= 1; row++) {
        int fetches = is_compact && row + 1 < down;
        const char *ahead = cells->data + (row + fetches) * step * cells->row_bytes;
        for (int64_t done = 0; done < across; done += per_strip) {
            int count = (int) (across - done < per_strip ? across - done : per_strip);
            aid_row_codes(cells, row * step, done * shift, side, shift, count, codes);
            if (fetches)
                ahead = aid_count_codes(codes, count, low_bytes, counts, ahead, AID_CACHE_LINE);
            else
                aid_count_codes(codes, count, low_bytes, counts, ahead, 0);
        }
    }
    for (ptrdiff_t code = 0; code < aid_square_codes(side); code++)
        counts[code] += low_bytes[code];
}

/* Pack cells of a byte each into `size` bytes, at 1, 2 or 4 bits each. Returns their OR.
 * Shifting a word right by 8 - bits lays each byte's cell beside that of the byte before it. Twice
 * that shift then closes up the pairs, and four times it the fours. */
AID_INLINE uint64_t aid_pack_bytes(
    const uint8_t *cells, int bits, int size, uint8_t *AID_RESTRICT packed
) {
    uint64_t seen = 0;
    for (ptrdiff_t at = 0; bits == 1 && at < size; at++) {
        uint64_t word;
        memcpy(&word, cells + 8 * at, 8);
        seen |= word;
        word |= word >> 7;
        word |= word >> 14;
        packed[at] = (uint8_t) (word | word >> 28);
    }
    for (ptrdiff_t at = 0; bits == 2 && at < size; at++) {
        uint32_t word;
        memcpy(&word, cells + 4 * at, 4);
        seen |= word;
        word |= word >> 6;
        packed[at] = (uint8_t) (word | word >> 12);
    }
    for (ptrdiff_t at = 0; bits == 4 && at < size; at++) {
        seen |= cells[2 * at] | cells[2 * at + 1];
        packed[at] = (uint8_t) (cells[2 * at] | cells[2 * at + 1] << 4);
    }
    return aid_any_byte(seen);
}

/* Pack the first `length` cells of a string, from the low bits up. Wider cells must be binary. */
AID_INLINE void aid_pack_string_loop(aid_Cells *cells, int64_t length, int bits, uint8_t *packed) {
    uint8_t strip[AID_STRIP + 8];
    for (int64_t done = 0; done < length; done += AID_STRIP) {
        int width = (int) (length - done < AID_STRIP ? length - done : AID_STRIP);
        const uint8_t *narrow = strip;
        if (cells->cell_bytes > 1) {
            aid_stack(cells, 0, done, 1, width, strip);
            for (ptrdiff_t at = 0; at < width; at++)
                strip[at] &= 1;
        } else if (width < AID_STRIP) {
            memcpy(strip, cells->data + done, width);
        } else {
            narrow = (const uint8_t *) cells->data + done;
        }
        memset(strip + width, 0, 8);
        int size = (width * bits + 7) / 8;
        cells->seen |= aid_pack_bytes(narrow, bits, size, packed + done * bits / 8);
    }
}
AID_DISPATCH(
    aid_pack_string, (aid_Cells *cells, int64_t length, int bits, uint8_t *packed),
    (cells, length, bits, packed)
)

#endif
