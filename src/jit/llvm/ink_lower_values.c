/* SPDX-License-Identifier: MIT
 * Restates types, constants and arithmetic in LLVM's terms. Nothing is marked as fast or as
 * contractible, so LLVM keeps every result.
 */
#include "jit/llvm/ink_lowering.h"

LLVMTypeRef
ink_lower_type(const struct ink_lowering *l, ink_type type)
{
   if (ink_type_width(type))
      return LLVMVectorType(ink_lower_type(l, ink_scalar_of(type)), ink_type_width(type));

   switch (type) {
   case INK_I1:
      return LLVMInt1TypeInContext(l->context);
   case INK_POINTER:
      return LLVMPointerTypeInContext(l->context, 0);
   case INK_F32:
      return LLVMFloatTypeInContext(l->context);
   case INK_F64:
      return LLVMDoubleTypeInContext(l->context);
   default:
      return LLVMIntTypeInContext(l->context, 8 * ink_element_bytes(type));
   }
}

static LLVMValueRef
integer(const struct ink_lowering *l, ink_type type, uint64_t number)
{
   return LLVMConstInt(ink_lower_type(l, type), type == INK_I1 ? number & 1 : number, false);
}

static LLVMValueRef
lower_constant(const struct ink_lowering *l, const struct ink_instruction *x)
{
   if (x->flags & INK_UNDEFINED)
      return LLVMGetUndef(ink_lower_type(l, x->type));

   const enum ink_scalar scalar = ink_scalar_of(x->type);
   const size_t size = ink_element_bytes(scalar);
   const ink_type as_integer = scalar <= INK_I64 ? scalar : size == 4 ? INK_I32 : INK_I64;
   uint8_t bytes[INK_MOST_VECTOR_BYTES];
   LLVMValueRef elements[INK_MOST_ELEMENTS] = {0};
   ink_copy_constant(bytes, x);
   for (size_t i = 0; i < ink_type_elements(x->type); i++) {
      uint64_t bits = 0;
      memcpy(&bits, bytes + i * size, size);
      elements[i] = (scalar == INK_POINTER ? LLVMConstIntToPtr : LLVMConstBitCast)(
         integer(l, as_integer, bits), ink_lower_type(l, scalar));
   }
   return ink_type_width(x->type) ? LLVMConstVector(elements, ink_type_width(x->type))
                                  : elements[0];
}

static LLVMValueRef
lower_data(const struct ink_lowering *l, const struct ink_instruction *x)
{
   LLVMValueRef contents =
      LLVMConstStringInContext2(l->context, (const char *)x->bytes, x->number, true);
   LLVMValueRef data = LLVMAddGlobal(l->module, LLVMTypeOf(contents), "");
   LLVMSetInitializer(data, contents);
   LLVMSetGlobalConstant(data, true);
   LLVMSetLinkage(data, LLVMPrivateLinkage);
   LLVMSetAlignment(data, 16);
   return data;
}

LLVMValueRef
ink_lower_operand(struct ink_lowering *l, const struct ink_instruction *x)
{
   if (!l->values[x->id]) {
      assert(!x->block);
      l->values[x->id] = x->operation == INK_DATA ? lower_data(l, x) : lower_constant(l, x);
   }
   return l->values[x->id];
}

static LLVMValueRef
call_overloaded(struct ink_lowering *l, const char *name, LLVMTypeRef *types, unsigned type_count,
                LLVMValueRef *arguments, unsigned count)
{
   const unsigned id = LLVMLookupIntrinsicID(name, strlen(name));
   LLVMValueRef function = LLVMGetIntrinsicDeclaration(
      l->module, id, types, LLVMIntrinsicIsOverloaded(id) ? type_count : 0);
   return LLVMBuildCall2(l->builder, LLVMGlobalGetValueType(function), function, arguments, count,
                         "");
}

LLVMValueRef
ink_call_intrinsic(struct ink_lowering *l, const char *name, LLVMValueRef *arguments,
                   unsigned count)
{
   LLVMTypeRef type = LLVMTypeOf(arguments[0]);
   return call_overloaded(l, name, &type, 1, arguments, count);
}

LLVMValueRef
ink_mark(const struct ink_lowering *l, LLVMValueRef value, const char *kind)
{
   if (LLVMIsAInstruction(value))
      LLVMSetMetadata(value, LLVMGetMDKindIDInContext(l->context, kind, strlen(kind)),
                      LLVMMDNodeInContext(l->context, NULL, 0));
   return value;
}

