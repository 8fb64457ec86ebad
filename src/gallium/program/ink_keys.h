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

/* All that a key takes from the rasterizer's numbers. */
static inline bool
ink_has_wide_lines(const struct pipe_rasterizer_state *rasterizer)
{
   return rasterizer->line_width >= 1.5f;
}

static inline bool
ink_may_fade(const struct pipe_rasterizer_state *rasterizer)
{
   return rasterizer->point_fade_threshold > INK_SMOOTH_STEP;
}

/* Only what it takes to run the vertex shader. */
void ink_fill_stage_key(const struct ink_state *state, enum pipe_shader_type stage,
                        struct ink_vertex_key *key);
void ink_fill_vertex_key(const struct ink_state *state, uint32_t debug, struct ink_vertex_key *key);

/* Fills the raster and fragment parts and the fragment shader's textures, given the varyings and
 * the output parts.
 */
void ink_fill_raster_keys(const struct ink_state *state, uint32_t debug, enum ink_class class,
                          bool from_polygon, struct ink_key *key);

/* Whether a fragment shader must run for each fragment, even where their varyings are the same. */
bool ink_runs_for_each_fragment(const struct ink_shader *shader, const struct ink_key *key);

static inline bool
ink_reads_coverage(const struct ink_shader *shader)
{
   return ink_shader_reads(shader, INK_INPUT_SAMPLE_MASK) ||
          ink_shader_reads(shader, INK_INPUT_SAMPLE) || ink_shader_reads(shader, INK_INPUT_PLACES);
}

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
 * The route that a draw takes through a tile
 */

/* These take the fragment shader, and a key that is otherwise complete. The first gives a stage's
 * `large_size`. INK_ROUTE_DEFERRED also needs a function for INK_ROUTE_VISIBILITY.
 */
float ink_large_size(const struct ink_shader *shader, uint32_t debug, const struct ink_key *whole);
void ink_fill_route(const struct ink_shader *shader, uint32_t debug, enum ink_size size,
                    struct ink_key *whole);

/* Copies the parts that the route's tile function reads into a key that has been zeroed. */
void ink_fill_tile_key(const struct ink_key *whole, enum ink_route route, struct ink_key *key);

struct ink_traits ink_find_traits(const struct ink_shader *shader, uint32_t debug,
                                  const struct ink_key *whole);

#endif
