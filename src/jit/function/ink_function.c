/* SPDX-License-Identifier: MIT
 * Opens a generated function, and says what may be assumed of its arguments.
 */
#include "jit/function/ink_function.h"

#include "jit/ir/ink_flow.h"

static size_t
call_size(enum ink_function_kind kind)
{
   static const size_t sizes[] = {
      [INK_FUNCTION_VERTICES] = sizeof(struct ink_vertex_call),
      [INK_FUNCTION_POINTS] = sizeof(struct ink_vertex_call),
      [INK_FUNCTION_ROWS] = sizeof(struct ink_vertex_call),
      [INK_FUNCTION_SETUP] = sizeof(struct ink_setup_call),
      [INK_FUNCTION_TILE] = sizeof(struct ink_tile_call),
      [INK_FUNCTION_GEOMETRY] = sizeof(struct ink_geometry_call),
      [INK_FUNCTION_CONTROL] = sizeof(struct ink_control_call),
      [INK_FUNCTION_COMPUTE] = sizeof(struct ink_compute_call),
   };
   return sizes[kind];
}

struct ink_builder *
ink_function_begin(struct ink_module *module, const struct ink_variant *variant,
                   unsigned inlining_budget)
{
   struct ink_function_builder *f = INK_ALLOCATE(module, struct ink_function_builder, 1);
   f->key = &variant->key;
   f->vertex_shader = variant->vertex_shader;
   f->fragment_shader = variant->fragment_shader;
   f->layout = ink_record_layout(&f->key->raster);

   struct ink_builder *b =
      ink_with_lanes(ink_begin_module(module, inlining_budget, f), f->key->lanes);
   const size_t unit = sizeof(struct ink_texture);
   f->call = ink_read_only_parameter(b, 0, call_size(f->key->kind));
   f->constants = ink_read_only_parameter(b, 1, sizeof(struct ink_constants));
   f->vertex_textures = ink_read_only_parameter(b, 2, f->key->vertex.textures * unit);
   f->fragment_textures = ink_read_only_parameter(b, 3, f->key->fragment.textures * unit);
   f->watch = ink_parameter(b, 4);
   f->result = ink_variable(b, ink_int(b, 0));
   return b;
}

bool
ink_function_end(struct ink_builder *b)
{
   return ink_end_module(b, ink_get(b, ink_fn(b)->result));
}
