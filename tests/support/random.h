/* SPDX-License-Identifier: MIT
 * One seeded stream of random numbers for the process. A call should have at most one random
 * argument: compilers differ in the order in which they evaluate them.
 */
#ifndef TEST_RANDOM_H
#define TEST_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

/* One of the arguments, which are integers or enumerants. */
#define RANDOM_PICK(...)                                                                           \
   ((int[]){__VA_ARGS__}[random_int(0, sizeof((int[]){__VA_ARGS__}) / sizeof(int) - 1)])

void random_seed(uint64_t seed);
uint32_t random_bits(void);
int random_int(int least, int most);
double random_real(double from, double below);
/* As likely in one octave as in another. */
double random_scale(double from, double below);
bool random_bool(void);

static inline bool
one_in(int n)
{
   return random_int(1, n) == 1;
}

#endif
