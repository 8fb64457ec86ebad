/* SPDX-License-Identifier: MIT
 * Optimises a module with LLVM, and generates position-independent code for it.
 */
#include "jit/llvm/ink_llvm.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/TargetMachine.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <pthread.h>
#include <stdlib.h>

#include "jit/llvm/ink_lowering.h"

static void
initialize_target(void)
{
   LLVMInitializeNativeTarget();
   LLVMInitializeNativeAsmPrinter();
}

static bool
complain(struct ink_llvm_request *request, bool failed, char *message)
{
   if (failed)
      snprintf(request->complaint, sizeof(request->complaint), "%s", message);
   LLVMDisposeMessage(message);
   return !failed;
}

static LLVMTargetMachineRef
create_target_machine(struct ink_llvm_request *request)
{
   static const char *const cpus[] = {
      [INK_CPU_GENERIC] = "",
      [INK_CPU_SSE4] = "x86-64-v2",
      [INK_CPU_AVX2] = "x86-64-v3",
      [INK_CPU_AVX512] = "x86-64-v4",
   };
   char *triple = LLVMGetDefaultTargetTriple(), *message = NULL;
   LLVMTargetRef target;
   const bool failed = LLVMGetTargetFromTriple(triple, &target, &message);
   LLVMTargetMachineRef machine =
      complain(request, failed, message)
         ? LLVMCreateTargetMachine(target, triple, cpus[request->module->cpu], "",
                                   LLVMCodeGenLevelDefault, LLVMRelocPIC, LLVMCodeModelSmall)
         : NULL;
   LLVMDisposeMessage(triple);
   return machine;
}

/* The code runs on any CPU of its level, and is scheduled for this one. */
static void
describe_functions(LLVMModuleRef module)
{
   char *host = LLVMGetHostCPUName();
   for (LLVMValueRef f = LLVMGetFirstFunction(module); f; f = LLVMGetNextFunction(f)) {
      if (LLVMIsDeclaration(f))
         continue;
      LLVMAddTargetDependentFunctionAttr(f, "tune-cpu", host);
      LLVMAddTargetDependentFunctionAttr(f, "denormal-fp-math", "preserve-sign,preserve-sign");

      /* LLVM would end a function that preserves all registers with a vzeroupper, after restoring
       * them.
       */
      if (LLVMGetFunctionCallConv(f) == LLVMPreserveAllCallConv)
         LLVMAddTargetDependentFunctionAttr(f, "target-features", "-vzeroupper");
   }
   LLVMDisposeMessage(host);
}

/* LLVM would end the process on invalid code. */
static bool
verify(struct ink_llvm_request *request, LLVMModuleRef module)
{
   char *message = NULL;
   const bool failed = LLVMVerifyModule(module, LLVMReturnStatusAction, &message);
   return complain(request, failed, message);
}

static bool
run_passes(LLVMModuleRef module, LLVMTargetMachineRef machine, const char *passes)
{
   LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
   LLVMErrorRef error = LLVMRunPasses(module, passes, machine, options);
   LLVMDisposePassBuilderOptions(options);
   if (error)
      LLVMConsumeError(error);
   return !error;
}

/* The emitters count on invariants being moved out of loops. No pass here changes a result. */
static bool
optimize(struct ink_lowering *l, LLVMTargetMachineRef machine)
{
   if (!run_passes(l->module, machine,
                   "function(sroa,early-cse<memssa>,simplifycfg,adce,sroa,"
                   "loop-mssa(loop-deletion,licm),instcombine<no-verify-fixpoint>,simplifycfg,loop-"
                   "mssa(licm),"
                   "early-cse)"))
      return false;
   if (l->source->cpu == INK_CPU_AVX512)
      return true;

   ink_widen_masks(l);
   return run_passes(l->module, machine, "function(adce)");
}

static struct ink_object
generate(struct ink_llvm_request *request, LLVMModuleRef module, LLVMTargetMachineRef machine,
         LLVMCodeGenFileType form)
{
   LLVMMemoryBufferRef buffer;
   char *message = NULL;
   const bool failed =
      LLVMTargetMachineEmitToMemoryBuffer(machine, module, form, &message, &buffer);
   if (!complain(request, failed, message))
      return (struct ink_object){0};

   const struct ink_object object = {malloc(LLVMGetBufferSize(buffer)), LLVMGetBufferSize(buffer)};
   if (object.bytes)
      memcpy(object.bytes, LLVMGetBufferStart(buffer), object.size);
   LLVMDisposeMemoryBuffer(buffer);
   return object;
}

static void
print(struct ink_llvm_request *request, LLVMModuleRef module, LLVMTargetMachineRef machine)
{
   if (request->ir) {
      char *text = LLVMPrintModuleToString(module);
      fputs(text, request->ir);
      LLVMDisposeMessage(text);
   }
   if (request->assembly) {
      /* Generating code changes a module, so this works on a copy. */
      LLVMModuleRef copy = LLVMCloneModule(module);
      const struct ink_object text = generate(request, copy, machine, LLVMAssemblyFile);
      if (text.bytes)
         fwrite(text.bytes, 1, text.size, request->assembly);
      free(text.bytes);
      LLVMDisposeModule(copy);
   }
}

static struct ink_object
compile_for(struct ink_llvm_request *request, struct ink_lowering *l, LLVMTargetMachineRef machine)
{
   LLVMTargetDataRef layout = LLVMCreateTargetDataLayout(machine);
   LLVMSetModuleDataLayout(l->module, layout);
   LLVMDisposeTargetData(layout);
   if (!ink_lower_procedures(l))
      return (struct ink_object){0};

   describe_functions(l->module);
   if (!verify(request, l->module) || !optimize(l, machine))
      return (struct ink_object){0};
   print(request, l->module, machine);
   return generate(request, l->module, machine, LLVMObjectFile);
}

struct ink_object
ink_llvm_compile(struct ink_llvm_request *request)
{
   static pthread_once_t once = PTHREAD_ONCE_INIT;
   pthread_once(&once, initialize_target);
   LLVMTargetMachineRef machine = create_target_machine(request);
   if (!machine)
      return (struct ink_object){0};

   struct ink_lowering l = {.source = request->module, .context = LLVMContextCreate()};
   l.module = LLVMModuleCreateWithNameInContext(request->module->name, l.context);
   l.builder = LLVMCreateBuilderInContext(l.context);
   const struct ink_object object = compile_for(request, &l, machine);

   LLVMDisposeBuilder(l.builder);
   LLVMDisposeModule(l.module);
   LLVMContextDispose(l.context);
   LLVMDisposeTargetMachine(machine);
   return object;
}
