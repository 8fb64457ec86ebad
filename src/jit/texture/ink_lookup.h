/* SPDX-License-Identifier: MIT
 * One texture lookup, as the sampler sees it.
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

#include "abi/ink_texture.h"
#include "jit/ir/ink_builder.h"
#include "util/format/u_format.h"

enum ink_lookup_kind {
   INK_LOOKUP_FILTER,
   INK_LOOKUP_FETCH, /* coordinates, layer and level are integers */
   INK_LOOKUP_GATHER,
   INK_LOOKUP_QUERY_LOD,
};

/* What decides the code, beside which operands there are. It is hashed as bytes. */
struct ink_lookup_key {
   struct ink_texture_key unit;
   uint32_t kind : 2;
   uint32_t component : 2; /* that is gathered */
   uint32_t has_quads : 1; /* which says how the lanes probably lie on the screen */
   uint32_t shortcuts : 1; /* neighbouring texels may be loaded together */
};

#define INK_LOOKUP_OPERANDS 19

/* An operand that the lookup lacks, or that cannot change its result, is NULL. */
struct ink_lookup {
   struct ink_lookup_key key;
   union {
      struct {
         ink_value texture; /* points to a struct ink_texture */
         ink_value coords[3], layer, reference, offsets[3], sample;
         ink_value gradients[2][3]; /* of the coordinates, along x and along y */
         ink_value lod, bias;
         ink_value live; /* negative in the lanes whose results count */
      };
      ink_value operands[INK_LOOKUP_OPERANDS];
   };
};

static_assert(offsetof(struct ink_lookup, live) ==
                 offsetof(struct ink_lookup, operands[INK_LOOKUP_OPERANDS - 1]),
              "every operand is in the array");

/* As stored. One of less than a word may have anything above it. */
struct ink_texel {
   ink_value words[4];
};

static inline enum pipe_format
ink_lookup_format(const struct ink_lookup *lookup)
{
   return lookup->key.unit.format;
}

static inline unsigned
ink_texel_bytes(const struct ink_lookup *lookup)
{
   return util_format_get_blocksize(ink_lookup_format(lookup));
}

static inline unsigned
ink_lookup_axes(const struct ink_lookup *lookup)
{
   return ink_target_axes(lookup->key.unit.target);
}

static inline bool
ink_is_seamless(const struct ink_lookup *lookup)
{
   return lookup->key.unit.seamless;
}

/* Whether any lane may get the linear filter. A probe sees only one filter, as both. */
static inline bool
ink_interpolates(const struct ink_lookup *lookup)
{
   return lookup->key.unit.min_filter == PIPE_TEX_FILTER_LINEAR ||
          lookup->key.unit.mag_filter == PIPE_TEX_FILTER_LINEAR;
}

/* Whether texels are averaged, so that they need not be exact on their own. */
static inline bool
ink_averages(const struct ink_lookup *lookup)
{
   return lookup->key.kind == INK_LOOKUP_FILTER && ink_interpolates(lookup) &&
          lookup->key.unit.reduction == PIPE_TEX_REDUCTION_WEIGHTED_AVERAGE;
}

static inline bool
ink_has_mipmaps(const struct ink_lookup *lookup)
{
   return lookup->key.unit.mip_filter != PIPE_TEX_MIPFILTER_NONE;
}

#endif