static LLVMValueRef
compare(struct ink_lowering *l, enum ink_operation test, bool is_float, LLVMValueRef *operands)
{
   static const struct {
      LLVMIntPredicate integer;
      LLVMRealPredicate real;
   } predicates[] = {
      [INK_EQ] = {LLVMIntEQ, LLVMRealOEQ},
      [INK_NE] = {LLVMIntNE, LLVMRealUNE},
      [INK_LT] = {LLVMIntSLT, LLVMRealOLT},
      [INK_LE] = {LLVMIntSLE, LLVMRealOLE},
      [INK_GT] = {LLVMIntSGT, LLVMRealOGT},
      [INK_GE] = {LLVMIntSGE, LLVMRealOGE},
      [INK_ULT] = {LLVMIntULT},
   };
   if (is_float)
      return LLVMBuildFCmp(l->builder, predicates[test].real, operands[0], operands[1], "");
   return LLVMBuildICmp(l->builder, predicates[test].integer, operands[0], operands[1], "");
}

static LLVMValueRef
take_extreme(struct ink_lowering *l, const struct ink_instruction *x, LLVMValueRef *operands)
{
   const bool takes_second = x->operation == INK_UMAX;
   const enum ink_operation test = x->operation == INK_MIN   ? INK_LT
                                   : x->operation == INK_MAX ? INK_GT
                                                             : INK_ULT;
   return LLVMBuildSelect(l->builder, compare(l, test, ink_is_float_type(x->type), operands),
                          operands[takes_second], operands[!takes_second], "");
}

static LLVMValueRef
convert(struct ink_lowering *l, const struct ink_instruction *x, LLVMValueRef value)
{
   const bool is_signed = x->operation == INK_CONVERT, to_float = ink_is_float_type(x->type);
   LLVMTypeRef type = ink_lower_type(l, x->type);
   if (!ink_is_float_type(x->operands[0]->type))
      return to_float
                ? LLVMBuildCast(l->builder, is_signed ? LLVMSIToFP : LLVMUIToFP, value, type, "")
                : LLVMBuildIntCast2(l->builder, value, type, is_signed, "");
   if (to_float)
      return LLVMBuildFPCast(l->builder, value, type, "");

   /* Idle lanes may hold anything; their poison must not spread to a mask. */
   value = LLVMBuildCast(l->builder, is_signed ? LLVMFPToSI : LLVMFPToUI, value, type, "");
   return LLVMBuildFreeze(l->builder, value, "");
}

static LLVMValueRef
set_element(struct ink_lowering *l, LLVMValueRef vector, unsigned index, LLVMValueRef element)
{
   return LLVMBuildInsertElement(l->builder, vector, element, integer(l, INK_I32, index), "");
}

static LLVMValueRef
shuffle(struct ink_lowering *l, const struct ink_instruction *x, LLVMValueRef first,
        LLVMValueRef second)
{
   const unsigned width = ink_type_width(x->type), source = ink_type_width(x->operands[0]->type);
   if (!width)
      return LLVMBuildExtractElement(l->builder, first, integer(l, INK_I32, ink_pick(x, 0)), "");
   if (!source)
      first = set_element(l, LLVMGetPoison(ink_lower_type(l, x->type)), 0, first);

   LLVMValueRef picks[INK_MOST_ELEMENTS];
   bool has_second = false;
   for (unsigned i = 0; i < width; i++) {
      const unsigned pick = ink_pick(x, i);
      if (pick >= INK_PICK_SECOND && !ink_type_width(x->operands[1]->type))
         return set_element(l, first, i, second);
      has_second |= pick >= INK_PICK_SECOND;
      picks[i] =
         integer(l, INK_I32, pick < INK_PICK_SECOND ? pick : pick - INK_PICK_SECOND + source);
   }
   return LLVMBuildShuffleVector(l->builder, first,
                                 has_second ? second : LLVMGetPoison(LLVMTypeOf(first)),
                                 LLVMConstVector(picks, width), "");
}

static LLVMValueRef
build(struct ink_lowering *l, const struct ink_instruction *x)
{
   LLVMValueRef vector = LLVMGetPoison(ink_lower_type(l, x->type));
   for (unsigned i = 0; i < x->count; i++)
      vector = set_element(l, vector, i, ink_lower_operand(l, x->operands[i]));
   return vector;
}

