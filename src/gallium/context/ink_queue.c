/* SPDX-License-Identifier: MIT
 * Begins scenes, submits them, and releases what they held.
 */
#include "gallium/context/ink_queue.h"

#include "gallium/context/ink_uses.h"
#include "runtime/ink_options.h"
#include "tile/ink_scene.h"
#include "util/hash_table.h"
#include "util/log.h"
#include "util/set.h"

#define MAX_SUBMISSIONS 8

#define WRITES (INK_USE_ATTACH | INK_USE_STORE)

/* Orphans are resources that only scenes keep alive. They can make the process grow only while it
 * allocates, so they are counted each time that it has allocated a little more. An early flush lets
 * new images take their memory while it is still in a cache.
 */
#define BYTES_BETWEEN_COUNTS (2u << 20)
#define ORPHANS_TO_FLUSH     (8u << 20)
#define ORPHAN_BUDGET        (64u << 20)

/* A scene keeps their functions alive even when the cache has dropped them. */
#define MAX_PROGRAMS 256

/* An image this large will have left the cache by the time that it is read. */
#define STREAMED_BYTES (4u << 20)

/* Contexts share code, which counts the scenes that use it. */
static atomic_uint_fast64_t last_serial;

bool
ink_queue_init(struct ink_queue *queue, struct ink_pool *pool, const struct ink_options *options,
               struct ink_stats *stats)
{
   queue->pool = pool;
   queue->stats = stats;
   queue->debug = options->debug;
   queue->watchdog.limit_nanoseconds = options->watchdog_milliseconds * INT64_C(1000000);
   list_inithead(&queue->live);
   list_inithead(&queue->idle);
   ink_timeline_init(&queue->timeline);
   ink_block_store_init(&queue->blocks, ink_pool_size(pool));
   queue->front_end = ink_front_end_create(pool, stats);
   return queue->front_end != NULL;
}

static void
destroy_submission(struct ink_submission *submission)
{
   ink_scene_finish(&submission->scene);
   _mesa_hash_table_destroy(submission->resources, NULL);
   _mesa_set_destroy(submission->programs, NULL);
   free(submission);
}

void
ink_queue_destroy(struct ink_queue *queue)
{
   assert(list_is_empty(&queue->live) && list_is_empty(&queue->timeline.leftovers));
   list_for_each_entry_safe(struct ink_submission, submission, &queue->idle, link)
      destroy_submission(submission);
   ink_block_store_finish(&queue->blocks);
   ink_front_end_destroy(queue->front_end);
   ink_names_finish(&queue->names);
}

static bool
add_idle_submission(struct ink_queue *queue)
{
   struct ink_submission *submission = calloc(1, sizeof(*submission));
   if (!submission)
      return false;

   submission->resources = _mesa_pointer_hash_table_create(NULL);
   submission->programs = _mesa_pointer_set_create(NULL);
   if (!submission->resources || !submission->programs ||
       !ink_scene_init(&submission->scene, &queue->blocks, ink_pool_size(queue->pool),
                       queue->stats)) {
      destroy_submission(submission);
      return false;
   }
   submission->scene.debug = queue->debug;
   list_add(&submission->link, &queue->idle);
   return true;
}

static struct ink_submission *
oldest(struct ink_queue *queue)
{
   return list_first_entry(&queue->live, struct ink_submission, link);
}

static void
advance_timeline(struct ink_queue *queue)
{
   ink_timeline_advance(&queue->timeline,
                        list_is_empty(&queue->live) ? UINT64_MAX : oldest(queue)->serial);
}

static void
release_program(struct set_entry *entry)
{
   ink_release_program((struct ink_program *)entry->key);
}

void
ink_queue_leave_scene(struct ink_queue *queue)
{
   queue->open = NULL;
   queue->epoch++;
}

