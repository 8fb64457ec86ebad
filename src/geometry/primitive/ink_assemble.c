/* SPDX-License-Identifier: MIT
 * Turns a batch's pieces into lists of points, lines or triangles.
 */
#include "geometry/primitive/ink_primitive.h"

#include "runtime/ink_cpu.h"

/* A quad is cut through its last vertex, as it is for transform feedback. */
static ALWAYS_INLINE void
list_corners(enum mesa_prim mode, const struct ink_piece *piece, const uint32_t *restrict slots,
             struct ink_primitives *restrict list)
{
   const size_t first = list->count, faces = piece->faces, each = ink_primitives_per_face(mode);
   for (size_t i = 0; i < faces; i++) {
      struct ink_face face = ink_face_at(mode, piece, i, false);
      if (mode == MESA_PRIM_QUAD_STRIP)
         face =
            (struct ink_face){4, {face.corner[3], face.corner[0], face.corner[1], face.corner[2]}};
      for (size_t half = 0; half < each; half++) {
         const size_t at = first + i * each + half;
         list->corner[0][at] = slots[face.corner[half]];
         list->corner[1][at] = slots[face.corner[half + 1]];
         if (face.count > 2)
            list->corner[2][at] = slots[face.corner[face.count - 1]];
      }
   }
}

/* The common modes get loops of their own, which the compiler turns into vector code. */
static INK_VECTORIZED void
list_corners_by_mode(enum mesa_prim mode, const struct ink_piece *piece, const uint32_t *slots,
                     struct ink_primitives *list)
{
   switch (mode) {
   case MESA_PRIM_POINTS:
      break;
   case MESA_PRIM_LINES:
      list_corners(MESA_PRIM_LINES, piece, slots, list);
      break;
   case MESA_PRIM_LINE_STRIP:
   case MESA_PRIM_LINE_LOOP:
      list_corners(MESA_PRIM_LINE_STRIP, piece, slots, list);
      break;
   case MESA_PRIM_TRIANGLES:
      list_corners(MESA_PRIM_TRIANGLES, piece, slots, list);
      break;
   case MESA_PRIM_TRIANGLE_STRIP:
      list_corners(MESA_PRIM_TRIANGLE_STRIP, piece, slots, list);
      break;
   default:
      list_corners(mode, piece, slots, list);
   }
}

static void
list_extras(const struct ink_batch *batch, const struct ink_piece *piece, const uint32_t *slots,
            struct ink_primitives *list)
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   const enum mesa_prim mode = batch->mode;
   const unsigned each = ink_primitives_per_face(mode), count = piece->faces * each;

   if (pipeline->needs_provoking && mode != MESA_PRIM_POINTS) {
      for (uint32_t i = 0; i < count; i++) {
         const struct ink_face face =
            ink_face_at(mode, piece, i >> (each - 1), pipeline->provoking_first);
         list->provoking[list->count + i] = slots[face.provoking];
      }
   }
   for (uint32_t i = 0; pipeline->needs_ids && i < count; i++)
      list->id[list->count + i] = piece->first_id + (mode == MESA_PRIM_POLYGON ? 0 : i / each);

   if (ink_is_connected(mode) && pipeline->stages[INK_LINES].raster.stippled) {
      memset(&list->flags[list->count], 0, count * sizeof(uint32_t));
      list->flags[list->count] = piece->first_face ? 0 : INK_FLAG_RESETS_STIPPLE;
   }
}

void
ink_assemble_more(struct ink_batch *batch)
{
   const enum mesa_prim mode = batch->mode;
   struct ink_primitives *list = &batch->workspace->assembled;
   const uint32_t *slots = batch->workspace->slots;

   for (unsigned i = 0; i < batch->piece_count; i++) {
      const struct ink_piece *piece = &batch->pieces[i];
      assert(list->count + piece->faces * ink_primitives_per_face(mode) <= INK_MAX_PRIMITIVES);
      list_corners_by_mode(mode, piece, slots, list);
      list_extras(batch, piece, slots, list);
      list->count += piece->faces * ink_primitives_per_face(mode);
      slots += ink_piece_vertices(mode, piece);
   }
}

void
ink_assemble(struct ink_batch *batch)
{
   batch->workspace->assembled.count = 0;
   ink_assemble_more(batch);
}
