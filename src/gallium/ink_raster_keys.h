/* SPDX-License-Identifier: MIT
 * The parts of a key for vertices and rasterization. Each function fills a part that is zeroed.
 */
#ifndef INK_RASTER_KEYS_H
#define INK_RASTER_KEYS_H

#include "gallium/ink_bound_state.h"
#include "geometry/ink_pipeline.h"

/* Only what it takes to run the vertex shader. */
void ink_fill_stage_key(const struct ink_state *state, enum pipe_shader_type stage,
                        struct ink_vertex_key *key);
void ink_fill_vertex_key(const struct ink_state *state, struct ink_vertex_key *key);

/* Fills the raster and fragment parts and the fragment shader's textures, given the varyings and
 * the output parts.
 */
void ink_fill_raster_keys(const struct ink_state *state, uint32_t debug, enum ink_class class,
                          bool from_polygon, struct ink_key *key);

/* The varyings that vertices carry for the fragment shader. */
struct ink_components ink_carried_varyings(const struct ink_state *state, enum ink_class class);

#endif
