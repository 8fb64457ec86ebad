/* SPDX-License-Identifier: MIT
 * Emits each kind of lookup once in a module. Optimised code inlines a shader's first lookups, and
 * calls the rest, so that a shader with dozens of them still compiles quickly.
 */
#include "jit/texture/ink_lookup_function.h"

#include "jit/texture/ink_filter.h"
#include "jit/texture/ink_texel_fetch.h"
#include "util/mesa-sha1.h"

/* In LLVM instructions before optimisation. A bilinear lookup has about 400. */
#define INLINING_BUDGET 4000

static void
name_function(const struct ink_builder *b, const struct ink_lookup *lookup, char name[64])
{
   uint32_t shape[] = {b->lanes, 0};
   for (unsigned i = 0; i < INK_LOOKUP_OPERANDS; i++)
      shape[1] |= (uint32_t)(lookup->operands[i] != NULL) << i;

   struct mesa_sha1 hash;
   unsigned char digest[SHA1_DIGEST_LENGTH];
   char text[2 * SHA1_DIGEST_LENGTH + 1];
   _mesa_sha1_init(&hash);
   _mesa_sha1_update(&hash, &lookup->key, sizeof(lookup->key));
   _mesa_sha1_update(&hash, shape, sizeof(shape));
   _mesa_sha1_final(&hash, digest);
   _mesa_sha1_format(text, digest);
   snprintf(name, 64, "ink_%s_%.16s", lookup->key.fetches ? "fetch" : "sample", text);
}

static unsigned
list_operands(const struct ink_lookup *lookup, ink_value operands[INK_LOOKUP_OPERANDS])
{
   unsigned count = 0;
   for (unsigned i = 0; i < INK_LOOKUP_OPERANDS; i++) {
      if (lookup->operands[i])
         operands[count++] = lookup->operands[i];
   }
   return count;
}

static LLVMAttributeRef
attribute(const struct ink_builder *b, const char *name)
{
   return LLVMCreateEnumAttribute(b->gallivm->context,
                                  LLVMGetEnumAttributeKindForName(name, strlen(name)), 0);
}

static ink_value
declare(const struct ink_builder *b, const struct ink_lookup *lookup, const char *name)
{
   ink_value operands[INK_LOOKUP_OPERANDS];
   LLVMTypeRef types[INK_LOOKUP_OPERANDS];
   const unsigned count = list_operands(lookup, operands);
   for (unsigned i = 0; i < count; i++)
      types[i] = LLVMTypeOf(operands[i]);

   LLVMTypeRef result = LLVMArrayType(LLVMVectorType(b->f32, b->lanes), 4);
   ink_value function =
      LLVMAddFunction(b->gallivm->module, name, LLVMFunctionType(result, types, count, false));
   LLVMSetLinkage(function, LLVMInternalLinkage);
   LLVMSetFunctionCallConv(function, LLVMFastCallConv);
   LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, attribute(b, "nounwind"));
   return function;
}

static void
define(struct ink_builder inner, struct ink_lookup lookup, ink_value function)
{
   struct ink_builder *b = &inner;
   LLVMBasicBlockRef resume = LLVMGetInsertBlock(b->ir);
   b->function = function;
   b->entry = LLVMAppendBasicBlockInContext(b->gallivm->context, function, "entry");
   LLVMPositionBuilderAtEnd(b->ir, b->entry);
   for (unsigned i = 0, next = 0; i < INK_LOOKUP_OPERANDS; i++) {
      if (lookup.operands[i])
         lookup.operands[i] = LLVMGetParam(function, next++);
   }

   ink_value rgba[4];
   if (lookup.key.fetches)
      ink_color_to_rgba(b, &lookup, ink_fetch_texel(b, &lookup), rgba);
   else
      ink_filter(b, &lookup, rgba);
   LLVMBuildAggregateRet(b->ir, rgba, 4);
   LLVMPositionBuilderAtEnd(b->ir, resume);
}

static unsigned
count_instructions(ink_value function)
{
   unsigned count = 0;
   for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
        block = LLVMGetNextBasicBlock(block)) {
      for (ink_value i = LLVMGetFirstInstruction(block); i; i = LLVMGetNextInstruction(i))
         count++;
   }
   return count;
}

void
ink_call_lookup(struct ink_builder *b, const struct ink_lookup *lookup, unsigned *inlined,
                ink_value rgba[4])
{
   char name[64];
   name_function(b, lookup, name);
   ink_value function = LLVMGetNamedFunction(b->gallivm->module, name);
   if (!function) {
      function = declare(b, lookup, name);
      define(*b, *lookup, function);
   }

   ink_value operands[INK_LOOKUP_OPERANDS];
   const unsigned count = list_operands(lookup, operands);
   ink_value call =
      LLVMBuildCall2(b->ir, LLVMGlobalGetValueType(function), function, operands, count, "");
   LLVMSetInstructionCallConv(call, LLVMFastCallConv);
   for (unsigned c = 0; c < 4; c++)
      rgba[c] = LLVMBuildExtractValue(b->ir, call, c, "");

   const bool inlines = !b->quick && *inlined < INLINING_BUDGET;
   if (inlines)
      *inlined += count_instructions(function);
   LLVMAddCallSiteAttribute(call, LLVMAttributeFunctionIndex,
                            attribute(b, inlines ? "alwaysinline" : "noinline"));
}
