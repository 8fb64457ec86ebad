/* SPDX-License-Identifier: MIT
 * The compute function (OpenGL 4.6, chapter 19). The invocations of its work groups are numbered
 * straight through, and fill the lanes in that order, so a vector may hold parts of several groups.
 */
#include "jit/ink_compute_function.h"

#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/shader/ink_invoke.h"

#define CALL(member) ink_member(b, ink_fn(b)->call, struct ink_compute_call, member)

/* Where whole vectors fill a row of the group, the lanes share y and z. */
static void
provide_local_id(struct ink_builder *b, ink_value index, ink_value id[3])
{
   const uint16_t *size = ink_key(b)->group_size;
   ink_value row = ink_udiv(b, size[0] % b->lanes ? index : ink_lane(b, index, 0), size[0]);
   if (size[1] * size[2] == 1)
      row = ink_int(b, 0);

   id[0] = ink_sub(b, index, ink_mul(b, row, size[0]));
   id[2] = ink_udiv(b, row, size[1]);
   id[1] = ink_sub(b, row, ink_mul(b, id[2], size[1]));
}

static void
provide_group_id(struct ink_builder *b, ink_value group, ink_value id[4])
{
   if (ink_width(group)) {
      ink_value addresses[INK_MAX_LANES];
      ink_lane_addresses(b, CALL(group_ids), group, 16, addresses);
      ink_gather_rows(b, addresses, id, 4);
      return;
   }
   for (size_t axis = 0; axis < 3; axis++) {
      ink_value row = ink_address(b, CALL(group_ids), group, 16);
      id[axis] = ink_load_fixed(b, b->i32, ink_offset(b, row, 4 * axis));
   }
}

static void
run_vector(struct ink_builder *b, ink_value first, ink_value bindings)
{
   const struct ink_shader *shader = ink_fn(b)->vertex_shader;
   const uint16_t *size = ink_key(b)->group_size;
   const unsigned group_size = size[0] * size[1] * size[2];

   ink_value numbers = ink_add(b, first, ink_lane_index(b));
   ink_value live = ink_bool(b, true), group = ink_udiv(b, first, group_size);
   if (group_size % b->lanes) {
      live = ink_lt(b, numbers, CALL(invocations));
      group = ink_select(b, live, ink_udiv(b, numbers, group_size), 0);
   }

   struct ink_invocation invocation = {shader, bindings, ink_fn(b)->vertex_textures,
                                       ink_key(b)->textures};
   invocation.memories.shared = CALL(shared);
   invocation.memories.shared_offsets = ink_mul(b, group, shader->storage.shared_bytes);
   if (shader->storage.frame_bytes)
      invocation.frame = ink_address(b, CALL(frames), first, shader->storage.frame_bytes);

   ink_value index = ink_sub(b, numbers, ink_mul(b, group, group_size));
   invocation.inputs[INK_COMPUTE_LOCAL_INDEX][0] = index;
   provide_local_id(b, index, invocation.inputs[INK_COMPUTE_LOCAL_ID]);
   provide_group_id(b, group, invocation.inputs[INK_COMPUTE_GROUP_ID]);
   for (unsigned axis = 0; axis < 3; axis++) {
      invocation.inputs[INK_COMPUTE_GROUP_SIZE][axis] = ink_int(b, size[axis]);
      invocation.inputs[INK_COMPUTE_GRID][axis] = CALL(grid[axis]);
   }
   ink_invoke(b, &invocation, live);

   ink_value waits = invocation.outputs[INK_COMPUTE_WAITS][0];
   if (waits) {
      ink_value any = ink_any(b, ink_and(b, live, ink_ne(b, ink_as_int(b, waits), 0)));
      ink_set(b, ink_fn(b)->result, ink_select(b, any, 1, ink_get(b, ink_fn(b)->result)));
   }
}

void
ink_emit_compute_function(struct ink_builder *b)
{
   ink_label resume = ink_hoist_begin(b);
   ink_value bindings = CALL(bindings);
   ink_hoist_end(b, resume);

   INK_FOR(b, first, 0, CALL(invocations), b->lanes)
      run_vector(b, first, bindings);
}
