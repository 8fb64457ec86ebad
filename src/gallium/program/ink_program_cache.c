/* SPDX-License-Identifier: MIT
 * Finds a program again without building its keys. Each state object and shader holds a digest of
 * its own part, so a change of state costs a few words and one search.
 *
 * Invariant: the signature holds all that ink_create_program() reads of the state.
 */
#include "gallium/program/ink_program.h"

#include "gallium/program/ink_keys.h"
#include "util/hash_table.h"

#define XXH_INLINE_ALL
#include "util/xxhash.h"

/* A program keeps its shaders and its code alive, so the table starts anew when it has this many.
 */
#define MOST_PROGRAMS 512

/* It is hashed and compared as bytes, and ends after the last of `resources`. */
struct signature {
   uint64_t blend, depth_stencil, rasterizer, elements;
   uint8_t shaders[INK_DRAW_STAGES][20];
   uint16_t formats[INK_ATTACHMENTS];
   uint16_t size;
   uint32_t user_vertex_buffers;
   uint8_t samples, class;
   bool has_edge_flags, has_sink, has_layers, has_stream_targets, counts_samples, counts_fragments;
   bool has_views, reads_exactly;

   /* The keys of each stage's textures and images. */
   uint8_t resources[INK_DRAW_STAGES * (INK_MAX_TEXTURES * sizeof(struct ink_texture_key) +
                                        INK_MAX_IMAGES * sizeof(struct ink_image_key))];
};

void
ink_digest_blend(struct ink_blend_object *object)
{
   object->digest = XXH64(&object->state, sizeof(object->state), 0);
}

void
ink_digest_depth_stencil(struct ink_depth_stencil_object *object)
{
   struct pipe_depth_stencil_alpha_state state;
   memcpy(&state, &object->state, sizeof(state));
   state.alpha_ref_value = 0;
   for (unsigned face = 0; face < 2; face++) {
      state.stencil[face].valuemask = 0;
      state.stencil[face].writemask = state.stencil[face].writemask != 0;
   }
   object->digest = XXH64(&state, sizeof(state), 0);
}

void
ink_digest_rasterizer(struct ink_rasterizer_object *object)
{
   struct pipe_rasterizer_state state;
   memcpy(&state, &object->state, sizeof(state));
   state.line_width = ink_has_wide_lines(&state);
   state.point_fade_threshold = ink_may_fade(&state);
   state.point_size = state.offset_units = state.offset_scale = state.offset_clamp = 0;
   state.line_stipple_factor = state.line_stipple_pattern = 0;
   object->digest = XXH64(&state, sizeof(state), 0);
}

void
ink_digest_elements(struct ink_vertex_elements *object)
{
   object->digest = XXH64(object->elements, object->count * sizeof(object->elements[0]), 0);
}

static void
append(struct signature *signature, const void *bytes, size_t size)
{
   memcpy((uint8_t *)signature + signature->size, bytes, size);
   signature->size += size;
}

static void
sign_stage(const struct ink_shader_state *stage, unsigned index, struct signature *signature)
{
   memcpy(signature->shaders[index], stage->shader->sha1, sizeof(signature->shaders[index]));
   for (unsigned unit = 0; unit < stage->shader->textures; unit++) {
      struct ink_texture_key key;
      ink_texture_key(stage, unit, &key);
      append(signature, &key, sizeof(key));
   }
   if (stage->shader->storage.images) {
      struct ink_image_key keys[INK_MAX_IMAGES] = {0};
      ink_image_keys(stage, keys);
      append(signature, keys, sizeof(keys));
   }
}

static void
sign(const struct ink_state *state, struct ink_input_kind input, struct signature *signature)
{
   memset(signature, 0, offsetof(struct signature, resources));
   signature->size = offsetof(struct signature, resources);
   signature->blend = ((const struct ink_blend_object *)state->blend)->digest;
   signature->depth_stencil =
      ((const struct ink_depth_stencil_object *)state->depth_stencil)->digest;
   signature->rasterizer = ((const struct ink_rasterizer_object *)state->rasterizer)->digest;
   signature->elements = state->elements->digest;
   signature->user_vertex_buffers = state->user_vertex_buffers;
   signature->samples = state->samples;
   signature->class = input.class;
   signature->has_edge_flags = input.has_edge_flags;
   signature->has_sink = input.has_sink;
   signature->has_layers = state->layers > 1;
   signature->has_views = state->framebuffer.viewmask > 1;
   signature->reads_exactly = input.reads_exactly;
   signature->has_stream_targets = state->stream_target_count > 0;
   signature->counts_samples = state->occlusion_query && !state->queries_paused;
   signature->counts_fragments = state->fragment_query && !state->queries_paused;

   for (unsigned i = 0; i < INK_ATTACHMENTS; i++) {
      const struct pipe_surface *surface = ink_attached_surface(&state->framebuffer, i);
      signature->formats[i] = surface ? surface->format : PIPE_FORMAT_NONE;
   }
   for (unsigned i = 0; i < INK_DRAW_STAGES; i++) {
      if (state->stages[i].shader)
         sign_stage(&state->stages[i], i, signature);
   }
}

static uint32_t
hash_signature(const void *signature)
{
   return (uint32_t)XXH64(signature, ((const struct signature *)signature)->size, 0);
}

static bool
signatures_equal(const void *one, const void *other)
{
   const size_t size = ((const struct signature *)one)->size;
   return size == ((const struct signature *)other)->size && !memcmp(one, other, size);
}

static void
drop_entry(struct hash_entry *entry)
{
   free((void *)entry->key);
   ink_release_program(entry->data);
}

bool
ink_program_cache_init(struct ink_program_cache *cache)
{
   cache->table = _mesa_hash_table_create(NULL, hash_signature, signatures_equal);
   return cache->table != NULL;
}

void
ink_program_cache_finish(struct ink_program_cache *cache)
{
   _mesa_hash_table_destroy(cache->table, drop_entry);
}

/* Without memory for that, the program is made again next time. */
static void
remember(struct ink_program_cache *cache, const struct signature *signature,
         struct ink_program *program)
{
   if (cache->table->entries >= MOST_PROGRAMS)
      _mesa_hash_table_clear(cache->table, drop_entry);

   void *key = malloc(signature->size);
   if (key &&
       _mesa_hash_table_insert(cache->table, memcpy(key, signature, signature->size), program))
      program->references++;
   else
      free(key);
}

struct ink_program *
ink_find_program(struct ink_program_cache *cache, const struct ink_state *state,
                 struct ink_input_kind input, struct ink_screen *screen)
{
   struct signature signature;
   sign(state, input, &signature);
   const struct hash_entry *entry = _mesa_hash_table_search(cache->table, &signature);
   if (entry) {
      struct ink_program *known = entry->data;
      assert(ink_program_suits(known, state));
      known->references++;
      return known;
   }

   struct ink_program *program = ink_create_program(state, input, screen);
   if (program)
      remember(cache, &signature, program);
   return program;
}
