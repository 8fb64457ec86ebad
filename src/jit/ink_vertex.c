/* SPDX-License-Identifier: MIT
 * The vertex function: fetch, shader, clip codes (OpenGL 4.6, section 13.7) and viewport (13.8).
 * For points it goes straight on to setup.
 */
#include "jit/ink_flow.h"
#include "jit/ink_front.h"
#include "jit/ink_memory.h"

#define CALL(member) ink_member(b, b->call, struct ink_vertex_call, member)

/* What the shader leaves out reads as (0, 0, 0, 1). */
static ink_value
output(struct ink_builder *b, const struct ink_invocation *shader, unsigned slot, unsigned c)
{
   ink_value value = shader->outputs[slot][c];
   return ink_splat(b, value ? value : ink_float(b, c == 3));
}

static ink_value
clip_distance(struct ink_builder *b, const struct ink_invocation *shader, unsigned plane)
{
   return output(b, shader, VARYING_SLOT_CLIP_DIST0 + plane / 4, plane % 4);
}

static ink_value
code_unless(struct ink_builder *b, ink_value inside, unsigned code)
{
   return ink_select(b, inside, 0, code);
}

struct clip_codes {
   ink_value view, planes;
   ink_value inside_sides;
};

static struct clip_codes
project(struct ink_builder *b, const struct ink_invocation *shader, struct ink_vertex *vertex)
{
   const struct ink_vertex_key *key = &b->key->vertex;
   ink_value z = output(b, shader, VARYING_SLOT_POS, 2), w = output(b, shader, VARYING_SLOT_POS, 3);
   struct clip_codes codes = {ink_int(b, 0), ink_int(b, 0), ink_bool(b, true)};
   ink_value scale[] = {ink_constant(b, scale[0]), ink_constant(b, scale[1])};
   ink_value shift[] = {ink_constant(b, translate[0]), ink_constant(b, translate[1])};
   ink_value low[] = {ink_constant(b, guard_min[0]), ink_constant(b, guard_min[1])};
   ink_value high[] = {ink_constant(b, guard_max[0]), ink_constant(b, guard_max[1])};

   /* Every test asks for "inside", so that a NaN fails it. */
   ink_value unclipped = ink_gt(b, w, 0), snapped[2];
   vertex->inverse_w = ink_div(b, 1, w);

   for (unsigned axis = 0; axis < 2; axis++) {
      ink_value clip = output(b, shader, VARYING_SLOT_POS, axis);
      ink_value window = ink_mad(b, ink_mul(b, clip, vertex->inverse_w), scale[axis], shift[axis]);
      ink_value guarded = ink_clamp(b, window, low[axis], high[axis]);
      unclipped = ink_and(b, unclipped, ink_eq(b, window, guarded));
      snapped[axis] = ink_round_to_int(b, ink_mul(b, guarded, INK_ONE));

      ink_value below =
         code_unless(b, ink_ge(b, clip, ink_neg(b, w)), INK_OUTSIDE_LEFT << 2 * axis);
      ink_value above = code_unless(b, ink_le(b, clip, w), INK_OUTSIDE_RIGHT << 2 * axis);
      codes.view = ink_or(b, codes.view, ink_or(b, below, above));
      codes.inside_sides = ink_and(b, codes.inside_sides, ink_le(b, ink_abs(b, clip), w));
   }

   if (key->clip_near) {
      ink_value inside = ink_ge(b, z, key->clip_half_z ? ink_float(b, 0) : ink_neg(b, w));
      codes.view = ink_or(b, codes.view, code_unless(b, inside, INK_OUTSIDE_NEAR));
      unclipped = ink_and(b, unclipped, inside);
   }
   if (key->clip_far) {
      codes.view = ink_or(b, codes.view, code_unless(b, ink_le(b, z, w), INK_OUTSIDE_FAR));
      unclipped = ink_and(b, unclipped, ink_le(b, z, w));
   }
   u_foreach_bit(plane, key->user_planes) {
      ink_value inside = ink_ge(b, clip_distance(b, shader, plane), 0);
      codes.planes = ink_or(b, codes.planes, code_unless(b, inside, 1 << plane));
      unclipped = ink_and(b, unclipped, inside);
   }

   vertex->x = snapped[0];
   vertex->y = snapped[1];
   vertex->z = ink_mad(b, ink_mul(b, z, vertex->inverse_w), ink_constant(b, scale[2]),
                       ink_constant(b, translate[2]));
   vertex->unclipped = unclipped;
   vertex->sides = code_unless(b, codes.inside_sides, INK_OUTSIDE_SIDES);
   return codes;
}

static void
store_channel(struct ink_builder *b, ink_value at, unsigned channel, ink_value value)
{
   ink_value entry = ink_add(b, at, channel * INK_VERTICES_ROOM);
   ink_store(b, ink_entry(b, CALL(vertices), struct ink_vertices, channel, entry), value);
}

