/* SPDX-License-Identifier: MIT
 * A program: the generated functions that draw with the bound state.
 */
#ifndef INK_PROGRAM_H
#define INK_PROGRAM_H

#include "gallium/program/ink_bound_state.h"
#include "gallium/screen/ink_screen.h"
#include "geometry/batch/ink_pipeline.h"

/* What decides on the pipeline beside the bound state. */
struct ink_input_kind {
   enum ink_class class;
   bool has_edge_flags;
   bool has_sink; /* which is set anew for each draw, so it marks nothing as dirty */
   bool reads_exactly;
};

/* Five shader functions, and for two classes their setup and up to two functions for each size. */
#define INK_MAX_CODES (5 + 2 * (1 + 2 * INK_SIZES))

/* A pipeline, with the code that it points into. It is made once for each combination of state. */
struct ink_program {
   struct ink_pipeline pipeline;
   unsigned references;
   struct ink_screen *screen;
   const struct ink_shader *shaders[INK_DRAW_STAGES];
   struct ink_input_kind input_kind;
   struct ink_element_key elements[PIPE_MAX_ATTRIBS];
   bool shades_fragments_early, needs_watch, has_drawn;
   unsigned used_attachments, written_attachments;
   unsigned large_draws;

   /* Workers add tile functions under the lock. */
   pthread_mutex_t lock;
   struct ink_code *codes[INK_MAX_CODES];
   atomic_uint code_count;
   atomic_uint_fast64_t last_user;
   struct ink_tile_functions tile_functions[INK_CLASSES][INK_SIZES];
   atomic_bool has_tile_functions[INK_CLASSES][INK_SIZES];

   struct ink_key wholes[INK_CLASSES]; /* that those are made from */
};

/* What the bound shaders make of a draw of this mode, as a list or a strip. */
enum mesa_prim ink_rasterized_mode(const struct ink_state *state, enum mesa_prim mode);

/* Builds the keys for the state, and finds their code. Gives the first reference, or NULL. */
struct ink_program *ink_create_program(const struct ink_state *state, struct ink_input_kind input,
                                       struct ink_screen *screen);
void ink_release_program(struct ink_program *program);

/* As in an account: those of its tile functions, or without any those of the rest. */
unsigned ink_program_tiers(const struct ink_program *program);

/* For asserts: whether the state would give the same keys again. */
bool ink_program_suits(struct ink_program *program, const struct ink_state *state);

/* For each scene that uses it, and before each draw of very many vertices. Both bring its
 * compilation nearer.
 */
void ink_count_program_use(struct ink_program *program, uint64_t scene);
void ink_count_large_draw(struct ink_program *program);

/*
 * A context's programs, by the state that they were made for
 */

struct ink_program_cache {
   struct hash_table *table;
};

bool ink_program_cache_init(struct ink_program_cache *cache);
void ink_program_cache_finish(struct ink_program_cache *cache);

/* Gives a reference, or NULL when memory runs out. */
struct ink_program *ink_find_program(struct ink_program_cache *cache, const struct ink_state *state,
                                     struct ink_input_kind input, struct ink_screen *screen);

/* A state object is Gallium's structure, followed by a digest of all in it that can change a
 * program. These fill that in.
 */
void ink_digest_blend(struct ink_blend_object *object);
void ink_digest_depth_stencil(struct ink_depth_stencil_object *object);
void ink_digest_rasterizer(struct ink_rasterizer_object *object);
void ink_digest_elements(struct ink_vertex_elements *object);

/*
 * What a program depends on in the bound textures
 */

void ink_texture_key(const struct ink_shader_state *stage, unsigned unit,
                     struct ink_texture_key *key);
void ink_describe_texture(const struct ink_shader_state *stage, unsigned unit,
                          struct ink_texture *texture);

/* The attachments that the fragment shader's textures overlap, a bit each. It surely reads the
 * pixels of the first kind. The others' textures have more levels or layers, which it most likely
 * reads.
 */
struct ink_sampled_attachments {
   unsigned surely, perhaps;
};

struct ink_sampled_attachments ink_sampled_attachments(const struct ink_state *state);

/* Sets those of the images that the stage's shader uses. */
void ink_image_keys(const struct ink_shader_state *stage,
                    struct ink_image_key keys[INK_MAX_IMAGES]);

#endif
