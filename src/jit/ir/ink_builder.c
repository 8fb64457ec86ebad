/* SPDX-License-Identifier: MIT
 * Turns the emitters' vocabulary into LLVM instructions.
 */
#include "jit/ir/ink_builder.h"

#include <string.h>

#include "util/u_cpu_detect.h"

void
ink_emission_init(struct ink_emission *emission, struct gallivm_state *gallivm, bool quick)
{
   LLVMContextRef context = gallivm->context;
   *emission = (struct ink_emission){0};
   for (unsigned lanes = 1; lanes <= INK_MAX_LANES; lanes++) {
      emission->builders[lanes] = (struct ink_builder){
         .gallivm = gallivm,
         .ir = gallivm->builder,
         .emission = emission,
         .i1 = LLVMInt1TypeInContext(context),
         .i8 = LLVMInt8TypeInContext(context),
         .i16 = LLVMInt16TypeInContext(context),
         .i32 = LLVMInt32TypeInContext(context),
         .i64 = LLVMInt64TypeInContext(context),
         .f32 = LLVMFloatTypeInContext(context),
         .f64 = LLVMDoubleTypeInContext(context),
         .pointer = LLVMPointerTypeInContext(context, 0),
         .lanes = lanes,
         .quick = quick,
      };
   }
}

unsigned
ink_width(ink_value x)
{
   ink_type type = LLVMTypeOf(x);
   return LLVMGetTypeKind(type) == LLVMVectorTypeKind ? LLVMGetVectorSize(type) : 0;
}

ink_type
ink_element_type(ink_value x)
{
   return ink_width(x) ? LLVMGetElementType(LLVMTypeOf(x)) : LLVMTypeOf(x);
}

ink_type
ink_shaped_like(ink_value x, ink_type element)
{
   return ink_width(x) ? LLVMVectorType(element, ink_width(x)) : element;
}

static bool
is_integer(ink_type element)
{
   return LLVMGetTypeKind(element) == LLVMIntegerTypeKind;
}

static ink_value
constant(ink_type element, double number)
{
   if (!is_integer(element))
      return LLVMConstReal(element, number);
   return LLVMConstInt(element, (uint64_t)(int64_t)number, true);
}

static ink_value
broadcast(struct ink_builder *b, ink_value x, unsigned width)
{
   if (!width || ink_width(x))
      return x;

   ink_value poison = LLVMGetPoison(LLVMVectorType(LLVMTypeOf(x), width));
   return LLVMBuildShuffleVector(b->ir, LLVMBuildInsertElement(b->ir, poison, x, ink_int(b, 0), ""),
                                 poison, LLVMConstNull(LLVMVectorType(b->i32, width)), "");
}

/* Gives both operands one type, at least `width` wide. */
static void
unify(struct ink_builder *b, struct ink_operand *x, struct ink_operand *y, unsigned width)
{
   ink_value typed = x->value ? x->value : y->value;
   ink_type element = typed ? ink_element_type(typed) : b->i32;
   if (!x->value)
      x->value = constant(element, x->number);
   if (!y->value)
      y->value = constant(element, y->number);

   width = MAX3(width, ink_width(x->value), ink_width(y->value));
   x->value = broadcast(b, x->value, width);
   y->value = broadcast(b, y->value, width);
}

static ink_value
comparison(struct ink_builder *b, enum ink_operation operation, ink_value x, ink_value y)
{
   static const struct {
      LLVMIntPredicate integer;
      LLVMRealPredicate real;
   } predicates[] = {
      [INK_EQ] = {LLVMIntEQ, LLVMRealOEQ},   [INK_NE] = {LLVMIntNE, LLVMRealUNE},
      [INK_LT] = {LLVMIntSLT, LLVMRealOLT},  [INK_LE] = {LLVMIntSLE, LLVMRealOLE},
      [INK_GT] = {LLVMIntSGT, LLVMRealOGT},  [INK_GE] = {LLVMIntSGE, LLVMRealOGE},
      [INK_ULT] = {LLVMIntULT, LLVMRealOLT},
   };
   if (is_integer(ink_element_type(x)))
      return LLVMBuildICmp(b->ir, predicates[operation].integer, x, y, "");
   return LLVMBuildFCmp(b->ir, predicates[operation].real, x, y, "");
}

