/* SPDX-License-Identifier: MIT
 * Picks the form of the first tier.
 */
#include "jit/baseline/ink_baseline.h"

#include "jit/baseline/ink_frame.h"
#include "jit/baseline/ink_x86.h"

enum ink_cpu_level
ink_baseline_level(enum ink_cpu_level cpu)
{
   return cpu >= INK_CPU_AVX2 ? INK_CPU_AVX2 : INK_CPU_GENERIC;
}

struct ink_executable
ink_make_baseline(struct ink_module *module)
{
   assert(module->cpu == ink_baseline_level(module->cpu));
   return module->cpu == INK_CPU_AVX2 ? ink_x86_assemble(module) : ink_make_interpreted(module);
}
