/* SPDX-License-Identifier: MIT
 * Random modules give the same bits in the interpreter, in the x86 assembler's code and in LLVM's.
 * The three share no arithmetic. A module has every operation, type and width, with branches,
 * loops, subroutines and more live values than there are registers. Tuning changes nothing either,
 * where all that is the body of a parallel loop.
 */
#include <stdlib.h>

#include "jit/baseline/ink_baseline.h"
#include "jit/ink_compiler_library.h"
#include "jit/ink_load.h"
#include "jit/ir/ink_call.h"
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"
#include "runtime/ink_float_mode.h"
#include "support/check.h"
#include "support/random.h"

#define INPUT_BYTES  1024
#define TURN_BYTES   (1 << 15)
#define TURNS        19
#define TURN_STEP    8
#define OUTPUT_BYTES (TURNS * TURN_BYTES)
#define MOST_VALUES  2048

struct generator {
   struct ink_builder *b;
   bool uses_x86;
   ink_value input, output;
   ink_value values[MOST_VALUES]; /* that may be used here */
   int count, depth;
   size_t written;
};

static ink_value make(struct generator *g, ink_type type);

static ink_type
random_element(void)
{
   return RANDOM_PICK(INK_I8, INK_I16, INK_I32, INK_I32, INK_I64, INK_F32, INK_F32, INK_F64);
}

static unsigned
random_width(void)
{
   return RANDOM_PICK(0, 0, 1, 2, 3, 4, 4, 8, 8, 8, 16, 16, 32);
}

static ink_type
with_element(ink_type type, ink_type element)
{
   return ink_vector_type(element, ink_type_width(type));
}

static ink_value
number(struct generator *g, ink_type type, int value)
{
   return ink_add(g->b, ink_zero(g->b, type), value);
}

/* LLVM may choose among the bits of a NaN, and need not flush a denormal that it only copies. */
static ink_value
tame(struct generator *g, ink_value x)
{
   struct ink_builder *b = g->b;
   if (!ink_is_float_type(x->type))
      return x;
   ink_value size = ink_abs(b, x);
   return ink_select(b, ink_and(b, ink_gt(b, size, 1e-20), ink_lt(b, size, 1e20)), x, 1.5);
}

static ink_value
leaf(struct generator *g, ink_type type)
{
   struct ink_builder *b = g->b;
   if (ink_scalar_of(type) == INK_I1)
      return ink_lt(b, leaf(g, with_element(type, INK_I32)), 0);
   if (one_in(5))
      return number(g, type, random_int(-3, 9));

   const ink_type stored = ink_is_float_type(type) ? with_element(type, INK_I16) : type;
   ink_value address = ink_offset(b, g->input, random_int(0, INPUT_BYTES - INK_MOST_VECTOR_BYTES));
   ink_value value = (random_bool() ? ink_load : ink_load_fixed)(b, stored, address);
   return stored == type ? value : ink_div(b, ink_convert(b, value, ink_scalar_of(type)), 64);
}

static ink_value
operand(struct generator *g, ink_type type)
{
   const int start = random_int(0, MOST_VALUES);
   for (int i = one_in(6) ? g->count : 0; i < g->count; i++) {
      if (g->values[(start + i) % g->count]->type == type)
         return g->values[(start + i) % g->count];
   }
   return leaf(g, type);
}

static ink_value
operate(struct generator *g, enum ink_operation operation, ink_type type)
{
   struct ink_builder *b = g->b;
   ink_value x = operand(g, type), y = operand(g, type);
   if (operation >= INK_SHL && operation <= INK_USHR)
      y = ink_and(b, y, ink_type_bits(ink_scalar_of(type)) - 1);
   if (!ink_is_float_type(type) && (operation == INK_DIV || operation == INK_UDIV))
      y = ink_or(b, ink_and(b, y, -3), 4);
   return INK_OPERATE(b, operation, x, y);
}

static ink_value
make_truth(struct generator *g, ink_type type)
{
   if (one_in(6))
      return ink_not(g->b, operand(g, type));
   if (one_in(4))
      return operate(g, RANDOM_PICK(INK_AND, INK_OR, INK_XOR, INK_EQ), type);
   if (ink_type_width(type) && one_in(6))
      return ink_mask_from_bits(ink_with_lanes(g->b, ink_type_width(type)), operand(g, INK_I32));
   const ink_type compared = with_element(type, random_element());
   return operate(g, random_int(INK_EQ, INK_ULT), compared);
}

