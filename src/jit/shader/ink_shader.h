/* SPDX-License-Identifier: MIT
 * A shader, lowered once for all its variants, with the properties that choose their loops.
 */
#ifndef INK_SHADER_H
#define INK_SHADER_H

#include "abi/ink_key.h"
#include "compiler/nir/nir.h"

/* Everything that a shader reads from outside is a load_input. Slots below the first of these are
 * attributes or varyings.
 */
enum ink_input_slot {
   INK_INPUT_FRAG_COORD = 64,
   INK_INPUT_POINT_COORD,
   INK_INPUT_FRONT_FACE,
   INK_INPUT_PRIMITIVE_ID,
   INK_INPUT_SAMPLE_MASK,
   INK_INPUT_DERIVATIVES, /* x: bits that a derivative keeps; y: bits that flip in d/dy */
   INK_INPUT_SAMPLE,      /* gl_SampleID, gl_HelperInvocation, and the sign of Gallium's y */
   INK_INPUT_PLACES,      /* the samples' pattern along x and y, then the way to the centroid */
   INK_INPUT_FETCHED,     /* each target's colour */
   INK_INPUT_FETCHED_DEPTH = INK_INPUT_FETCHED + PIPE_MAX_COLOR_BUFS, /* and stencil */
   INK_INPUT_VIEW,
   INK_INPUT_VERTEX_ID,
   INK_INPUT_INSTANCE_ID,
   INK_INPUT_DRAW,       /* gl_BaseVertex, gl_BaseInstance, gl_DrawID */
   INK_INPUT_INVOCATION, /* gl_InvocationID */
   INK_INPUT_PATCH_VERTICES,
   INK_INPUT_TESS_COORD,
   INK_INPUT_UNIFORMS, /* the hoisted ones, four a slot */
};

/* A compute shader has these in place of attributes, and one output. */
enum ink_compute_slot {
   INK_COMPUTE_LOCAL_ID,
   INK_COMPUTE_LOCAL_INDEX,
   INK_COMPUTE_GROUP_ID,
   INK_COMPUTE_GROUP_SIZE,
   INK_COMPUTE_GRID,
   INK_COMPUTE_WAITS,
};

#define INK_MAX_HOISTED_UNIFORMS 256
#define INK_INPUT_SLOTS          (INK_INPUT_UNIFORMS + INK_MAX_HOISTED_UNIFORMS / 4)

/* A geometry shader's inputs follow, INK_OUTPUT_SLOTS for each corner. So do a fragment shader's at
 * the next pixel along x and along y, INK_INPUT_SLOTS for each, or else their slopes.
 */
#define INK_CORNER_SLOTS(corner) (INK_INPUT_SLOTS + INK_OUTPUT_SLOTS * (corner))
#define INK_ALL_INPUT_SLOTS      MAX2(INK_CORNER_SLOTS(INK_MAX_FACE_CORNERS), 3 * INK_INPUT_SLOTS)

/* Outputs are stored by gl_varying_slot or gl_frag_result. */
#define INK_OUTPUT_SLOTS       64
#define INK_OUTPUT_DUAL_SOURCE (FRAG_RESULT_DATA7 + 1)

/* The linker moves the fog coordinate and the primitive's number among the generic varyings, even
 * when those are full. What spills over takes slots that no varying has.
 */
static inline unsigned
ink_varying_slot(unsigned location)
{
   return location < INK_OUTPUT_SLOTS
             ? location
             : MIN2(VARYING_SLOT_BOUNDING_BOX0 + (location - INK_OUTPUT_SLOTS),
                    VARYING_SLOT_VIEWPORT_MASK);
}

static inline unsigned
ink_fragment_input_slot(unsigned location)
{
   return location == VARYING_SLOT_POS    ? INK_INPUT_FRAG_COORD
          : location == VARYING_SLOT_PNTC ? INK_INPUT_POINT_COORD
                                          : location;
}

/* An evaluation shader's inputs at constant addresses are gathered before it starts, into the slots
 * that a vertex shader has for attributes.
 */
#define INK_MAX_GATHERED_SLOTS 64

struct ink_gathered_slot {
   int16_t vertex; /* negative for the patch's own */
   uint16_t word;  /* in the row, or in the record */
};

struct ink_shader {
   nir_shader *nir;
   unsigned other_holders; /* changed atomically */
   uint8_t sha1[20];
   uint8_t outputs_sha1[20]; /* for a function that only reads its rows */
   struct ink_captured_outputs captured;