ink_value
ink_operate(struct ink_builder *b, enum ink_operation operation, struct ink_operand x,
            struct ink_operand y)
{
   static const struct {
      LLVMOpcode integer, real;
   } opcodes[] = {
      [INK_ADD] = {LLVMAdd, LLVMFAdd},   [INK_SUB] = {LLVMSub, LLVMFSub},
      [INK_MUL] = {LLVMMul, LLVMFMul},   [INK_DIV] = {LLVMSDiv, LLVMFDiv},
      [INK_AND] = {LLVMAnd, LLVMAnd},    [INK_OR] = {LLVMOr, LLVMOr},
      [INK_XOR] = {LLVMXor, LLVMXor},    [INK_SHL] = {LLVMShl, LLVMShl},
      [INK_SHR] = {LLVMAShr, LLVMAShr},  [INK_USHR] = {LLVMLShr, LLVMLShr},
      [INK_UDIV] = {LLVMUDiv, LLVMUDiv},
   };
   unify(b, &x, &y, 0);

   if (operation >= INK_EQ)
      return comparison(b, operation, x.value, y.value);

   if (operation == INK_UMAX)
      return LLVMBuildSelect(b->ir, comparison(b, INK_ULT, x.value, y.value), y.value, x.value, "");

   if (operation >= INK_MIN) {
      enum ink_operation test = operation == INK_MIN   ? INK_LT
                                : operation == INK_MAX ? INK_GT
                                                       : INK_ULT;
      return LLVMBuildSelect(b->ir, comparison(b, test, x.value, y.value), x.value, y.value, "");
   }

   LLVMOpcode opcode =
      is_integer(ink_element_type(x.value)) ? opcodes[operation].integer : opcodes[operation].real;
   return LLVMBuildBinOp(b->ir, opcode, x.value, y.value, "");
}

ink_value
ink_choose(struct ink_builder *b, ink_value condition, struct ink_operand x, struct ink_operand y)
{
   unify(b, &x, &y, ink_width(condition));

   /* What varies from one primitive to the next is no matter for a branch. */
   return ink_mark(b, LLVMBuildSelect(b->ir, condition, x.value, y.value, ""), "unpredictable");
}

ink_value
ink_compare(struct ink_builder *b, enum pipe_compare_func func, ink_value x, ink_value y)
{
   static const enum ink_operation operations[] = {
      [PIPE_FUNC_LESS] = INK_LT,    [PIPE_FUNC_EQUAL] = INK_EQ,    [PIPE_FUNC_LEQUAL] = INK_LE,
      [PIPE_FUNC_GREATER] = INK_GT, [PIPE_FUNC_NOTEQUAL] = INK_NE, [PIPE_FUNC_GEQUAL] = INK_GE,
   };
   if (func == PIPE_FUNC_NEVER || func == PIPE_FUNC_ALWAYS)
      return ink_bool(b, func == PIPE_FUNC_ALWAYS);
   return INK_OPERATE(b, operations[func], x, y);
}

ink_value
ink_mark(struct ink_builder *b, ink_value instruction, const char *kind)
{
   LLVMContextRef context = b->gallivm->context;
   if (LLVMIsAInstruction(instruction))
      LLVMSetMetadata(instruction, LLVMGetMDKindIDInContext(context, kind, strlen(kind)),
                      LLVMMDNodeInContext(context, NULL, 0));
   return instruction;
}

bool
ink_has_mark(ink_value value, const char *kind)
{
   LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(value));
   return LLVMIsAInstruction(value) &&
          LLVMGetMetadata(value, LLVMGetMDKindIDInContext(context, kind, strlen(kind)));
}

ink_value
ink_int(struct ink_builder *b, int64_t number)
{
   return LLVMConstInt(b->i32, (uint64_t)number, true);
}

ink_value
ink_float(struct ink_builder *b, double number)
{
   return LLVMConstReal(b->f32, number);
}

ink_value
ink_bool(struct ink_builder *b, bool truth)
{
   return LLVMConstInt(b->i1, truth, false);
}

static ink_value
int_vector(struct ink_builder *b, const int *numbers, unsigned count)
{
   ink_value elements[4 * INK_MAX_LANES];
   for (unsigned i = 0; i < count; i++)
      elements[i] = ink_int(b, numbers[i]);
   return LLVMConstVector(elements, count);
}

ink_value
ink_ints(struct ink_builder *b, const int *numbers)
{
   return int_vector(b, numbers, b->lanes);
}

