/* SPDX-License-Identifier: MIT
 * Creates, shares and displays resources.
 */
#include "gallium/screen/ink_resource.h"

#include <sys/mman.h>

#include "gallium/screen/ink_screen.h"
#include "util/format/u_format.h"
#include "util/u_inlines.h"

#define ALIGNMENT 64

/* Decoded copies may fill one part in this many of the process's memory. */
#define DECODED_SHARE 4

/* Anything smaller is left to the allocator to refuse. */
#define SMALLEST_CHECKED_SIZE (UINT64_C(1) << 31)

#define WINSYS_BINDINGS (PIPE_BIND_DISPLAY_TARGET | PIPE_BIND_SCANOUT | PIPE_BIND_SHARED)

uint8_t *
ink_texel_address(const struct ink_resource *resource, unsigned level, unsigned x, unsigned y,
                  unsigned layer)
{
   assert(level <= resource->base.last_level);
   assert(x <= u_minify(resource->base.width0, level) &&
          y <= u_minify(resource->base.height0, level));
   assert(layer <= util_max_layer(&resource->base, level));

   const struct ink_image *image = &resource->image;
   if (resource->base.target == PIPE_BUFFER)
      return image->data + x;

   const struct ink_level *layout = &image->levels[level];
   const enum pipe_format format = resource->base.format;
   return image->data + layout->offset + (size_t)layer * layout->layer_stride +
          (size_t)util_format_get_nblocksy(format, y) * layout->row_stride +
          (size_t)util_format_get_stride(format, x) * image->samples;
}

struct ink_decoded *
ink_resource_decoded(struct ink_resource *texture, enum pipe_format format)
{
   format = util_format_linear(format);
   pthread_mutex_lock(&texture->image.lock);
   struct ink_decoded *copy = texture->decoded;
   while (copy && copy->format != format)
      copy = copy->next;
   if (!copy) {
      copy = ink_decoded_create(&texture->base, &texture->image, format,
                                ink_screen(texture->base.screen)->memory_limit / DECODED_SHARE);
      if (copy) {
         copy->next = texture->decoded;
         texture->decoded = copy;
      }
   }
   pthread_mutex_unlock(&texture->image.lock);
   return copy;
}

void
ink_resource_written(struct ink_resource *texture, unsigned level, const struct pipe_box *box)
{
   ink_image_note_change(&texture->image);
   for (struct ink_decoded *copy = texture->decoded; copy; copy = copy->next)
      ink_decoded_forget(copy, level, box);
}

void
ink_resource_release(struct pipe_resource *resource)
{
   pipe_resource_reference(&resource, NULL);
}

void
ink_import_release(struct ink_import *import)
{
   if (!import || !pipe_reference(&import->reference, NULL))
      return;
   if (import->mapping)
      munmap(import->mapping, import->mapped_size);
   free(import);
}

static void
resource_destroy(struct pipe_screen *screen, struct pipe_resource *base)
{
   struct sw_winsys *winsys = ink_screen(screen)->winsys;
   struct ink_resource *resource = ink_resource(base);

   assert(!resource->scene_references);
   if (resource->display_target) {
      if (resource->image.data)
         winsys->displaytarget_unmap(winsys, resource->display_target);
      winsys->displaytarget_destroy(winsys, resource->display_target);
   }
   for (struct ink_decoded *copy = resource->decoded, *next; copy; copy = next) {
      next = copy->next;
      ink_decoded_destroy(copy);
   }
   ink_import_release(resource->import);
   ink_image_finish(&resource->image);
   os_free_aligned(resource);
   ink_screen_release(ink_screen(screen));
}

static void
adopt_display_target(struct sw_winsys *winsys, struct ink_resource *resource,
                     struct sw_displaytarget *target, unsigned stride)
{
   resource->display_target = target;
   resource->image.levels[0] =
      (struct ink_level){0, stride, (size_t)stride * resource->base.height0};
   if (target)
      resource->image.data = winsys->displaytarget_map(winsys, target, PIPE_MAP_READ_WRITE);
}

