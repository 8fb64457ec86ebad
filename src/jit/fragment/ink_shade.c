/* SPDX-License-Identifier: MIT
 * Connects a vector of fragments to the fragment shader's inputs and outputs.
 */
#include "jit/fragment/ink_fragment.h"

#include "jit/ir/ink_flow.h"
#include "jit/shader/ink_invoke.h"
#include "jit/shader/ink_shader.h"

static void
provide_varyings(struct ink_builder *b, const struct ink_fragment *f, ink_value inputs[][4])
{
   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);
   for (unsigned i = 0; i < count; i++)
      inputs[list[i] / 4][list[i] % 4] = f->varyings[i];

   /* The rest come from the rasterizer. */
   if (!ink_has_component(&ink_key(b)->varyings, VARYING_SLOT_PRIMITIVE_ID, 0))
      inputs[VARYING_SLOT_PRIMITIVE_ID][0] = f->id;
   inputs[INK_INPUT_PRIMITIVE_ID][0] = inputs[VARYING_SLOT_PRIMITIVE_ID][0];

   ink_value sprite[] = {f->point_coord[0], f->point_coord[1], NULL, ink_float(b, 1)};
   memcpy(inputs[INK_INPUT_POINT_COORD], sprite, sizeof(sprite));
   u_foreach_bit(unit, ink_key(b)->fragment.replaced_coords)
      memcpy(inputs[VARYING_SLOT_TEX0 + unit], sprite, sizeof(sprite));
}

/* Shaders expect Gallium's y, which counts the target's rows. */
static void
provide_position(struct ink_builder *b, const struct ink_fragment *f, ink_value inputs[][4])
{
   ink_value mirror = ink_constant(b, upside_down);
   ink_value *position = inputs[INK_INPUT_FRAG_COORD];

   if (f->x) {
      ink_value row =
         ink_add(b, ink_xor(b, f->y, mirror), ink_and(b, ink_constant(b, height), mirror));
      position[0] = ink_add(b, ink_to_float(b, f->x), 0.5);
      position[1] = ink_add(b, ink_to_float(b, row), 0.5);
   }
   if (f->x && ink_own_sample_shift(b, 0)) {
      ink_value sign = ink_to_float(b, ink_or(b, mirror, 1));
      position[0] = ink_add(b, position[0], ink_own_sample_shift(b, 0));
      position[1] = ink_mad(b, ink_own_sample_shift(b, 1), sign, position[1]);
   }
   if (f->z)
      position[2] = ink_clamped_depth(b, f);
   if (f->inverse_w)
      position[3] = ink_mul(b, f->inverse_w, 1 / INK_W_SCALE);

   if (ink_key(b)->fragment.needs_quads || ink_key(b)->fragment.has_neighbours) {
      inputs[INK_INPUT_DERIVATIVES][0] = ink_int(b, -1);
      inputs[INK_INPUT_DERIVATIVES][1] = ink_and(b, mirror, INT32_MIN);
   }
}

static void
provide_neighbour(struct ink_builder *b, const struct ink_fragment *f, unsigned axis,
                  ink_value inputs[][4])
{
   struct ink_fragment neighbour = *f;
   if (f->x) {
      neighbour.x = ink_add(b, f->x, !axis);
      neighbour.y = ink_add(b, f->y, axis);
   }
   neighbour.z = f->neighbours[axis].z;
   memcpy(neighbour.varyings, f->neighbours[axis].varyings, sizeof(neighbour.varyings));
   provide_varyings(b, &neighbour, inputs);
   provide_position(b, &neighbour, inputs);
}

static void
provide_slopes(struct ink_builder *b, const struct ink_fragment *f, unsigned axis,
               ink_value inputs[][4])
{
   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);
   for (unsigned i = 0; i < count; i++)
      inputs[list[i] / 4][list[i] % 4] = f->neighbours[axis].varyings[i];
   inputs[INK_INPUT_FRAG_COORD][3] = f->neighbours[axis].z;
}

static void
collect_color(struct ink_builder *b, ink_value color[4], ink_value output[4])
{
   for (unsigned c = 0; c < 4; c++)
      color[c] = output[c] ? output[c] : ink_float(b, c == 3);
}

static void
collect_outputs(struct ink_builder *b, struct ink_fragment *f, ink_value outputs[][4])
{
   const bool one_for_all = ink_shader_writes(ink_fn(b)->fragment_shader, FRAG_RESULT_COLOR);
   for (unsigned i = 0; i < PIPE_MAX_COLOR_BUFS; i++)
      collect_color(b, f->color[i],
                    outputs[one_for_all ? FRAG_RESULT_COLOR : FRAG_RESULT_DATA0 + i]);

   const bool indexed = ink_shader_writes(ink_fn(b)->fragment_shader, INK_OUTPUT_DUAL_SOURCE);
   collect_color(b, f->color[INK_SECOND_SOURCE],
                 outputs[indexed ? INK_OUTPUT_DUAL_SOURCE : FRAG_RESULT_DATA1]);

   if (outputs[FRAG_RESULT_DEPTH][0]) {
      f->z = outputs[FRAG_RESULT_DEPTH][0];
      f->dz_dx = f->dz_dy = f->z_min = f->z_max = f->z_offset = NULL;
   }
   if (outputs[FRAG_RESULT_STENCIL][0])
      f->stencil_reference = ink_and(b, ink_as_int(b, outputs[FRAG_RESULT_STENCIL][0]), 0xff);
   if (outputs[FRAG_RESULT_SAMPLE_MASK][0] && ink_key(b)->raster.multisample) {
      ink_value written = ink_as_int(b, outputs[FRAG_RESULT_SAMPLE_MASK][0]);
      f->samples = f->samples ? ink_and(b, f->samples, written) : written;
   }
}

void
ink_shade(struct ink_builder *b, struct ink_fragment *f)
{
   ink_label resume = ink_hoist_begin(b);
   struct ink_invocation shader = {
      .shader = ink_fn(b)->fragment_shader,
      .bindings = ink_offset(b, ink_fn(b)->constants, offsetof(struct ink_constants, fragment)),
      .textures = ink_fn(b)->fragment_textures,
      .texture_keys = ink_key(b)->textures + ink_key(b)->vertex.textures,
      .has_quads = ink_key(b)->fragment.needs_quads,
      .has_neighbours = ink_key(b)->fragment.has_neighbours,
   };
   ink_hoist_end(b, resume);

   provide_varyings(b, f, shader.inputs);
   provide_position(b, f, shader.inputs);
   for (size_t axis = 0; shader.has_neighbours && axis < 2; axis++)
      provide_neighbour(b, f, axis, &shader.inputs[(axis + 1) * INK_INPUT_SLOTS]);
   shader.inputs[INK_INPUT_FRONT_FACE][0] =
      f->back_face ? ink_select(b, f->back_face, 0, 1) : ink_int(b, 1);
   ink_provide_samples(b, f, shader.inputs);
   for (size_t axis = 0; shader.shader->reads_slopes && axis < 2; axis++)
      provide_slopes(b, f, axis, &shader.inputs[(axis + 1) * INK_INPUT_SLOTS]);

   f->mask = ink_invoke(b, &shader, f->mask);
   collect_outputs(b, f, shader.outputs);
}