ink_value
ink_lane_index(struct ink_builder *b)
{
   int ascending[INK_MAX_LANES];
   for (int lane = 0; lane < INK_MAX_LANES; lane++)
      ascending[lane] = lane;
   return ink_ints(b, ascending);
}

ink_value
ink_lanes_before(struct ink_builder *b, ink_value first, ink_value end)
{
   return ink_lt(b, ink_lane_index(b), ink_sub(b, end, first));
}

static ink_value
call_overloaded(struct ink_builder *b, const char *name, ink_type *types, unsigned type_count,
                ink_value *arguments, unsigned count)
{
   unsigned id = LLVMLookupIntrinsicID(name, strlen(name));
   if (!LLVMIntrinsicIsOverloaded(id))
      type_count = 0;
   ink_value function = LLVMGetIntrinsicDeclaration(b->gallivm->module, id, types, type_count);
   return LLVMBuildCall2(b->ir, LLVMGlobalGetValueType(function), function, arguments, count, "");
}

ink_value
ink_intrinsic(struct ink_builder *b, const char *name, ink_value *arguments, unsigned count)
{
   ink_type type = LLVMTypeOf(arguments[0]);
   return call_overloaded(b, name, &type, 1, arguments, count);
}

ink_value
ink_not(struct ink_builder *b, ink_value x)
{
   return LLVMBuildNot(b->ir, x, "");
}

ink_value
ink_neg(struct ink_builder *b, ink_value x)
{
   return is_integer(ink_element_type(x)) ? LLVMBuildNeg(b->ir, x, "")
                                          : LLVMBuildFNeg(b->ir, x, "");
}

ink_value
ink_abs(struct ink_builder *b, ink_value x)
{
   if (is_integer(ink_element_type(x)))
      return ink_intrinsic(b, "llvm.abs", (ink_value[]){x, ink_bool(b, false)}, 2);
   return ink_intrinsic(b, "llvm.fabs", &x, 1);
}

ink_value
ink_sqrt(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.sqrt", &x, 1);
}

ink_value
ink_floor(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.floor", &x, 1);
}

ink_value
ink_copysign(struct ink_builder *b, ink_value magnitude, ink_value sign)
{
   struct ink_operand x = {.value = magnitude}, y = {.value = sign};
   unify(b, &x, &y, 0);
   return ink_intrinsic(b, "llvm.copysign", (ink_value[]){x.value, y.value}, 2);
}

ink_value
ink_convert(struct ink_builder *b, ink_value x, ink_type element)
{
   ink_type type = ink_shaped_like(x, element);
   if (is_integer(ink_element_type(x))) {
      return is_integer(element) ? LLVMBuildIntCast2(b->ir, x, type, true, "")
                                 : LLVMBuildSIToFP(b->ir, x, type, "");
   }
   if (!is_integer(element))
      return LLVMBuildFPCast(b->ir, x, type, "");
   /* Idle lanes may hold anything; their poison must not spread to a mask. */
   return LLVMBuildFreeze(b->ir, LLVMBuildFPToSI(b->ir, x, type, ""), "");
}

ink_value
ink_zero_extend(struct ink_builder *b, ink_value x, ink_type element)
{
   return LLVMBuildIntCast2(b->ir, x, ink_shaped_like(x, element), false, "");
}

ink_value
ink_to_float(struct ink_builder *b, ink_value x)
{
   return ink_convert(b, x, b->f32);
}

ink_value
ink_round_to_int(struct ink_builder *b, ink_value x)
{
   ink_type types[] = {ink_shaped_like(x, b->i32), LLVMTypeOf(x)};
   return call_overloaded(b, "llvm.lrint", types, 2, &x, 1);
}

ink_value
ink_floor_to_int(struct ink_builder *b, ink_value x)
{
   return ink_convert(b, ink_floor(b, x), b->i32);
}

ink_value
ink_ceil_to_int(struct ink_builder *b, ink_value x)
{
   return ink_convert(b, ink_intrinsic(b, "llvm.ceil", &x, 1), b->i32);
}

ink_value
ink_bitcast(struct ink_builder *b, ink_value x, ink_type type)
{
   return LLVMBuildBitCast(b->ir, x, type, "");
}

ink_value
ink_as_int(struct ink_builder *b, ink_value x)
{
   return ink_bitcast(b, x, ink_shaped_like(x, b->i32));
}

