/* SPDX-License-Identifier: MIT
 * Moves fragments between lanes, and drops the values that no later stage reads. A value that is
 * dropped early takes no room in a queue.
 */
#include "jit/fragment/ink_fragment.h"

#include "jit/shader/ink_shader.h"

static ink_value
shuffle_value(struct ink_builder *b, ink_value value, const int *picks)
{
   if (!value || !ink_width(value))
      return value;
   if (ink_element_type(value) == b->i1)
      return ink_lt(b, shuffle_value(b, ink_convert(b, value, b->i32), picks), 0);
   return ink_shuffle(b, value, NULL, picks, b->lanes);
}

void
ink_shuffle_fragments(struct ink_builder *b, struct ink_fragment *f, const int *picks)
{
   INK_FOREACH_VALUE(value, f)
      *value = shuffle_value(b, *value, picks);
}

void
ink_spread_fragments(struct ink_builder *b, struct ink_fragment *f, unsigned first, unsigned count)
{
   assert(count && b->lanes % count == 0);
   int picks[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      picks[lane] = (int)(first + lane * count / b->lanes);
   ink_shuffle_fragments(b, f, picks);
}

static void
keep_merger_inputs(struct ink_builder *b, struct ink_fragment *f)
{
   const struct ink_key *key = ink_key(b);
   ink_quantize_depth(b, f);
   f->x = f->y = f->inverse_w = f->id = f->point_coord[0] = f->point_coord[1] = NULL;
   f->untested = NULL;
   memset(f->varyings, 0, sizeof(f->varyings));
   memset(f->neighbours, 0, sizeof(f->neighbours));
   if (!key->target.two_sided_stencil)
      f->back_face = NULL;
   for (unsigned i = 0; i < INK_COLORS; i++) {
      if (!(ink_unpacked_colors(&key->color) >> i & 1))
         memset(f->color[i], 0, sizeof(f->color[i]));
   }
}

void
ink_trim_fragments(struct ink_builder *b, struct ink_fragment *f)
{
   const struct ink_key *key = ink_key(b);
   if (!ink_runs_shader(key)) {
      if (key->raster.shaded_once)
         ink_apply_alpha(b, f);
      keep_merger_inputs(b, f);
      return;
   }

   const struct ink_shader *shader = ink_fn(b)->fragment_shader;
   const unsigned position = ink_shader_reads(shader, INK_INPUT_FRAG_COORD);
   ink_choose_samples(b, f);
   ink_note_coverage(b, f);
   if (!(position & INK_FRAG_COORD_XY) && !shader->fetched_targets && !key->color.dithers_coverage)
      f->x = f->y = NULL;
   if (!(position & INK_FRAG_COORD_Z) && !ink_shader_writes(shader, FRAG_RESULT_DEPTH))
      ink_quantize_depth(b, f);
   if (!key->raster.has_w)
      f->inverse_w = NULL;
   if (!key->raster.multisample || !key->target.depth_test)
      f->dz_dx = f->dz_dy = NULL;
   if (!key->target.two_sided_stencil && !ink_shader_reads(shader, INK_INPUT_FRONT_FACE))
      f->back_face = NULL;
}

void
ink_shade_for_merger(struct ink_builder *b, struct ink_fragment *f)
{
   assert(ink_runs_shader(ink_key(b)));
   ink_shade(b, f);
   ink_note_fragments(b, INK_HISTORY_SHADED, f);
   ink_apply_alpha(b, f);
   ink_note_fragments(b, INK_HISTORY_PASSED_ALPHA, f);
   keep_merger_inputs(b, f);
}