static void
store_vertex(struct ink_builder *b, const struct ink_invocation *shader,
             const struct ink_vertex *vertex, struct clip_codes codes, ink_value at)
{
   const struct ink_vertex_key *key = &b->key->vertex;
   ink_value view = ink_or(b, codes.view, code_unless(b, vertex->unclipped, INK_NEEDS_CLIPPING));
   ink_value window[] = {
      ink_or(b, ink_shl(b, vertex->x, INK_CODE_BITS), view),
      ink_or(b, ink_shl(b, vertex->y, INK_CODE_BITS), codes.planes),
      vertex->z,
      vertex->inverse_w,
   };
   ink_store_rows(b, ink_entry(b, CALL(vertices), struct ink_vertices, window, ink_mul(b, at, 4)),
                  window, 4);

   for (unsigned c = 0; c < 4; c++)
      store_channel(b, at, INK_CHANNEL_POSITION + c, output(b, shader, VARYING_SLOT_POS, c));
   u_foreach_bit(plane, key->user_planes)
      store_channel(b, at, INK_CHANNEL_DISTANCE + plane, clip_distance(b, shader, plane));
   if (key->keeps_edge_flag)
      store_channel(b, at, INK_CHANNEL_EDGE_FLAG, output(b, shader, VARYING_SLOT_EDGE, 0));
   if (key->keeps_point_size)
      store_channel(b, at, INK_CHANNEL_POINT_SIZE, output(b, shader, VARYING_SLOT_PSIZ, 0));
}

static void
collect_varyings(struct ink_builder *b, const struct ink_invocation *shader, ink_value *varyings)
{
   uint8_t list[256];
   const unsigned count = ink_list_components(&b->key->varyings, list);
   for (unsigned i = 0; i < count; i++)
      varyings[i] = output(b, shader, list[i] / 4, list[i] % 4);
}

static void
read_emitted(struct ink_builder *b, struct ink_invocation *shader, ink_value rows)
{
   const unsigned stride = ink_emitted_stride(&b->vertex_shader->outputs);
   ink_value addresses[INK_MAX_LANES], words[INK_MAX_ROW_WORDS];
   ink_lane_addresses(b, ink_member(b, CALL(streams), struct ink_vertex_stream, base),
                      ink_mul(b, rows, stride), 4, addresses);
   ink_gather_rows(b, addresses, words, stride);

   uint8_t list[256];
   const unsigned count = ink_list_components(&b->vertex_shader->outputs, list);
   for (unsigned i = 0; i < count; i++)
      shader->outputs[list[i] / 4][list[i] % 4] = ink_as_float(b, words[i]);
}

static void
run_shader(struct ink_builder *b, struct ink_invocation *shader, ink_value indices, ink_value live)
{
   LLVMBasicBlockRef resume = ink_hoist_begin(b);
   *shader = (struct ink_invocation){
      .shader = b->vertex_shader,
      .bindings = CALL(bindings),
      .textures = b->vertex_textures,
      .texture_keys = b->key->textures,
   };
   ink_hoist_end(b, resume);

   if (b->key->vertex.reads_rows) {
      read_emitted(b, shader, indices);
      return;
   }

   ink_fetch_attributes(b, indices, shader->inputs);
   shader->inputs[INK_INPUT_VERTEX_ID][0] = indices;
   shader->inputs[INK_INPUT_INSTANCE_ID][0] = CALL(instance);
   ink_invoke(b, shader, live);
}

/* Idle lanes repeat the first one: the program's own arrays have no end to clamp an index to. */
static ink_value
load_indices(struct ink_builder *b, ink_value first, ink_value live)
{
   ink_value address = ink_address(b, CALL(indices), first, 4);
   return ink_select(b, live, ink_load_ints(b, address), ink_load(b, b->i32, address));
}

void
ink_emit_vertex_function(struct ink_builder *b)
{
   ink_value count = CALL(count);

   INK_FOR(b, i, 0, count, b->lanes) {
      ink_value live = ink_lt(b, ink_lane_index(b), ink_sub(b, count, i));
      ink_value indices = load_indices(b, i, live);
      ink_value at = ink_add(b, CALL(first), i);

      struct ink_invocation shader;
      struct ink_vertex vertex;
      ink_value varyings[INK_MAX_VARYING_WORDS] = {0};
      run_shader(b, &shader, indices, live);
      struct clip_codes codes = project(b, &shader, &vertex);
      collect_varyings(b, &shader, varyings);
      if (b->key->vertex.keeps_layer)
         store_channel(b, at, INK_CHANNEL_LAYER, output(b, &shader, VARYING_SLOT_LAYER, 0));

      if (b->key->kind == INK_FUNCTION_POINTS) {
         struct ink_setup setup = {CALL(primitives), CALL(results), at, live, CALL(destination)};
         ink_set_up_point(b, &setup, &vertex, output(b, &shader, VARYING_SLOT_PSIZ, 0), varyings);
      } else {
         const unsigned stride = ink_varying_stride(&b->key->varyings);
         ink_value word = ink_mul(b, at, stride);
         ink_prefetch_rows(b, CALL(destination), at, stride);
         store_vertex(b, &shader, &vertex, codes, at);
         ink_store_rows(b, ink_entry(b, CALL(vertices), struct ink_vertices, varyings, word),
                        varyings, stride);

         ink_value clipped = ink_any(b, ink_and(b, live, ink_not(b, vertex.unclipped)));
         ink_set(b, b->result, ink_select(b, clipped, 1, ink_get(b, b->result)));
      }
   }
}
