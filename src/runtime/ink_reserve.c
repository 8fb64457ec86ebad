/* SPDX-License-Identifier: MIT
 * The reserve is handed out in order, and starts again once all of it has come back.
 */
#include "runtime/ink_alloc.h"

#include <assert.h>
#include <pthread.h>
#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define ALIGNMENT 64

/* Its pages cost nothing until they are used. */
static alignas(ALIGNMENT) uint8_t reserve[1 << 20];
static size_t used_bytes, live_objects;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void *
take_from_reserve(size_t size)
{
   void *object = NULL;
   pthread_mutex_lock(&lock);
   if (size <= sizeof(reserve) - used_bytes) {
      object = reserve + used_bytes;
      used_bytes += size;
      live_objects++;
   }
   pthread_mutex_unlock(&lock);
   return object;
}

void *
ink_alloc_vital(size_t size)
{
   size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
   void *object = aligned_alloc(ALIGNMENT, size);
   if (!object)
      object = take_from_reserve(size);
   return object ? memset(object, 0, size) : NULL;
}

void
ink_free_vital(void *object)
{
   if ((uintptr_t)object - (uintptr_t)reserve >= sizeof(reserve)) {
      free(object);
      return;
   }

   pthread_mutex_lock(&lock);
   assert(live_objects > 0);
   if (--live_objects == 0)
      used_bytes = 0;
   pthread_mutex_unlock(&lock);
}
