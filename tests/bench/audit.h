/* SPDX-License-Identifier: MIT
 * Holds a frame of points or lines to the reference rasterizer, where llvmpipe follows other rules.
 */
#ifndef BENCH_AUDIT_H
#define BENCH_AUDIT_H

#include "bench/frame.h"
#include "reference/ref.h"
#include "support/picture.h"

/* The share of the lit pixels that are wrong, among those examined. The workload has a twin, and
 * the current context is the one that drew it.
 */
double audit_picture(const struct workload *workload, const struct target *target, double scale,
                     struct picture picture);

/* twins.c; the shader is valid until the next call */
ref_shader *twin_shader(const struct workload *workload);

#endif
