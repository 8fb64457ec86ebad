/* SPDX-License-Identifier: MIT
 * Finds the bytes that an access means, checks that they exist, and converts an image's texels
 * (OpenGL 4.6, sections 7.8 and 8.26). What is out of range reads as zeros and is not written.
 */
#include "jit/storage/ink_access.h"

#include "jit/format/ink_format.h"
#include "jit/ir/ink_call.h"
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"
#include "jit/storage/ink_lanes.h"

/* The last three are the numbers of sources, or -1. */
static const struct form {
   uint8_t memory; /* enum ink_memory_kind */
   uint8_t kind;   /* enum ink_op_kind */
   int8_t binding, place, data;
} forms[nir_num_intrinsics] = {
   [nir_intrinsic_load_ssbo] = {INK_MEMORY_BUFFER, INK_OP_LOAD, 0, 1, -1},
   [nir_intrinsic_store_ssbo] = {INK_MEMORY_BUFFER, INK_OP_STORE, 1, 2, 0},
   [nir_intrinsic_ssbo_atomic] = {INK_MEMORY_BUFFER, INK_OP_ATOMIC, 0, 1, 2},
   [nir_intrinsic_ssbo_atomic_swap] = {INK_MEMORY_BUFFER, INK_OP_ATOMIC, 0, 1, 2},
   [nir_intrinsic_get_ssbo_size] = {INK_MEMORY_BUFFER, INK_OP_SIZE, 0, -1, -1},
   [nir_intrinsic_image_load] = {INK_MEMORY_IMAGE, INK_OP_LOAD, 0, 1, -1},
   [nir_intrinsic_image_store] = {INK_MEMORY_IMAGE, INK_OP_STORE, 0, 1, 3},
   [nir_intrinsic_image_atomic] = {INK_MEMORY_IMAGE, INK_OP_ATOMIC, 0, 1, 3},
   [nir_intrinsic_image_atomic_swap] = {INK_MEMORY_IMAGE, INK_OP_ATOMIC, 0, 1, 3},
   [nir_intrinsic_image_size] = {INK_MEMORY_IMAGE, INK_OP_SIZE, 0, -1, -1},
   [nir_intrinsic_image_samples] = {INK_MEMORY_IMAGE, INK_OP_SAMPLES, 0, -1, -1},
   [nir_intrinsic_load_shared] = {INK_MEMORY_SHARED, INK_OP_LOAD, -1, 0, -1},
   [nir_intrinsic_store_shared] = {INK_MEMORY_SHARED, INK_OP_STORE, -1, 1, 0},
   [nir_intrinsic_shared_atomic] = {INK_MEMORY_SHARED, INK_OP_ATOMIC, -1, 0, 1},
   [nir_intrinsic_shared_atomic_swap] = {INK_MEMORY_SHARED, INK_OP_ATOMIC, -1, 0, 1},
   [nir_intrinsic_load_global] = {INK_MEMORY_PATCH, INK_OP_LOAD, -1, 0, -1},
   [nir_intrinsic_store_global] = {INK_MEMORY_PATCH, INK_OP_STORE, -1, 1, 0},
   [nir_intrinsic_shader_clock] = {INK_MEMORY_CLOCK, INK_OP_LOAD, -1, -1, -1},
};

/* The axis of struct ink_storage that one of an image's coordinates runs along. */
static unsigned
axis_of(const nir_intrinsic_instr *intrinsic, unsigned coordinate)
{
   return coordinate == 1 && nir_intrinsic_image_dim(intrinsic) == GLSL_SAMPLER_DIM_1D ? 2
                                                                                       : coordinate;
}

static void
find_place(struct ink_memory_op *access, const nir_src *sources)
{
   const nir_intrinsic_instr *intrinsic = access->intrinsic;
   const bool is_image = access->memory == INK_MEMORY_IMAGE;
   for (unsigned i = 0; i < (is_image ? nir_image_intrinsic_coord_components(intrinsic) : 1); i++)
      access->operands[axis_of(intrinsic, i)] = nir_get_scalar(sources[0].ssa, i);
   if (is_image && nir_intrinsic_image_dim(intrinsic) == GLSL_SAMPLER_DIM_MS)
      access->operands[3] = nir_get_scalar(sources[1].ssa, 0);
}

static void
find_data(struct ink_memory_op *access, unsigned source)
{
   const nir_intrinsic_instr *intrinsic = access->intrinsic;
   nir_scalar *data = &access->operands[INK_OP_DATA];
   for (unsigned c = 0; c < MIN2(nir_src_num_components(intrinsic->src[source]), 4); c++)
      data[c] = nir_get_scalar(intrinsic->src[source].ssa, c);
   if (access->kind == INK_OP_ATOMIC &&
       source + 1 < nir_intrinsic_infos[intrinsic->intrinsic].num_srcs)
      data[1] = nir_get_scalar(intrinsic->src[source + 1].ssa, 0);
}

bool
ink_is_access(const nir_intrinsic_instr *intrinsic)
{
   return forms[intrinsic->intrinsic].memory != INK_MEMORY_NONE;
}