static ink_value
make_float(struct generator *g, ink_type type)
{
   static ink_value (*const functions[])(struct ink_builder *, ink_value) = {
      ink_abs, ink_neg, ink_sqrt, ink_floor, ink_ceil, ink_trunc, ink_round_even, ink_opaque};
   if (random_bool())
      return operate(
         g, RANDOM_PICK(INK_ADD, INK_SUB, INK_MUL, INK_DIV, INK_MIN, INK_MAX, INK_COPYSIGN), type);
   ink_value x = operand(g, type);
   return functions[random_int(0, COUNT_OF(functions) - 1)](g->b, x);
}

static ink_value
make_integer(struct generator *g, ink_type type)
{
   static ink_value (*const functions[])(struct ink_builder *, ink_value) = {ink_abs,
                                                                             ink_neg,
                                                                             ink_not,
                                                                             ink_freeze,
                                                                             ink_count_bits,
                                                                             ink_leading_zeros,
                                                                             ink_trailing_zeros,
                                                                             ink_reverse_bits};
   const enum ink_scalar scalar = ink_scalar_of(type);
   if (scalar == INK_I16 && one_in(6))
      return operate(g, RANDOM_PICK(INK_ADD_SATURATED, INK_SUB_SATURATED), type);
   if (type == INK_I32 && one_in(6))
      return ink_mask_bits(g->b, operand(g, ink_vector_type(INK_I1, random_width())));
   if (type == INK_I32 && one_in(8)) {
      ink_value x = operand(g, type);
      return ink_and(g->b, x, random_bool() ? ink_add(g->b, x, -1) : ink_neg(g->b, x));
   }
   if (type == INK_I32 && one_in(12))
      return ink_greatest_lane(g->b, operand(g, ink_vector_type(INK_I32, 4 << random_int(0, 2))));
   if (!one_in(4))
      return operate(g, random_int(INK_ADD, INK_UMAX), type);
   ink_value x = operand(g, type);
   return functions[random_int(0, scalar == INK_I32 ? COUNT_OF(functions) - 1 : 3)](g->b, x);
}

/* A float is first brought into the range of the integer that it becomes. */
static ink_value
make_conversion(struct generator *g, ink_type type)
{
   struct ink_builder *b = g->b;
   const ink_type to = ink_scalar_of(type), from = one_in(8) ? INK_I1 : random_element();
   ink_value x = operand(g, with_element(type, from));
   const bool is_signed = random_bool();
   if (ink_is_float_type(from) && !ink_is_float_type(to)) {
      const double end = ldexp(0.99, (int)ink_type_bits(to) - is_signed);
      x = ink_clamp(b, ink_mul(b, x, end / 256), is_signed ? -end : 0, end);
      if (to == INK_I32 && is_signed && random_bool())
         return ink_round_to_int(b, x);
   }
   return (is_signed ? ink_convert : ink_convert_unsigned)(b, x, to);
}

static ink_value
make_cast(struct generator *g, ink_type type)
{
   const ink_type element = RANDOM_PICK(INK_I8, INK_I16, INK_I32, INK_I64);
   const unsigned bytes = ink_type_bytes(type), width = bytes / ink_element_bytes(element);
   if (bytes % ink_element_bytes(element) || width > INK_MOST_ELEMENTS)
      return make_conversion(g, type);
   return ink_bitcast(g->b, operand(g, ink_vector_type(element, width == 1 ? 0 : width)), type);
}

/* Picks come in runs, and repeat in each 16 bytes, since such shapes have their own instructions.
 */
