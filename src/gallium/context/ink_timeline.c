/* SPDX-License-Identifier: MIT
 * A tiled scene has no moment at which one draw has ended and the next has not begun. So a
 * timestamp gets the time at which its draws would have ended, had they run by themselves: it adds
 * their share of the scene's time to its call, the timestamp before it, or the end of an earlier
 * scene, whichever is latest.
 */
#include "gallium/context/ink_timeline.h"

#include "runtime/ink_alloc.h"

/* Roughly, with the block that it starts. */
#define LEFTOVER_BYTES 256

void
ink_timeline_init(struct ink_timeline *timeline)
{
   list_inithead(&timeline->timestamps);
   list_inithead(&timeline->leftovers);
}

void
ink_timeline_add_leftover(struct ink_timeline *timeline, struct ink_leftover *leftover,
                          uint64_t serial)
{
   leftover->serial = serial;
   list_addtail(&leftover->link, &timeline->leftovers);
   timeline->leftover_bytes += LEFTOVER_BYTES + leftover->memory.size;
}

void
ink_timeline_note_scene(struct ink_timeline *timeline, const struct ink_scene *scene,
                        uint64_t ticket, int64_t submitted_at)
{
   if (list_is_empty(&timeline->timestamps))
      return;

   int64_t ended_at = submitted_at;
   for (unsigned i = 0; i < scene->worker_count; i++)
      ended_at = MAX2(ended_at, scene->workers[i].ended_at);
   list_for_each_entry(struct ink_timestamp, timestamp, &timeline->timestamps, link) {
      if (timestamp->ticket >= ticket)
         timestamp->time = MAX2(timestamp->time, ended_at);
   }

   /* Marks sum the time of all workers. */
   const int64_t busy = MAX2(ink_scene_busy_nanoseconds(scene), 1);
   const double scale = (double)MIN2(ended_at - submitted_at, busy) / (double)busy;
   for (const struct ink_mark *mark = scene->marks; mark; mark = mark->next) {
      struct ink_timestamp *timestamp = mark->timer;
      if (timestamp)
         timestamp->work += (int64_t)((double)mark->nanoseconds * scale);
   }
}

void
ink_timeline_advance(struct ink_timeline *timeline, uint64_t serial)
{
   const int64_t now = list_is_empty(&timeline->timestamps) ? 0 : ink_now();
   list_for_each_entry_safe(struct ink_timestamp, timestamp, &timeline->timestamps, link) {
      if (timestamp->serial >= serial)
         break;
      const int64_t start = MAX2(timestamp->time, timeline->last_time);
      timeline->last_time = timestamp->time = MIN2(start + timestamp->work, now);
      list_del(&timestamp->link);
   }

   list_for_each_entry_safe(struct ink_leftover, leftover, &timeline->leftovers, link) {
      if (leftover->serial >= serial)
         break;
      timeline->leftover_bytes -= LEFTOVER_BYTES + leftover->memory.size;
      list_del(&leftover->link);
      ink_give_back_memory(leftover->memory);
      ink_free_vital(leftover);
   }
}