   struct ink_components inputs, flat, noperspective, centroid;
   struct ink_components outputs;
   uint8_t system_inputs[INK_INPUT_UNIFORMS - INK_INPUT_FRAG_COORD]; /* components read */

   /* Of a stage before the rasterizer: the outputs that are copies of attributes, and the others
    * that may be outside [0, 1].
    */
   struct ink_components copied_outputs, unbounded_outputs;
   uint8_t attribute_of_output[INK_OUTPUT_SLOTS][4];

   /* Of a fragment shader with one colour: for each channel 0, or the varying that it is a copy of
    * and that has no other use, as slot * 4 + component.
    */
   uint8_t color_varyings[4];

   /* Uniforms at constant addresses are loaded once per call, with no check of bounds. */
   unsigned uniform_count;
   struct {
      uint16_t buffer, word;
   } uniforms[INK_MAX_HOISTED_UNIFORMS];
   uint32_t buffers_read;
   uint32_t buffer_bytes_needed[INK_MAX_UNIFORM_BUFFERS];

   struct ink_patch_interface patch;
   unsigned gathered_count;
   struct ink_gathered_slot gathered[INK_MAX_GATHERED_SLOTS];

   unsigned textures;           /* units up to the last one used */
   uint32_t implicit_lod_units; /* that are sampled with derivatives */

   struct ink_storage_use storage;
   unsigned own_scratch_words; /* for its arrays, unless they are in a frame */
   /* It writes to buffers or images, so no invocation may be skipped, shared or made up. */
   bool has_side_effects;
   bool early_fragment_tests; /* depth and stencil are tested and written before it runs */
   bool post_depth_coverage;  /* and gl_SampleMaskIn shows the outcome */
   bool runs_per_sample;
   bool reads_slopes; /* of its varyings, which it gets at the pixel's centre */
   bool is_interlocked;
   uint16_t fetched_targets; /* a bit each, with depth and stencil after the colours */

   bool takes_derivatives;
   bool can_use_neighbours; /* for all of its derivatives */
   bool discards, has_loops;
   bool doubles_lanes; /* see ink_shading_builder() */
   bool needs_watch;   /* for its loops, large arrays or the clock */
   unsigned cost;      /* roughly, in instructions */
};

void ink_shader_destroy(struct ink_shader *shader);

/* It then takes one more ink_shader_destroy() to free the shader, which may be NULL. */
static inline void
ink_shader_keep(const struct ink_shader *shader)
{
   if (shader)
      p_atomic_inc(&((struct ink_shader *)shader)->other_holders);
}

/* Whether it has storage buffers or images. NULL has none. */
static inline bool
ink_uses_storage(const struct ink_shader *shader)
{
   return shader && (shader->storage.buffers || shader->storage.images);
}

/* Whether each invocation of a fragment shader can be told from outside, apart from its outputs. */
static inline bool
ink_leaves_traces(const struct ink_shader *shader, const struct ink_key *key)
{
   return shader->has_side_effects || key->fragment.counts_invocations;
}

/* A longer shader would need too much stack. */
#define INK_MOST_INTERLEAVED_COST 16000

/* Whether several vectors of its invocations may be under way at once. */
static inline bool
ink_may_interleave(const struct ink_shader *shader)
{
   return !shader->has_side_effects && !shader->is_interlocked && !shader->nir->scratch_size &&
          shader->cost <= INK_MOST_INTERLEAVED_COST;
}

/* Whether a fragment shader must have ended for a pixel before it starts on the next primitive. */
static inline bool
ink_needs_pixel_order(const struct ink_shader *shader)
{
   return shader->fetched_targets || shader->is_interlocked;
}

static inline unsigned
ink_shader_reads(const struct ink_shader *shader, enum ink_input_slot slot)
{
   return shader->system_inputs[slot - INK_INPUT_FRAG_COORD];
}

static inline bool
ink_shader_writes(const struct ink_shader *shader, unsigned slot)
{
   return ink_component_slots(&shader->outputs) >> slot & 1;
}

/* Whether a point's blocks may all be shaded before any of them is merged. */
static inline bool
ink_can_list_blocks(const struct ink_shader *shader, const struct ink_key *key)
{
   return !key->raster.shaded_once && !key->fragment.sees_coverage && !key->fragment.per_sample &&
          !ink_needs_pixel_order(shader);
}

#endif
