/* SPDX-License-Identifier: MIT
 * Records into a submission, submits it, and waits for no more than is needed.
 */
#include "gallium/context/ink_queue.h"

#include "runtime/ink_options.h"
#include "tile/ink_scene.h"
#include "util/hash_table.h"
#include "util/log.h"
#include "util/set.h"
#include "util/u_inlines.h"

/* The bits of a value in a submission's table of resources. */
enum {
   READ = 1 << 0,
   ATTACHED = 1 << 1,
   STORED = 1 << 2, /* to, by a fragment shader; it then counts as READ too */
};

/* Orphans are resources that only scenes keep alive. They can make the process grow only while it
 * allocates, so they are counted each time that it has allocated a few more megabytes.
 */
#define ORPHAN_BUDGET        (64u << 20)
#define BYTES_BETWEEN_COUNTS (8u << 20)

/* A scene keeps its functions alive even when the cache has dropped them. */
#define MAX_CODES 256

/* An image this large will have left the cache by the time that it is read. */
#define STREAMED_BYTES (4u << 20)

bool
ink_queue_init(struct ink_queue *queue, struct ink_pool *pool, const struct ink_options *options,
               struct ink_stats *stats)
{
   queue->pool = pool;
   queue->debug = options->debug;
   queue->watchdog.limit_nanoseconds = options->watchdog_milliseconds * INT64_C(1000000);
   queue->open = &queue->submissions[0];
   ink_block_store_init(&queue->blocks, ink_pool_size(pool));

   for (unsigned i = 0; i < 2; i++) {
      struct ink_submission *submission = &queue->submissions[i];
      submission->resources = _mesa_pointer_hash_table_create(NULL);
      submission->codes = _mesa_pointer_set_create(NULL);
      if (!submission->resources || !submission->codes ||
          !ink_scene_init(&submission->scene, &queue->blocks, ink_pool_size(pool), stats))
         return false;
   }
   queue->front_end = ink_front_end_create(pool, stats);
   return queue->front_end != NULL;
}

static void
release_resource(struct hash_entry *entry)
{
   struct pipe_resource *resource = (struct pipe_resource *)entry->key;
   assert(ink_resource(resource)->scene_references > 0);
   ink_resource(resource)->scene_references--;
   ink_resource_release(resource);
}

static void
release_code(struct set_entry *entry)
{
   ink_code_release((struct ink_code *)entry->key);
}

static void
release(struct ink_submission *submission)
{
   _mesa_hash_table_clear(submission->resources, release_resource);
   _mesa_set_clear(submission->codes, release_code);
   ink_scene_reset(&submission->scene);
   submission->recording = submission->has_watches = submission->has_stores = false;
   submission->ticket = 0;
}

static struct ink_submission *
other_submission(struct ink_queue *queue)
{
   return &queue->submissions[queue->open == queue->submissions];
}

static void
wait_for_previous(struct ink_queue *queue)
{
   struct ink_submission *submission = other_submission(queue);
   if (submission->ticket) {
      ink_pool_wait(queue->pool, submission->ticket);
      if (!(queue->debug & INK_DEBUG_NO_FINE_TILES))
         ink_scene_adapt_tile_size(&submission->scene);
      release(submission);
   }
   queue->drawn_flushes = queue->flushes;
}

static void
release_if_done(struct ink_queue *queue)
{
   if (ink_pool_done(queue->pool, queue->last_ticket))
      wait_for_previous(queue);
}

void
ink_queue_destroy(struct ink_queue *queue)
{
   for (unsigned i = 0; i < 2; i++) {
      assert(!queue->submissions[i].recording && !queue->submissions[i].ticket);
      ink_scene_finish(&queue->submissions[i].scene);
      _mesa_hash_table_destroy(queue->submissions[i].resources, NULL);
      _mesa_set_destroy(queue->submissions[i].codes, NULL);
   }
   ink_block_store_finish(&queue->blocks);
   ink_front_end_destroy(queue->front_end);
}

