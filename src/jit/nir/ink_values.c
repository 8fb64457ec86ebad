/* SPDX-License-Identifier: MIT
 * Finds a shader's values, and reads each as the type that its user wants.
 */
#include "jit/nir/ink_values.h"

static bool
is_wide(const struct ink_builder *b, ink_value value)
{
   return ink_element_type(value) == b->i64 || ink_element_type(value) == b->f64;
}

ink_value
ink_read_int(struct ink_builder *b, ink_value value)
{
   if (ink_is_truth(b, value))
      return ink_convert(b, value, b->i32);
   return ink_bitcast(b, value, ink_shaped_like(value, is_wide(b, value) ? b->i64 : b->i32));
}

ink_value
ink_read_float(struct ink_builder *b, ink_value value)
{
   if (ink_is_truth(b, value))
      value = ink_read_int(b, value);
   return ink_bitcast(b, value, ink_shaped_like(value, is_wide(b, value) ? b->f64 : b->f32));
}

ink_value
ink_read_truth(struct ink_builder *b, ink_value value)
{
   if (ink_is_truth(b, value))
      return value;
   /* Vector instructions look at the sign bit. */
   return INK_OPERATE(b, ink_width(value) ? INK_LT : INK_NE, ink_as_int(b, value), 0);
}

bool
ink_is_given(const nir_instr *instr)
{
   return instr->type == nir_instr_type_load_const || instr->type == nir_instr_type_undef ||
          (instr->type == nir_instr_type_intrinsic &&
           nir_instr_as_intrinsic(instr)->intrinsic == nir_intrinsic_load_input);
}

ink_value
ink_component(const struct ink_values *values, nir_def *def, unsigned component)
{
   const nir_scalar scalar = nir_scalar_resolved(def, component);
   const nir_instr *instr = scalar.def->parent_instr;
   if (!ink_is_given(instr)) {
      assert(values->defs[scalar.def->index].components[scalar.comp]);
      return values->defs[scalar.def->index].components[scalar.comp];
   }
   if (instr->type != nir_instr_type_intrinsic) {
      return ink_bits(values->b, def->bit_size,
                      nir_scalar_is_const(scalar) ? nir_scalar_as_uint(scalar) : 0);
   }

   const nir_intrinsic_instr *load = nir_instr_as_intrinsic(instr);
   ink_value input = values->inputs[nir_intrinsic_base(load)][nir_intrinsic_component(load)];
   return input ? input : ink_float(values->b, 0);
}