static void
find_memory(struct sw_winsys *winsys, struct ink_resource *resource, struct winsys_handle *handle)
{
   const struct pipe_resource *base = &resource->base;
   const bool one_image = base->target != PIPE_BUFFER && base->nr_samples <= 1 &&
                          !base->last_level && base->array_size == 1 && base->depth0 == 1;
   unsigned stride = 0;

   if (handle) {
      struct sw_displaytarget *target =
         winsys->displaytarget_from_handle(winsys, base, handle, &stride);
      adopt_display_target(winsys, resource, target, stride);
   } else if (one_image && resource->image.size <= INT32_MAX && (base->bind & WINSYS_BINDINGS) &&
              winsys->is_displaytarget_format_supported(winsys, base->bind, base->format)) {
      struct sw_displaytarget *target = winsys->displaytarget_create(
         winsys, base->bind, base->format, base->width0, base->height0, ALIGNMENT, NULL, &stride);
      adopt_display_target(winsys, resource, target, stride);
   } else {
      ink_image_allocate(&resource->image);
   }
}

/* The kernel would promise any amount of memory, and end the process later. Programs look for the
 * largest volume or array that is not refused, and then fill it, so those leave a quarter free.
 */
static bool
is_allowed(const struct ink_screen *screen, const struct pipe_resource *description, uint64_t size,
           uint64_t bytes_in_use)
{
   const bool has_layers = util_num_layers(description, 0) > 1;
   const uint64_t limit = screen->memory_limit - (has_layers ? screen->memory_limit / 4 : 0);
   return size && (size <= SMALLEST_CHECKED_SIZE || bytes_in_use + size <= limit);
}

struct ink_resource *
ink_new_resource(struct pipe_screen *screen, const struct pipe_resource *description)
{
   struct ink_resource *resource = os_malloc_aligned(sizeof(*resource), ALIGNMENT);
   if (!resource)
      return NULL;

   *resource = (struct ink_resource){.base = *description};
   resource->base.screen = screen;
   ink_screen(screen)->holders++;
   pipe_reference_init(&resource->base.reference, 1);
   ink_image_init(&resource->image, description);
   return resource;
}

struct pipe_resource *
ink_create_resource(struct pipe_screen *screen, const struct pipe_resource *description,
                    struct winsys_handle *handle)
{
   struct ink_resource *resource = ink_new_resource(screen, description);
   if (!resource)
      return NULL;

   if (is_allowed(ink_screen(screen), description, resource->image.size, ink_image_bytes_now()))
      find_memory(ink_screen(screen)->winsys, resource, handle);
   if (!resource->image.data) {
      resource_destroy(screen, &resource->base);
      return NULL;
   }
   return &resource->base;
}

static struct pipe_resource *
resource_create(struct pipe_screen *screen, const struct pipe_resource *description)
{
   return ink_create_resource(screen, description, NULL);
}

static bool
can_create_resource(struct pipe_screen *screen, const struct pipe_resource *description)
{
   struct ink_image image;
   const size_t size = ink_image_init(&image, description);
   ink_image_finish(&image);
   return is_allowed(ink_screen(screen), description, size, 0);
}

static bool
resource_get_handle(struct pipe_screen *screen, struct pipe_context *context,
                    struct pipe_resource *resource, struct winsys_handle *handle, unsigned usage)
{
   struct sw_winsys *winsys = ink_screen(screen)->winsys;
   struct sw_displaytarget *target = ink_resource(resource)->display_target;
   return target && winsys->displaytarget_get_handle(winsys, target, handle);
}

static void
flush_frontbuffer(struct pipe_screen *screen, struct pipe_context *context,
                  struct pipe_resource *base, unsigned level, unsigned layer, void *drawable,
                  unsigned box_count, struct pipe_box *boxes)
{
   struct sw_winsys *winsys = ink_screen(screen)->winsys;
   struct ink_resource *resource = ink_resource(base);
   if (!resource->display_target)
      return;

   if (context)
      context->flush_resource(context, base);
   ink_image_acquire(&resource->image, ink_screen(screen)->pool, false);
   winsys->displaytarget_display(winsys, resource->display_target, drawable, box_count, boxes);
}

void
ink_init_resource_functions(struct pipe_screen *screen)
{
   screen->can_create_resource = can_create_resource;
   screen->resource_create = resource_create;
   screen->resource_get_handle = resource_get_handle;
   screen->resource_destroy = resource_destroy;
   screen->flush_frontbuffer = flush_frontbuffer;
}
