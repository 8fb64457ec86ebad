/* SPDX-License-Identifier: MIT
 * The INKPIPE_* environment variables. The command and the tests read them too.
 */
#ifndef INK_OPTIONS_H
#define INK_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

#define INK_MAX_THREADS 256

enum ink_debug_flag {
   INK_DEBUG_TIER1 = 1 << 0,
   INK_DEBUG_NIR = 1 << 1,
   INK_DEBUG_IR = 1 << 2,
   INK_DEBUG_ASM = 1 << 3,
   INK_DEBUG_PERF = 1 << 4,
   INK_DEBUG_STATS = 1 << 5,
   INK_DEBUG_FLUSH = 1 << 6,
   INK_DEBUG_NO_CACHE = 1 << 7,
   INK_DEBUG_NO_SHADE_ONCE = 1 << 8,
   INK_DEBUG_NO_PACKING = 1 << 9,
   INK_DEBUG_NO_EARLY_DEPTH = 1 << 10,
   INK_DEBUG_NO_BYTE_BLEND = 1 << 11,
   INK_DEBUG_NO_FAST_CLEAR = 1 << 12,
   INK_DEBUG_NO_INDEX_RANGE = 1 << 13,
   INK_DEBUG_NO_ASYNC = 1 << 14,
   INK_DEBUG_TIER2 = 1 << 15,
   INK_DEBUG_NO_DEFERRING = 1 << 16,
   INK_DEBUG_NO_COVERS = 1 << 17,
   INK_DEBUG_NO_HIZ = 1 << 18,
   INK_DEBUG_NO_PLAIN_WIREFRAME = 1 << 19,
   INK_DEBUG_NO_BIN_GROUPS = 1 << 20,
   INK_DEBUG_NO_FISSION = 1 << 21,
   INK_DEBUG_NO_NEIGHBOURS = 1 << 22,
   INK_DEBUG_NO_TEXEL_PAIRS = 1 << 23,
   INK_DEBUG_INTERPRET = 1 << 24,
   INK_DEBUG_NO_STREAMING = 1 << 25,
   INK_DEBUG_NO_FINE_TILES = 1 << 26,
   INK_DEBUG_NO_LARGE = 1 << 27,
   INK_DEBUG_NO_DIRTY_REGION = 1 << 28,
   INK_DEBUG_NO_MERGING = 1 << 29,
   INK_DEBUG_NO_RENAMING = 1 << 30,
};

/* The name in INKPIPE_DEBUG of one bit, or NULL if no flag has that bit. */
const char *ink_debug_flag_name(uint32_t flag);

struct ink_options {
   unsigned threads; /* that render, the caller among them; 0 acts as 1 */
   unsigned lanes;
   uint32_t debug;
   bool point_distance_z;
   unsigned watchdog_milliseconds; /* 0 for no limit */
};

/* Reads the environment. With `log`, each bad value gives one line in Mesa's log. */
struct ink_options ink_options_read(bool log);

#endif
