/* SPDX-License-Identifier: MIT
 * The stages of the generated front end. Each lane is a vertex, or a primitive.
 */
#ifndef INK_FRONT_H
#define INK_FRONT_H

#include "jit/ink_invoke.h"

struct ink_vertex {
   ink_value index; /* among the batch's vertices */
   ink_value x, y;  /* in the window, snapped to fixed point */
   ink_value z, inverse_w;
   ink_value sides;     /* enum ink_clip_code, of which only the four sides count */
   ink_value unclipped; /* within the guard band, and all planes but the four sides */
};

/* The record that setup is filling, and the pixels that its primitive may touch. */
struct ink_setup {
   ink_value primitives, results;
   ink_value first; /* the primitive in lane 0 */
   ink_value live;
   ink_value destination;
   ink_value words[INK_MAX_RECORD_WORDS];
   ink_value min[2], max[2]; /* inclusive */
};

void ink_fetch_attributes(struct ink_builder *b, ink_value indices, ink_value attributes[][4]);

/* The derived size, at least the fade threshold, and the factor for alpha. */
struct ink_point_size {
   ink_value width, fade;
};

struct ink_point_size ink_derive_point_size(struct ink_builder *b, ink_value written);

void ink_set_up_point(struct ink_builder *b, struct ink_setup *setup,
                      const struct ink_vertex *vertex, ink_value size, const ink_value *varyings);
void ink_set_up_line(struct ink_builder *b, struct ink_setup *setup, struct ink_vertex ends[2]);
void ink_set_up_triangle(struct ink_builder *b, struct ink_setup *setup,
                         struct ink_vertex corners[3]);

/* The first and last pixel along an axis with a centre or sample between three corners. */
void ink_triangle_span(struct ink_builder *b, const ink_value corners[3], ink_value *min,
                       ink_value *max);

/* Does nothing where the record has no such field. */
void ink_put(struct ink_builder *b, struct ink_setup *setup, enum ink_field field, ink_value value);

/* Two 16-bit numbers in a word. */
ink_value ink_pair(struct ink_builder *b, ink_value low, ink_value high);

ink_value ink_to_pixels(struct ink_builder *b, ink_value fixed);

/* How far a sample can be from its pixel's centre along one axis, in fixed point. */
int ink_sample_reach(const struct ink_raster_key *raster);

#define ink_primitive_words(b, setup, member)                                                      \
   ink_load_ints(b,                                                                                \
                 ink_entry(b, (setup)->primitives, struct ink_primitives, member, (setup)->first))

#define ink_put_result(b, setup, member, value)                                                    \
   ink_store(b, ink_entry(b, (setup)->results, struct ink_setup_results, member, (setup)->first),  \
             ink_splat(b, value))

/* Narrows the box to the scissor, and drops the primitives that it leaves no pixel. */
void ink_scissor_box(struct ink_builder *b, struct ink_setup *setup);
void ink_store_tiles(struct ink_builder *b, struct ink_setup *setup);
void ink_store_records(struct ink_builder *b, struct ink_setup *setup);

void ink_emit_vertex_function(struct ink_builder *b);
void ink_emit_geometry_function(struct ink_builder *b);
void ink_emit_setup_function(struct ink_builder *b);

#endif
