/* SPDX-License-Identifier: MIT
 * Decides which lookups our own sampler takes, and collects the operands that matter to each.
 */
#include "jit/texture/ink_read_lookup.h"

#include "abi/ink_format_kind.h"
#include "jit/ir/ink_memory.h"

/* Without quads nothing varies between neighbours, so the texture is magnified without bound. */
#define LOD_OF_A_CONSTANT (-1024)

static bool
can_wrap(const struct ink_lookup *lookup, enum pipe_tex_wrap wrap)
{
   switch (wrap) {
   case PIPE_TEX_WRAP_CLAMP:
   case PIPE_TEX_WRAP_CLAMP_TO_EDGE:
      return true;
   case PIPE_TEX_WRAP_CLAMP_TO_BORDER:
      return !util_format_is_pure_integer(ink_lookup_format(lookup));
   case PIPE_TEX_WRAP_REPEAT:
   case PIPE_TEX_WRAP_MIRROR_REPEAT:
   case PIPE_TEX_WRAP_MIRROR_CLAMP_TO_EDGE:
      return lookup->key.unit.sampler_state.normalized_coords;
   default:
      return false;
   }
}

static bool
can_filter(const struct ink_lookup *lookup)
{
   const struct lp_static_sampler_state *sampler = &lookup->key.unit.sampler_state;
   for (unsigned axis = 0; axis < ink_lookup_axes(lookup); axis++) {
      if (!can_wrap(lookup, ink_lookup_wrap(lookup, axis)))
         return false;
   }
   const bool mixes = ink_interpolates(lookup) || sampler->aniso ||
                      sampler->min_mip_filter == PIPE_TEX_MIPFILTER_LINEAR;
   return sampler->reduction_mode == PIPE_TEX_REDUCTION_WEIGHTED_AVERAGE &&
          lookup->key.unit.texture_state.target != PIPE_BUFFER &&
          (sampler->normalized_coords || !ink_has_mipmaps(lookup)) &&
          !(mixes && util_format_is_pure_integer(ink_lookup_format(lookup)));
}

static bool
can_decode(const struct lp_static_texture_state *texture)
{
   const struct util_format_description *desc = util_format_description(texture->format);
   return (ink_can_unpack(texture->format) || util_format_has_depth(desc)) &&
          util_is_power_of_two_nonzero(desc->block.bits) &&
          !util_format_is_compressed(texture->res_format);
}

static ink_value
floats(struct ink_builder *b, ink_value x)
{
   return ink_splat(b, ink_as_float(b, x));
}

static ink_value
ints(struct ink_builder *b, ink_value x)
{
   return ink_splat(b, ink_as_int(b, x));
}

static unsigned
coord_count(const struct ink_lookup *lookup)
{
   return ink_is_cube(lookup->key.unit.texture_state.target) ? 3 : ink_lookup_axes(lookup);
}

static void
read_place(struct ink_builder *b, const struct lp_sampler_params *asked, struct ink_lookup *lookup)
{
   const enum pipe_texture_target target = lookup->key.unit.texture_state.target;
   ink_value (*const typed)(struct ink_builder *, ink_value) = lookup->key.fetches ? ints : floats;

   for (unsigned i = 0; i < coord_count(lookup); i++) {
      lookup->coords[i] = typed(b, asked->coords[i]);
      if ((asked->sample_key & LP_SAMPLER_OFFSETS) && asked->offsets[i])
         lookup->offsets[i] = ints(b, asked->offsets[i]);
   }
   if (target == PIPE_TEXTURE_1D_ARRAY || target == PIPE_TEXTURE_2D_ARRAY)
      lookup->layer = typed(b, asked->coords[2]);
   else if (target == PIPE_TEXTURE_CUBE_ARRAY)
      lookup->layer = typed(b, asked->coords[3]);
}

/* Gives each lane the value of one corner of its quad. */
static ink_value
corner(struct ink_builder *b, ink_value x, int which)
{
   int picks[INK_MAX_LANES];
   for (int lane = 0; lane < (int)b->lanes; lane++)
      picks[lane] = lane / 4 * 4 + which;
   return ink_shuffle(b, x, NULL, picks, b->lanes);
}