bool
ink_access_diverges(const nir_intrinsic_instr *intrinsic)
{
   const struct form *form = &forms[intrinsic->intrinsic];
   return form->kind == INK_OP_ATOMIC || form->memory == INK_MEMORY_SHARED ||
          form->memory == INK_MEMORY_PATCH;
}

struct ink_memory_op
ink_describe_access(nir_intrinsic_instr *intrinsic)
{
   assert(ink_is_access(intrinsic));
   const struct form *form = &forms[intrinsic->intrinsic];
   struct ink_memory_op access = {form->memory, form->kind, intrinsic,
                                  form->binding < 0 ? NULL : &intrinsic->src[form->binding]};
   if (access.binding && nir_src_is_const(*access.binding))
      access.index = nir_src_as_uint(*access.binding);
   if (form->place >= 0)
      find_place(&access, &intrinsic->src[form->place]);
   if (form->data >= 0)
      find_data(&access, form->data);
   return access;
}

struct emission {
   struct ink_builder *b;
   const struct ink_memories *memories;
   const struct ink_memory_op *access;
   const ink_value *operands;
   ink_value mask;
   ink_value *results;

   /* The members of its struct ink_storage. */
   ink_value base, size[4], strides[3];
};

static void
load_binding(struct emission *e, unsigned entry)
{
   struct ink_builder *b = e->b;
   ink_label resume = ink_hoist_begin(b);
   ink_value list = ink_member(b, e->memories->bindings, struct ink_bindings, storage);
   ink_value storage = ink_offset(b, list, entry * sizeof(struct ink_storage));
   e->base = ink_member(b, storage, struct ink_storage, base);
   for (unsigned axis = 0; axis < 4; axis++)
      e->size[axis] = ink_member(b, storage, struct ink_storage, size[axis]);
   e->strides[1] =
      ink_load_fixed(b, b->i64, ink_offset(b, storage, offsetof(struct ink_storage, row_stride)));
   e->strides[2] =
      ink_load_fixed(b, b->i64, ink_offset(b, storage, offsetof(struct ink_storage, layer_stride)));
   ink_hoist_end(b, resume);
}

static unsigned
word_count(const struct ink_memory_op *access)
{
   return access->kind == INK_OP_ATOMIC ? access->intrinsic->def.bit_size / 32
                                        : access->intrinsic->num_components;
}

/* Keeps the optimiser from reusing an earlier load, where another thread may have stored since. */
static void
reload_if_coherent(struct ink_builder *b, const nir_intrinsic_instr *load)
{
   if (nir_intrinsic_has_access(load) &&
       (nir_intrinsic_access(load) & (ACCESS_COHERENT | ACCESS_VOLATILE)))
      ink_compiler_fence(b);
}

static void
transfer(const struct emission *e, struct ink_places places, const ink_value *data,
         ink_value *results)
{
   struct ink_builder *b = e->b;
   const struct ink_memory_op *access = e->access;
   if (access->kind == INK_OP_LOAD) {
      reload_if_coherent(b, access->intrinsic);
      ink_load_lanes(b, places, results);
      return;
   }

   places.valid = ink_and(b, places.valid, ink_and(b, e->mask, e->memories->writers));
   if (access->kind == INK_OP_STORE) {
      ink_store_lanes(b, places, data);
   } else {
      const struct ink_update update = {nir_intrinsic_atomic_op(access->intrinsic), data[0],
                                        data[1], access->memory == INK_MEMORY_SHARED};
      results[0] = ink_update_lanes(b, places, update);
   }
}

/* The access's words within so many bytes. Its offset is rounded down to a word, or to the size of
 * an atomic operation.
 */
static struct ink_places
place_words(const struct emission *e, ink_value base, ink_value size, ink_value offsets)
{
   struct ink_builder *b = e->b;
   const unsigned bytes = 4 * word_count(e->access);
   ink_value limit = ink_sub(b, size, ink_umin(b, size, bytes - 1));
   offsets = ink_and(b, offsets, e->access->kind == INK_OP_ATOMIC ? -(int)bytes : -4);
   return (struct ink_places){base, offsets, ink_ult(b, offsets, limit), bytes,
                              .is_unpadded = e->memories->reads_exactly};
}

static void
access_buffer(struct emission *e)
{
   load_binding(e, e->access->index);
   if (e->access->kind == INK_OP_SIZE)
      e->results[0] = e->size[0];
   else
      transfer(e, place_words(e, e->base, e->size[0], e->operands[0]), &e->operands[INK_OP_DATA],
               e->results);
}

static void
access_shared(const struct emission *e)
{
   struct ink_builder *b = e->b;
   const struct ink_memories *memories = e->memories;
   struct ink_places places =
      place_words(e, memories->shared, ink_int(b, memories->use->shared_bytes),
                  ink_add(b, e->operands[0], nir_intrinsic_base(e->access->intrinsic)));

   if (ink_width(memories->shared_offsets))
      places.offsets = ink_add(b, places.offsets, memories->shared_offsets);
   else
      places.base = ink_address(b, places.base, memories->shared_offsets, 1);
   transfer(e, places, &e->operands[INK_OP_DATA], e->results);
}

