/* SPDX-License-Identifier: MIT
 * Finds opaque triangles that cover a whole tile, so that what lies beneath need not be drawn.
 */
#ifndef INK_COVER_H
#define INK_COVER_H

#include "tile/ink_scene.h"

/* The latest record from which on the run covers the tile, or -1. The tile is in GL's coordinates.
 */
int ink_find_cover(const struct ink_run *run, const struct ink_scissor *tile, unsigned samples);

#endif
