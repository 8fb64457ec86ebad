/* SPDX-License-Identifier: MIT
 * A program: the generated functions that draw with the bound state.
 */
#ifndef INK_PROGRAM_H
#define INK_PROGRAM_H

#include "gallium/program/ink_bound_state.h"
#include "gallium/screen/ink_screen.h"
#include "geometry/batch/ink_pipeline.h"

/* What a draw's mode and size mean for the pipeline. */
struct ink_input_kind {
   enum ink_class class;
   bool has_edge_flags;
   bool is_dense; /* its triangles have only a few pixels each, most likely */
   bool has_sink; /* which is set anew for each draw, so it marks nothing as dirty */
};

/* A pipeline, with the code that it points into. */
struct ink_program {
   struct ink_pipeline pipeline;
   struct ink_code *codes[INK_MAX_VARIANTS_AT_ONCE];
   unsigned code_count;
   struct ink_input_kind input_kind;
   struct ink_element_key elements[PIPE_MAX_ATTRIBS];
   bool shades_fragments_early, needs_watch;
   unsigned used_attachments, written_attachments, sampled_attachments;
};

/* What the bound shaders make of a draw of this mode, as a list or a strip. */
enum mesa_prim ink_rasterized_mode(const struct ink_state *state, enum mesa_prim mode);

/* Builds the keys for the state, and finds their code. A failure leaves the program as it was. */
bool ink_update_program(struct ink_program *current, const struct ink_state *state,
                        struct ink_input_kind input, struct ink_screen *screen);
void ink_release_program(struct ink_program *program);

/*
 * What a program depends on in the bound textures
 */

void ink_texture_key(const struct ink_shader_state *stage, unsigned unit,
                     struct ink_texture_key *key);
void ink_describe_texture(const struct ink_shader_state *stage, unsigned unit,
                          struct ink_texture *texture);

/* The attachments that the fragment shader's textures overlap, a bit each. */
unsigned ink_sampled_attachments(const struct ink_state *state);

/* Sets those of the images that the stage's shader uses. */
void ink_image_keys(const struct ink_shader_state *stage,
                    struct ink_image_key keys[INK_MAX_IMAGES]);

#endif
