/* SPDX-License-Identifier: MIT
 * The floating-point mode that rendering needs: round to nearest, no traps, no denormals.
 * The host's own mode and exception flags come back unchanged.
 */
#ifndef INK_FLOAT_MODE_H
#define INK_FLOAT_MODE_H

#include <stdint.h>

#if defined(__SSE2__)
#include <xmmintrin.h>

struct ink_float_mode {
   unsigned mxcsr;
};

static inline struct ink_float_mode
ink_float_mode_enter(void)
{
   const unsigned denormals_are_zero = 1 << 6;
   struct ink_float_mode before = {_mm_getcsr()};
   _mm_setcsr(_MM_MASK_MASK | _MM_ROUND_NEAREST | _MM_FLUSH_ZERO_ON | denormals_are_zero);
   return before;
}

static inline void
ink_float_mode_leave(struct ink_float_mode before)
{
   _mm_setcsr(before.mxcsr);
}

#else
#include <fenv.h>

struct ink_float_mode {
   fenv_t environment;
};

static inline struct ink_float_mode
ink_float_mode_enter(void)
{
   struct ink_float_mode before;
   fegetenv(&before.environment);
   fesetenv(FE_DFL_ENV);
#if defined(__aarch64__)
   const uint64_t flush_to_zero = 1 << 24;
   __asm__ volatile("msr fpcr, %0" : : "r"(flush_to_zero));
#endif
   return before;
}

static inline void
ink_float_mode_leave(struct ink_float_mode before)
{
   fesetenv(&before.environment);
}

#endif

#endif
