/* SPDX-License-Identifier: MIT
 * Turns what a tessellation shader reads and writes of its patch into accesses to the patch's
 * record (abi/ink_patch.h), which is NIR's global memory here. Every index is clamped, so an access
 * stays within its own array.
 */
#include "jit/shader/ink_nir.h"

#include "jit/shader/ink_shader.h"

/* An array of slots, and the element of it that an instruction means. */
struct access {
   bool is_output;
   nir_def *vertex; /* NULL for the patch's own */
   unsigned location, slots;
   nir_def *index;
   unsigned component;
};

static bool
describe_access(nir_intrinsic_instr *intrinsic, struct access *access)
{
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_load_input:
   case nir_intrinsic_load_per_vertex_input:
      access->is_output = false;
      break;
   case nir_intrinsic_load_output:
   case nir_intrinsic_load_per_vertex_output:
   case nir_intrinsic_store_output:
   case nir_intrinsic_store_per_vertex_output:
      access->is_output = true;
      break;
   default:
      return false;
   }

   const nir_src *vertex = nir_get_io_arrayed_index_src(intrinsic);
   access->vertex = vertex ? vertex->ssa : NULL;
   access->location = nir_intrinsic_io_semantics(intrinsic).location;
   access->slots = nir_intrinsic_io_semantics(intrinsic).num_slots;
   access->index = nir_get_io_offset_src(intrinsic)->ssa;
   access->component = nir_intrinsic_component(intrinsic);
   return true;
}

static bool
is_in_record(const nir_builder *b, const struct access *access)
{
   return !access->is_output || b->shader->info.stage == MESA_SHADER_TESS_CTRL;
}

static bool
note_slots(nir_builder *b, nir_intrinsic_instr *intrinsic, void *data)
{
   struct ink_patch_interface *patch = data;
   struct access access;
   if (!describe_access(intrinsic, &access) || !is_in_record(b, &access))
      return false;

   struct ink_patch_layout *layout = access.is_output ? &patch->outputs : &patch->inputs;
   if (access.vertex)
      layout->vertex_slots |= BITFIELD64_MASK(access.slots) << ink_varying_slot(access.location);
   else if (access.location >= VARYING_SLOT_PATCH0)
      layout->patch_slots |= BITFIELD64_RANGE(access.location - VARYING_SLOT_PATCH0, access.slots);
   return false;
}

/* Where the array starts: in a vertex's row, or else in the record. */
static unsigned
first_word(const struct ink_patch_layout *layout, const struct access *access)
{
   if (access->vertex)
      return ink_slot_place(layout->vertex_slots, ink_varying_slot(access->location));
   if (access->location >= VARYING_SLOT_PATCH0)
      return INK_PATCH_HEADER +
             ink_slot_place(layout->patch_slots, access->location - VARYING_SLOT_PATCH0);
   return access->location == VARYING_SLOT_TESS_LEVEL_INNER ? INK_PATCH_INNER_LEVELS
                                                            : INK_PATCH_OUTER_LEVELS;
}

static nir_def *
row_of_vertex(nir_builder *b, const struct ink_patch_interface *patch, const struct access *access)
{
   const struct ink_patch_layout *layout = access->is_output ? &patch->outputs : &patch->inputs;
   const bool follows_outputs = patch->invocations && !access->is_output;
   const unsigned first = follows_outputs ? ink_patch_row(&patch->outputs, patch->invocations)
                                          : ink_patch_row(layout, 0);

   nir_def *count = access->is_output ? nir_imm_int(b, (int)patch->invocations)
                                      : ink_nir_load_slot(b, INK_INPUT_PATCH_VERTICES, 0);
   nir_def *vertex = nir_umin(b, access->vertex, nir_iadd_imm(b, count, -1));
   return nir_iadd_imm(b, nir_imul_imm(b, vertex, ink_patch_row_words(layout)), first);
}

/* In bytes from the start of the lane's record. */
static nir_def *
address_of(nir_builder *b, const struct ink_patch_interface *patch, const struct access *access)
{
   const struct ink_patch_layout *layout = access->is_output ? &patch->outputs : &patch->inputs;
   nir_def *index = nir_umin(b, access->index, nir_imm_int(b, (int)access->slots - 1));
   nir_def *word =
      nir_iadd_imm(b, nir_imul_imm(b, index, 4), first_word(layout, access) + access->component);
   return nir_imul_imm(
      b, access->vertex ? nir_iadd(b, word, row_of_vertex(b, patch, access)) : word, 4);
}

/* Negative if it is not a constant, and 0 for none. */
static int64_t
constant_value(nir_def *word)
{
   if (!word)
      return 0;
   const nir_scalar scalar = nir_get_scalar(word, 0);
   return nir_scalar_is_const(scalar) ? (int64_t)nir_scalar_as_uint(scalar) : -1;
}

/* Returns the input slot that the access can be read from, or -1. */
static int
gather(struct ink_shader *shader, const struct access *access)
{
   const int64_t index = constant_value(access->index);
   const int64_t vertex = constant_value(access->vertex);
   if (shader->patch.invocations || index < 0 || vertex < 0)
      return -1;

   const struct ink_gathered_slot wanted = {
      (int16_t)(access->vertex ? MIN2(vertex, INK_MAX_PATCH_VERTICES) : -1),
      first_word(&shader->patch.inputs, access) + 4 * MIN2(index, access->slots - 1)};
   unsigned i = 0;
   while (i < shader->gathered_count && memcmp(&shader->gathered[i], &wanted, sizeof(wanted)) != 0)
      i++;
   if (i == INK_MAX_GATHERED_SLOTS)
      return -1;

   shader->gathered[i] = wanted;
   shader->gathered_count = MAX2(shader->gathered_count, i + 1);
   return (int)i;
}