static LLVMValueRef
float_to_half(struct ink_lowering *l, const struct ink_instruction *x, LLVMValueRef floats)
{
   const unsigned towards_zero = 3, width = ink_type_width(x->type);
   LLVMValueRef arguments[] = {floats, integer(l, INK_I32, towards_zero)}, picks[8];
   LLVMValueRef halves = ink_call_intrinsic(
      l, width == 8 ? "llvm.x86.vcvtps2ph.256" : "llvm.x86.vcvtps2ph.128", arguments, 2);
   for (unsigned i = 0; i < width; i++)
      picks[i] = integer(l, INK_I32, i);
   return LLVMBuildShuffleVector(l->builder, halves, halves, LLVMConstVector(picks, width), "");
}

/* The intrinsic that takes an instruction's operands as they are, or NULL. */
static const char *
find_intrinsic(const struct ink_instruction *x)
{
   /* x86's have a name for each of 128, 256 and 512 bits. */
   static const char *const names[INK_OPERATIONS][3] = {
      [INK_SQRT] = {"llvm.sqrt"},
      [INK_FLOOR] = {"llvm.floor"},
      [INK_CEIL] = {"llvm.ceil"},
      [INK_TRUNC] = {"llvm.trunc"},
      [INK_ROUND_EVEN] = {"llvm.nearbyint"},
      [INK_COPYSIGN] = {"llvm.copysign"},
      [INK_COUNT_BITS] = {"llvm.ctpop"},
      [INK_REVERSE_BITS] = {"llvm.bitreverse"},
      [INK_ADD_SATURATED] = {"llvm.uadd.sat"},
      [INK_SUB_SATURATED] = {"llvm.usub.sat"},
      [INK_OPAQUE] = {"llvm.arithmetic.fence"},
      [INK_GREATEST_LANE] = {"llvm.vector.reduce.smax"},
      [INK_HIGH_PRODUCT] = {"llvm.x86.sse2.pmulhu.w", "llvm.x86.avx2.pmulhu.w",
                            "llvm.x86.avx512.pmulhu.w.512"},
      [INK_ROUNDED_PRODUCT] = {"llvm.x86.ssse3.pmul.hr.sw.128", "llvm.x86.avx2.pmul.hr.sw",
                               "llvm.x86.avx512.pmul.hr.sw.512"},
      [INK_SUM_BYTE_PRODUCTS] = {"llvm.x86.ssse3.pmadd.ub.sw.128", "llvm.x86.avx2.pmadd.ub.sw",
                                 "llvm.x86.avx512.pmaddubs.w.512"},
      [INK_NARROW_TO_SHORTS] = {"llvm.x86.sse2.packssdw.128", "llvm.x86.avx2.packssdw",
                                "llvm.x86.avx512.packssdw.512"},
      [INK_NARROW_TO_BYTES] = {"llvm.x86.sse2.packuswb.128", "llvm.x86.avx2.packuswb",
                               "llvm.x86.avx512.packuswb.512"},
      [INK_PERMUTE] = {NULL, "llvm.x86.avx2.permd", "llvm.x86.avx512.permvar.si.512"},
      [INK_PERMUTE_TWO] = {NULL, NULL, "llvm.x86.avx512.vpermi2var.d.512"},
   };
   const bool is_x86 = x->operation >= INK_HIGH_PRODUCT;
   return names[x->operation][is_x86 ? ink_type_bytes(x->type) / 32 : 0];
}

