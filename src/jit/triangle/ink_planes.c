/* SPDX-License-Identifier: MIT
 * A triangle's varyings as planes over the window (OpenGL 2.1, equation 3.8).
 *
 * With q for 1 / w, a varying v is base + plane((v - base) q) / plane(q). The planes are worked out
 * in doubles, and hang on the first pixel of the triangle's bounding box. Nothing in them then
 * depends on which corner came first, so the two halves of a quad get the same floats: a varying
 * that is constant along an axis is exactly constant there, across the diagonal too. And a triangle
 * that is moved by whole pixels keeps its values (OpenGL 4.6, section 14.2).
 *
 * The base is the value nearest to 0 in the range of the corners' values. That keeps a constant
 * varying exact in perspective, and a huge value at a distant corner from swamping the others.
 * Where all w are equal, q is exactly 1 and the base is 0.
 *
 * While planes are made, a lane holds a triangle.
 */
#include "jit/triangle/ink_triangle_private.h"

#include "jit/shader/ink_shader.h"

/* From the differences of a value along the two edges that leave the first corner, to its slopes.
 */
struct basis {
   ink_value dx[2], dy[2];
   ink_value per_area;
   ink_value x, y; /* of the first corner, from the centre of the origin */
};

static ink_value
to_double(struct ink_builder *b, ink_value x)
{
   return ink_convert(b, x, b->f64);
}

/* Never before the window's first pixel, since a far origin would cost precision. */
static ink_value
find_origin(struct ink_builder *b, const ink_value *record, unsigned axis)
{
   ink_value least = ink_int_field(b, record, INK_FIELD_CORNERS + axis);
   for (unsigned corner = 1; corner < 3; corner++)
      least = ink_min(b, least, ink_int_field(b, record, INK_FIELD_CORNERS + 2 * corner + axis));
   return ink_max(b, ink_shr(b, least, INK_SUBPIXEL_BITS), 0);
}

static struct basis
make_basis(struct ink_builder *b, const ink_value *record, const ink_value origin[2])
{
   ink_value at[6];
   for (unsigned i = 0; i < 6; i++) {
      ink_value fixed = ink_sub(b, ink_int_field(b, record, INK_FIELD_CORNERS + i),
                                ink_mad(b, origin[i % 2], INK_ONE, INK_HALF));
      at[i] = ink_mul(b, to_double(b, fixed), 1.0 / INK_ONE);
   }

   struct basis basis = {.x = at[0], .y = at[1]};
   for (unsigned i = 0; i < 2; i++) {
      basis.dx[i] = ink_sub(b, at[2 * i + 2], basis.x);
      basis.dy[i] = ink_sub(b, at[2 * i + 3], basis.y);
   }
   basis.per_area = ink_div(
      b, 1, ink_sub(b, ink_mul(b, basis.dx[0], basis.dy[1]), ink_mul(b, basis.dx[1], basis.dy[0])));
   return basis;
}

static struct ink_plane
plane_through(struct ink_builder *b, const struct basis *s, const ink_value values[3])
{
   ink_value one = ink_sub(b, values[1], values[0]), two = ink_sub(b, values[2], values[0]);
   ink_value per_x =
      ink_mul(b, ink_sub(b, ink_mul(b, one, s->dy[1]), ink_mul(b, two, s->dy[0])), s->per_area);
   ink_value per_y =
      ink_mul(b, ink_sub(b, ink_mul(b, two, s->dx[0]), ink_mul(b, one, s->dx[1])), s->per_area);
   ink_value at_origin = ink_sub(b, values[0], ink_mad(b, per_x, s->x, ink_mul(b, per_y, s->y)));
   return (struct ink_plane){ink_to_float(b, at_origin), ink_to_float(b, per_x),
                             ink_to_float(b, per_y)};
}

struct corners {
   struct basis basis;
   ink_value weights[3];
   ink_value has_perspective;
};

static void
weigh_corners(struct ink_builder *b, const ink_value *record, struct corners *c,
              struct ink_planes *planes)
{
   ink_value q[3];
   for (unsigned i = 0; i < 3; i++)
      q[i] = ink_float_field(b, record, INK_FIELD_INVERSE_W + i);
   planes->largest_inverse_w = ink_max(b, ink_max(b, q[0], q[1]), q[2]);
   c->has_perspective =
      ink_lt(b, ink_min(b, ink_min(b, q[0], q[1]), q[2]), planes->largest_inverse_w);

   for (unsigned i = 0; i < 3; i++)
      c->weights[i] = to_double(b, ink_div(b, q[i], planes->largest_inverse_w));
   planes->weight = plane_through(b, &c->basis, c->weights);
}

static struct ink_plane
make_plane(struct ink_builder *b, const struct corners *c, ink_value values[3], ink_value *base)
{
   if (base) {
      ink_value least = ink_min(b, ink_min(b, values[0], values[1]), values[2]);
      ink_value most = ink_max(b, ink_max(b, values[0], values[1]), values[2]);
      *base = ink_select(b, c->has_perspective, ink_max(b, least, ink_min(b, most, 0)), 0);
   }
   for (unsigned i = 0; i < 3; i++) {
      values[i] = to_double(b, values[i]);
      if (base)
         values[i] = ink_mul(b, ink_sub(b, values[i], to_double(b, *base)), c->weights[i]);
   }
   return plane_through(b, &c->basis, values);
}