/* A lane that has discarded its fragment may still lend a result to its quad's derivatives. */
static ink_value
live_lanes(struct ink_builder *b, ink_value mask, bool has_quads)
{
   mask = mask ? ink_splat(b, ink_convert(b, mask, b->i32)) : ints(b, ink_int(b, -1));
   for (int distance = 1; has_quads && distance <= 2; distance++) {
      int picks[INK_MAX_LANES];
      for (int lane = 0; lane < (int)b->lanes; lane++)
         picks[lane] = lane ^ distance;
      mask = ink_or(b, mask, ink_shuffle(b, mask, NULL, picks, b->lanes));
   }
   return mask;
}

static void
read_detail(struct ink_builder *b, const struct lp_sampler_params *asked, struct ink_lookup *lookup)
{
   const unsigned control =
      (asked->sample_key & LP_SAMPLER_LOD_CONTROL_MASK) >> LP_SAMPLER_LOD_CONTROL_SHIFT;
   const bool given = control == LP_SAMPLER_LOD_DERIVATIVES;

   if (control == LP_SAMPLER_LOD_EXPLICIT) {
      lookup->lod = floats(b, asked->lod);
      return;
   }
   if (!given && !lookup->key.has_quads) {
      lookup->lod = floats(b, ink_float(b, LOD_OF_A_CONSTANT));
      return;
   }

   if (control == LP_SAMPLER_LOD_BIAS)
      lookup->bias = floats(b, asked->lod);
   for (unsigned i = 0; i < coord_count(lookup); i++) {
      for (int along = 0; along < 2; along++) {
         lookup->gradients[along][i] =
            given ? floats(b, along ? asked->derivs->ddy[i] : asked->derivs->ddx[i])
                  : ink_sub(b, corner(b, lookup->coords[i], 1 + along),
                            corner(b, lookup->coords[i], 0));
      }
   }
}

static void
read_fetch(struct ink_builder *b, const struct lp_sampler_params *asked, struct ink_lookup *lookup)
{
   if (asked->sample_key & LP_SAMPLER_FETCH_MS)
      lookup->sample = ints(b, asked->ms_index);
   else if (asked->lod && lookup->key.unit.texture_state.target != PIPE_BUFFER &&
            !LLVMIsNull(ints(b, asked->lod)))
      lookup->lod = ints(b, asked->lod);
}

bool
ink_read_lookup(struct ink_builder *b, const struct ink_units *units,
                const struct lp_sampler_params *asked, struct ink_lookup *lookup)
{
   const unsigned op = (asked->sample_key & LP_SAMPLER_OP_TYPE_MASK) >> LP_SAMPLER_OP_TYPE_SHIFT;
   const unsigned unit = asked->texture_index;
   struct ink_lookup_key *key = &lookup->key;

   memset(lookup, 0, sizeof(*lookup));
   memcpy(&key->unit, &units->keys[unit], sizeof(key->unit));
   key->fetches = op == LP_SAMPLER_OP_FETCH;
   key->has_quads = units->has_quads;
   key->shortcuts = units->filters_pairs;
   if (key->fetches)
      memset(&key->unit.sampler_state, 0, sizeof(key->unit.sampler_state));

   if (asked->texture_index_offset || !can_decode(&key->unit.texture_state))
      return false;
   if (key->fetches
          ? ink_is_cube(key->unit.texture_state.target)
          : op != LP_SAMPLER_OP_TEXTURE || asked->sampler_index != unit || !can_filter(lookup))
      return false;

   lookup->texture = ink_offset(b, units->textures, unit * sizeof(struct lp_jit_texture));
   read_place(b, asked, lookup);
   if (key->fetches) {
      read_fetch(b, asked, lookup);
      return true;
   }

   lookup->sampler = ink_offset(b, units->textures,
                                units->count * sizeof(struct lp_jit_texture) +
                                   unit * sizeof(struct lp_jit_sampler));
   if ((asked->sample_key & LP_SAMPLER_SHADOW) && key->unit.sampler_state.compare_mode)
      lookup->reference = floats(b, asked->coords[4]);
   lookup->live = live_lanes(b, asked->exec_mask, key->has_quads);
   if (ink_unit_needs_lod(&key->unit))
      read_detail(b, asked, lookup);
   return true;
}
