/* SPDX-License-Identifier: MIT
 * Runs one workload, and reports on it.
 */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "bench/workload.h"

struct plan {
   int seed;
   double scale;
   int width, height;
   /* After the first frame, which compiles: at least so many, for at least so long. */
   int frames;
   double seconds;
   bool audit; /* holds the picture to the reference rasterizer, if the workload has a twin */
};

/* Prints a line of JSON. Fails if GL reports an error, or the picture is empty or fails its audit.
 * Returns false, and prints nothing, if the driver lacks the target or the version of OpenGL.
 */
bool measure(const struct workload *workload, const struct plan *plan);

#endif
