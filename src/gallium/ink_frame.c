/* SPDX-License-Identifier: MIT
 * Records into a frame, sends it off to be drawn, and waits for no more of it than is needed.
 */
#include "gallium/ink_context.h"
#include "util/hash_table.h"
#include "util/u_inlines.h"

/* The bits of a value in a frame's table of resources. */
enum {
   READ = 1 << 0,
   ATTACHED = 1 << 1,
};

/* Orphans are resources that only scenes keep alive. They are counted whenever the process has
 * allocated a few more megabytes, since otherwise they cannot make it grow.
 */
#define ORPHAN_BUDGET        (64u << 20)
#define BYTES_BETWEEN_COUNTS (8u << 20)

/* A scene keeps its functions alive even when the cache has dropped them. */
#define MAX_CODES 256

/* An image this large will have left the cache by the time that it is read. */
#define STREAMED_BYTES (4u << 20)

bool
ink_frames_init(struct ink_context *context)
{
   context->frame = &context->frames[0];
   for (unsigned i = 0; i < 2; i++) {
      struct ink_frame *frame = &context->frames[i];
      frame->resources = _mesa_pointer_hash_table_create(NULL);
      frame->codes = _mesa_pointer_hash_table_create(NULL);
      if (!frame->resources || !frame->codes ||
          !ink_scene_init(&frame->scene, &context->blocks, ink_pool_size(context->screen->pool),
                          context->stats))
         return false;
   }
   return true;
}

static void
release_resource(struct hash_entry *entry)
{
   struct pipe_resource *resource = (struct pipe_resource *)entry->key;
   ink_resource(resource)->scene_references--;
   pipe_resource_reference(&resource, NULL);
}

static void
release_frame(struct ink_frame *frame)
{
   _mesa_hash_table_clear(frame->resources, release_resource);

   /* The scene's programs get equal shares of its time. */
   const int64_t share = ink_scene_busy_nanoseconds(&frame->scene) / MAX2(frame->programs, 1);
   hash_table_foreach(frame->codes, entry) {
      struct ink_code *code = (struct ink_code *)entry->key;
      if (code->machine.effort == INK_EFFORT_QUICK)
         code->busy_nanoseconds += share * (intptr_t)entry->data;
      ink_code_release(code);
   }
   frame->programs = 0;
   _mesa_hash_table_clear(frame->codes, NULL);
   ink_scene_reset(&frame->scene);
   frame->recording = false;
   frame->ticket = 0;
}

static struct ink_frame *
other_frame(struct ink_context *context)
{
   return &context->frames[context->frame == context->frames];
}

static void
retire_other_frame(struct ink_context *context)
{
   struct ink_frame *frame = other_frame(context);
   if (frame->ticket) {
      ink_pool_wait(context->screen->pool, frame->ticket);
      if (!(context->screen->options.debug & INK_DEBUG_NO_FINE_TILES))
         ink_scene_advise_tiles(&frame->scene);
      release_frame(frame);
   }
   context->drawn_flushes = context->flushes;
}

static void
retire_ended_frame(struct ink_context *context)
{
   if (ink_pool_done(context->screen->pool, context->last_ticket))
      retire_other_frame(context);
}

void
ink_frames_finish(struct ink_context *context)
{
   if (!context->frame)
      return;

   ink_finish(context, "the context ends");
   for (unsigned i = 0; i < 2; i++) {
      ink_scene_finish(&context->frames[i].scene);
      _mesa_hash_table_destroy(context->frames[i].resources, NULL);
      _mesa_hash_table_destroy(context->frames[i].codes, NULL);
   }
}

static bool
use(struct ink_context *context, struct pipe_resource *resource, uintptr_t how)
{
   struct hash_table *resources = context->frame->resources;
   struct hash_entry *entry = _mesa_hash_table_search(resources, resource);
   if (!entry) {
      entry = _mesa_hash_table_insert(resources, resource, NULL);
      if (!entry)
         return false;
      pipe_reference(NULL, &resource->reference);
      ink_resource(resource)->scene_references++;
   }
   entry->data = (void *)((uintptr_t)entry->data | how);
   return true;
}

bool
ink_frame_read(struct ink_context *context, struct pipe_resource *resource)
{
   return use(context, resource, READ);
}

bool
ink_frame_keep_program(struct ink_context *context)
{
   const struct ink_program *program = &context->program;
   struct ink_frame *frame = context->frame;
   for (unsigned i = 0; i < program->code_count; i++) {
      struct hash_entry *entry = _mesa_hash_table_search(frame->codes, program->codes[i]);
      if (!entry) {
         entry = _mesa_hash_table_insert(frame->codes, program->codes[i], NULL);
         if (!entry)
            return false;
         ink_code_keep(program->codes[i]);
      }
      entry->data = (void *)((intptr_t)entry->data + 1);
   }
   frame->programs++;
   frame->scene.used |= program->used_attachments;
   frame->scene.written |= program->written_attachments;
   frame->scene.sampled |= program->sampled_attachments;
   return true;
}

static struct ink_attachment
describe_attachment(const struct ink_context *context, const struct pipe_surface *surface)
{
   const struct pipe_framebuffer_state *fb = &context->state.framebuffer;
   struct ink_resource *resource = ink_resource(surface->texture);
   const struct pipe_resource *base = &resource->base;
   const bool is_all_of_it = base->width0 == fb->width && base->height0 == fb->height &&
                             !base->last_level && base->array_size == 1 && base->depth0 == 1;
   return (struct ink_attachment){
      .image = &resource->image,
      .level = surface->u.tex.level,
      .first_layer = surface->u.tex.first_layer,
      .streams = resource->image.levels[surface->u.tex.level].layer_stride >= STREAMED_BYTES &&
                 !(context->screen->options.debug & INK_DEBUG_NO_STREAMING),
      .may_owe_clear = is_all_of_it && !resource->display_target &&
                       !(context->screen->options.debug & INK_DEBUG_NO_LAZY_CLEAR),
   };
}