static ink_value
make_shuffle(struct generator *g, ink_type type)
{
   const int count = (int)ink_type_width(type), run = 1 << random_int(0, 3);
   const int width = random_bool() ? count : 1 << random_int(0, 5);
   const int period = random_bool() ? 16 / (int)ink_element_bytes(type) : count;
   ink_value x = operand(g, ink_vector_type(ink_scalar_of(type), width));
   ink_value y = one_in(3) ? NULL : operand(g, x->type);
   const int sources = y ? 2 : 1;

   const bool interleaves = one_in(3);
   const int first = random_bool() ? period / 2 : 0;

   int picks[INK_MOST_ELEMENTS] = {0};
   for (int i = 0; i < count; i++) {
      const int source = random_int(0, sources - 1) * width;
      const int pick = i >= period ? picks[i - period] + period
                       : i % run   ? picks[i - 1] + 1
                                   : source + random_int(0, MIN2(period, width) - 1) / run * run;
      picks[i] = pick % (sources * width);
      if (interleaves && i < period)
         picks[i] = (i / run % sources * width + (first + i / run / 2 * run + i % run) % width);
   }
   return ink_shuffle(g->b, x, y, picks, count);
}

static ink_value
make_across_lanes(struct generator *g, ink_type type)
{
   const ink_type element = ink_scalar_of(type);
   const int width = (int)ink_type_width(type);
   if (!width) {
      ink_value vector = operand(g, ink_vector_type(element, 1 << random_int(0, 5)));
      return ink_lane(g->b, vector, random_int(0, (int)ink_width(vector) - 1));
   }
   if (!one_in(3))
      return make_shuffle(g, type);

   ink_value parts[INK_MOST_ELEMENTS] = {0};
   for (int i = 0; i < width; i++)
      parts[i] = operand(g, element);
   if (one_in(3))
      return ink_join(g->b, parts, width);
   if (random_bool())
      return ink_splat(ink_with_lanes(g->b, width), parts[0]);
   ink_value vector = operand(g, type);
   return ink_set_lane(g->b, vector, random_int(0, width - 1), parts[0]);
}

static ink_value
make_x86(struct generator *g)
{
   struct ink_builder *b = ink_with_lanes(g->b, 4 << random_int(0, 2));
   const int choice = random_int(0, 6);
   const ink_type element = choice == 0 ? INK_I8 : choice <= 3 ? INK_I16 : INK_I32;
   const ink_type type = ink_vector_type(element, 4 * b->lanes / ink_element_bytes(element));
   ink_value x = operand(g, type), y = operand(g, type);
   switch (choice) {
   case 0:
      return ink_sum_byte_products(b, x, y);
   case 1:
      return ink_high_product(b, x, y);
   case 2:
      return ink_narrow_to_bytes(b, x, y);
   case 3:
      return ink_scale_pairs(b, x, operand(g, INK_I32));
   case 4:
      return ink_narrow_to_shorts(b, x, y);
   case 5:
      return b->lanes == 8 ? ink_permute(b, x, y) : x;
   default:
      return ink_half_to_float(b, ink_float_to_half(b, operand(g, with_element(type, INK_F32))));
   }
}

static ink_value
make(struct generator *g, ink_type type)
{
   const int choice = random_int(0, 9);
   if (choice == 0) {
      ink_value truth = operand(g, random_bool() ? INK_I1 : with_element(type, INK_I1));
      ink_value x = operand(g, type), y = operand(g, type);
      return ink_select(g->b, truth, x, y);
   }
   if (choice <= 2)
      return make_across_lanes(g, type);
   if (ink_scalar_of(type) == INK_I1)
      return make_truth(g, type);
   return tame(g, choice <= 4               ? make_conversion(g, type)
                  : choice == 5             ? make_cast(g, type)
                  : ink_is_float_type(type) ? make_float(g, type)
                                            : make_integer(g, type));
}

/* Truth values as masks, which the x86 assembler may fold into their users. */
static ink_value
make_mask(struct generator *g, ink_type type)
{
   struct ink_builder *b = g->b;
   const ink_type truths = with_element(type, INK_I1), words = with_element(type, INK_I32);
   ink_value mask =
      random_bool() ? operate(g, random_int(INK_EQ, INK_ULT), words) : operand(g, truths);
   for (int i = random_int(0, 3); i > 0; i--) {
      if (random_bool())
         mask = ink_not(b, mask);
      else if (random_bool())
         mask = ink_and(b, mask, one_in(4) ? mask : ink_not(b, operand(g, truths)));
      else
         mask =
            (random_bool() ? ink_not : ink_freeze)(b, ink_lt(b, ink_convert(b, mask, INK_I32), 0));
   }
   return mask;
}

