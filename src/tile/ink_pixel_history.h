/* SPDX-License-Identifier: MIT
 * Tells what each primitive does to one pixel.
 */
#ifndef INK_PIXEL_HISTORY_H
#define INK_PIXEL_HISTORY_H

#include "tile/ink_attachments.h"

/* For one draw. */
struct ink_pixel_history {
   const struct ink_account *framebuffer;
   int x, row; /* in the target's memory */
   uint64_t draw;
   uint16_t formats[INK_ATTACHMENTS];
};

/* Takes the place of ink_call_source() for a draw that has a history. */
void ink_call_with_history(const struct ink_tile *tile, const struct ink_source *source,
                           const struct ink_tile_call *call);

/* For a command that leaves one texel in all of the pixel's samples. */
void ink_add_to_history(const struct ink_account *framebuffer, const char *command,
                        enum pipe_format format, const void *texel);

#endif
