/* SPDX-License-Identifier: MIT
 * Runs one texture lookup in each pixel of a float target, with operands of the test's choosing.
 */
#ifndef TEST_LOOKUPS_H
#define TEST_LOOKUPS_H

#include "support/random_texture.h"

#define LOOKUP_SIDE 16
#define LOOKUPS     (LOOKUP_SIDE * LOOKUP_SIDE)

enum lookup_form {
   LOOKUP_PLAIN,
   LOOKUP_BIAS,
   LOOKUP_LOD,
   LOOKUP_GRADIENTS,
   LOOKUP_FETCH,
   LOOKUP_GATHER,
   LOOKUP_QUERY_LOD, /* its two results, twice */
};

/* Four texels of an RGBA32F texture. */
struct operands {
   float place[4]; /* the coordinates, then the layer */
   float gradients[2][4];
   float lod, reference, unused[2];
};

struct lookups {
   enum lookup_form form;
   bool has_offset;
   int offset[3];
   int component; /* that is gathered */
   struct operands operands[LOOKUPS];
   float results[LOOKUPS][4];
   char call[256]; /* in GLSL; set by lookups_use_program() */
};

/* Once for a context. */
void lookups_start(void);

/* The coordinates within a quad agree with its gradients. */
void lookups_choose_operands(struct lookups *lookups, const struct ref_texture *ref);

/* The shader makes the lookup `copies` times over, and writes the last result. */
void lookups_use_program(struct lookups *lookups, const struct random_texture *texture, int copies);
void lookups_run(struct lookups *lookups);

#endif
