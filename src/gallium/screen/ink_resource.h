/* SPDX-License-Identifier: MIT
 * Buffers and textures.
 */
#ifndef INK_RESOURCE_H
#define INK_RESOURCE_H

#include "compressed/ink_decoded.h"
#include "frontend/winsys_handle.h"
#include "tile/ink_copy.h"

/* Memory that others may read and write at any time. */
struct ink_import {
   struct pipe_memory_object base;
   struct pipe_reference reference;
   uint8_t *data;
   size_t size;
   void *mapping; /* NULL for the program's own */
   size_t mapped_size;
};

void ink_import_release(struct ink_import *import);

struct ink_resource {
   struct pipe_resource base;
   struct ink_image image;
   struct sw_displaytarget *display_target; /* owns the image's memory, if there is one */
   struct ink_import *import;               /* likewise */
   atomic_int scene_references;             /* the part of its count that scenes hold */
   _Atomic(struct ink_decoded *) decoded;   /* a list, which only grows */

   /* Who may know the address of its memory. */
   const void *_Atomic first_user;
   atomic_bool is_shared;
   atomic_int maps;
};

static inline struct ink_resource *
ink_resource(struct pipe_resource *resource)
{
   return (struct ink_resource *)resource;
}

struct ink_view {
   struct pipe_sampler_view base;
   struct ink_decoded *decoded; /* NULL, or what is sampled in place of the texture's blocks */
};

static inline const struct ink_view *
ink_view(const struct pipe_sampler_view *view)
{
   return (const struct ink_view *)view;
}

/* The copy of a compressed texture for views of a format, which lasts as long as the texture. NULL
 * when memory runs out.
 */
struct ink_decoded *ink_resource_decoded(struct ink_resource *texture, enum pipe_format format);

/* After any write to a texture. */
void ink_resource_written(struct ink_resource *texture, unsigned level, const struct pipe_box *box);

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

/* It is laid out, and has no memory yet. NULL when memory runs out. */
struct ink_resource *ink_new_resource(struct pipe_screen *screen,
                                      const struct pipe_resource *description);

/* For a handle of the window system's own, or NULL. */
struct pipe_resource *ink_create_resource(struct pipe_screen *screen,
                                          const struct pipe_resource *description,
                                          struct winsys_handle *handle);

void ink_init_resource_functions(struct pipe_screen *screen);
void ink_init_import_functions(struct pipe_screen *screen);

#endif
