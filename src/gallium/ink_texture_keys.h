/* SPDX-License-Identifier: MIT
 * What a program depends on in the bound textures.
 */
#ifndef INK_TEXTURE_KEYS_H
#define INK_TEXTURE_KEYS_H

#include "gallium/ink_bound_state.h"

unsigned ink_view_levels(const struct pipe_sampler_view *view);

void ink_texture_key(const struct ink_shader_state *stage, unsigned unit,
                     struct lp_sampler_static_state *key);

/* The attachments that the fragment shader's textures overlap, a bit each. */
unsigned ink_sampled_attachments(const struct ink_state *state);

/* Sets those of the images that the stage's shader uses. */
void ink_image_formats(const struct ink_shader_state *stage, uint16_t formats[INK_MAX_IMAGES]);

#endif