static bool
use(struct ink_queue *queue, struct pipe_resource *resource, uintptr_t how)
{
   struct hash_table *resources = queue->open->resources;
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
ink_queue_read(struct ink_queue *queue, struct pipe_resource *resource)
{
   assert(queue->open->recording);
   return use(queue, resource, READ);
}

bool
ink_queue_store(struct ink_queue *queue, struct pipe_resource *resource)
{
   assert(queue->open->recording);
   queue->open->has_stores = true;
   return use(queue, resource, READ | STORED);
}

bool
ink_queue_only_reads(const struct ink_queue *queue, const struct pipe_resource *resource)
{
   const struct hash_entry *entry = _mesa_hash_table_search(queue->open->resources, resource);
   return entry && ((uintptr_t)entry->data & (READ | STORED)) == READ;
}

bool
ink_queue_keep_program(struct ink_queue *queue, const struct ink_program *program)
{
   assert(queue->open->recording);
   struct ink_submission *submission = queue->open;
   for (unsigned i = 0; i < program->code_count; i++) {
      bool found;
      if (!_mesa_set_search_or_add(submission->codes, program->codes[i], &found))
         return false;
      if (!found)
         ink_code_count_use(ink_code_keep(program->codes[i]));
   }
   submission->scene.used |= program->used_attachments;
   submission->scene.written |= program->written_attachments;
   submission->scene.sampled |= program->sampled_attachments;
   return true;
}

struct ink_watch *
ink_queue_watch(struct ink_queue *queue)
{
   struct ink_watch *watch = ink_scene_alloc(ink_open_scene(queue), 0, sizeof(*watch));
   if (watch)
      ink_watch_init(watch, &queue->watchdog);
   queue->open->has_watches = true;
   return watch;
}

static struct ink_attachment
describe_attachment(const struct ink_queue *queue, const struct pipe_framebuffer_state *fb,
                    const struct pipe_surface *surface)
{
   assert(surface->texture->target != PIPE_BUFFER);
   assert(surface->u.tex.level <= surface->texture->last_level);

   struct ink_resource *resource = ink_resource(surface->texture);
   const struct pipe_resource *base = &resource->base;
   const bool is_all_of_it = base->width0 == fb->width && base->height0 == fb->height &&
                             !base->last_level && base->array_size == 1 && base->depth0 == 1;
   return (struct ink_attachment){
      .image = &resource->image,
      .level = surface->u.tex.level,
      .first_layer = surface->u.tex.first_layer,
      .streams = resource->image.levels[surface->u.tex.level].layer_stride >= STREAMED_BYTES &&
                 !(queue->debug & INK_DEBUG_NO_STREAMING),
      .has_metadata =
         is_all_of_it && !resource->display_target && !(queue->debug & INK_DEBUG_NO_FAST_CLEAR),
   };
}

bool
ink_queue_begin(struct ink_queue *queue, const struct ink_state *state)
{
   if (queue->open->recording)
      return true;
   release_if_done(queue);

   const struct pipe_framebuffer_state *fb = &state->framebuffer;
   struct ink_framebuffer framebuffer = {fb->width, fb->height, state->layers, state->samples};

   bool ready = true;
   for (unsigned i = 0; i < INK_ATTACHMENTS; i++) {
      const struct pipe_surface *surface = ink_attached_surface(fb, i);
      if (surface) {
         framebuffer.attachments[i] = describe_attachment(queue, fb, surface);
         ready &= use(queue, surface->texture, ATTACHED);
      }
   }

   queue->open->recording = ready && ink_scene_begin(&queue->open->scene, &framebuffer);
   if (!queue->open->recording)
      release(queue->open);
   return queue->open->recording;
}

static struct ink_image *
image_if_read(const struct hash_entry *entry)
{
   return (uintptr_t)entry->data & READ ? &((struct ink_resource *)entry->key)->image : NULL;
}

static void
submit(struct ink_queue *queue)
{
   struct ink_submission *submission = queue->open;
   wait_for_previous(queue);
   assert(submission->recording && !submission->ticket);
   assert(!other_submission(queue)->recording);

   hash_table_foreach(submission->resources, entry) {
      if (image_if_read(entry))
         ink_image_acquire(image_if_read(entry), queue->pool, (uintptr_t)entry->data & STORED);
   }
   queue->last_ticket = submission->ticket = ink_render_scene(&submission->scene, queue->pool);
   hash_table_foreach(submission->resources, entry) {
      if ((uintptr_t)entry->data & STORED)
         ink_image_note_write(image_if_read(entry), submission->ticket);
      else if (image_if_read(entry))
         ink_image_note_read(image_if_read(entry), submission->ticket);
   }
   queue->open = other_submission(queue);
}

void
ink_queue_report_no_memory(const struct ink_queue *queue, const char *what)
{
   if (queue->on_no_memory)
      queue->on_no_memory(queue->on_no_memory_data, what);
}

void
ink_report_abandoned(struct ink_queue *queue)
{
   struct ink_watchdog *watchdog = &queue->watchdog;
   if (likely(!watchdog->unreported && !watchdog->lacked_memory))
      return;

   /* GL has no other error for a valid command that could not be carried out. */
   for (unsigned count = atomic_exchange(&watchdog->unreported, 0); count; count--) {
      util_debug_message(&queue->debug_output, ERROR, INK_WATCHDOG_MESSAGE,
                         (double)watchdog->limit_nanoseconds / 1e9);
      ink_queue_report_no_memory(queue, "a draw that the watchdog ended");
   }
   if (atomic_exchange(&watchdog->lacked_memory, false))
      ink_queue_report_no_memory(queue, "a shader's arrays");
}

void
ink_flush(struct ink_queue *queue, const char *reason)
{
   struct ink_submission *submission = queue->open;
   if (!submission->recording)
      return;
   if (!ink_bin_merged(queue->front_end))
      ink_queue_report_no_memory(queue, "part of a draw");

   /* GL's debug output belongs to the calling thread, which may never call again. */
   const bool awaits_watchdog = submission->has_watches && queue->debug_output.debug_message;
   if (submission->scene.has_runs || submission->scene.cleared) {
      if (queue->debug & INK_DEBUG_FLUSH)
         mesa_logi("flush: %s", reason);
      submit(queue);
   } else {
      release(submission);
   }

   queue->flushes++;
   if (awaits_watchdog || (queue->debug & INK_DEBUG_NO_ASYNC))
      wait_for_previous(queue);
   else if (submission->ticket)
      ink_stats_count_paths(submission->scene.stats, INK_DEBUG_NO_ASYNC);
   ink_report_abandoned(queue);
}

void
ink_finish(struct ink_queue *queue, const char *reason)
{
   ink_flush(queue, reason);
   wait_for_previous(queue);
   ink_report_abandoned(queue);
}

static uint64_t
orphan_bytes(const struct ink_submission *submission)
{
   uint64_t bytes = 0;
   hash_table_foreach(submission->resources, entry) {
      const struct ink_resource *resource = entry->key;
      if (p_atomic_read(&resource->base.reference.count) <= resource->scene_references)
         bytes += resource->image.size + sizeof(*resource);
   }
   return bytes;
}

static bool
has_too_many_orphans(struct ink_queue *queue)
{
   if (ink_image_bytes_ever() - queue->bytes_at_last_count < BYTES_BETWEEN_COUNTS)
      return false;

   queue->bytes_at_last_count = ink_image_bytes_ever();
   release_if_done(queue);
   return orphan_bytes(&queue->submissions[0]) + orphan_bytes(&queue->submissions[1]) >
          ORPHAN_BUDGET;
}

void
ink_limit_memory(struct ink_queue *queue)
{
   if (ink_scene_is_full(&queue->open->scene) || queue->open->codes->entries > MAX_CODES)
      ink_finish(queue, "the scene is full");
   else if (has_too_many_orphans(queue))
      ink_finish(queue, "deleted resources take too much memory");
}

void
ink_flush_if_used(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                  const char *reason)
{
   const struct hash_entry *entry = _mesa_hash_table_search(queue->open->resources, resource);
   if (entry && (writes || ((uintptr_t)entry->data & (ATTACHED | STORED))))
      ink_flush(queue, reason);
}

void
ink_sync_resource(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                  const char *reason)
{
   ink_flush_if_used(queue, resource, writes, reason);
   ink_image_acquire(&resource->image, queue->pool, writes);
   ink_report_abandoned(queue);
}

void
ink_sync_box(struct ink_queue *queue, struct ink_resource *resource, const struct pipe_box *box,
             enum ink_access access, const char *reason)
{
   ink_flush_if_used(queue, resource, access != INK_ACCESS_READ, reason);
   ink_image_acquire_box(&resource->image, queue->pool, box, access);
   ink_report_abandoned(queue);
}
