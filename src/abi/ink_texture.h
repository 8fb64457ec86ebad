/* SPDX-License-Identifier: MIT
 * A texture unit, which is a view and a sampler: the part that chooses code, and the part that the
 * code reads.
 */
#ifndef INK_TEXTURE_H
#define INK_TEXTURE_H

#include "pipe/p_state.h"

/* So many of the widest texels still have offsets of 31 bits. */
#define INK_MAX_BUFFER_TEXELS (1 << 27)

/* State that cannot change a lookup's result has one value, so that it makes no new variant. */
struct ink_texture_key {
   uint16_t format; /* of the texels, after any decoding; PIPE_FORMAT_NONE without a view */
   uint8_t target;
   uint8_t samples; /* at least 1 */
   uint8_t swizzle[4];
   uint8_t wrap[3];
   uint8_t anisotropy;         /* the most probes, or 0 */
   uint32_t powers_of_two : 3; /* a bit for each axis that repeats and has such a size */
   uint32_t has_levels : 1;    /* more than one */
   uint32_t is_compressed : 1;
   uint32_t is_large : 1; /* offsets into it need 64 bits */
   uint32_t min_filter : 1;
   uint32_t mag_filter : 1;
   uint32_t mip_filter : 2;
   uint32_t reduction : 2;
   uint32_t compares : 1;
   uint32_t compare_func : 3;
   uint32_t seamless : 1;
   uint32_t unnormalized : 1;
};

static inline bool
ink_is_cube(enum pipe_texture_target target)
{
   return target == PIPE_TEXTURE_CUBE || target == PIPE_TEXTURE_CUBE_ARRAY;
}

/* The axes that are filtered: a cube's face has two. */
static inline unsigned
ink_target_axes(enum pipe_texture_target target)
{
   if (target == PIPE_BUFFER || target == PIPE_TEXTURE_1D || target == PIPE_TEXTURE_1D_ARRAY)
      return 1;
   return target == PIPE_TEXTURE_3D ? 3 : 2;
}

/* Whether the level of detail can change what this unit returns. */
static inline bool
ink_unit_needs_lod(const struct ink_texture_key *unit)
{
   return unit->mip_filter != PIPE_TEX_MIPFILTER_NONE || unit->min_filter != unit->mag_filter ||
          unit->anisotropy;
}

/* A compressed texture is sampled from a plain copy, which is filled as it is read.
 *
 * The texel at an offset into the copy is ready if the offset is at least `ready_from`, or if the
 * byte ready[offset >> INK_READY_SHIFT] is 1. It can then be loaded, and so can the others of a
 * linear filter that starts at it. Any texel at all can be had from `read`, which stores word w of
 * the i-th at words[w * count + i].
 */
#define INK_READY_SHIFT 6

struct ink_decoder {
   const uint8_t *ready;
   uint64_t ready_from;
   uint32_t (*read)(void *copy, const uint64_t *offsets, uint32_t count, uint32_t *words);
   void *copy;
};

/* The low and the high word of a number of bytes, for each level. */
struct ink_level_table {
   uint32_t low[PIPE_MAX_TEXTURE_LEVELS], high[PIPE_MAX_TEXTURE_LEVELS];
};

/* Level 0 and layer 0 are the view's first. */
struct ink_texture {
   const uint8_t *base;
   uint32_t size[3]; /* of level 0; the last counts an array's layers and a cube's faces */
   uint32_t last_level;
   float min_lod, max_lod, lod_bias;
   union pipe_color_union border;     /* within the format's range */
   const struct ink_decoder *decoder; /* of a compressed texture */
   uint32_t row_strides[PIPE_MAX_TEXTURE_LEVELS];
   struct ink_level_table layer_strides, offsets;
};

#endif
