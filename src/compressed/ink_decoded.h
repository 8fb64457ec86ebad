/* SPDX-License-Identifier: MIT
 * The plain copy of a compressed texture that shaders sample, filled as they read it.
 */
#ifndef INK_DECODED_H
#define INK_DECODED_H

#include "abi/ink_texture.h"
#include "compressed/ink_codecs.h"
#include "tile/ink_image.h"

struct ink_decoded {
   enum pipe_format format; /* of the blocks, and linear */
   uint8_t *texels;         /* NULL if there was no room for them; then none is ever ready */
   size_t size;
   struct ink_level levels[PIPE_MAX_TEXTURE_LEVELS];
   struct ink_decoder decoder;
   struct ink_decoded *next; /* for another format, through which the same blocks are seen */
};

/* The blocks must outlive it. All copies together keep at most `budget` bytes of texels. NULL when
 * memory runs out.
 */
struct ink_decoded *ink_decoded_create(const struct pipe_resource *texture,
                                       const struct ink_image *blocks, enum pipe_format format,
                                       uint64_t budget);
void ink_decoded_destroy(struct ink_decoded *copy);

/* After a write to the blocks. */
void ink_decoded_forget(struct ink_decoded *copy, unsigned level, const struct pipe_box *box);

/* Before a draw: completes the smallest levels where that is cheap, which spares lookups in them
 * their check.
 */
void ink_decoded_catch_up(struct ink_decoded *copy, struct ink_pool *pool);

#endif
