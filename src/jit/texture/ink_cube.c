/* SPDX-License-Identifier: MIT
 * Cube map face selection and seamless filtering (OpenGL 4.6, sections 8.13 and 8.13.1).
 */
#include "jit/texture/ink_cube.h"

/* A direction is also the number of the face that it points to. Its last bit is its sign. */
enum direction {
   PLUS_X,
   MINUS_X,
   PLUS_Y,
   MINUS_Y,
   PLUS_Z,
   MINUS_Z,
   FACES
};

/* Table 8.19: the directions in which s and t grow on each face. */
static const enum direction face_axes[FACES][2] = {
   {MINUS_Z, MINUS_Y}, {PLUS_Z, MINUS_Y}, {PLUS_X, PLUS_Z},
   {PLUS_X, MINUS_Z},  {PLUS_X, MINUS_Y}, {MINUS_X, MINUS_Y},
};

struct major_axis {
   ink_value is_x, is_y, sign;
};

static ink_value
along_major(struct ink_builder *b, const struct major_axis *major, const ink_value v[3])
{
   return ink_select(b, major->is_x, v[0], ink_select(b, major->is_y, v[1], v[2]));
}

static ink_value
times_sign(struct ink_builder *b, ink_value x, ink_value sign)
{
   return ink_as_float(b, ink_xor(b, ink_as_int(b, x), sign));
}

/* The same table: a vector along s, along t and out of the face. */
static void
turn_to_face(struct ink_builder *b, const struct major_axis *major, ink_value v[3])
{
   ink_value z = times_sign(b, v[2], major->sign);
   ink_value out = times_sign(b, along_major(b, major, v), major->sign);
   v[0] =
      along_major(b, major, (ink_value[]){ink_neg(b, z), v[0], times_sign(b, v[0], major->sign)});
   v[1] = ink_select(b, major->is_y, z, ink_neg(b, v[1]));
   v[2] = out;
}

ink_value
ink_project_to_face(struct ink_builder *b, struct ink_lookup *lookup)
{
   ink_value *v = lookup->coords;
   ink_value x = ink_abs(b, v[0]), y = ink_abs(b, v[1]), z = ink_abs(b, v[2]);
   struct major_axis major = {.is_x = ink_gt(b, x, ink_max(b, y, z))};
   major.is_y = ink_and(b, ink_not(b, major.is_x), ink_gt(b, y, z));
   major.sign = ink_and(b, ink_as_int(b, along_major(b, &major, v)), INT32_MIN);

   turn_to_face(b, &major, v);
   ink_value scale = ink_div(b, 0.5, v[2]);
   const ink_value ratios[] = {ink_div(b, v[0], v[2]), ink_div(b, v[1], v[2])};
   for (unsigned along = 0; along < 2 && lookup->gradients[0][0]; along++) {
      ink_value *gradient = lookup->gradients[along];
      turn_to_face(b, &major, gradient);
      for (unsigned i = 0; i < 2; i++)
         gradient[i] =
            ink_mul(b, ink_sub(b, gradient[i], ink_mul(b, ratios[i], gradient[2])), scale);
   }
   for (unsigned i = 0; i < 2; i++)
      v[i] = ink_mad(b, ratios[i], 0.5, 0.5);

   ink_value positive =
      ink_select(b, major.is_x, PLUS_X, ink_select(b, major.is_y, PLUS_Y, PLUS_Z));
   return ink_or(b, positive, ink_ushr(b, major.sign, 31));
}

/* How an edge lies on the face beyond it. */
enum turn {
   ENDS_T = 1,   /* it is one where t ends, not s */
   AT_LAST = 2,  /* of that axis */
   REVERSED = 4, /* the coordinate along it runs the other way */
};

/* Four bits for each face, about one of its edges. */
struct edge_table {
   uint32_t faces, turns;
};

static struct edge_table
edge_table(unsigned axis, bool at_last)
{
   struct edge_table table = {0};
   for (unsigned face = 0; face < FACES; face++) {
      const unsigned beyond = face_axes[face][axis] ^ !at_last;
      const bool ends_t = face_axes[beyond][1] / 2 == face / 2;
      const unsigned turn = (ends_t ? ENDS_T : 0) |
                            (face_axes[beyond][ends_t] == face ? AT_LAST : 0) |
                            (face_axes[beyond][!ends_t] != face_axes[face][!axis] ? REVERSED : 0);
      table.faces |= beyond << 4 * face;
      table.turns |= turn << 4 * face;
   }
   return table;
}

/* The texels just beyond an edge: texel i along it is at start + i * step. */
struct rim {
   ink_value start, step;
};

static struct rim
find_rim(struct ink_builder *b, const struct ink_level_layout *level, ink_value face, unsigned axis,
         ink_value at_first)
{
   const struct edge_table low = edge_table(axis, false), high = edge_table(axis, true);
   ink_value shift = ink_shl(b, face, 2), last = ink_sub(b, level->size[0], 1);
   ink_value beyond =
      ink_and(b, ink_ushr(b, ink_select(b, at_first, low.faces, high.faces), shift), 7);
   ink_value turn = ink_ushr(b, ink_select(b, at_first, low.turns, high.turns), shift);

   ink_value ends_t = ink_has_bits(b, turn, ENDS_T), reversed = ink_has_bits(b, turn, REVERSED);
   ink_value across = ink_select(b, ends_t, level->stride[1], level->stride[0]);
   ink_value along = ink_select(b, ends_t, level->stride[0], level->stride[1]);
   ink_value far = ink_add(b, ink_select(b, ink_has_bits(b, turn, AT_LAST), across, 0),
                           ink_select(b, reversed, along, 0));
   ink_value start = ink_advance(b, level->start, ink_sub(b, beyond, face), level->stride[2]);
   return (struct rim){ink_advance(b, start, last, far),
                       ink_select(b, reversed, ink_neg(b, along), along)};
}

struct ink_cube_texels
ink_cross_edges(struct ink_builder *b, const struct ink_level_layout *level, ink_value face,
                const struct ink_span spans[2])
{
   ink_value last = ink_sub(b, level->size[0], 1), within[2][2], leaves[2][2];
   struct rim rims[2];
   for (unsigned axis = 0; axis < 2; axis++) {
      ink_value first = spans[axis].first;
      leaves[axis][0] = ink_lt(b, first, 0);
      leaves[axis][1] = ink_ge(b, first, last);
      within[axis][0] = ink_max(b, first, 0);
      within[axis][1] = ink_min(b, ink_add(b, first, 1), last);
      rims[axis] = find_rim(b, level, face, axis, leaves[axis][0]);
   }

   struct ink_cube_texels texels;
   for (unsigned i = 0; i < 4; i++) {
      ink_value x = within[0][i % 2], y = within[1][i / 2];
      ink_value own =
         ink_advance(b, ink_advance(b, level->start, x, level->stride[0]), y, level->stride[1]);
      texels.offsets[i] = ink_select(
         b, leaves[0][i % 2], ink_advance(b, rims[0].start, y, rims[0].step),
         ink_select(b, leaves[1][i / 2], ink_advance(b, rims[1].start, x, rims[1].step), own));
      texels.missing[i] = ink_and(b, leaves[0][i % 2], leaves[1][i / 2]);
   }
   return texels;
}
