/* SPDX-License-Identifier: MIT
 * Buffers and textures.
 */
#ifndef INK_RESOURCE_H
#define INK_RESOURCE_H

#include "tile/ink_image.h"

struct ink_resource {
   struct pipe_resource base;
   struct ink_image image;
   struct sw_displaytarget *display_target; /* owns the image's memory, if there is one */
   atomic_int scene_references;             /* the part of its count that scenes hold */
};

static inline struct ink_resource *
ink_resource(struct pipe_resource *resource)
{
   return (struct ink_resource *)resource;
}

/* Coordinates are in pixels, on a block's corner. */
uint8_t *ink_texel_address(const struct ink_resource *resource, unsigned level, unsigned x,
                           unsigned y, unsigned layer);

#endif
