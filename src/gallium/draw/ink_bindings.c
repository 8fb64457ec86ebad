/* SPDX-License-Identifier: MIT
 * Describes vertex buffers, constant buffers and textures to the generated code.
 */
#include "gallium/draw/ink_draw_call.h"

#include "gallium/program/ink_program.h"
#include "gallium/state/ink_storage_state.h"
#include "util/format/u_format.h"

static const uint8_t zeros[INK_IMAGE_PADDING];

/* Returns whether the buffer holds even one vertex. */
static bool
describe_stream(struct ink_context *context, const struct pipe_vertex_element *element,
                struct ink_vertex_stream *stream)
{
   const struct ink_state *state = &context->state;
   const struct pipe_vertex_buffer *buffer = &state->vertex_buffers[element->vertex_buffer_index];
   const uint64_t offset = (uint64_t)buffer->buffer_offset + element->src_offset;
   const uint64_t first_end = offset + util_format_get_blocksize(element->src_format);

   if (element->vertex_buffer_index >= state->vertex_buffer_count || !buffer->buffer.user)
      return false;
   if (buffer->is_user_buffer) {
      *stream = (struct ink_vertex_stream){(const uint8_t *)buffer->buffer.user + offset,
                                           element->src_stride, UINT32_MAX};
      return true;
   }

   const uint32_t size = buffer->buffer.resource->width0;
   if (first_end > size)
      return false;
   *stream = (struct ink_vertex_stream){
      ink_claim(&context->queue, buffer->buffer.resource)->data + offset, element->src_stride,
      (size - first_end) / MAX2(element->src_stride, 1)};
   return true;
}

void
ink_update_streams(struct ink_context *context)
{
   const struct ink_vertex_elements *elements = context->state.elements;
   struct ink_vertex_input *input = &context->input;
   struct ink_vertex_stream *leader = NULL; /* whose stride and last index others share */

   input->count = elements->count;
   input->instanced = 0;
   for (unsigned i = 0; i < elements->count; i++) {
      const struct ink_element_key key = context->program->elements[i];
      struct ink_vertex_stream *stream = &input->streams[i];
      input->sizes[i] = key.format == PIPE_FORMAT_NONE ? 0 : util_format_get_blocksize(key.format);
      if (!input->sizes[i])
         continue;

      if (!describe_stream(context, &elements->elements[i], stream))
         *stream = (struct ink_vertex_stream){zeros, 0, 0};
      if (key.shares_stride && leader)
         leader->last_index = MIN2(leader->last_index, stream->last_index);
      else if (!key.uniform)
         leader = stream;

      input->divisors[i] = elements->elements[i].instance_divisor;
      input->instanced |= (uint32_t)(input->divisors[i] != 0) << i;
   }
}

static void *
allocate(struct ink_context *context, enum pipe_shader_type stage, size_t size)
{
   return stage == PIPE_SHADER_COMPUTE
             ? ink_arena_alloc(&context->dispatch_arena, &context->dispatch_cursor, size)
             : ink_scene_record(ink_open_scene(&context->queue), size);
}

static const uint8_t *
copy_uniforms(struct ink_context *context, enum pipe_shader_type stage, const uint8_t *data,
              uint32_t size, uint32_t padded_size)
{
   uint8_t *copy = allocate(context, stage, padded_size);
   if (copy)
      memset(copy + size, 0, padded_size - size);
   return copy && size ? memcpy(copy, data, size) : copy;
}

/* A mapped buffer can change at any time. */
static bool
is_current(const struct ink_context *context, const struct ink_snapshot *snapshot,
           struct pipe_resource *buffer)
{
   return snapshot->epoch == context->queue.epoch && !ink_resource(buffer)->maps &&
          snapshot->version == ink_resource(buffer)->image.version;
}

/* A draw runs after its call, on a copy of its uniforms. So they can change with no flush. */
static bool
record_buffer(struct ink_context *context, enum pipe_shader_type stage, unsigned index,
              struct ink_uniform_buffer *description)
{
   const struct ink_shader_state *state = &context->state.stages[stage];
   const struct pipe_constant_buffer *buffer = &state->buffers[index];
   const uint8_t *data = buffer->user_buffer;
   uint32_t size = data ? buffer->buffer_size : 0;

