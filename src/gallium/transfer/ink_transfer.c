/* SPDX-License-Identifier: MIT
 * Maps resources for the CPU. The memory is the resource's own, so there is only waiting to do.
 */
#include "gallium/transfer/ink_transfer.h"

#include "gallium/context/ink_context.h"
#include "gallium/state/ink_state.h"
#include "util/u_inlines.h"
#include "util/u_transfer.h"
#include "util/u_transfer_helper.h"

static void
sync_for_map(struct ink_queue *queue, struct ink_resource *resource, unsigned usage,
             struct pipe_box box)
{
   const bool is_buffer = resource->base.target == PIPE_BUFFER;
   const bool discards = (usage & (PIPE_MAP_DISCARD_RANGE | PIPE_MAP_DISCARD_WHOLE_RESOURCE)) &&
                         !(usage & PIPE_MAP_READ);
   if (is_buffer && (usage & PIPE_MAP_DISCARD_WHOLE_RESOURCE))
      u_box_1d(0, resource->base.width0, &box);

   if (is_buffer && (usage & PIPE_MAP_UNSYNCHRONIZED))
      ink_claim(queue, &resource->base);
   else if (usage & PIPE_MAP_WRITE)
      ink_sync_box(queue, resource, &box, discards ? INK_ACCESS_REPLACE : INK_ACCESS_WRITE, "map");
   else
      ink_sync_box(queue, resource, &box, INK_ACCESS_READ, "map");
}

static void *
map(struct pipe_context *context, struct pipe_resource *base, unsigned level, unsigned usage,
    const struct pipe_box *box, struct pipe_transfer **result)
{
   assert(level <= base->last_level);
   assert(box->x >= 0 && box->y >= 0 && box->z >= 0);

   struct ink_resource *resource = ink_resource(base);
   struct pipe_transfer *transfer = ink_new_object(context, NULL, sizeof(*transfer));
   *result = transfer;
   if (!transfer)
      return NULL;

   ink_limit_memory(&ink_context(context)->queue);
   sync_for_map(&ink_context(context)->queue, resource, usage, *box);
   resource->maps++;

   *transfer = (struct pipe_transfer){
      .usage = usage,
      .level = level,
      .box = *box,
      .stride = resource->image.levels[level].row_stride,
      .layer_stride = resource->image.levels[level].layer_stride,
   };
   pipe_resource_reference(&transfer->resource, base);
   return ink_texel_address(resource, level, box->x, box->y, box->z);
}

static void
unmap(struct pipe_context *context, struct pipe_transfer *transfer)
{
   if (transfer->usage & PIPE_MAP_WRITE)
      ink_resource_written(ink_resource(transfer->resource), transfer->level, &transfer->box);
   ink_resource(transfer->resource)->maps--;
   pipe_resource_reference(&transfer->resource, NULL);
   ink_free_vital(transfer);
}

static void
texture_subdata(struct pipe_context *base, struct pipe_resource *texture, unsigned level,
                unsigned usage, const struct pipe_box *box, const void *data, unsigned stride,
                uintptr_t layer_stride)
{
   if (texture->nr_samples > 1) {
      u_default_texture_subdata(base, texture, level, usage, box, data, stride, layer_stride);
      return;
   }

   struct ink_context *context = ink_context(base);
   struct ink_resource *resource = ink_resource(texture);
   const struct ink_charge charge = ink_charge_to_copies(context);
   ink_limit_memory(&context->queue);
   ink_sync_box(&context->queue, resource, box, INK_ACCESS_REPLACE, "upload");
   for (int layer = 0; layer < box->depth; layer++) {
      const struct ink_rows from = {(uint8_t *)data + layer * layer_stride, (int)stride};
      ink_copy_rows(context->screen->pool,
                    ink_rows_at(resource, level, box->x, box->y, box->z + layer), from,
                    util_format_get_stride(texture->format, box->width),
                    util_format_get_nblocksy(texture->format, box->height));
   }
   ink_resource_written(resource, level, box);
   ink_set_charge(charge);
}

/* Mesa's helper maps a multisampled texture through a resolved copy. */
struct u_transfer_helper *
ink_create_transfer_helper(void)
{
   static const struct u_transfer_vtbl functions = {
      .transfer_map = map,
      .transfer_unmap = unmap,
      .transfer_flush_region = u_default_transfer_flush_region,
   };
   return u_transfer_helper_create(&functions, U_TRANSFER_HELPER_MSAA_MAP);
}

void
ink_init_transfer_functions(struct pipe_context *context)
{
   context->buffer_map = map;
   context->buffer_unmap = unmap;
   context->texture_map = u_transfer_helper_transfer_map;
   context->texture_unmap = u_transfer_helper_transfer_unmap;
   context->transfer_flush_region = u_transfer_helper_transfer_flush_region;
   context->buffer_subdata = u_default_buffer_subdata;
   context->texture_subdata = texture_subdata;
}