/* Waits for the scene, if it has been submitted. */
static void
release(struct ink_queue *queue, struct ink_submission *submission)
{
   if (submission->ticket) {
      ink_pool_wait(queue->pool, submission->ticket);
      ink_timeline_note_scene(&queue->timeline, &submission->scene, submission->ticket,
                              submission->submitted_at);
      ink_stats_add(queue->stats, INK_TIME_LONGEST_TILES,
                    ink_scene_longest_nanoseconds(&submission->scene));
      if (!(queue->debug & INK_DEBUG_NO_FINE_TILES))
         ink_scene_adapt_tile_size(&submission->scene);
   }
   if (submission == queue->open)
      ink_queue_leave_scene(queue);

   ink_release_resources(submission);
   _mesa_set_clear(submission->programs, release_program);
   ink_scene_reset(&submission->scene);
   queue->storing_count -= submission->has_stores;
   submission->has_watches = submission->has_stores = submission->has_barrier = false;
   submission->writes_imports = false;
   submission->ticket = 0;
   list_move_to(&submission->link, &queue->idle);
   advance_timeline(queue);
}

static void
release_drawn(struct ink_queue *queue)
{
   ink_foreach_submission(submission, queue) {
      if (submission->ticket && ink_pool_done(queue->pool, submission->ticket))
         release(queue, submission);
   }
}

static void
bin_small_draws(struct ink_queue *queue)
{
   if (!ink_front_end_finish(queue->front_end))
      ink_queue_report_no_memory(queue, "part of a draw");
}

static struct ink_charge
charge_to_tiles(struct ink_queue *queue)
{
   return ink_charge_to(ink_find_account(&queue->names, "loading and storing tiles", ""),
                        INK_DRAWING);
}

void
ink_flush_scene(struct ink_queue *queue, struct ink_submission *submission, const char *reason)
{
   assert(!submission->ticket);
   struct ink_scene *scene = &submission->scene;
   if (!scene->has_runs && !scene->cleared && !scene->cleared_later) {
      release(queue, submission);
      return;
   }
   if (queue->debug & INK_DEBUG_FLUSH)
      mesa_logi("flush: %s", reason);
   if (ink_monitor)
      ink_count_flush(ink_find_account(&queue->names, submission->name.account->name, reason));
   if (submission == queue->open)
      ink_queue_leave_scene(queue);

   bin_small_draws(queue);
   const struct ink_charge charge = charge_to_tiles(queue);
   ink_acquire_resources(queue, submission);
   submission->submitted_at = ink_now();
   queue->last_ticket = submission->ticket = ink_render_scene(scene, queue->pool);
   ink_note_resources(submission);
   ink_set_charge(charge);

   /* GL's debug output belongs to the calling thread, which may never call again. */
   const bool awaits_watchdog = submission->has_watches && queue->debug_output.debug_message;
   if (awaits_watchdog || submission->writes_imports || (queue->debug & INK_DEBUG_NO_ASYNC))
      release(queue, submission);
   else
      ink_stats_count_paths(queue->stats, INK_DEBUG_NO_ASYNC);
}

static void
flush_users(struct ink_queue *queue, const struct ink_submission *spared,
            const struct pipe_resource *resource, bool writes, const char *reason)
{
   ink_foreach_submission(submission, queue) {
      if (submission != spared && !submission->ticket &&
          (ink_use_of(submission, resource) & (writes ? ~0u : WRITES)))
         ink_flush_scene(queue, submission, reason);
   }
}

bool
ink_queue_use(struct ink_queue *queue, struct pipe_resource *resource, enum ink_use use)
{
   struct ink_submission *open = queue->open;
   const unsigned earlier = ink_use_of(open, resource);
   if (earlier & use)
      return true;

   ink_claim(queue, resource);
   if (ink_resource(resource)->scene_references > (earlier != 0))
      flush_users(queue, open, resource, use & WRITES,
                  use & WRITES ? "another scene writes what it uses" : "its result is sampled");

   const bool stores = use == INK_USE_STORE;
   if (!ink_add_use(open, resource, use | (stores ? INK_USE_READ : 0)))
      return false;
   queue->storing_count += stores && !open->has_stores;
   open->has_stores |= stores;
   open->writes_imports |= (use & WRITES) && ink_resource(resource)->import;
   return true;
}

