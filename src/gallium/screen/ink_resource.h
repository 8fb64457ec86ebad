/* SPDX-License-Identifier: MIT
 * Buffers and textures.
 */
#ifndef INK_RESOURCE_H
#define INK_RESOURCE_H

#include "tile/ink_copy.h"

struct ink_resource {
   struct pipe_resource base;
   struct ink_image image;
   struct sw_displaytarget *display_target; /* owns the image's memory, if there is one */
   atomic_int scene_references;             /* the part of its count that scenes hold */
   struct pipe_resource
      *decoded; /* NULL, or a plain copy of its blocks; set under the image's lock */
};

static inline struct ink_resource *
ink_resource(struct pipe_resource *resource)
{
   return (struct ink_resource *)resource;
}

/* Samplers add a signed 32-bit offset to a texture's base address, and so reach this far from it.
 */
#define INK_SAMPLER_REACH (UINT64_C(1) << 31)

/* A multisampled texture is only fetched from, which lets its base lie in its middle. */
static inline bool
ink_can_sample(const struct ink_resource *resource)
{
   return resource->image.size <= INK_SAMPLER_REACH * (resource->image.samples > 1 ? 2 : 1);
}

/* Coordinates are in pixels, on a block's corner. */
uint8_t *ink_texel_address(const struct ink_resource *resource, unsigned level, unsigned x,
                           unsigned y, unsigned layer);

static inline struct ink_rows
ink_rows_at(const struct ink_resource *resource, unsigned level, unsigned x, unsigned y,
            unsigned layer)
{
   return (struct ink_rows){ink_texel_address(resource, level, x, y, layer),
                            (ptrdiff_t)resource->image.levels[level].row_stride};
}

/* Drops one reference. */
void ink_resource_release(struct pipe_resource *resource);

void ink_init_resource_functions(struct pipe_screen *screen);

#endif
