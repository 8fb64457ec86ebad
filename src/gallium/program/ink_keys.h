/* SPDX-License-Identifier: MIT
 * Makes the parts of a key from the bound state. Private to this folder.
 * Each function fills a part that the caller has zeroed.
 */
#ifndef INK_KEYS_H
#define INK_KEYS_H

#include "gallium/program/ink_bound_state.h"
#include "geometry/batch/ink_pipeline.h"

/*
 * Vertices and rasterization
 */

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

/*
 * A line's colour in fixed point, from its vertices to the target
 */

/* For a draw of lines alone, whose key has its varyings and its colour part. Where the colour can
 * be carried so, this takes it out of the varyings.
 */
void ink_try_to_carry_color(const struct ink_state *state, struct ink_key *key,
                            struct ink_vertex_key *vertex);

/*
 * The per-fragment operations
 */

/* Fills the colour and target parts, which are zeroed. */
void ink_fill_output_keys(const struct ink_state *state, uint32_t debug, struct ink_key *key);

/*
 * The passes that a draw takes through a tile
 */

/* INK_PASS_SHADING means that INK_PASS_LISTING comes before it. */
enum ink_pass ink_choose_pass(const struct ink_state *state, uint32_t debug, bool is_dense,
                              const struct ink_key *whole);

/* The key has been zeroed. */
void ink_fill_pass_key(const struct ink_key *whole, enum ink_pass pass, struct ink_key *key);

struct ink_traits ink_find_traits(const struct ink_state *state, uint32_t debug,
                                  const struct ink_key *whole);

#endif
