/* SPDX-License-Identifier: MIT
 * Prints a simplified module as text.
 */
#include <inttypes.h>

#include "jit/ssa/ink_ssa.h"

static void
print_type(ink_type type, FILE *out)
{
   static const char names[INK_SCALARS][5] = {"void", "i1",  "i8",  "i16", "i32",
                                              "i64",  "ptr", "f32", "f64"};
   fputs(names[ink_scalar_of(type)], out);
   if (ink_type_width(type))
      fprintf(out, "x%u", ink_type_width(type));
}

static void
print_operand(const struct ink_instruction *x, FILE *out)
{
   if (x->operation != INK_CONSTANT) {
      fprintf(out, x->operation == INK_DATA ? " data%u" : " %%%u", x->id);
   } else if (!x->bytes) {
      fprintf(out, ink_is_float_type(x->type) ? " 0x%" PRIx64 : " %" PRId64, x->number);
   } else {
      const size_t size = ink_element_bytes(x->type);
      for (size_t i = 0; i < ink_type_width(x->type); i++) {
         uint64_t bits = 0;
         memcpy(&bits, x->bytes + i * size, size);
         fprintf(out, "%s%" PRIx64, i ? " " : " <", bits);
      }
      fputc('>', out);
   }
}

static void
print_instruction(const struct ink_instruction *x, FILE *out)
{
#define NAME(name) #name,
   static const char names[INK_OPERATIONS][24] = {INK_FOR_EACH_OPERATION(NAME)};
#undef NAME

   fputs("   ", out);
   if (x->type != INK_VOID || x->operation == INK_CALL) {
      fprintf(out, "%%%u = ", x->id);
      print_type(x->type, out);
      fputc(' ', out);
   }
   fputs(names[x->operation], out);
   if (x->operation == INK_CALL)
      fprintf(out, " procedure%u", x->callee->id);
   for (unsigned i = 0; i < x->count; i++)
      print_operand(x->operands[i], out);
   if (x->number)
      fprintf(out, " [%" PRId64 "]", x->number);
   for (unsigned i = 0; x == x->block->exit && i < 2 && x->block->targets[i]; i++)
      fprintf(out, " block%u", x->block->targets[i]->id);
   fputc('\n', out);
}

void
ink_print_module(const struct ink_module *module, FILE *out)
{
   for (const struct ink_procedure *procedure = module->main; procedure;
        procedure = procedure->next) {
      fprintf(out, "%s, procedure%u, %u instructions\n", module->name, procedure->id,
              procedure->size);
      INK_FOR_EACH_BLOCK(procedure, block) {
         fprintf(out, "block%u:\n", block->id);
         INK_FOR_EACH_INSTRUCTION(block, x)
            print_instruction(x, out);
      }
   }
}