static ink_value
use_mask(struct generator *g, ink_type type)
{
   struct ink_builder *b = g->b;
   ink_value mask = make_mask(g, type), x = operand(g, type), y = operand(g, type);
   if (ink_width(mask) && one_in(4))
      return ink_mask_bits(b, mask);
   if (one_in(6))
      return ink_zero_extend(b, mask, INK_I32);
   if (one_in(3))
      *(random_bool() ? &x : &y) = ink_zero(b, type);
   return ink_select(b, mask, x, y);
}

static void
keep(struct generator *g, ink_value value)
{
   CHECK(g->count < MOST_VALUES, "too many values");
   g->values[g->count++] = value;
}

/* Writes out the values from `first` on, and forgets them. */
static void
close_scope(struct generator *g, int first)
{
   for (; g->count > first; g->count--) {
      ink_value value = g->values[g->count - 1];
      if (ink_element_type(value) == INK_I1)
         value = ink_convert(g->b, value, INK_I8);
      CHECK(g->written + ink_type_bytes(value->type) <= TURN_BYTES - sizeof(uint32_t),
            "too much output");
      if (!one_in(4))
         ink_store(g->b, ink_offset(g->b, g->output, g->written), value);
      g->written += ink_type_bytes(value->type);
   }
}

static void add_statements(struct generator *g, int count);

/* A variable that a branch or a loop may change. */
static void
add_flow(struct generator *g, ink_type type)
{
   struct ink_builder *b = g->b;
   ink_value variable = ink_variable(b, operand(g, type));
   ink_value turns = ink_and(b, operand(g, INK_I32), random_bool() ? 1 : 3);
   ink_label done = ink_new_label(b);
   INK_FOR(b, turn, 0, turns, 1) {
      const int first = g->count;
      keep(g, turn);
      keep(g, ink_get(b, variable));
      add_statements(g, random_int(1, 12));
      INK_IF(b, operand(g, INK_I1))
         ink_set(b, variable, make(g, type));
      if (one_in(3))
         ink_go_to_unless(b, operand(g, INK_I1), done);
      close_scope(g, first);
   }
   ink_if_end(b, done);
   keep(g, ink_get(b, variable));
}

/* Both ways change a variable, whose old value is needed afterwards. */
static void
add_choice(struct generator *g, ink_type type)
{
   struct ink_builder *b = g->b;
   ink_value variable = ink_variable(b, operand(g, type)), old = NULL;
   for (int round = 0; round < 2; round++) {
      ink_label branch = ink_if_begin(b, make_mask(g, INK_I1));
      for (int way = 0; way < 2; way++) {
         const int first = g->count;
         add_statements(g, random_int(0, 4));
         for (int sets = random_int(0, 2); sets > 0; sets--)
            ink_set(b, variable, make(g, type));
         close_scope(g, first);
         if (!way)
            branch = ink_else(b, branch);
      }
      ink_if_end(b, branch);
      old = round ? old : ink_get(b, variable);
   }
   ink_value latest = ink_get(b, variable);
   if (ink_is_word(type) && type != INK_I1 && random_bool()) {
      keep(g, ink_sub(b, latest, old));
      return;
   }
   keep(g, old);
   keep(g, latest);
}

static void
emit_subroutine(struct ink_builder *b, const void *data, ink_value *parameters, ink_value *results)
{
   struct generator inner = {b, .input = parameters[0], .values = {parameters[1]}, .count = 1};
   results[0] = make(&inner, parameters[1]->type);
   results[2] = make(&inner, INK_I32);
}

static uint32_t
mix(const void *input, uint32_t x, uint64_t y)
{
   return x * 3 + (uint32_t)(y >> 20) + *(const uint8_t *)input;
}

static void
add_call(struct generator *g, ink_type type)
{
   struct ink_builder *b = g->b;
   ink_value operands[3] = {g->input, operand(g, type)}, results[3];
   ink_call_subroutine(
      b, &(struct ink_subroutine){.emit = emit_subroutine, .operands = 3, .results = 3}, operands,
      results);
   CHECK(!results[1], "a missing result appeared");
   keep(g, results[0]);

   ink_value arguments[] = {g->input, results[2], operand(g, INK_I64)};
   keep(g, ink_call_c(b, ink_parameter(b, 2), arguments, 3));
}