/* Its indices have been clamped. */
static void
access_patch(const struct emission *e)
{
   const struct ink_places places = {
      .base = e->memories->shared,
      .offsets = ink_add(e->b, e->memories->shared_offsets, e->operands[0]),
      .valid = ink_bool(e->b, true),
      .bytes = 4 * word_count(e->access),
      .are_apart = true,
   };
   transfer(e, places, &e->operands[INK_OP_DATA], e->results);
}

/* A coordinate that the shader's type of image lacks is 0. */
static struct ink_places
place_texels(const struct emission *e, unsigned bytes)
{
   struct ink_builder *b = e->b;
   ink_value x = e->operands[0], sample = e->operands[3], valid = ink_ult(b, x, e->size[0]);
   if (sample) {
      valid = ink_and(b, valid, ink_ult(b, sample, e->size[3]));
      x = ink_mad(b, x, e->size[3], sample);
   }

   const bool is_large = e->memories->images[e->access->index].is_large;
   ink_type type = is_large ? b->i64 : b->i32;
   ink_value offsets = ink_zero_extend(b, ink_mul(b, x, bytes), type);
   for (unsigned axis = 1; axis < 3; axis++) {
      if (e->operands[axis]) {
         valid = ink_and(b, valid, ink_ult(b, e->operands[axis], e->size[axis]));
         offsets = ink_mad(b, ink_zero_extend(b, e->operands[axis], type),
                           ink_convert(b, e->strides[axis], type), offsets);
      }
   }
   return (struct ink_places){e->base, offsets, valid, bytes, .are_apart = is_large};
}

static void
load_texels(const struct emission *e, enum pipe_format format, struct ink_places places)
{
   ink_value words[4], rgba[4];
   transfer(e, places, &e->operands[INK_OP_DATA], words);
   ink_unpack(e->b, format, words, rgba);
   for (unsigned c = 0; c < 4; c++)
      e->results[c] = ink_as_int(e->b, ink_width(words[0]) ? rgba[c] : ink_lane(e->b, rgba[c], 0));
}

static void
store_texels(const struct emission *e, enum pipe_format format, struct ink_places places)
{
   struct ink_builder *b = e->b;
   ink_value words[4], rgba[4];
   for (unsigned c = 0; c < 4; c++) {
      ink_value channel = e->operands[INK_OP_DATA + c];
      rgba[c] = ink_splat(b, ink_as_float(b, channel ? channel : ink_int(b, 0)));
   }
   ink_pack(b, format, rgba, words);
   transfer(e, places, words, e->results);
}

static void
measure_image(const struct emission *e)
{
   const nir_intrinsic_instr *query = e->access->intrinsic;
   for (unsigned c = 0; c < query->def.num_components; c++)
      e->results[c] = e->size[e->access->kind == INK_OP_SAMPLES ? 3 : axis_of(query, c)];
   if (query->def.num_components == 3 && nir_intrinsic_image_dim(query) == GLSL_SAMPLER_DIM_CUBE)
      e->results[2] = ink_div(e->b, e->results[2], 6);
}

static void
access_image(struct emission *e)
{
   const enum ink_op_kind kind = e->access->kind;
   const unsigned image = e->access->index;
   const enum pipe_format format = e->memories->images[image].format;
   if (format == PIPE_FORMAT_NONE)
      return;

   const unsigned bytes = util_format_get_blocksize(format);
   load_binding(e, ink_image_entry(e->memories->use, image));
   if (kind == INK_OP_SIZE || kind == INK_OP_SAMPLES)
      measure_image(e);
   else if (kind == INK_OP_LOAD)
      load_texels(e, format, place_texels(e, bytes));
   else if (kind == INK_OP_STORE)
      store_texels(e, format, place_texels(e, bytes));
   else if (bytes == 4)
      transfer(e, place_texels(e, bytes), &e->operands[INK_OP_DATA], e->results);
}

static void
read_clock(const struct emission *e)
{
   struct ink_builder *b = e->b;
   ink_value time = ink_stack_words(b, 2);
   ink_call_c(b, ink_member(b, e->memories->watch, struct ink_watch, read_clock), &time, 1);
   for (size_t i = 0; i < 2; i++)
      e->results[i] = ink_load(b, b->i32, ink_offset(b, time, 4 * i));
}

void
ink_emit_access(struct ink_builder *b, const struct ink_memories *memories,
                const struct ink_memory_op *access, const ink_value *operands, ink_value mask,
                ink_value results[4])
{
   struct emission e = {b, memories, access, operands, mask, results};
   for (unsigned c = 0; c < 4; c++)
      results[c] = ink_int(b, 0);

   if (access->memory == INK_MEMORY_BUFFER)
      access_buffer(&e);
   else if (access->memory == INK_MEMORY_IMAGE)
      access_image(&e);
   else if (access->memory == INK_MEMORY_SHARED)
      access_shared(&e);
   else if (access->memory == INK_MEMORY_PATCH)
      access_patch(&e);
   else
      read_clock(&e);
}
