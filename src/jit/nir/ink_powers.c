/* SPDX-License-Identifier: MIT
 * Skips a run of pows whose operands are those of last time.
 *
 * Such a run is a gamma curve on a colour's channels. It is often most of a pass over the whole
 * screen, and in a background or among a pixel's samples the colour stays the same. Each turn of a
 * parallel loop has its own memo, so in a large triangle that is of the row before.
 */
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"
#include "jit/nir/ink_alu.h"
#include "jit/nir/ink_math.h"

#define LONGEST_RUN 4

struct power {
   nir_alu_instr *alu;
   ink_value operands[2]; /* the base and the exponent */
};

/* A memo has a vector for each of these, for each power. */
enum {
   MEMO_RESULT = 2,
   MEMO_VECTORS,
};

static bool
is_defined(const struct ink_values *values, const nir_alu_src *source)
{
   const nir_scalar scalar = nir_scalar_resolved(source->src.ssa, source->swizzle[0]);
   return ink_is_given(scalar.def->parent_instr) ||
          values->defs[scalar.def->index].components[scalar.comp];
}

/* Looks past other instructions, but takes only powers whose operands are known already. */
static unsigned
find_run(const struct ink_values *values, nir_alu_instr *first, struct power *run)
{
   unsigned count = 0, passed = 0;
   for (nir_instr *instr = &first->instr; instr && count < LONGEST_RUN && passed < 2 * LONGEST_RUN;
        instr = nir_instr_next(instr), passed++) {
      nir_alu_instr *alu = ink_is_long_power(instr) ? nir_instr_as_alu(instr) : NULL;
      if (!alu || values->defs[alu->def.index].components[0] || !is_defined(values, &alu->src[0]) ||
          !is_defined(values, &alu->src[1]))
         continue;

      run[count].alu = alu;
      for (unsigned i = 0; i < 2; i++)
         run[count].operands[i] = ink_read_float(
            values->b, ink_component(values, alu->src[i].src.ssa, alu->src[i].swizzle[0]));
      count += ink_width(run[count].operands[0]) != 0;
   }
   return count;
}

static ink_value
entry(struct ink_builder *b, ink_value memo, size_t power, size_t vector)
{
   return ink_offset(b, memo, (power * MEMO_VECTORS + vector) * sizeof(float) * b->lanes);
}

static ink_value
has_changed(struct ink_builder *b, const struct power *run, unsigned count, ink_value memo)
{
   ink_value differences = ink_int(b, 0);
   for (unsigned i = 0; i < 2 * count; i++) {
      ink_value operand = run[i / 2].operands[i % 2];
      if (!ink_is_constant(operand))
         differences = ink_or(
            b, differences,
            ink_xor(b, ink_as_int(b, operand), ink_load_ints(b, entry(b, memo, i / 2, i % 2))));
   }
   return ink_any(b, ink_ne(b, differences, 0));
}

void
ink_emit_powers(struct ink_values *values, nir_alu_instr *first)
{
   struct ink_builder *b = values->b;
   struct power run[LONGEST_RUN];
   const unsigned count = ink_is_in_parallel_loop(b) ? find_run(values, first, run) : 0;
   if (count < 2 || run[0].alu != first) {
      ink_emit_alu(values, first);
      return;
   }

   /* It starts as zeros, which is right: 0 to any power is 0. */
   ink_value memo = ink_memory_of_turn(b, count * MEMO_VECTORS);
   INK_IF(b, has_changed(b, run, count, memo)) {
      ink_value results[LONGEST_RUN];
      for (unsigned i = 0; i < count; i++)
         results[i] = ink_pow(b, run[i].operands[0], run[i].operands[1]);
      for (unsigned i = 0; i < count; i++) {
         ink_store(b, entry(b, memo, i, MEMO_RESULT), results[i]);
         for (unsigned k = 0; k < 2; k++) {
            if (!ink_is_constant(run[i].operands[k]))
               ink_store(b, entry(b, memo, i, k), ink_splat(b, run[i].operands[k]));
         }
      }
   }
   for (unsigned i = 0; i < count; i++)
      ink_define(values, &run[i].alu->def, 0, ink_load_floats(b, entry(b, memo, i, MEMO_RESULT)));
}
