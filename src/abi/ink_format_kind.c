/* SPDX-License-Identifier: MIT
 * Sorts formats by their descriptions.
 */
#include "abi/ink_format_kind.h"

#include "util/u_math.h"

bool
ink_can_unpack(enum pipe_format format)
{
   const struct util_format_description *desc = util_format_description(format);
   if (format == PIPE_FORMAT_R11G11B10_FLOAT)
      return true;
   if (desc->layout != UTIL_FORMAT_LAYOUT_PLAIN || desc->block.bits > 128 || desc->block.bits % 8 ||
       (desc->colorspace != UTIL_FORMAT_COLORSPACE_RGB && !util_format_is_srgb(format)))
      return false;

   for (unsigned i = 0; i < desc->nr_channels; i++) {
      if (desc->channel[i].shift % 32 + desc->channel[i].size > 32)
         return false;
   }
   return util_format_get_first_non_void_channel(format) >= 0;
}

bool
ink_can_pack(enum pipe_format format)
{
   const struct util_format_description *desc = util_format_description(format);
   if (!ink_can_unpack(format) || desc->is_mixed || !util_is_power_of_two_nonzero(desc->block.bits))
      return false;

   const struct util_format_channel_description *first =
      &desc->channel[util_format_get_first_non_void_channel(format)];
   return first->type == UTIL_FORMAT_TYPE_FLOAT || first->pure_integer ||
          (first->normalized && first->size <= 16);
}

bool
ink_is_byte_color(enum pipe_format format)
{
   return format == PIPE_FORMAT_R8G8B8A8_UNORM || format == PIPE_FORMAT_R8G8B8X8_UNORM ||
          format == PIPE_FORMAT_B8G8R8A8_UNORM || format == PIPE_FORMAT_B8G8R8X8_UNORM;
}

enum pipe_format
ink_fetched_format(enum pipe_format format)
{
   switch (format) {
   case PIPE_FORMAT_R64_FLOAT:
      return PIPE_FORMAT_R32_FLOAT;
   case PIPE_FORMAT_R64G64_FLOAT:
      return PIPE_FORMAT_R32G32_FLOAT;
   case PIPE_FORMAT_R64G64B64_FLOAT:
      return PIPE_FORMAT_R32G32B32_FLOAT;
   case PIPE_FORMAT_R64G64B64A64_FLOAT:
      return PIPE_FORMAT_R32G32B32A32_FLOAT;
   default:
      return format;
   }
}
