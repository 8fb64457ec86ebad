/* SPDX-License-Identifier: MIT
 * Which formats serve for what.
 */
#include "gallium/screen/ink_screen.h"

#include "abi/ink_format_kind.h"

static bool
is_depth_stencil_target(enum pipe_format format)
{
   switch (format) {
   case PIPE_FORMAT_Z16_UNORM:
   case PIPE_FORMAT_Z24X8_UNORM:
   case PIPE_FORMAT_Z24_UNORM_S8_UINT:
   case PIPE_FORMAT_Z32_FLOAT:
   case PIPE_FORMAT_Z32_FLOAT_S8X24_UINT:
   case PIPE_FORMAT_S8_UINT:
      return true;
   default:
      return false;
   }
}

static bool
can_sample(enum pipe_format format, enum pipe_texture_target target)
{
   const struct util_format_description *desc = util_format_description(format);
   if (util_format_is_depth_or_stencil(format)) {
      return is_depth_stencil_target(format) || format == PIPE_FORMAT_X24S8_UINT ||
             format == PIPE_FORMAT_X32_S8X24_UINT;
   }

   switch (desc->layout) {
   case UTIL_FORMAT_LAYOUT_S3TC:
   case UTIL_FORMAT_LAYOUT_RGTC:
   case UTIL_FORMAT_LAYOUT_ETC:
   case UTIL_FORMAT_LAYOUT_BPTC:
   case UTIL_FORMAT_LAYOUT_FXT1:
      return target != PIPE_BUFFER;
   default:
      break;
   }

   /* A texture of three channels could not be drawn to; the state tracker pads it instead. */
   if (desc->block.bits == 96)
      return target == PIPE_BUFFER && ink_can_unpack(format) && !util_format_is_scaled(format);
   return format == PIPE_FORMAT_R9G9B9E5_FLOAT || ink_can_pack(format);
}

bool
ink_is_format_supported(struct pipe_screen *screen, enum pipe_format format,
                        enum pipe_texture_target target, unsigned samples, unsigned storage_samples,
                        unsigned bindings)
{
   struct sw_winsys *winsys = ink_screen(screen)->winsys;
   const bool takes_colors = ink_can_pack(format) || format == PIPE_FORMAT_NONE; /* no attachment */
   const bool drawable = takes_colors || is_depth_stencil_target(format);

   if (MAX2(samples, 1) != MAX2(storage_samples, 1))
      return false;
   if (samples > 1 && ((samples != 4 && samples != 8) || util_format_is_compressed(format) ||
                       (!drawable && !util_format_is_depth_or_stencil(format))))
      return false;

   if ((bindings & PIPE_BIND_RENDER_TARGET) && !takes_colors)
      return false;
   if ((bindings & PIPE_BIND_SHADER_IMAGE) && !ink_can_pack(format))
      return false;
   if ((bindings & PIPE_BIND_DEPTH_STENCIL) && !is_depth_stencil_target(format))
      return false;
   if ((bindings & PIPE_BIND_SAMPLER_VIEW) && !can_sample(format, target))
      return false;
   if ((bindings & PIPE_BIND_VERTEX_BUFFER) && !ink_can_unpack(ink_fetched_format(format)))
      return false;
   return !(bindings & PIPE_BIND_DISPLAY_TARGET) ||
          winsys->is_displaytarget_format_supported(winsys, bindings, format);
}
