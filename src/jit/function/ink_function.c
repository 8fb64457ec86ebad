/* SPDX-License-Identifier: MIT
 * Declares a generated function, and tells LLVM what it may assume of the arguments.
 */
#include "jit/function/ink_function.h"

#include <string.h>

#include "jit/ir/ink_flow.h"

static void
add_attribute(struct ink_builder *b, unsigned index, const char *name, uint64_t value)
{
   unsigned kind = LLVMGetEnumAttributeKindForName(name, strlen(name));
   LLVMAddAttributeAtIndex(b->emission->function, index,
                           LLVMCreateEnumAttribute(b->gallivm->context, kind, value));
}

static ink_value
readonly_argument(struct ink_builder *b, unsigned index, size_t size)
{
   add_attribute(b, index + 1, "noalias", 0);
   add_attribute(b, index + 1, "readonly", 0);
   add_attribute(b, index + 1, "align", 8);
   if (size)
      add_attribute(b, index + 1, "dereferenceable", size);
   return LLVMGetParam(b->emission->function, index);
}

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

void
ink_function_begin(struct ink_builder *b, struct ink_function_builder *f,
                   const struct ink_variant *variant, const char *name)
{
   *f = (struct ink_function_builder){0};
   b->emission->owner = f;
   f->key = &variant->key;
   f->vertex_shader = variant->vertex_shader;
   f->fragment_shader = variant->fragment_shader;
   f->layout = ink_record_layout(&f->key->raster);

   ink_type arguments[] = {b->pointer, b->pointer, b->pointer, b->pointer, b->pointer};
   b->emission->function =
      LLVMAddFunction(b->gallivm->module, name, LLVMFunctionType(b->i32, arguments, 5, 0));
   add_attribute(b, LLVMAttributeFunctionIndex, "nounwind", 0);

   const size_t unit = sizeof(struct ink_texture);
   f->call = readonly_argument(b, 0, call_size(f->key->kind));
   f->constants = readonly_argument(b, 1, sizeof(struct ink_constants));
   f->vertex_textures = readonly_argument(b, 2, f->key->vertex.textures * unit);
   f->fragment_textures = readonly_argument(b, 3, f->key->fragment.textures * unit);
   f->watch = LLVMGetParam(b->emission->function, 4);

   b->emission->entry =
      LLVMAppendBasicBlockInContext(b->gallivm->context, b->emission->function, "entry");
   ink_label body =
      LLVMAppendBasicBlockInContext(b->gallivm->context, b->emission->function, "body");
   LLVMPositionBuilderAtEnd(b->ir, b->emission->entry);
   LLVMBuildBr(b->ir, body);
   LLVMPositionBuilderAtEnd(b->ir, body);
   f->result = ink_variable(b, ink_int(b, 0));
}

void
ink_function_end(struct ink_builder *b)
{
   LLVMBuildRet(b->ir, ink_get(b, ink_fn(b)->result));
}
