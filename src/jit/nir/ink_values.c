/* SPDX-License-Identifier: MIT
 * Keeps a shader's values, and reads each as the type that its user wants.
 */
#include "jit/nir/ink_values.h"

#include "jit/ir/ink_flow.h"
#include "jit/nir/ink_escapes.h"

bool
ink_is_truth(const struct ink_builder *b, ink_value value)
{
   ink_type type = ink_type_of(value);
   return (ink_width(value) ? LLVMGetElementType(type) : type) == b->i1;
}

ink_value
ink_read_int(struct ink_builder *b, ink_value value)
{
   return ink_is_truth(b, value) ? ink_convert(b, value, b->i32) : ink_as_int(b, value);
}

ink_value
ink_read_float(struct ink_builder *b, ink_value value)
{
   return ink_as_float(b, ink_is_truth(b, value) ? ink_read_int(b, value) : value);
}

ink_value
ink_read_truth(struct ink_builder *b, ink_value value)
{
   if (ink_is_truth(b, value))
      return value;
   /* Vector instructions look at the sign bit. */
   return INK_OPERATE(b, ink_width(value) ? INK_LT : INK_NE, ink_as_int(b, value), 0);
}

ink_value
ink_storable(struct ink_builder *b, const nir_def *def, ink_value value)
{
   return def->divergent ? ink_splat(b, ink_read_float(b, value)) : ink_read_int(b, value);
}

ink_value
ink_variable_for(struct ink_builder *b, const nir_def *def)
{
   return ink_variable(b, ink_storable(b, def, ink_int(b, 0)));
}

ink_label
ink_at_start(struct ink_values *values)
{
   ink_label resume = LLVMGetInsertBlock(values->b->ir);
   LLVMPositionBuilderBefore(values->b->ir, LLVMGetBasicBlockTerminator(values->start));
   return resume;
}

void
ink_define(struct ink_values *values, const nir_def *def, unsigned component, ink_value value)
{
   struct ink_builder *b = values->b;
   struct ink_def *known = &values->defs[def->index];
   known->components[component] = value;
   if (!ink_escapes(def))
      return;

   ink_label resume = ink_at_start(values);
   known->variables[component] = ink_variable_for(b, def);
   ink_hoist_end(b, resume);
   ink_set(b, known->variables[component], ink_storable(b, def, value));
}

ink_value
ink_component(struct ink_values *values, const nir_def *def, unsigned component)
{
   if (def->parent_instr->type == nir_instr_type_load_const)
      return ink_int(values->b, nir_instr_as_load_const(def->parent_instr)->value[component].i32);

   const struct ink_def *known = &values->defs[def->index];
   return known->variables[component] ? ink_get(values->b, known->variables[component])
                                      : known->components[component];
}
