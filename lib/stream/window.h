/*
 * A window on one link of a chain: the part of its bytes that is in memory. An ordinary piece under
 * a code that suits it badly can be 32 MiB long, so bytes that have been decoded are added to the
 * CRC and dropped. Every `at` here counts from the start of the window, while messages give offsets
 * in the whole input.
 */
#ifndef STREAM_WINDOW_H
#define STREAM_WINDOW_H

#include "stream/piece.h"

#define CUT_SHORT "the stream is cut short"

/* The longest numeric piece is of version 1, whose planes may take four bytes for a plain one. */
enum { WINDOW_MAX_SIZE = 4 * NUMERIC_MAX_SIZE + 64 * 1024 };

struct window {
    struct source *source;
    const struct chain_position *position; /* of the link */
    struct error *error;

    uint8_t *bytes; /* LANE_INPUT_MARGIN zeros follow them */
    size_t size;
    size_t dropped;    /* how many of the link's bytes lie before the window */
    uint32_t crc;      /* of the chain up to the window */
    bool has_ended;    /* the input has nothing after the window */
    bool is_cut_short; /* the failure was only that the input ended */
};

/* An empty window. `memory` needs room for all that will be loaded at once, and the margin. */
struct window window_at(struct source *source, const struct chain_position *position,
                        uint8_t *memory, struct error *error);

/* Reads until the window holds `least` bytes or the input ends, and takes up to `most` in all. */
bool window_load(struct window *window, size_t least, size_t most);

/* Moves the window on by that many of its bytes. */
void window_drop(struct window *window, size_t count);

/* Moves the window to that byte of the link, without reading. The CRC is useless afterwards. */
void window_jump(struct window *window, size_t offset);

/* Loads the trailer that must follow a piece which ends at `at`, and checks all but its CRC. */
bool window_check_trailer(struct window *window, size_t at);

/* Checks the CRC in the trailer at `at`. */
bool window_check_crc(const struct window *window, size_t at);

/* Each reports damage, and returns false. */
bool window_fail(const struct window *window, size_t at, const char *format, ...) PRINTF_LIKE(3, 4);
bool window_fail_cut_short(struct window *window, const char *expected);

#endif
