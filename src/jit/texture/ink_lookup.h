/* SPDX-License-Identifier: MIT
 * One texture lookup, as our own sampler sees it.
 *
 * A lookup is a weighted mean of probes (ink_filter.c). A probe filters one level at one place
 * (ink_probe.c), from the texels that a span along each axis selects (ink_wrap.c).
 *
 * A lane's result depends on that lane's operands alone. Code may skip work that no lane needs, or
 * take a shortcut that all lanes allow, only where the long way gives the same bits. Whatever an
 * operand holds, every address lies inside the texture.
 */
#ifndef INK_LOOKUP_H
#define INK_LOOKUP_H

#include "abi/ink_key.h"
#include "jit/ir/ink_builder.h"

/* What decides the code, beside which operands there are. It is hashed as bytes. */
struct ink_lookup_key {
   struct lp_sampler_static_state unit;
   uint32_t fetches : 1;    /* texelFetch: coordinates, layer and level are integers */
   uint32_t has_quads : 1;  /* which says how the lanes probably lie on the screen */
   uint32_t shortcuts : 1;  /* neighbouring texels may be loaded together */
   uint32_t only_plans : 1; /* it is the first half; see ink_plan.h */
};

#define INK_LOOKUP_OPERANDS 21

/* An operand that the lookup lacks, or that cannot change its result, is NULL. */
struct ink_lookup {
   struct ink_lookup_key key;
   union {
      struct {
         ink_value texture, sampler; /* point to an lp_jit_texture and an lp_jit_sampler */
         ink_value coords[3], layer, reference, offsets[3], sample;
         ink_value gradients[2][3]; /* of the coordinates, along x and along y */
         ink_value lod, bias;
         ink_value plan; /* an address */
         ink_value live; /* negative in the lanes whose results count */
      };
      ink_value operands[INK_LOOKUP_OPERANDS];
   };
};

static_assert(offsetof(struct ink_lookup, live) ==
                 offsetof(struct ink_lookup, operands[INK_LOOKUP_OPERANDS - 1]),
              "every operand is in the array");

static inline enum pipe_format
ink_lookup_format(const struct ink_lookup *lookup)
{
   return lookup->key.unit.texture_state.format;
}

static inline unsigned
ink_texel_bytes(const struct ink_lookup *lookup)
{
   return util_format_get_blocksize(ink_lookup_format(lookup));
}

static inline bool
ink_is_cube(enum pipe_texture_target target)
{
   return target == PIPE_TEXTURE_CUBE || target == PIPE_TEXTURE_CUBE_ARRAY;
}

/* The axes that are filtered: a cube's face has two. */
static inline unsigned
ink_lookup_axes(const struct ink_lookup *lookup)
{
   return texture_dims(lookup->key.unit.texture_state.target);
}

static inline enum pipe_tex_wrap
ink_lookup_wrap(const struct ink_lookup *lookup, unsigned axis)
{
   const struct lp_static_sampler_state *sampler = &lookup->key.unit.sampler_state;
   return axis == 0 ? sampler->wrap_s : axis == 1 ? sampler->wrap_t : sampler->wrap_r;
}

static inline bool
ink_is_seamless(const struct ink_lookup *lookup)
{
   return ink_is_cube(lookup->key.unit.texture_state.target) &&
          lookup->key.unit.sampler_state.seamless_cube_map;
}

/* Whether any lane may get the linear filter. A probe sees only one filter, as both. */
static inline bool
ink_interpolates(const struct ink_lookup *lookup)
{
   const struct lp_static_sampler_state *sampler = &lookup->key.unit.sampler_state;
   return sampler->min_img_filter == PIPE_TEX_FILTER_LINEAR ||
          sampler->mag_img_filter == PIPE_TEX_FILTER_LINEAR;
}

static inline bool
ink_has_mipmaps(const struct ink_lookup *lookup)
{
   return lookup->key.unit.sampler_state.min_mip_filter != PIPE_TEX_MIPFILTER_NONE &&
          !lookup->key.unit.texture_state.level_zero_only;
}

#endif
