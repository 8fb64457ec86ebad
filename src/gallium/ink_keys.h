/* SPDX-License-Identifier: MIT
 * Derives the parts of variant keys from the bound state. Each fills a part that is zeroed.
 */
#ifndef INK_KEYS_H
#define INK_KEYS_H

#include "gallium/ink_context.h"

/* Only what it takes to run the vertex shader. */
void ink_fill_fetch_key(const struct ink_state *state, struct ink_vertex_key *key);
void ink_fill_vertex_key(const struct ink_state *state, struct ink_vertex_key *key);

/* Fills the colour and target parts. */
void ink_fill_output_keys(const struct ink_state *state, uint32_t debug, struct ink_key *key);

/* Fills the raster and fragment parts and the fragment shader's textures, given the varyings and
 * the output parts.
 */
void ink_fill_raster_keys(const struct ink_state *state, uint32_t debug, enum ink_class class,
                          bool from_polygon, struct ink_key *key);

/* The varyings that vertices carry for the fragment shader. */
struct ink_components ink_carried_varyings(const struct ink_state *state, enum ink_class class);

#endif