void
ink_make_planes(struct ink_builder *b, const ink_value *record, struct ink_planes *planes)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   struct corners c = {0};
   if (ink_layout(b)->word[INK_FIELD_INVERSE_W] >= 0) {
      const ink_value origin[] = {find_origin(b, record, 0), find_origin(b, record, 1)};
      planes->origin = ink_or(b, origin[0], ink_shl(b, origin[1], 16));
      c.basis = make_basis(b, record, origin);
      weigh_corners(b, record, &c, planes);
   }
   if (!raster->has_w)
      planes->largest_inverse_w = NULL;

   ink_value at[3][INK_MAX_VARYING_WORDS] = {0}, provoking[INK_MAX_VARYING_WORDS] = {0};
   for (unsigned corner = 0; raster->has_smooth_varyings && corner < 3; corner++)
      ink_gather_varyings(b, ink_corner_index(b, record, corner), at[corner]);
   if (raster->has_flat_varyings)
      ink_gather_varyings(b, ink_half_field(b, record, INK_FIELD_PROVOKING, 0), provoking);

   const struct ink_shader *shader = ink_fn(b)->fragment_shader;
   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);
   for (unsigned i = 0; i < count; i++) {
      const bool linear = ink_has_component(&shader->noperspective, list[i] / 4, list[i] % 4);
      if (ink_has_component(&shader->flat, list[i] / 4, list[i] % 4))
         planes->varyings[i].base = provoking[i];
      else
         planes->varyings[i].plane = make_plane(b, &c, (ink_value[]){at[0][i], at[1][i], at[2][i]},
                                                linear ? NULL : &planes->varyings[i].base);
   }
}

/* The part that depends on y alone comes first, since a cell's pixels share it. */
static ink_value
evaluate(struct ink_builder *b, struct ink_plane plane, const ink_value at[2])
{
   return ink_mad(b, at[0], plane.per_x, ink_mad(b, at[1], plane.per_y, plane.at_origin));
}

static void
give_slopes(struct ink_builder *b, const struct ink_planes *planes, const ink_value at[2],
            unsigned axis, struct ink_fragment *f)
{
   const struct ink_shader *shader = ink_fn(b)->fragment_shader;
   ink_value per_weight = ink_div(b, 1, evaluate(b, planes->weight, at));
   ink_value share = ink_mul(b, axis ? planes->weight.per_y : planes->weight.per_x, per_weight);
   f->neighbours[axis].z = share;

   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);
   for (unsigned i = 0; i < count; i++) {
      const struct ink_plane plane = planes->varyings[i].plane;
      ink_value slope = axis ? plane.per_y : plane.per_x;
      if (slope && !ink_has_component(&shader->noperspective, list[i] / 4, list[i] % 4))
         slope =
            ink_mul(b, ink_sub(b, slope, ink_mul(b, evaluate(b, plane, at), share)), per_weight);
      f->neighbours[axis].varyings[i] = slope;
   }
}

void
ink_evaluate_planes(struct ink_builder *b, const struct ink_planes *planes,
                    const ink_value *to_centroid, struct ink_fragment *f)
{
   ink_value origin = planes->origin ? planes->origin : ink_int(b, 0);
   ink_value center[] = {ink_to_float(b, ink_sub(b, f->x, ink_and(b, origin, 0xffff))),
                         ink_to_float(b, ink_sub(b, f->y, ink_ushr(b, origin, 16)))};
   ink_value centroid[2];
   for (unsigned axis = 0; axis < 2; axis++)
      centroid[axis] = to_centroid ? ink_add(b, center[axis], to_centroid[axis]) : center[axis];
   if (planes->largest_inverse_w)
      f->inverse_w = ink_mul(
         b, evaluate(b, planes->weight, ink_key(b)->fragment.per_sample ? centroid : center),
         planes->largest_inverse_w);

   const struct ink_shader *shader = ink_fn(b)->fragment_shader;
   for (unsigned axis = 0; shader->reads_slopes && planes->weight.per_x && axis < 2; axis++)
      give_slopes(b, planes, center, axis, f);

   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);
   for (unsigned i = 0; i < count; i++) {
      const unsigned slot = list[i] / 4, c = list[i] % 4;
      const ink_value *at = ink_has_component(&shader->centroid, slot, c) ? centroid : center;
      if (ink_has_component(&shader->flat, slot, c))
         f->varyings[i] = planes->varyings[i].base;
      else if (ink_has_component(&shader->noperspective, slot, c))
         f->varyings[i] = evaluate(b, planes->varyings[i].plane, at);
      else
         f->varyings[i] =
            ink_mad(b, evaluate(b, planes->varyings[i].plane, at),
                    ink_div(b, 1, evaluate(b, planes->weight, at)), planes->varyings[i].base);
   }
}
