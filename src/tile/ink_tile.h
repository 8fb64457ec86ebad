/* SPDX-License-Identifier: MIT
 * Draws one tile of a scene.
 */
#ifndef INK_TILE_H
#define INK_TILE_H

#include "tile/ink_scene.h"

/* In the worker's planes. It empties the tile's bins. */
void ink_draw_tile(struct ink_scene *scene, unsigned tile, unsigned worker);

#endif
