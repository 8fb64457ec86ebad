/* SPDX-License-Identifier: MIT
 * Starts the module that holds gallivm's C++.
 */
#include "gallivm/lp_bld_init.h"

/* The module has its own copy of gallivm's debug flags. */
static __attribute__((constructor)) void
read_options(void)
{
   lp_init_env_options();
}
