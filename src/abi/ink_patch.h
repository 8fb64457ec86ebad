/* SPDX-License-Identifier: MIT
 * The record that holds a patch for a tessellation shader, and the calls that pass records.
 *
 * A record is made of slots of four words. It opens with the levels and the patch's number. The
 * per-patch varyings follow, and then a row for each vertex. A shader's layout has only the slots
 * that it uses, so it depends on no other shader, and C code copies from one layout to the next.
 * A control shader's record goes on with the rows of its input.
 */
#ifndef INK_PATCH_H
#define INK_PATCH_H

#include <stddef.h>
#include <stdint.h>

#include "util/bitscan.h"
#include "util/macros.h"

#define INK_MAX_PATCH_VERTICES 32
#define INK_MAX_LEVEL          64

/* Words at the start of a record. */
enum {
   INK_PATCH_OUTER_LEVELS = 0,
   INK_PATCH_INNER_LEVELS = 4,
   INK_PATCH_ID = 6,
   INK_PATCH_HEADER = 8,
};

struct ink_patch_layout {
   uint64_t patch_slots;  /* from VARYING_SLOT_PATCH0 */
   uint64_t vertex_slots; /* by gl_varying_slot */
};

/* In words, among these slots. */
static inline unsigned
ink_slot_place(uint64_t slots, unsigned slot)
{
   return 4 * util_bitcount64(slots & BITFIELD64_MASK(slot));
}

static inline unsigned
ink_patch_row_words(const struct ink_patch_layout *layout)
{
   return 4 * util_bitcount64(layout->vertex_slots);
}

/* Where a vertex's row starts. The number of vertices gives the end of the last. */
static inline unsigned
ink_patch_row(const struct ink_patch_layout *layout, unsigned vertex)
{
   return INK_PATCH_HEADER + 4 * util_bitcount64(layout->patch_slots) +
          vertex * ink_patch_row_words(layout);
}

/* How a tessellation shader sees its records. */
struct ink_patch_interface {
   struct ink_patch_layout inputs, outputs; /* only a control shader has outputs here */
   uint32_t invocations;                    /* of a control shader, for each patch */
};

struct ink_bindings;

/* For INK_FUNCTION_CONTROL. */
struct ink_control_call {
   const struct ink_bindings *bindings;
   uint32_t *records;
   uint32_t count, record_words;
   uint32_t input_vertices;
};

/* An evaluation shader's vertex function has this in place of vertex buffers. Its indices say
 * where each vertex's record starts, in words.
 */
struct ink_domain_points {
   const uint32_t *records;
   const float *u, *v;
   uint32_t patch_vertices;
};

#endif