   if (buffer->buffer && buffer->buffer_offset < buffer->buffer->width0) {
      data = ink_claim(&context->queue, buffer->buffer)->data + buffer->buffer_offset;
      size = MIN3(buffer->buffer_size, buffer->buffer->width0 - buffer->buffer_offset,
                  INK_MAX_UNIFORM_BYTES);
   }

   /* Hoisted uniforms are read unchecked, so a short buffer is padded with zeros. */
   const uint32_t padded_size = MAX3(align(size, sizeof(uint32_t)),
                                     state->shader->buffer_bytes_needed[index], sizeof(float[4]));
   if (stage == PIPE_SHADER_COMPUTE || !buffer->buffer) {
      data = copy_uniforms(context, stage, data, size, padded_size);
   } else {
      struct ink_snapshot *snapshot = &context->snapshots[stage][index];
      if (!snapshot->data || !is_current(context, snapshot, buffer->buffer) ||
          snapshot->offset != buffer->buffer_offset || snapshot->size != size ||
          snapshot->padded_size < padded_size) {
         *snapshot =
            (struct ink_snapshot){context->queue.epoch, ink_resource(buffer->buffer)->image.version,
                                  buffer->buffer_offset, size, padded_size};
         snapshot->data = copy_uniforms(context, stage, data, size, padded_size);
      }
      data = snapshot->data;
   }

   description->words = (const uint32_t *)data;
   description->word_count = DIV_ROUND_UP(size, sizeof(uint32_t));
   return data != NULL;
}

bool
ink_bindings_are_stale(const struct ink_context *context, enum pipe_shader_type stage)
{
   const struct ink_shader_state *state = &context->state.stages[stage];
   u_foreach_bit(index, state->shader ? state->shader->buffers_read : 0) {
      struct pipe_resource *buffer = state->buffers[index].buffer;
      if (buffer && !is_current(context, &context->snapshots[stage][index], buffer))
         return true;
   }
   return ink_uses_storage(state->shader);
}

static bool
record_textures(struct ink_context *context, enum pipe_shader_type stage,
                struct ink_bindings *bindings)
{
   const struct ink_shader_state *state = &context->state.stages[stage];
   const unsigned count = state->shader->textures;
   struct ink_texture *textures = allocate(context, stage, count * sizeof(*textures));
   if (!textures)
      return false;

   for (unsigned i = 0; i < count; i++) {
      const struct pipe_sampler_view *view = state->views[i];
      if (stage == PIPE_SHADER_FRAGMENT && view &&
          !ink_queue_use(&context->queue, view->texture, INK_USE_READ))
         return false;
      ink_describe_texture(state, i, &textures[i]);
      if (view && ink_view(view)->decoded)
         ink_decoded_catch_up(ink_view(view)->decoded, context->screen->pool);
   }
   bindings->textures = textures;
   return true;
}

bool
ink_record_bindings(struct ink_context *context, enum pipe_shader_type stage,
                    struct ink_bindings *bindings)
{
   const struct ink_shader *shader = context->state.stages[stage].shader;
   if (!shader)
      return true;

   u_foreach_bit(index, shader->buffers_read) {
      if (!record_buffer(context, stage, index, &bindings->buffers[index]))
         return false;
   }
   if (ink_uses_storage(shader)) {
      struct ink_storage *list = allocate(context, stage, ink_storage_list_bytes(shader));
      bindings->storage = list;
      if (!list || !ink_record_storage(context, stage, list))
         return false;
   }
   return !shader->textures || record_textures(context, stage, bindings);
}

void
ink_sync_textures(struct ink_context *context, enum pipe_shader_type stage)
{
   const struct ink_shader_state *state = &context->state.stages[stage];
   for (unsigned i = 0; state->shader && i < state->shader->textures; i++) {
      const struct pipe_sampler_view *view = state->views[i];
      if (view)
         ink_sync_resource(&context->queue, ink_resource(view->texture), false, "sampled early");
   }
   if (ink_uses_storage(state->shader))
      ink_sync_storage(context, stage);
}