void
ink_flush_if_used(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                  const char *reason)
{
   ink_claim(queue, &resource->base);
   if (resource->scene_references)
      flush_users(queue, NULL, &resource->base, writes, reason);
}

bool
ink_flush_up_to(struct ink_queue *queue, uint64_t serial, bool waits, const char *reason)
{
   ink_foreach_submission(submission, queue) {
      if (submission->serial <= serial && !submission->ticket)
         ink_flush_scene(queue, submission, reason);
   }
   ink_foreach_submission(submission, queue) {
      if (submission->serial <= serial && (waits || ink_pool_done(queue->pool, submission->ticket)))
         release(queue, submission);
   }
   advance_timeline(queue);
   ink_report_abandoned(queue);
   return list_is_empty(&queue->live) || oldest(queue)->serial > serial;
}

void
ink_flush(struct ink_queue *queue, const char *reason)
{
   ink_flush_up_to(queue, UINT64_MAX, false, reason);
}

void
ink_finish(struct ink_queue *queue, const char *reason)
{
   ink_flush_up_to(queue, UINT64_MAX, true, reason);
}

struct ink_submission *
ink_recording_scene(struct ink_queue *queue, uint64_t serial)
{
   ink_foreach_submission(submission, queue) {
      if (submission->serial == serial && !submission->ticket)
         return submission;
   }
   return NULL;
}

bool
ink_queue_probe(struct ink_queue *queue, struct ink_submission *submission,
                struct ink_counted_runs runs)
{
   if (submission->has_stores || (queue->debug & INK_DEBUG_NO_ASYNC))
      return false;

   bin_small_draws(queue);
   const struct ink_charge charge = charge_to_tiles(queue);
   ink_acquire_resources(queue, submission);
   const bool is_known = ink_render_until_counted(&submission->scene, queue->pool, runs);
   ink_set_charge(charge);
   return is_known;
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
         is_all_of_it && resource->image.memory.data && !(queue->debug & INK_DEBUG_NO_FAST_CLEAR),
   };
}

static bool
is_same_framebuffer(const struct ink_framebuffer *one, const struct ink_framebuffer *other)
{
   bool same = one->width == other->width && one->height == other->height &&
               one->layers == other->layers && one->samples == other->samples;
   for (unsigned i = 0; same && i < INK_ATTACHMENTS; i++) {
      const struct ink_attachment *a = &one->attachments[i], *b = &other->attachments[i];
      same = a->image == b->image && a->level == b->level && a->first_layer == b->first_layer;
   }
   return same;
}

/* Leaves room for another scene, and for all that the open one may grow to. */
static void
make_room(struct ink_queue *queue)
{
   for (release_drawn(queue);;) {
      struct ink_submission *first = NULL;
      unsigned count = 0;
      size_t bytes = 0;
      ink_foreach_submission(submission, queue) {
         if (submission != queue->open) {
            first = first && (first->ticket || !submission->ticket) ? first : submission;
            bytes += submission->scene.arena.bytes;
            count++;
         }
      }
      if (count < MAX_SUBMISSIONS && (count < 2 || bytes <= INK_SCENE_BUDGET))
         return;
      if (first->ticket)
         release(queue, first);
      else
         ink_flush_scene(queue, first, "too many scenes are recording");
   }
}

static bool
begin_scene(struct ink_queue *queue, const struct pipe_framebuffer_state *fb,
            const struct ink_framebuffer *framebuffer)
{
   if (list_is_empty(&queue->idle) && !add_idle_submission(queue))
      return false;

   struct ink_submission *submission = list_first_entry(&queue->idle, struct ink_submission, link);
   list_del(&submission->link);
   list_addtail(&submission->link, &queue->live);
   queue->last_serial = submission->serial = ++last_serial;
   queue->open = submission;

   const struct pipe_resource *attached = NULL;
   bool ready = ink_scene_begin(&submission->scene, framebuffer);
   for (unsigned i = 0; ready && i < INK_ATTACHMENTS; i++) {
      const struct pipe_surface *surface = ink_attached_surface(fb, i);
      attached = surface ? surface->texture : attached;
      ready = !surface || ink_queue_use(queue, surface->texture, INK_USE_ATTACH);
   }
   if (ink_monitor)
      submission->name = ink_name_framebuffer(&queue->names, attached, fb->width, fb->height);
   if (!ready)
      release(queue, submission);
   return ready;
}