static LLVMValueRef
lower_other(struct ink_lowering *l, const struct ink_instruction *x, LLVMValueRef *operands)
{
   LLVMBuilderRef ir = l->builder;
   LLVMTypeRef type = ink_lower_type(l, x->type), from = LLVMTypeOf(operands[0]);
   switch (x->operation) {
   case INK_ABS:
      operands[1] = integer(l, INK_I1, false);
      return ink_is_float_type(x->type) ? ink_call_intrinsic(l, "llvm.fabs", operands, 1)
                                        : ink_call_intrinsic(l, "llvm.abs", operands, 2);
   case INK_LEADING_ZEROS:
   case INK_TRAILING_ZEROS:
      operands[1] = integer(l, INK_I1, false);
      return ink_call_intrinsic(l, x->operation == INK_LEADING_ZEROS ? "llvm.ctlz" : "llvm.cttz",
                                operands, 2);
   case INK_NEG:
      return LLVMBuildFNeg(ir, operands[0], "");
   case INK_CONVERT:
   case INK_CONVERT_UNSIGNED:
      return convert(l, x, operands[0]);
   case INK_ROUND_TO_INT:
      return call_overloaded(l, "llvm.lrint", (LLVMTypeRef[]){type, from}, 2, operands, 1);
   case INK_BITCAST:
      return LLVMBuildCast(ir,
                           x->operands[0]->type == INK_POINTER ? LLVMPtrToInt
                           : x->type == INK_POINTER            ? LLVMIntToPtr
                                                               : LLVMBitCast,
                           operands[0], type, "");
   case INK_FREEZE:
      return LLVMBuildFreeze(ir, operands[0], "");
   case INK_SELECT:
      /* What varies from one primitive to the next is no matter for a branch. */
      return ink_mark(l, LLVMBuildSelect(ir, operands[0], operands[1], operands[2], ""),
                      "unpredictable");
   case INK_SHUFFLE:
      return shuffle(l, x, operands[0], operands[1]);
   case INK_MASK_BITS:
      from = LLVMIntTypeInContext(l->context, LLVMGetVectorSize(from));
      return LLVMBuildIntCast2(ir, LLVMBuildBitCast(ir, operands[0], from, ""), type, false, "");
   case INK_MASK_FROM_BITS:
      from = LLVMIntTypeInContext(l->context, ink_type_width(x->type));
      return LLVMBuildBitCast(ir, LLVMBuildIntCast2(ir, operands[0], from, false, ""), type, "");
   case INK_HALF_TO_FLOAT:
      from = LLVMVectorType(LLVMHalfTypeInContext(l->context), ink_type_width(x->type));
      return LLVMBuildFPExt(ir, LLVMBuildBitCast(ir, operands[0], from, ""), type, "");
   case INK_FLOAT_TO_HALF:
      return float_to_half(l, x, operands[0]);
   case INK_COMPRESS:
   case INK_EXPAND:
      return ink_call_intrinsic(l,
                                x->operation == INK_EXPAND ? "llvm.x86.avx512.mask.expand"
                                                           : "llvm.x86.avx512.mask.compress",
                                (LLVMValueRef[]){operands[0], LLVMConstNull(type), operands[1]}, 3);
   case INK_ADDRESS:
      return LLVMBuildGEP2(ir, LLVMArrayType2(ink_lower_type(l, INK_I8), x->number), operands[0],
                           &operands[1], 1, "");
   default:
      return ink_call_intrinsic(l, find_intrinsic(x), operands, x->count);
   }
}

LLVMValueRef
ink_lower_arithmetic(struct ink_lowering *l, const struct ink_instruction *x)
{
   static const LLVMOpcode opcodes[][2] = {
      [INK_ADD] = {LLVMAdd, LLVMFAdd}, [INK_SUB] = {LLVMSub, LLVMFSub},
      [INK_MUL] = {LLVMMul, LLVMFMul}, [INK_DIV] = {LLVMSDiv, LLVMFDiv},
      [INK_AND] = {LLVMAnd},           [INK_OR] = {LLVMOr},
      [INK_XOR] = {LLVMXor},           [INK_SHL] = {LLVMShl},
      [INK_SHR] = {LLVMAShr},          [INK_USHR] = {LLVMLShr},
      [INK_UDIV] = {LLVMUDiv},
   };
   if (x->operation == INK_BUILD)
      return build(l, x);

   LLVMValueRef operands[3] = {0};
   for (unsigned i = 0; i < x->count; i++)
      operands[i] = ink_lower_operand(l, x->operands[i]);

   const bool is_float = ink_is_float_type(x->operands[0]->type);
   if (x->flags & INK_NO_WRAP)
      return LLVMBuildNSWAdd(l->builder, operands[0], operands[1], "");
   if (x->operation <= INK_UDIV)
      return LLVMBuildBinOp(l->builder, opcodes[x->operation][is_float], operands[0], operands[1],
                            "");
   if (x->operation <= INK_UMAX)
      return take_extreme(l, x, operands);
   if (ink_is_comparison(x->operation))
      return compare(l, x->operation, is_float, operands);
   return lower_other(l, x, operands);
}
