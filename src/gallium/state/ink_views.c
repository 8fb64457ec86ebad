/* SPDX-License-Identifier: MIT
 * Sampler views and surfaces: a reference to a resource, and little else.
 */
#include "gallium/state/ink_state.h"

#include "gallium/context/ink_context.h"
#include "util/u_inlines.h"

static struct pipe_sampler_view *
create_sampler_view(struct pipe_context *context, struct pipe_resource *texture,
                    const struct pipe_sampler_view *description)
{
   struct ink_decoded *decoded = NULL;
   if (util_format_is_compressed(description->format)) {
      decoded = ink_resource_decoded(ink_resource(texture), description->format);
      if (!decoded) {
         ink_report_no_memory(ink_context(context), "a view of a compressed texture");
         return NULL;
      }
   }

   struct ink_view *view = ink_new_object(context, NULL, sizeof(*view));
   if (!view)
      return NULL;

   view->base = *description;
   pipe_reference_init(&view->base.reference, 1);
   pipe_reference(NULL, &texture->reference);
   view->base.texture = texture;
   view->base.context = context;
   view->decoded = decoded;
   return &view->base;
}

static void
destroy_sampler_view(struct pipe_context *context, struct pipe_sampler_view *view)
{
   pipe_resource_reference(&view->texture, NULL);
   ink_free_vital(view);
}

static struct pipe_surface *
create_surface(struct pipe_context *context, struct pipe_resource *texture,
               const struct pipe_surface *description)
{
   struct pipe_surface *surface = ink_new_object(context, NULL, sizeof(*surface));
   if (surface) {
      pipe_surface_init(context, surface, texture, description->u.tex.level, 0);
      surface->format = description->format;
      surface->u = description->u;
   }
   return surface;
}

static void
destroy_surface(struct pipe_context *context, struct pipe_surface *surface)
{
   pipe_resource_reference(&surface->texture, NULL);
   ink_free_vital(surface);
}

void
ink_init_view_functions(struct pipe_context *context)
{
   context->create_sampler_view = create_sampler_view;
   context->sampler_view_destroy = destroy_sampler_view;
   context->create_surface = create_surface;
   context->surface_destroy = destroy_surface;
}