static bool
find_scene(struct ink_queue *queue, const struct ink_state *state)
{
   const struct pipe_framebuffer_state *fb = &state->framebuffer;
   struct ink_framebuffer framebuffer = {fb->width, fb->height, state->layers, state->samples};
   for (unsigned i = 0; i < INK_ATTACHMENTS; i++) {
      const struct pipe_surface *surface = ink_attached_surface(fb, i);
      if (surface)
         framebuffer.attachments[i] = describe_attachment(queue, fb, surface);
   }

   ink_foreach_submission(submission, queue) {
      if (!submission->ticket && is_same_framebuffer(&submission->scene.framebuffer, &framebuffer))
         queue->open = submission;
   }
   make_room(queue);
   return queue->open || begin_scene(queue, fb, &framebuffer);
}

bool
ink_queue_open(struct ink_queue *queue, const struct ink_state *state)
{
   if (!queue->open && !find_scene(queue, state))
      return false;
   queue->open->is_timed = false;
   return true;
}

bool
ink_queue_keep_program(struct ink_queue *queue, struct ink_program *program)
{
   struct ink_submission *submission = queue->open;
   bool found;
   if (!_mesa_set_search_or_add(submission->programs, program, &found))
      return false;
   if (!found) {
      program->references++;
      ink_count_program_use(program, submission->serial);
      submission->scene.used |= program->used_attachments;
      submission->scene.written |= program->written_attachments;
   }
   return true;
}

struct ink_watch *
ink_queue_watch(struct ink_queue *queue)
{
   struct ink_watch *watch = ink_scene_record(ink_open_scene(queue), sizeof(*watch));
   if (watch)
      ink_watch_init(watch, &queue->watchdog);
   queue->open->has_watches = true;
   return watch;
}

void
ink_queue_add_timestamp(struct ink_queue *queue, struct ink_timestamp *timestamp)
{
   *timestamp = (struct ink_timestamp){.serial = queue->last_serial, .time = ink_now()};
   ink_front_end_mark(queue->front_end);
   ink_foreach_submission(submission, queue) {
      if (submission->ticket || submission->is_timed)
         continue;
      submission->is_timed = true;
      if (!ink_scene_add_timestamp(&submission->scene, timestamp))
         ink_flush_scene(queue, submission, "out of memory");
   }
   timestamp->ticket = queue->last_ticket;
   list_addtail(&timestamp->link, &queue->timeline.timestamps);
}

void
ink_queue_free_later(struct ink_queue *queue, struct ink_leftover *leftover)
{
   ink_timeline_add_leftover(&queue->timeline, leftover, queue->last_serial);
   advance_timeline(queue);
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

static void
limit_orphans(struct ink_queue *queue)
{
   queue->bytes_at_last_count = ink_image_bytes_ever();
   release_drawn(queue);

   uint64_t waiting = queue->timeline.leftover_bytes, running = 0;
   ink_foreach_submission(submission, queue)
      *(submission->ticket ? &running : &waiting) += ink_orphan_bytes(submission);
   if (waiting > ORPHANS_TO_FLUSH || waiting + running > ORPHAN_BUDGET)
      ink_flush_up_to(queue, UINT64_MAX, waiting + running > ORPHAN_BUDGET,
                      "deleted resources take too much memory");
}

void
ink_limit_memory(struct ink_queue *queue)
{
   const struct ink_submission *open = queue->open;
   if ((open && (ink_scene_is_full(&open->scene) || open->programs->entries > MAX_PROGRAMS)) ||
       queue->timeline.leftover_bytes > ORPHAN_BUDGET)
      ink_finish(queue, "the scene is full");
   else if (ink_image_bytes_ever() - queue->bytes_at_last_count >= BYTES_BETWEEN_COUNTS)
      limit_orphans(queue);
}
