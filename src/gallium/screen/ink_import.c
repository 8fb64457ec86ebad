/* SPDX-License-Identifier: MIT
 * Resources in memory that the driver does not own: dma-bufs, memory objects and pinned memory.
 *
 * Generated code may read a little past the end of a resource. A file is mapped with a page of our
 * own after it. Pinned memory can have none, so once there is any, code is made to read exactly.
 */
#include "gallium/screen/ink_resource.h"

#include <sys/mman.h>
#include <unistd.h>

#include "drm-uapi/drm_fourcc.h"
#include "gallium/screen/ink_screen.h"
#include "util/format/u_format.h"
#include "util/os_memory.h"
#include "util/u_inlines.h"

/* The widest access is then within one page, wherever it is in a buffer. */
#define BUFFER_ALIGNMENT INK_WIDEST_ACCESS

/* Mesa's Vulkan driver for the CPU exports memory under these names, and pads the rows of an image
 * to this multiple.
 */
#define LAVAPIPE_ID          "llvmpipe"
#define LAVAPIPE_DRIVER_UUID "llvmpipeUUID"
#define LAVAPIPE_DEVICE_UUID "mesa" PACKAGE_VERSION
#define LAVAPIPE_ROWS        4

static struct ink_import *
new_import(void *data, size_t size)
{
   struct ink_import *import = malloc(sizeof(*import));
   if (import)
      *import = (struct ink_import){.reference.count = 1, .data = data, .size = size};
   return import;
}

