/* SPDX-License-Identifier: MIT
 * Keeps the bound storage buffers and images, and goes through those that a shader uses.
 */
#include "gallium/state/ink_storage_state.h"

#include "abi/ink_format_kind.h"
#include "util/u_inlines.h"

static void
set_shader_buffers(struct pipe_context *base, enum pipe_shader_type stage, unsigned first,
                   unsigned count, const struct pipe_shader_buffer *buffers, unsigned writable)
{
   struct ink_shader_state *state = &ink_context(base)->state.stages[stage];
   for (unsigned i = 0; i < count && first + i < INK_MAX_STORAGE_BUFFERS; i++)
      util_copy_shader_buffer(&state->storage_buffers[first + i], buffers ? &buffers[i] : NULL);
}

/* A view that fails this is treated as unbound. */
static bool
is_usable(const struct pipe_image_view *image)
{
   const struct pipe_resource *resource = image->resource;
   if (!resource || !ink_can_pack(image->format))
      return false;
   return resource->target == PIPE_BUFFER ||
          (util_format_get_blocksize(image->format) ==
              util_format_get_blocksize(resource->format) &&
           !util_format_is_compressed(resource->format) &&
           image->u.tex.level <= resource->last_level &&
           image->u.tex.first_layer <= image->u.tex.last_layer &&
           image->u.tex.last_layer <= util_max_layer(resource, image->u.tex.level));
}

static void
set_shader_images(struct pipe_context *base, enum pipe_shader_type stage, unsigned first,
                  unsigned count, unsigned trailing, const struct pipe_image_view *images)
{
   struct ink_shader_state *state = &ink_context(base)->state.stages[stage];
   for (unsigned i = 0; i < count + trailing && first + i < INK_MAX_IMAGES; i++) {
      util_copy_image_view(&state->images[first + i],
                           images && i < count && is_usable(&images[i]) ? &images[i] : NULL);
   }
   if (stage != PIPE_SHADER_COMPUTE && count + trailing)
      ink_context(base)->dirty |= INK_DIRTY_PIPELINE;
}

void
ink_release_storage(struct ink_shader_state *stage)
{
   for (unsigned i = 0; i < INK_MAX_STORAGE_BUFFERS; i++)
      pipe_resource_reference(&stage->storage_buffers[i].buffer, NULL);
   for (unsigned i = 0; i < INK_MAX_IMAGES; i++)
      pipe_resource_reference(&stage->images[i].resource, NULL);
}

struct used {
   struct pipe_resource *resource;
   bool is_written;
};

#define MAX_USED (INK_MAX_STORAGE_BUFFERS + INK_MAX_IMAGES)

static unsigned
list_used(const struct ink_shader_state *stage, struct used list[MAX_USED])
{
   const struct ink_storage_use *use = &stage->shader->storage;
   unsigned count = 0;
   u_foreach_bit64(i, use->buffers) {
      list[count] = (struct used){stage->storage_buffers[i].buffer, use->written_buffers >> i & 1};
      count += list[count].resource != NULL;
   }
   u_foreach_bit64(i, use->images) {
      list[count] = (struct used){stage->images[i].resource, use->written_images >> i & 1};
      count += list[count].resource != NULL;
   }
   return count;
}

static struct ink_storage
describe_range(struct pipe_resource *buffer, uint32_t offset, uint32_t size, unsigned element)
{
   assert(element > 0 || !buffer);
   static uint8_t nothing[INK_WIDEST_ACCESS];
   if (!buffer || offset >= buffer->width0)
      return (struct ink_storage){nothing};
   return (struct ink_storage){ink_resource(buffer)->image.data + offset,
                               {MIN2(size, buffer->width0 - offset) / element, 1, 1, 1}};
}

static struct ink_storage
describe_image(const struct pipe_image_view *view)
{
   if (!view->resource || view->resource->target == PIPE_BUFFER)
      return describe_range(view->resource, view->u.buf.offset, view->u.buf.size,
                            util_format_get_blocksize(view->format));

   const struct ink_resource *resource = ink_resource(view->resource);
   const struct ink_image *image = &resource->image;
   const unsigned level = view->u.tex.level;
   return (struct ink_storage){
      .base = ink_texel_address(resource, level, 0, 0, view->u.tex.first_layer),
      .size = {u_minify(image->width, level), u_minify(image->height, level),
               view->u.tex.last_layer - view->u.tex.first_layer + 1, image->samples},
      .row_stride = image->levels[level].row_stride,
      .layer_stride = image->levels[level].layer_stride,
   };
}

bool
ink_record_storage(struct ink_context *context, enum pipe_shader_type stage,
                   struct ink_storage *list)
{
   const struct ink_shader_state *state = &context->state.stages[stage];
   struct used used[MAX_USED];
   const unsigned count = stage == PIPE_SHADER_FRAGMENT ? list_used(state, used) : 0;
   for (unsigned i = 0; i < count; i++) {
      if (!ink_queue_use(&context->queue, used[i].resource,
                         used[i].is_written ? INK_USE_STORE : INK_USE_READ))
         return false;
   }

   const struct ink_storage_use *use = &state->shader->storage;
   u_foreach_bit64(i, use->buffers) {
      const struct pipe_shader_buffer *range = &state->storage_buffers[i];
      list[i] = describe_range(range->buffer, range->buffer_offset, range->buffer_size, 1);
   }
   u_foreach_bit64(i, use->images)
      list[ink_image_entry(use, i)] = describe_image(&state->images[i]);
   return true;
}

void
ink_sync_storage(struct ink_context *context, enum pipe_shader_type stage)
{
   struct used used[MAX_USED];
   const unsigned count = list_used(&context->state.stages[stage], used);
   for (unsigned i = 0; i < count; i++) {
      ink_sync_resource(&context->queue, ink_resource(used[i].resource), used[i].is_written,
                        "storage is used early");
   }
}

bool
ink_store_follows_load(const struct ink_context *context)
{
   struct used used[MAX_USED];
   const unsigned count = list_used(&context->state.stages[PIPE_SHADER_FRAGMENT], used);
   for (unsigned i = 0; i < count; i++) {
      const unsigned use = ink_use_of(context->queue.open, used[i].resource);
      if (used[i].is_written && (use & (INK_USE_READ | INK_USE_STORE)) == INK_USE_READ)
         return true;
   }
   return false;
}

static void
sync_buffer(struct ink_context *context, struct pipe_resource *buffer)
{
   if (buffer)
      ink_sync_resource(&context->queue, ink_resource(buffer), false, "a stored buffer is read");
}

void
ink_sync_plain_buffers(struct ink_context *context, struct pipe_resource *indices)
{
   const struct ink_state *state = &context->state;
   sync_buffer(context, indices);
   for (unsigned i = 0; i < state->vertex_buffer_count; i++) {
      if (!state->vertex_buffers[i].is_user_buffer)
         sync_buffer(context, state->vertex_buffers[i].buffer.resource);
   }
   for (unsigned i = 0; i < ARRAY_SIZE(state->stages); i++) {
      const struct ink_shader_state *stage = &state->stages[i];
      u_foreach_bit64(index, stage->shader ? stage->shader->buffers_read : 0)
         sync_buffer(context, stage->buffers[index].buffer);
   }
}

void
ink_init_storage_functions(struct pipe_context *context)
{
   context->set_shader_buffers = set_shader_buffers;
   context->set_shader_images = set_shader_images;
}