/* More than two words are read as their whole slot, so as not to read past its end. */
static nir_def *
load_from_record(nir_builder *b, const struct ink_shader *shader, struct access access,
                 unsigned count)
{
   const unsigned skipped = count > 2 ? access.component : 0;
   access.component -= skipped;
   nir_def *words = nir_build_load_global(
      b, count > 2 ? 4 : count, 32, address_of(b, &shader->patch, &access), .align_mul = 4,
      .access = access.is_output ? 0 : ACCESS_NON_WRITEABLE | ACCESS_CAN_REORDER);
   return nir_channels(b, words, BITFIELD_RANGE(skipped, count));
}

static nir_def *
load(nir_builder *b, struct ink_shader *shader, const struct access *access, unsigned count)
{
   const int slot = gather(shader, access);
   if (slot < 0)
      return load_from_record(b, shader, *access, count);

   nir_def *components[4];
   for (unsigned c = 0; c < count; c++)
      components[c] = ink_nir_load_slot(b, slot, access->component + c);
   return nir_vec(b, components, count);
}

static void
store(nir_builder *b, const struct ink_shader *shader, const struct access *access, nir_def *value,
      unsigned mask)
{
   while (mask) {
      int first, count;
      u_bit_scan_consecutive_range(&mask, &first, &count);
      struct access run = *access;
      run.component += first;
      nir_build_store_global(b, nir_channels(b, value, BITFIELD_RANGE(first, count)),
                             address_of(b, &shader->patch, &run), .align_mul = 4);
   }
}

static nir_def *
load_levels(nir_builder *b, struct ink_shader *shader, unsigned location, unsigned count)
{
   const struct access levels = {.location = location, .slots = 1, .index = nir_imm_int(b, 0)};
   return load(b, shader, &levels, count);
}

static nir_def *
load_coordinate(nir_builder *b)
{
   nir_def *u = ink_nir_load_slot(b, INK_INPUT_TESS_COORD, 0);
   nir_def *v = ink_nir_load_slot(b, INK_INPUT_TESS_COORD, 1);
   const bool barycentric = b->shader->info.tess._primitive_mode == TESS_PRIMITIVE_TRIANGLES;
   /* The tessellator's coordinates have 16 bits, so this is exact. */
   return nir_vec3(b, u, v,
                   barycentric ? nir_fsub(b, nir_fsub_imm(b, 1, u), v) : nir_imm_float(b, 0));
}

static nir_def *
system_value(nir_builder *b, struct ink_shader *shader, nir_intrinsic_instr *intrinsic)
{
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_load_tess_coord:
      return load_coordinate(b);
   case nir_intrinsic_load_tess_level_outer:
      return load_levels(b, shader, VARYING_SLOT_TESS_LEVEL_OUTER, intrinsic->def.num_components);
   case nir_intrinsic_load_tess_level_inner:
      return load_levels(b, shader, VARYING_SLOT_TESS_LEVEL_INNER, intrinsic->def.num_components);
   case nir_intrinsic_load_patch_vertices_in:
      return ink_nir_load_slot(b, INK_INPUT_PATCH_VERTICES, 0);
   default:
      return NULL;
   }
}

static bool
lower(nir_builder *b, nir_intrinsic_instr *intrinsic, void *data)
{
   struct ink_shader *shader = data;
   struct access access;
   b->cursor = nir_before_instr(&intrinsic->instr);

   if (!describe_access(intrinsic, &access) || !is_in_record(b, &access)) {
      nir_def *value = system_value(b, shader, intrinsic);
      if (value)
         nir_def_replace(&intrinsic->def, value);
      return value != NULL;
   }

   if (nir_intrinsic_infos[intrinsic->intrinsic].has_dest) {
      nir_def_replace(&intrinsic->def, load(b, shader, &access, intrinsic->def.num_components));
   } else {
      store(b, shader, &access, intrinsic->src[0].ssa, nir_intrinsic_write_mask(intrinsic));
      nir_instr_remove(&intrinsic->instr);
   }
   return true;
}

/* A fragment's gl_PrimitiveID is its patch's, so it travels like a flat varying. */
static void
pass_on_id(nir_shader *nir)
{
   nir_builder b = nir_builder_at(nir_after_impl(nir_shader_get_entrypoint(nir)));
   nir_def *id = ink_nir_load_slot(&b, INK_INPUT_PRIMITIVE_ID, 0);
   nir_store_output(&b, id, nir_imm_int(&b, 0), .src_type = nir_type_uint32,
                    .io_semantics = {.location = VARYING_SLOT_PRIMITIVE_ID, .num_slots = 1});
}

void
ink_nir_lower_patches(struct ink_shader *shader)
{
   nir_shader *nir = shader->nir;
   if (nir->info.stage == MESA_SHADER_TESS_CTRL)
      shader->patch.invocations = CLAMP(nir->info.tess.tcs_vertices_out, 1, INK_MAX_PATCH_VERTICES);

   nir_shader_intrinsics_pass(nir, note_slots, nir_metadata_all, &shader->patch);
   nir_shader_intrinsics_pass(nir, lower, nir_metadata_control_flow, shader);
   if (nir->info.stage == MESA_SHADER_TESS_EVAL)
      pass_on_id(nir);
}