/* Fission cuts a loop where the processor would wait for something like this. */
static ink_value
long_chain(struct generator *g, ink_value x)
{
   for (int length = random_int(1, 12); length > 0; length--)
      x = ink_sqrt(g->b, ink_mad(g->b, ink_abs(g->b, x), 0.75, length));
   return x;
}

static void
add_memory_access(struct generator *g, ink_type type)
{
   static const uint16_t primes[64] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53};
   struct ink_builder *b = g->b;
   ink_value index = ink_sub(b, ink_and(b, operand(g, random_bool() ? INK_I32 : INK_I64), 7), 3);
   ink_value table = random_bool() ? g->input : ink_constant_data(b, primes, sizeof(primes));
   keep(g,
        ink_load(b, INK_I16, ink_address(b, ink_offset(b, table, 40), index, random_int(1, 12))));

   /* Words that an inner loop fills, one in each round. */
   ink_value array = ink_stack_words(b, 3), start = operand(g, INK_F32);
   INK_FOR(b, i, 0, 3, 1) {
      ink_store(b, ink_address(b, array, i, 4),
                long_chain(g, ink_add(b, ink_to_float(b, i), start)));
   }
   keep(g, ink_load(b, ink_vector_type(INK_F32, 3), array));

   ink_value words = ink_stack_words(b, 2), value = operand(g, type), other = operand(g, type);
   ink_store(b, words, value);
   keep(g, ink_atomic_add(b, words, other));
   keep(g, ink_atomic_compare_exchange(b, words, ink_add(b, value, random_bool() ? other : value),
                                       value));
   ink_fence(b);
   keep(g, ink_atomic_exchange(b, words, ink_atomic_load(b, type, words)));
}

/* A read by an index, and perhaps a write over it before its value is used. */
static void
add_overwritten_read(struct generator *g, ink_type type)
{
   struct ink_builder *b = g->b;
   const unsigned bytes = ink_type_bytes(type);
   ink_value memory = random_bool() ? ink_stack_words(b, DIV_ROUND_UP(bytes, 4) + 2)
                                    : ink_offset(b, g->output, g->written);
   g->written += bytes + 8;
   ink_value index = ink_zero_extend(b, ink_and(b, operand(g, INK_I32), 1), INK_I64);
   const unsigned scale = 1 << random_int(0, 3);
   ink_store(b, ink_address(b, memory, index, scale), operand(g, type));
   ink_value value = ink_load(b, type, ink_address(b, memory, index, scale));
   if (random_bool())
      ink_store(b, memory, operand(g, type));
   keep(g, type == INK_I64 ? ink_add(b, index, value) : value);
}

static void
add_statements(struct generator *g, int count)
{
   g->depth++;
   for (int i = 0; i < count; i++) {
      const unsigned width = random_width();
      const ink_type type = ink_vector_type(one_in(6) ? INK_I1 : random_element(), width);
      if (g->depth < 3 && one_in(15))
         add_flow(g, type);
      else if (g->depth < 3 && one_in(30))
         add_choice(g, type);
      else if (one_in(15))
         keep(g, use_mask(g, type));
      else if (ink_scalar_of(type) != INK_I1 && one_in(20))
         add_overwritten_read(g, type);
      else if (one_in(40))
         add_call(g, type);
      else if (one_in(15))
         keep(g, long_chain(g, operand(g, with_element(type, INK_F32))));
      else if (one_in(60))
         add_memory_access(g, random_bool() ? INK_I32 : INK_I64);
      else
         keep(g, g->uses_x86 && one_in(4) ? make_x86(g) : make(g, type));
   }
   g->depth--;
}

struct run {
   int seed;
   enum ink_cpu_level cpu;
   bool compiles, uses_x86, tunes;
   struct ink_executable executable;
};

/* Each turn has its own input and output, and adds to a sum. */
static void
add_parallel_loop(struct generator *g)
{
   struct ink_builder *b = g->b;
   ink_value input = g->input, output = g->output, sum = ink_variable(b, ink_int(b, 0));
   INK_FOR_TURNS(b, i, ink_int(b, (int64_t)TURNS * TURN_STEP), TURN_STEP, true) {
      g->input = ink_address(b, input, i, 1);
      g->output = ink_address(b, output, i, TURN_BYTES / TURN_STEP);
      add_statements(g, 30);
      ink_value before = ink_get(b, sum);
      ink_set(b, sum, ink_add(b, before, make(g, INK_I32)));
      add_statements(g, 30);
      close_scope(g, 0);
   }
   ink_store(b, ink_offset(b, output, OUTPUT_BYTES - sizeof(uint32_t)), ink_get(b, sum));
}