ink_value
ink_as_float(struct ink_builder *b, ink_value x)
{
   return ink_bitcast(b, x, ink_shaped_like(x, b->f32));
}

ink_value
ink_splat(struct ink_builder *b, ink_value x)
{
   return broadcast(b, x, b->lanes);
}

ink_value
ink_lane(struct ink_builder *b, ink_value x, unsigned lane)
{
   return ink_width(x) ? LLVMBuildExtractElement(b->ir, x, ink_int(b, lane), "") : x;
}

ink_value
ink_shuffle(struct ink_builder *b, ink_value x, ink_value y, const int *picks, unsigned count)
{
   return LLVMBuildShuffleVector(b->ir, x, y ? y : LLVMGetPoison(LLVMTypeOf(x)),
                                 int_vector(b, picks, count), "");
}

/* The widest that the CPU has, in lanes, or 0. */
static unsigned
x86_lanes(void)
{
   const struct util_cpu_caps_t *cpu = util_get_cpu_caps();
   return cpu->has_avx512f && cpu->has_avx512bw ? 16 : cpu->has_avx2 ? 8 : cpu->has_ssse3 ? 4 : 0;
}

bool
ink_is_native_x86(const struct ink_builder *b)
{
   return b->lanes <= x86_lanes();
}

bool
ink_has_x86_intrinsics(void)
{
   return x86_lanes() != 0;
}

ink_value
ink_x86_intrinsic(struct ink_builder *b, const char *const names[3], ink_value x, ink_value y)
{
   const unsigned widest = x86_lanes();
   const unsigned words =
      ink_width(x) * LLVMGetIntTypeWidth(LLVMGetElementType(LLVMTypeOf(x))) / 32;
   assume(widest && words);
   const unsigned lanes = MIN2(words, widest), count = words / lanes;
   const unsigned elements = ink_width(x) / count;
   ink_value parts[INK_MAX_LANES / 4];
   for (unsigned i = 0; i < count; i++) {
      ink_value arguments[] = {ink_slice(b, x, i * elements, elements),
                               ink_slice(b, y, i * elements, elements)};
      parts[i] = ink_intrinsic(b, names[lanes / 8], arguments, 2);
   }
   return ink_join(b, parts, count);
}

ink_value
ink_scale_pairs(struct ink_builder *b, ink_value pairs, ink_value fraction)
{
   static const char *const names[] = {"llvm.x86.ssse3.pmul.hr.sw.128", "llvm.x86.avx2.pmul.hr.sw",
                                       "llvm.x86.avx512.pmul.hr.sw.512"};
   int low_halves[2 * INK_MAX_LANES] = {0};
   for (int i = 0; i < 2 * (int)b->lanes; i++)
      low_halves[i] = i & ~1;
   fraction = ink_shuffle(b, ink_bitcast(b, ink_splat(b, fraction), LLVMTypeOf(pairs)), NULL,
                          low_halves, 2 * b->lanes);
   if (ink_has_x86_intrinsics())
      return ink_x86_intrinsic(b, names, pairs, fraction);

   ink_value sum =
      ink_mad(b, ink_convert(b, pairs, b->i32), ink_convert(b, fraction, b->i32), 1 << 14);
   return ink_convert(b, ink_shr(b, sum, 15), b->i16);
}

bool
ink_permutes_natively(const struct ink_builder *b)
{
   return b->lanes >= 8 && ink_is_native_x86(b);
}

ink_value
ink_permute(struct ink_builder *b, ink_value x, ink_value picks)
{
   const unsigned width = ink_width(x);
   if (!width)
      return x;
   if (ink_width(picks) > width) {
      ink_value parts[INK_MAX_LANES / 4] = {0};
      for (unsigned first = 0; first < ink_width(picks); first += width)
         parts[first / width] = ink_permute(b, x, ink_slice(b, picks, first, width));
      return ink_join(b, parts, ink_width(picks) / width);
   }

   assume(width >= 8 && width <= x86_lanes());
   const char *name = width == 8 ? "llvm.x86.avx2.permd" : "llvm.x86.avx512.permvar.si.512";
   return ink_bitcast(b, ink_intrinsic(b, name, (ink_value[]){ink_as_int(b, x), picks}, 2),
                      LLVMTypeOf(x));
}