static struct ink_import *
map_file(int file)
{
   const off_t size = lseek(file, 0, SEEK_END);
   if (size <= 0)
      return NULL;

   const size_t padded = size + INK_IMAGE_PADDING;
   void *mapping = mmap(NULL, padded, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   if (mapping == MAP_FAILED)
      return NULL;

   const bool is_mapped =
      mmap(mapping, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, file, 0) != MAP_FAILED;
   struct ink_import *import = is_mapped ? new_import(mapping, size) : NULL;
   if (!import) {
      munmap(mapping, padded);
      return NULL;
   }
   import->mapping = mapping;
   import->mapped_size = padded;
   return import;
}

/* A decoded copy would miss what others write, and no exporter lays samples out as we do. */
static bool
fits(const struct ink_resource *resource, const struct ink_import *import, uint64_t offset)
{
   const struct ink_image *image = &resource->image;
   const unsigned alignment =
      resource->base.target == PIPE_BUFFER ? BUFFER_ALIGNMENT : MIN2(image->sample_bytes, 4);
   return import && !image->has_blocks && image->samples == 1 && image->size &&
          offset <= import->size && resource->image.size <= import->size - offset &&
          ((uintptr_t)(import->data + offset) | image->levels[0].row_stride) % alignment == 0;
}

/* Takes the resource, which is laid out, and a reference to the memory. Either may be NULL. */
static struct pipe_resource *
place(struct ink_resource *resource, struct ink_import *import, uint64_t offset)
{
   if (!resource || !fits(resource, import, offset)) {
      ink_resource_release(resource ? &resource->base : NULL);
      ink_import_release(import);
      return NULL;
   }
   resource->import = import;
   resource->image.data = import->data + offset;
   resource->maps = 1;
   return &resource->base;
}

static bool
is_modifier_supported(struct pipe_screen *screen, uint64_t modifier, enum pipe_format format,
                      bool *is_external_only)
{
   if (is_external_only)
      *is_external_only = util_format_is_yuv(format);
   return modifier == DRM_FORMAT_MOD_LINEAR;
}

static void
query_modifiers(struct pipe_screen *screen, enum pipe_format format, int room, uint64_t *modifiers,
                unsigned *are_external_only, int *count)
{
   *count = 1;
   if (room && modifiers)
      *modifiers = DRM_FORMAT_MOD_LINEAR;
   if (room && are_external_only)
      *are_external_only = util_format_is_yuv(format);
}

static struct pipe_resource *
import_dma_buf(struct pipe_screen *screen, const struct pipe_resource *description,
               const struct winsys_handle *handle)
{
   const uint64_t row = util_format_get_stride(description->format, description->width0);
   if (handle->stride < row || description->last_level || util_num_layers(description, 0) > 1)
      return NULL;

   struct ink_resource *resource = ink_new_resource(screen, description);
   if (resource) {
      const uint64_t stride = handle->stride, rows = description->height0;
      resource->image.levels[0] = (struct ink_level){0, stride, stride * rows};
      resource->image.size = stride * (rows - 1) + row;
   }
   return place(resource, map_file((int)handle->handle), handle->offset);
}

/* A window system with a device can also show and export what it imports. */
static struct pipe_resource *
resource_from_handle(struct pipe_screen *screen, const struct pipe_resource *description,
                     struct winsys_handle *handle, unsigned usage)
{
   if (handle->type != WINSYS_HANDLE_TYPE_FD)
      return ink_create_resource(screen, description, handle);
   if (handle->modifier != DRM_FORMAT_MOD_LINEAR && handle->modifier != DRM_FORMAT_MOD_INVALID)
      return NULL;

   struct pipe_resource *shown =
      ink_screen(screen)->winsys->get_fd ? ink_create_resource(screen, description, handle) : NULL;
   return shown ? shown : import_dma_buf(screen, description, handle);
}

static struct pipe_resource *
resource_from_user_memory(struct pipe_screen *screen, const struct pipe_resource *description,
                          void *memory)
{
   if (description->target != PIPE_BUFFER || !memory)
      return NULL;

   ink_screen(screen)->has_pinned_memory = true;
   return place(ink_new_resource(screen, description), new_import(memory, description->width0), 0);
}

/* A file of lavapipe's starts with a header. Any other is taken whole. */
static struct pipe_memory_object *
create_memory_object(struct pipe_screen *screen, struct winsys_handle *handle, bool is_dedicated)
{
   struct ink_import *import =
      handle->type == WINSYS_HANDLE_TYPE_FD ? map_file((int)handle->handle) : NULL;
   if (!import)
      return NULL;

   void *contents;
   uint64_t size;
   if (os_import_memory_fd((int)handle->handle, &contents, &size, LAVAPIPE_ID)) {
      os_free_fd(contents);
      import->data += import->size - MIN2(size, import->size);
      import->size = MIN2(size, import->size);
   }
   import->base.dedicated = is_dedicated;
   return &import->base;
}

static void
destroy_memory_object(struct pipe_screen *screen, struct pipe_memory_object *object)
{
   ink_import_release((struct ink_import *)object);
}

static void
pad_rows(struct ink_resource *resource)
{
   const struct pipe_resource *base = &resource->base;
   const bool is_1d = base->target == PIPE_TEXTURE_1D || base->target == PIPE_TEXTURE_1D_ARRAY;
   size_t offset = 0;
   for (unsigned i = 0; i <= base->last_level; i++) {
      struct ink_level *level = &resource->image.levels[i];
      const size_t rows = u_minify(base->height0, i), padding = is_1d ? 0 : -rows % LAVAPIPE_ROWS;
      *level = (struct ink_level){offset, level->row_stride, level->row_stride * (rows + padding)};
      offset += level->layer_stride * util_num_layers(base, i);
      resource->image.size = offset - padding * level->row_stride;
   }
}

static struct pipe_resource *
resource_from_memory_object(struct pipe_screen *screen, const struct pipe_resource *description,
                            struct pipe_memory_object *object, uint64_t offset)
{
   struct ink_import *import = (struct ink_import *)object;
   if (!import)
      return NULL;

   struct ink_resource *resource = ink_new_resource(screen, description);
   if (resource && description->target != PIPE_BUFFER)
      pad_rows(resource);
   pipe_reference(NULL, &import->reference);
   return place(resource, import, offset);
}

static void
get_driver_uuid(struct pipe_screen *screen, char *uuid)
{
   memcpy(uuid, (char[PIPE_UUID_SIZE]){LAVAPIPE_DRIVER_UUID}, PIPE_UUID_SIZE);
}

static void
get_device_uuid(struct pipe_screen *screen, char *uuid)
{
   memcpy(uuid, (char[PIPE_UUID_SIZE]){LAVAPIPE_DEVICE_UUID}, PIPE_UUID_SIZE);
}

void
ink_init_import_functions(struct pipe_screen *screen)
{
   screen->resource_from_handle = resource_from_handle;
   screen->query_dmabuf_modifiers = query_modifiers;
   screen->is_dmabuf_modifier_supported = is_modifier_supported;
   screen->resource_from_user_memory = resource_from_user_memory;
   screen->memobj_create_from_handle = create_memory_object;
   screen->memobj_destroy = destroy_memory_object;
   screen->resource_from_memobj = resource_from_memory_object;
   screen->get_driver_uuid = get_driver_uuid;
   screen->get_device_uuid = get_device_uuid;
}