static bool
is_parallel(int seed)
{
   return seed % 3 == 0;
}

static unsigned split_loops;

static bool
generate(struct ink_module *module, void *data)
{
   struct run *run = data;
   random_seed(run->seed);
   module->cpu = run->cpu;
   struct ink_builder *b = ink_with_lanes(ink_begin_module(module, 0, NULL), 8);
   struct generator g = {b, run->uses_x86, ink_parameter(b, 0), ink_parameter(b, 3)};
   if (is_parallel(run->seed))
      add_parallel_loop(&g);
   else
      add_statements(&g, 60);
   close_scope(&g, 0);
   ink_end_module(b, ink_int(b, run->seed));
   const struct ink_parallel_loop *loop = module->parallel_loops;
   const struct ink_block_node *after = loop ? loop->latch->targets[1] : NULL;
   ink_optimize(module, !run->compiles, run->tunes);
   split_loops += loop && loop->latch->targets[1] != after;

   if (run->compiles) {
      const struct ink_object object = ink_call_compiler(&(struct ink_llvm_request){module});
      CHECK(object.bytes, "seed %d does not compile", run->seed);
      run->executable = ink_load_object(object);
      free(object.bytes);
   } else {
      run->executable = ink_make_baseline(module);
   }
   return run->executable.function != NULL;
}

static uint8_t *
output_of(struct run run)
{
   CHECK(ink_with_module("random", generate, &run), "seed %d gives no code", run.seed);
   uint8_t input[INPUT_BYTES + TURNS * TURN_STEP], *output = allocate(OUTPUT_BYTES, 1);
   for (int i = 0; i < COUNT_OF(input); i++)
      input[i] = one_in(4) ? RANDOM_PICK(0, 0x80, 0xff) : random_bits();

   const uint32_t result =
      run.executable.function(input, NULL, (const void *)mix, output, NULL, run.executable.memory);
   CHECK(result == (uint32_t)run.seed, "seed %d returns %u", run.seed, result);
   ink_unmap_executable(&run.executable);
   return output;
}

static void
compare(struct run one, struct run other, const char *names)
{
   static const uint8_t nothing[OUTPUT_BYTES];
   uint8_t *first = output_of(one), *second = output_of(other);
   CHECK(memcmp(first, nothing, OUTPUT_BYTES), "seed %d writes nothing", one.seed);
   for (int i = memcmp(first, second, OUTPUT_BYTES) ? 0 : OUTPUT_BYTES; i < OUTPUT_BYTES; i++)
      CHECK(first[i] == second[i], "seed %d: %s differ at byte %d", one.seed, names, i);
   free(first);
   free(second);
}

/* Usage: unit-tiers [SEEDS [FIRST]] */
int
main(int argc, char **argv)
{
   const int count = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 1000;
   const int first = argc > 2 ? (int)strtol(argv[2], NULL, 10) : 1;
   bool has_avx2 = false;
#ifdef __x86_64__
   has_avx2 = __builtin_cpu_supports("x86-64-v3");
#endif

   ink_float_mode_enter();
   for (int seed = first; seed < first + count; seed++) {
      const struct run interpreted = {seed, INK_CPU_GENERIC};
      const enum ink_cpu_level own = has_avx2 ? INK_CPU_AVX2 : INK_CPU_GENERIC;
      compare(interpreted, (struct run){seed, own, .tunes = seed % 2 || !has_avx2},
              "the interpreter and the first tier");
      if (seed % 100 == 0)
         compare(interpreted, (struct run){seed, INK_CPU_GENERIC, .compiles = true, .tunes = true},
                 "the interpreter and LLVM");
      if (seed % 100 == 50 && has_avx2)
         compare((struct run){seed, INK_CPU_AVX2, .uses_x86 = true},
                 (struct run){seed, INK_CPU_AVX2, true, true, true}, "x86 code and LLVM");
   }
   CHECK(split_loops >= (unsigned)count / 12, "only %u loops were split", split_loops);
   return EXIT_SUCCESS;
}