bool
ink_frame_begin(struct ink_context *context)
{
   if (context->frame->recording)
      return true;
   retire_ended_frame(context);

   const struct ink_state *state = &context->state;
   const struct pipe_framebuffer_state *fb = &state->framebuffer;
   struct ink_framebuffer framebuffer = {fb->width, fb->height, state->layers, state->samples};

   bool ready = true;
   for (unsigned i = 0; i < INK_ATTACHMENTS; i++) {
      const struct pipe_surface *surface = ink_attached_surface(fb, i);
      if (surface) {
         framebuffer.attachments[i] = describe_attachment(context, surface);
         ready &= use(context, surface->texture, ATTACHED);
      }
   }

   context->frame->recording = ready && ink_scene_begin(&context->frame->scene, &framebuffer);
   if (!context->frame->recording)
      release_frame(context->frame);
   return context->frame->recording;
}

static struct ink_image *
image_if_read(const struct hash_entry *entry)
{
   return (uintptr_t)entry->data & READ ? &((struct ink_resource *)entry->key)->image : NULL;
}

static void
submit(struct ink_context *context)
{
   struct ink_frame *frame = context->frame;
   retire_other_frame(context);

   hash_table_foreach(frame->resources, entry) {
      if (image_if_read(entry))
         ink_image_acquire(image_if_read(entry), context->screen->pool, false);
   }
   context->last_ticket = frame->ticket = ink_scene_start(&frame->scene, context->screen->pool);
   hash_table_foreach(frame->resources, entry) {
      if (image_if_read(entry))
         ink_image_note_read(image_if_read(entry), frame->ticket);
   }
   context->frame = other_frame(context);
}

void
ink_flush(struct ink_context *context, const char *reason)
{
   const uint32_t debug = context->screen->options.debug;
   struct ink_frame *frame = context->frame;
   if (!frame->recording)
      return;

   if (frame->scene.has_runs || frame->scene.cleared) {
      if (debug & INK_DEBUG_FLUSH)
         fprintf(stderr, "inkpipe: flush: %s\n", reason);
      submit(context);
   } else {
      release_frame(frame);
   }

   context->flushes++;
   context->dirty |= INK_DIRTY_FRAME | INK_DIRTY_CONSTANTS | INK_DIRTY_VERTEX_BINDINGS;
   if (debug & INK_DEBUG_NO_ASYNC)
      retire_other_frame(context);
}

void
ink_finish(struct ink_context *context, const char *reason)
{
   ink_flush(context, reason);
   retire_other_frame(context);
}

static uint64_t
orphan_bytes(const struct ink_frame *frame)
{
   uint64_t bytes = 0;
   hash_table_foreach(frame->resources, entry) {
      const struct ink_resource *resource = entry->key;
      if (p_atomic_read(&resource->base.reference.count) <= resource->scene_references)
         bytes += resource->image.size + sizeof(*resource);
   }
   return bytes;
}

static bool
has_too_many_orphans(struct ink_context *context)
{
   if (ink_image_bytes_ever() - context->bytes_at_last_count < BYTES_BETWEEN_COUNTS)
      return false;

   context->bytes_at_last_count = ink_image_bytes_ever();
   retire_ended_frame(context);
   return orphan_bytes(&context->frames[0]) + orphan_bytes(&context->frames[1]) > ORPHAN_BUDGET;
}

void
ink_limit_memory(struct ink_context *context)
{
   if (ink_scene_is_full(&context->frame->scene) || context->frame->codes->entries > MAX_CODES)
      ink_finish(context, "the scene is full");
   else if (has_too_many_orphans(context))
      ink_finish(context, "deleted resources take too much memory");
}

void
ink_sync_resource(struct ink_context *context, struct ink_resource *resource, bool writes,
                  const char *reason)
{
   const struct hash_entry *entry = _mesa_hash_table_search(context->frame->resources, resource);
   if (entry && (writes || ((uintptr_t)entry->data & ATTACHED)))
      ink_flush(context, reason);
   ink_image_acquire(&resource->image, context->screen->pool, writes);
}

static void
flush(struct pipe_context *base, struct pipe_fence_handle **fence, unsigned flags)
{
   struct ink_context *context = ink_context(base);
   ink_flush(context, "asked for");
   if (flags & PIPE_FLUSH_HINT_FINISH)
      retire_other_frame(context);
   if (fence) {
      base->screen->fence_reference(base->screen, fence, NULL);
      *fence = ink_create_fence(context->last_ticket);
      if (!*fence)
         retire_other_frame(context);
   }
}

/* Whoever shares the memory has no fence to wait on. */
static void
flush_resource(struct pipe_context *base, struct pipe_resource *resource)
{
   if (ink_resource(resource)->display_target)
      ink_sync_resource(ink_context(base), ink_resource(resource), false, "shared");
}

static void
barrier(struct pipe_context *base, unsigned flags)
{
   ink_finish(ink_context(base), "barrier");
}

static void
fence_server_sync(struct pipe_context *base, struct pipe_fence_handle *fence)
{
   base->screen->fence_finish(base->screen, base, fence, OS_TIMEOUT_INFINITE);
}

void
ink_init_flush_functions(struct pipe_context *context)
{
   context->flush = flush;
   context->flush_resource = flush_resource;
   context->texture_barrier = context->memory_barrier = barrier;
   context->fence_server_sync = fence_server_sync;
}
