/* SPDX-License-Identifier: MIT
 * Emits a function, optimises it, and generates position-independent code for it. gallivm's own
 * engine would use the large code model, which costs an instruction and a register per constant.
 */
#include "jit/ink_codegen.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/TargetMachine.h>
#include <llvm-c/Transforms/PassBuilder.h>

#include "gallivm/lp_bld_misc.h"
#include "jit/ink_compute_function.h"
#include "jit/ink_dump.h"
#include "jit/ink_setup_function.h"
#include "jit/ink_tile_function.h"
#include "jit/ink_vertex_function.h"
#include "jit/ir/ink_portable.h"
#include "jit/ir/ink_wide_masks.h"
#include "jit/vertex/ink_geometry_shader.h"
#include "jit/vertex/ink_tessellation_shaders.h"
#include "runtime/ink_cpu.h"
#include "runtime/ink_options.h"
#include "util/u_cpu_detect.h"

char *
ink_cpu_features(void)
{
   const struct util_cpu_caps_t *cpu = util_get_cpu_caps();
   /* Taking a feature away takes those that build on it. */
   const char *missing = !DETECT_ARCH_X86_64 && !DETECT_ARCH_X86 ? ""
                         : !cpu->has_sse3                        ? ",-sse3"
                         : !cpu->has_ssse3                       ? ",-ssse3"
                         : !cpu->has_sse4_1                      ? ",-sse4.1"
                         : !cpu->has_avx                         ? ",-avx"
                         : !cpu->has_avx2                        ? ",-avx2"
                         : !cpu->has_avx512f                     ? ",-avx512f"
                                                                 : "";
   const char *tuning = ink_cpu_has_faulty_gathers() ? ",+prefer-no-gather" : "";
   char *host = LLVMGetHostCPUFeatures(), *features = NULL;
   if (asprintf(&features, "%s%s%s", host, missing, tuning) < 0)
      features = NULL;
   LLVMDisposeMessage(host);
   return features;
}

static LLVMTargetMachineRef
create_target_machine(enum ink_effort effort)
{
   char *triple = LLVMGetDefaultTargetTriple(), *cpu = LLVMGetHostCPUName(), *error = NULL;
   char *features = ink_cpu_features();
   LLVMTargetMachineRef machine = NULL;
   LLVMTargetRef target;

   if (features && !LLVMGetTargetFromTriple(triple, &target, &error)) {
      machine = LLVMCreateTargetMachine(target, triple, cpu, features,
                                        effort == INK_EFFORT_QUICK ? LLVMCodeGenLevelNone
                                                                   : LLVMCodeGenLevelDefault,
                                        LLVMRelocPIC, LLVMCodeModelSmall);
   }
   LLVMDisposeMessage(error);
   LLVMDisposeMessage(cpu);
   LLVMDisposeMessage(triple);
   free(features);
   return machine;
}

static bool
emit(struct gallivm_state *gallivm, const struct ink_variant *variant, const char *name,
     enum ink_effort effort)
{
   static void (*const bodies[])(struct ink_builder *) = {
      [INK_FUNCTION_VERTICES] = ink_emit_vertex_function,
      [INK_FUNCTION_POINTS] = ink_emit_vertex_function,
      [INK_FUNCTION_ROWS] = ink_emit_rows_function,
      [INK_FUNCTION_SETUP] = ink_emit_setup_function,
      [INK_FUNCTION_TILE] = ink_emit_tile_function,
      [INK_FUNCTION_GEOMETRY] = ink_emit_geometry_function,
      [INK_FUNCTION_CONTROL] = ink_emit_control_function,
      [INK_FUNCTION_COMPUTE] = ink_emit_compute_function,
   };

   struct ink_function_builder function;
   struct ink_emission emission;
   ink_emission_init(&emission, gallivm, effort == INK_EFFORT_QUICK);
   struct ink_builder *b = &emission.builders[variant->key.lanes];
   ink_function_begin(b, &function, variant, name);
   bodies[variant->key.kind](b);
   ink_function_end(b);
   if (emission.failed)
      return false;

