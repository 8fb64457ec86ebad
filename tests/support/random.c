/* SPDX-License-Identifier: MIT
 * A 64-bit linear congruential generator, of which only the high bits are used.
 */
#include "support/random.h"

#include <math.h>

static uint64_t state;

uint32_t
random_bits(void)
{
   state = state * 6364136223846793005u + 1442695040888963407u;
   return state >> 32;
}

void
random_seed(uint64_t seed)
{
   /* Folding the output back in keeps neighbouring seeds from giving related streams. */
   state = seed;
   for (int i = 0; i < 4; i++) {
      uint32_t bits = random_bits();
      state ^= bits;
   }
}

double
random_real(double from, double below)
{
   return from + (below - from) * ldexp(random_bits(), -32);
}

int
random_int(int least, int most)
{
   return (int)floor(random_real(least, most + 1.0));
}

double
random_scale(double from, double below)
{
   return from * pow(below / from, random_real(0, 1));
}

bool
random_bool(void)
{
   return random_bits() >> 31;
}