ink_value
ink_slice(struct ink_builder *b, ink_value x, unsigned first, unsigned count)
{
   int picks[4 * INK_MAX_LANES];
   for (unsigned i = 0; i < count; i++)
      picks[i] = (int)(first + i);
   return count == ink_width(x) ? x : ink_shuffle(b, x, NULL, picks, count);
}

/* The parts are scalars, or a power of two of equal vectors. */
ink_value
ink_join(struct ink_builder *b, const ink_value *parts, unsigned count)
{
   if (!ink_width(parts[0])) {
      ink_value vector = LLVMGetPoison(LLVMVectorType(LLVMTypeOf(parts[0]), count));
      for (unsigned i = 0; i < count; i++)
         vector = LLVMBuildInsertElement(b->ir, vector, parts[i], ink_int(b, i), "");
      return vector;
   }
   if (count == 1)
      return parts[0];

   ink_value low = ink_join(b, parts, count / 2);
   ink_value high = ink_join(b, parts + count / 2, count / 2);
   int picks[4 * INK_MAX_LANES] = {0};
   for (unsigned i = 0; i < 2 * ink_width(low); i++)
      picks[i] = (int)i;
   return ink_shuffle(b, low, high, picks, 2 * ink_width(low));
}

ink_value
ink_mask_bits(struct ink_builder *b, ink_value mask)
{
   mask = ink_splat(b, mask);
   ink_type bits = LLVMIntTypeInContext(b->gallivm->context, ink_width(mask));
   return ink_zero_extend(b, ink_bitcast(b, mask, bits), b->i32);
}

ink_value
ink_mask_from_bits(struct ink_builder *b, ink_value bits)
{
   bits = ink_zero_extend(b, bits, LLVMIntTypeInContext(b->gallivm->context, b->lanes));
   return ink_bitcast(b, bits, LLVMVectorType(b->i1, b->lanes));
}

ink_value
ink_any(struct ink_builder *b, ink_value mask)
{
   return ink_ne(b, ink_mask_bits(b, mask), 0);
}

ink_value
ink_count(struct ink_builder *b, ink_value mask)
{
   ink_value bits = ink_mask_bits(b, mask);
   return ink_intrinsic(b, "llvm.ctpop", &bits, 1);
}

struct lp_type
ink_float_type(unsigned lanes)
{
   return lp_type_float_vec(32, 32 * lanes);
}

ink_type
ink_int_type(const struct ink_builder *b, unsigned bits)
{
   return LLVMIntTypeInContext(b->gallivm->context, bits);
}

ink_type
ink_vector_type(ink_type element, unsigned width)
{
   return LLVMVectorType(element, width);
}

ink_type
ink_type_of(ink_value x)
{
   return LLVMTypeOf(x);
}

unsigned
ink_type_bits(ink_type element)
{
   return is_integer(element)                             ? LLVMGetIntTypeWidth(element)
          : LLVMGetTypeKind(element) == LLVMFloatTypeKind ? 32
                                                          : 64;
}

bool
ink_is_constant(ink_value x)
{
   return LLVMIsConstant(x);
}

bool
ink_is_zero(ink_value x)
{
   return LLVMIsConstant(x) && LLVMIsNull(x);
}

int64_t
ink_constant_int(ink_value x)
{
   return LLVMConstIntGetSExtValue(x);
}

ink_value
ink_int64(struct ink_builder *b, int64_t number)
{
   return LLVMConstInt(b->i64, (uint64_t)number, true);
}

ink_value
ink_double(struct ink_builder *b, double number)
{
   return LLVMConstReal(b->f64, number);
}

ink_value
ink_zero(struct ink_builder *b, ink_type type)
{
   return LLVMConstNull(type);
}

ink_value
ink_undefined(struct ink_builder *b, ink_type type)
{
   return LLVMGetUndef(type);
}

ink_value
ink_ceil(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.ceil", &x, 1);
}

ink_value
ink_trunc(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.trunc", &x, 1);
}

ink_value
ink_round_even(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.nearbyint", &x, 1);
}

ink_value
ink_count_bits(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.ctpop", &x, 1);
}

ink_value
ink_reverse_bits(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.bitreverse", &x, 1);
}

ink_value
ink_opaque(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.arithmetic.fence", &x, 1);
}

ink_value
ink_greatest_lane(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.vector.reduce.smax", &x, 1);
}

ink_value
ink_leading_zeros(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.ctlz", (ink_value[]){x, ink_bool(b, false)}, 2);
}