   ink_make_portable(b);

   /* LLVM would end the process on invalid code. */
   char *complaint = NULL;
   const bool broken = LLVMVerifyModule(gallivm->module, LLVMReturnStatusAction, &complaint);
   if (broken)
      fprintf(stderr, "inkpipe: internal error, generated code is invalid: %s", complaint);
   LLVMDisposeMessage(complaint);
   return !broken;
}

/* LLVM would end a function that preserves all registers with a vzeroupper, after restoring them.
 */
static bool
keep_upper_halves(LLVMModuleRef module, LLVMTargetMachineRef machine)
{
   for (LLVMValueRef f = LLVMGetFirstFunction(module); f; f = LLVMGetNextFunction(f)) {
      if (LLVMGetFunctionCallConv(f) != LLVMPreserveAllCallConv)
         continue;

      char *usual = LLVMGetTargetMachineFeatureString(machine), *features;
      const int length = asprintf(&features, "%s,-vzeroupper", usual);
      LLVMDisposeMessage(usual);
      if (length < 0)
         return false;
      LLVMAddTargetDependentFunctionAttr(f, "target-features", features);
      free(features);
   }
   return true;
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
optimize(struct gallivm_state *gallivm, LLVMTargetMachineRef machine, enum ink_effort effort)
{
   static const char *const passes[] = {
      [INK_EFFORT_QUICK] = "function(sroa,early-cse,simplifycfg,adce)",
      [INK_EFFORT_FULL] =
         "cgscc(inline),function(sroa,early-cse<memssa>,simplifycfg,adce,sroa,loop-mssa(licm),"
         "instcombine<no-verify-fixpoint>,simplifycfg,loop-mssa(licm),early-cse)",
   };
   LLVMTargetDataRef layout = LLVMCreateTargetDataLayout(machine);
   LLVMSetModuleDataLayout(gallivm->module, layout);
   LLVMDisposeTargetData(layout);

   if (!run_passes(gallivm->module, machine, passes[effort]))
      return false;
   if (effort == INK_EFFORT_QUICK || util_get_cpu_caps()->has_avx512f)
      return true;

   ink_widen_masks(gallivm);
   return run_passes(gallivm->module, machine, "function(adce)");
}

static struct ink_object
assemble(LLVMModuleRef module, LLVMTargetMachineRef machine)
{
   struct ink_object object = {0};
   LLVMMemoryBufferRef buffer;
   char *error = NULL;

   if (!LLVMTargetMachineEmitToMemoryBuffer(machine, module, LLVMObjectFile, &error, &buffer)) {
      object.size = LLVMGetBufferSize(buffer);
      object.bytes = mem_dup(LLVMGetBufferStart(buffer), object.size);
      LLVMDisposeMemoryBuffer(buffer);
   }
   LLVMDisposeMessage(error);
   return object;
}

struct ink_object
ink_generate_object(const struct ink_variant *variant, const char *name, enum ink_effort effort,
                    uint32_t debug)
{
   lp_context_ref context;
   lp_context_create(&context);
   LLVMContextSetDiscardValueNames(context.ref, !(debug & INK_DEBUG_IR));

   struct ink_object object = {0};
   struct lp_cached_code notes = {0};
   struct gallivm_state *gallivm = gallivm_create(name, &context, &notes);
   LLVMTargetMachineRef machine = create_target_machine(effort);

   if (gallivm && machine && emit(gallivm, variant, name, effort) &&
       keep_upper_halves(gallivm->module, machine) && optimize(gallivm, machine, effort)) {
      ink_dump_module(gallivm->module, machine, debug);
      object = assemble(gallivm->module, machine);
      object.holds_addresses = notes.dont_cache;
   }

   if (machine)
      LLVMDisposeTargetMachine(machine);
   if (gallivm)
      gallivm_destroy(gallivm);
   lp_context_destroy(&context);
   return object;
}
