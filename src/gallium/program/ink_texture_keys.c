/* SPDX-License-Identifier: MIT
 * Reads the properties that choose code from views and samplers.
 */
#include "gallium/program/ink_program.h"

unsigned
ink_view_levels(const struct pipe_sampler_view *view)
{
   if (view->texture->target == PIPE_BUFFER)
      return 1;
   const unsigned last = MIN2(view->u.tex.last_level, view->texture->last_level);
   return last + 1 - MIN2(view->u.tex.first_level, last);
}

void
ink_texture_key(const struct ink_shader_state *stage, unsigned unit,
                struct lp_sampler_static_state *key)
{
   const struct pipe_sampler_view *view = ink_sampled_view(stage, unit);
   lp_sampler_static_texture_state(&key->texture_state, view);
   lp_sampler_static_sampler_state(&key->sampler_state, stage->samplers[unit]);
   key->sampler_state.independent_lanes = true;
   key->texture_state.level_zero_only = view && ink_view_levels(view) == 1;
   if (view && view->texture->nr_samples > 1)
      key->texture_state.tiled_samples = view->texture->nr_samples;
}

void
ink_image_formats(const struct ink_shader_state *stage, uint16_t formats[INK_MAX_IMAGES])
{
   u_foreach_bit64(i, stage->shader->storage.images)
      formats[i] = stage->images[i].format;
}

static bool
image_overlaps(const struct pipe_image_view *image, const struct pipe_surface *surface)
{
   return surface && image->resource == surface->texture &&
          image->u.tex.level == surface->u.tex.level &&
          image->u.tex.first_layer <= surface->u.tex.last_layer &&
          surface->u.tex.first_layer <= image->u.tex.last_layer;
}

static bool
overlap(const struct pipe_sampler_view *view, const struct pipe_surface *surface)
{
   if (!surface || view->texture != surface->texture)
      return false;

   const bool shares_layers = view->texture->target == PIPE_TEXTURE_3D ||
                              (view->u.tex.first_layer <= surface->u.tex.last_layer &&
                               surface->u.tex.first_layer <= view->u.tex.last_layer);
   return shares_layers && view->u.tex.first_level <= surface->u.tex.level &&
          surface->u.tex.level <= view->u.tex.last_level;
}

unsigned
ink_sampled_attachments(const struct ink_state *state)
{
   const struct ink_shader_state *stage = &state->stages[PIPE_SHADER_FRAGMENT];
   unsigned sampled = 0;
   for (unsigned unit = 0; unit < stage->shader->textures; unit++) {
      for (unsigned i = 0; stage->views[unit] && i < INK_ATTACHMENTS; i++)
         sampled |= overlap(stage->views[unit], ink_attached_surface(&state->framebuffer, i)) << i;
   }
   u_foreach_bit64(image, stage->shader->storage.images) {
      for (unsigned i = 0; i < INK_ATTACHMENTS; i++)
         sampled |=
            image_overlaps(&stage->images[image], ink_attached_surface(&state->framebuffer, i))
            << i;
   }
   return sampled;
}
