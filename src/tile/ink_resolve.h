/* SPDX-License-Identifier: MIT
 * Averages the samples of four-byte colours.
 */
#ifndef INK_RESOLVE_H
#define INK_RESOLVE_H

#include <stddef.h>

#include "runtime/ink_pool.h"

struct ink_resolve {
   const uint8_t *source;
   uint8_t *destination;
   ptrdiff_t source_stride, destination_stride;
   unsigned width, height, samples;
};

void ink_resolve_bytes(struct ink_pool *pool, struct ink_resolve resolve);

#endif