ink_value
ink_trailing_zeros(struct ink_builder *b, ink_value x)
{
   return ink_intrinsic(b, "llvm.cttz", (ink_value[]){x, ink_bool(b, false)}, 2);
}

ink_value
ink_add_saturated(struct ink_builder *b, ink_value x, ink_value y)
{
   return ink_intrinsic(b, "llvm.uadd.sat", (ink_value[]){x, y}, 2);
}

ink_value
ink_sub_saturated(struct ink_builder *b, ink_value x, ink_value y)
{
   return ink_intrinsic(b, "llvm.usub.sat", (ink_value[]){x, y}, 2);
}

ink_value
ink_high_product(struct ink_builder *b, ink_value x, ink_value y)
{
   static const char *const names[] = {"llvm.x86.sse2.pmulhu.w", "llvm.x86.avx2.pmulhu.w",
                                       "llvm.x86.avx512.pmulhu.w.512"};
   return ink_x86_intrinsic(b, names, x, y);
}

ink_value
ink_sum_byte_products(struct ink_builder *b, ink_value x, ink_value y)
{
   static const char *const names[] = {"llvm.x86.ssse3.pmadd.ub.sw.128",
                                       "llvm.x86.avx2.pmadd.ub.sw",
                                       "llvm.x86.avx512.pmaddubs.w.512"};
   return ink_x86_intrinsic(b, names, x, y);
}

ink_value
ink_narrow_to_shorts(struct ink_builder *b, ink_value x, ink_value y)
{
   static const char *const names[] = {"llvm.x86.sse2.packssdw.128", "llvm.x86.avx2.packssdw",
                                       "llvm.x86.avx512.packssdw.512"};
   return ink_x86_intrinsic(b, names, x, y);
}

ink_value
ink_narrow_to_bytes(struct ink_builder *b, ink_value x, ink_value y)
{
   static const char *const names[] = {"llvm.x86.sse2.packuswb.128", "llvm.x86.avx2.packuswb",
                                       "llvm.x86.avx512.packuswb.512"};
   return ink_x86_intrinsic(b, names, x, y);
}

ink_value
ink_freeze(struct ink_builder *b, ink_value x)
{
   return LLVMBuildFreeze(b->ir, x, "");
}

ink_value
ink_is_not_null(struct ink_builder *b, ink_value pointer)
{
   return LLVMBuildIsNotNull(b->ir, pointer, "");
}

ink_value
ink_pointer_bits(struct ink_builder *b, ink_value pointer)
{
   return LLVMBuildPtrToInt(b->ir, pointer, b->i64, "");
}

ink_value
ink_set_lane(struct ink_builder *b, ink_value x, unsigned lane, ink_value scalar)
{
   return LLVMBuildInsertElement(b->ir, x, scalar, ink_int(b, lane), "");
}

ink_value
ink_convert_unsigned(struct ink_builder *b, ink_value x, ink_type element)
{
   if (!is_integer(element))
      return LLVMBuildUIToFP(b->ir, x, ink_shaped_like(x, element), "");
   return ink_freeze(b, LLVMBuildFPToUI(b->ir, x, ink_shaped_like(x, element), ""));
}

bool
ink_converts_halves(const struct ink_builder *b)
{
   return util_get_cpu_caps()->has_f16c && util_get_cpu_caps()->has_avx && b->lanes >= 4;
}

ink_value
ink_half_to_float(struct ink_builder *b, ink_value halves)
{
   ink_type type = ink_shaped_like(halves, LLVMHalfTypeInContext(b->gallivm->context));
   return ink_convert(b, ink_bitcast(b, halves, type), b->f32);
}

ink_value
ink_float_to_half(struct ink_builder *b, ink_value x)
{
   const unsigned width = MIN2(ink_width(x), 8), towards_zero = 3;
   ink_value parts[INK_MAX_LANES / 4] = {0};
   for (unsigned first = 0; first < ink_width(x); first += width) {
      ink_value arguments[] = {ink_slice(b, x, first, width), ink_int(b, towards_zero)};
      const char *name = width == 8 ? "llvm.x86.vcvtps2ph.256" : "llvm.x86.vcvtps2ph.128";
      parts[first / width] = ink_slice(b, ink_intrinsic(b, name, arguments, 2), 0, width);
   }
   return ink_join(b, parts, ink_width(x) / width);
}
