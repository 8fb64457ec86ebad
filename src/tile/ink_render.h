/* SPDX-License-Identifier: MIT
 * Draws a scene in the background.
 */
#ifndef INK_RENDER_H
#define INK_RENDER_H

#include "tile/ink_scene.h"

/* Starts drawing, and returns the pool's ticket. It first waits for other users of the attachments.
 */
uint64_t ink_render_scene(struct ink_scene *scene, struct ink_pool *pool);

#endif
