/* SPDX-License-Identifier: MIT
 * Clips lines and polygons (OpenGL 4.6, section 13.7). In x and y it clips to the guard band, not
 * the viewport: the scissor does the rest, and leaves a line's stipple where it was.
 *
 * An edge may cross the view between ends that are 10^38 away, and no double holds the fraction of
 * the way at which it does. So no such fraction is formed. For a plane f x + g w = 0, and an edge
 * from A to B whose ends are at the distances dA and dB from it, any value v at the crossing is
 *
 *    (f (Ax Bv - Bx Av) + g (Aw Bv - Bw Av)) / (dA - dB)
 *
 * A double holds the product of two floats exactly, so what is huge cancels before anything is
 * rounded. To keep it so, an edge that was cut before is cut again from its first ends, and new
 * vertices stay in doubles until the primitive is done. The formula does not change if A and B swap
 * places, so two faces that share an edge get the same vertex.
 *
 * Where two planes meet inside a triangle, the new vertex is on none of its edges. It is found in
 * the same way from all three corners, with 3x3 determinants in place of those 2x2 ones.
 */
#include "geometry/primitive/ink_primitive.h"

#include <float.h>
#include <math.h>

#include "runtime/ink_cpu.h"

enum plane {
   PLANE_GUARD, /* four of them */
   PLANE_EYE = 4,
   PLANE_NEAR,
   PLANE_FAR,
   PLANE_USER,
   PLANES = PLANE_USER + PIPE_MAX_CLIP_PLANES,
};

/* Without a near plane, this keeps INK_W_SCALE / w finite. */
#define SMALLEST_W 0x1p-125

/* Where less than this share of a sum's terms is left, rounding errors would show. */
#define NEARLY_PARALLEL 0x1p-20

/* Each gains some 50 bits, and products of three floats span about 760. */
#define MOST_SUM_PASSES 16

/* A convex polygon gains two for each plane. */
#define MAX_NEW_VERTICES (4 * PLANES)

/* A vertex's values, which are all linear along an edge in clip space. The first are its channels.
 * A varying without perspective is linear once it is multiplied by w.
 */
enum value {
   VALUE_Z = INK_CHANNEL_POSITION + 2,
   VALUE_W = INK_CHANNEL_POSITION + 3,
   VALUE_ONE = INK_CHANNELS,
   VALUE_COLOR,
   VALUE_VARYINGS = VALUE_COLOR + 4,
   MAX_VALUES = VALUE_VARYINGS + INK_MAX_VARYING_WORDS,
};

/* The distance from a plane, not negative inside, is the sum of two terms. */
struct equation {
   enum plane number;
   enum value value[2];
   double factor[2];
};

struct new_vertex {
   uint32_t edge[2]; /* the ends that it was found from, the lower first */
   unsigned planes;  /* that it lies in, a bit each */
   double values[MAX_VALUES];
};

/* The state while one primitive is clipped. */
struct clipper {
   struct ink_batch *batch;
   const struct ink_pipeline *pipeline;
   struct ink_vertices *vertices;
   uint32_t channels; /* that the vertices have, a bit each */
   uint32_t first_new;
   bool is_triangle;
   uint32_t triangle[3];
   struct new_vertex new_vertices[MAX_NEW_VERTICES];
};

/* Makes sure that the new vertices of one more face will fit. */
static void
begin_primitive(struct clipper *c, struct ink_batch *batch)
{
   ink_stats_add(batch->draw->scene->stats, INK_COUNT_CLIPPED, 1);
   if (batch->vertex_count + MAX_NEW_VERTICES > INK_MAX_VERTICES) {
      ink_flush_queue(batch);
      batch->vertex_count = batch->shaded_vertices;
   }

   c->batch = batch;
   c->pipeline = batch->draw->pipeline;
   c->vertices = &batch->workspace->vertices;
   c->channels = BITFIELD_RANGE(INK_CHANNEL_POSITION, 4) |
                 c->pipeline->vertex.user_planes << INK_CHANNEL_DISTANCE |
                 c->pipeline->vertex.keeps_point_size << INK_CHANNEL_POINT_SIZE;
   c->first_new = batch->vertex_count;
   c->is_triangle = false;
}

/* NULL for a shaded vertex, and for the further ones of a polygon that is not convex. */
static struct new_vertex *
as_new(struct clipper *c, uint32_t vertex)
{
   const uint32_t index = vertex - c->first_new;
   return index < MAX_NEW_VERTICES ? &c->new_vertices[index] : NULL;
}

/* A clip distance that has overflowed still tells the side. */
static double
stored_channel(const struct clipper *c, unsigned channel, uint32_t vertex)
{
   const float value = c->vertices->channel[channel][vertex];
   return channel < INK_CHANNEL_DISTANCE ? value : CLAMP(value, -FLT_MAX, FLT_MAX);
}

/* `room` is used if the vertex is not in doubles already. */
static const double *
load_values(struct clipper *c, uint32_t vertex, double room[MAX_VALUES])
{
   if (as_new(c, vertex))
      return as_new(c, vertex)->values;

   for (unsigned channel = 0; channel < INK_CHANNELS; channel++)
      room[channel] = c->channels >> channel & 1 ? stored_channel(c, channel, vertex) : 0;
   room[VALUE_ONE] = 1;
   for (unsigned i = 0; i < 4; i++)
      room[VALUE_COLOR + i] =
         c->pipeline->vertex.color_bytes[0] ? c->vertices->color[vertex][i] : 0;

   const size_t stride = c->pipeline->varying_stride;
   for (size_t i = 0; i < stride; i++) {
      room[VALUE_VARYINGS + i] = c->vertices->varyings[vertex * stride + i] *
                                 (c->pipeline->noperspective[i] ? room[VALUE_W] : 1);
   }
   return room;
}

static struct ink_window_vertex
project(const struct ink_constants *k, const double position[4])
{
   /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): cross_edge() has set every value. */
   const double inverse_w = 1 / fmax(position[3], SMALLEST_W);
   int32_t snapped[2];

   for (unsigned axis = 0; axis < 2; axis++) {
      const double window = position[axis] * inverse_w * k->scale[axis] + k->translate[axis];
      const double guarded = fmin(fmax(window, k->guard_min[axis]), k->guard_max[axis]);
      const int outside = (position[axis] < -position[3] ? INK_OUTSIDE_LEFT : 0) |
                          (position[axis] > position[3] ? INK_OUTSIDE_RIGHT : 0);
      snapped[axis] = (int32_t)lrint(guarded * INK_ONE) * (1 << INK_CODE_BITS);
      snapped[0] |= outside << 2 * axis;
   }
   return (struct ink_window_vertex){
      snapped[0], snapped[1], (float)(position[2] * inverse_w * k->scale[2] + k->translate[2]),
      (float)(INK_W_SCALE * inverse_w)};
}

static void
store_values(const struct clipper *c, uint32_t vertex, const double *values)
{
   c->vertices->window[vertex] = project(c->batch->draw->constants, &values[INK_CHANNEL_POSITION]);
   u_foreach_bit(channel, c->channels)
      c->vertices->channel[channel][vertex] = (float)values[channel];
   for (unsigned i = 0; c->pipeline->vertex.color_bytes[0] && i < 4; i++)
      c->vertices->color[vertex][i] = (uint16_t)lrint(values[VALUE_COLOR + i]);

   const size_t stride = c->pipeline->varying_stride;
   for (size_t i = 0; i < stride; i++) {
      const double value = values[VALUE_VARYINGS + i];
      c->vertices->varyings[vertex * stride + i] =
         (float)(c->pipeline->noperspective[i] ? value / values[VALUE_W] : value);
   }
}

static unsigned
active_planes(const struct ink_vertex_key *key)
{
   return BITFIELD_MASK(PLANE_NEAR) | key->clip_near << PLANE_NEAR | key->clip_far << PLANE_FAR |
          key->user_planes << PLANE_USER;
}

static struct equation
equation_of(const struct clipper *c, unsigned plane)
{
   if (plane >= PLANE_USER)
      return (struct equation){
         plane, {INK_CHANNEL_DISTANCE + plane - PLANE_USER, VALUE_ONE}, {1, 0}};
   if (plane == PLANE_FAR)
      return (struct equation){plane, {VALUE_Z, VALUE_W}, {-1, 1}};
   if (plane == PLANE_NEAR)
      return (struct equation){plane, {VALUE_Z, VALUE_W}, {1, !c->pipeline->vertex.clip_half_z}};
   if (plane == PLANE_EYE)
      return (struct equation){plane, {VALUE_W, VALUE_ONE}, {1, -SMALLEST_W}};

   const struct ink_constants *k = c->batch->draw->constants;
   const unsigned axis = plane / 2;
   const double sign = plane % 2 ? -1 : 1,
                guard = plane % 2 ? k->guard_max[axis] : k->guard_min[axis];
   return (struct equation){plane,
                            {INK_CHANNEL_POSITION + axis, VALUE_W},
                            {sign * k->scale[axis], sign * (k->translate[axis] - guard)}};
}

static double
distance(const struct equation *plane, const double *values)
{
   return plane->factor[0] * values[plane->value[0]] + plane->factor[1] * values[plane->value[1]];
}

static ALWAYS_INLINE bool
is_inside(struct clipper *c, const struct equation *plane, uint32_t vertex)
{
   if (as_new(c, vertex))
      return distance(plane, as_new(c, vertex)->values) >= 0;

   double sum = 0;
   for (unsigned i = 0; i < 2; i++) {
      const enum value value = plane->value[i];
      sum += plane->factor[i] * (value == VALUE_ONE ? 1 : stored_channel(c, value, vertex));
   }
   return sum >= 0;
}

static bool
is_finite(const struct ink_batch *batch, uint32_t vertex)
{
   const struct ink_vertices *vertices = &batch->workspace->vertices;
   bool finite = true;
   for (unsigned i = 0; i < 4; i++)
      finite &= isfinite(vertices->channel[INK_CHANNEL_POSITION + i][vertex]) != 0;
   u_foreach_bit(plane, batch->draw->pipeline->vertex.user_planes)
      finite &= !isnan(vertices->channel[INK_CHANNEL_DISTANCE + plane][vertex]);
   return finite;
}

/* A value that is the same at both ends then stays exactly so. A NaN gives the lower end. */
static double
between(double value, double one, double other)
{
   const double low = MIN2(one, other), high = MAX2(one, other);
   value = MAX2(value, low);
   return MIN2(value, high);
}

/* The formula at the top. The ends are on different sides of the plane. */
static INK_VECTORIZED void
cross_edge(const struct equation *plane, const double *a, const double *b, size_t count,
           double *restrict crossing)
{
   const double span = distance(plane, a) - distance(plane, b);
   double f = plane->factor[0], ax = a[plane->value[0]], bx = b[plane->value[0]];
   double g = plane->factor[1], aw = a[plane->value[1]], bw = b[plane->value[1]];

   /* Where the edge nearly lies in the plane, the two terms would cancel each other instead. */
   if (fabs(span) < NEARLY_PARALLEL * fabs(f * ax)) {
      f = 1;
      g = 0;
      ax = distance(plane, a);
      bx = distance(plane, b);
   }
   for (size_t i = 0; i < count; i++) {
      const double value = (f * (ax * b[i] - bx * a[i]) + g * (aw * b[i] - bw * a[i])) / span;
      crossing[i] = between(value, a[i], b[i]);
   }
}

/* Right to 40 bits, however much cancels. Each pass keeps the sum exactly, with its rounded value
 * in the last term and the rounding errors, which get ever smaller, in the others.
 */
static double
accurate_sum(double *terms, unsigned count)
{
   for (unsigned pass = 0; pass < MOST_SUM_PASSES; pass++) {
      double errors = 0;
      for (unsigned i = 1; i < count; i++) {
         const double sum = terms[i] + terms[i - 1], taken = sum - terms[i];
         terms[i - 1] = (terms[i] - (sum - taken)) + (terms[i - 1] - taken);
         terms[i] = sum;
         errors += fabs(terms[i - 1]);
      }
      if (errors <= 0x1p-40 * fabs(terms[count - 1]))
         break;
   }
   return terms[count - 1];
}

/* Of three values at a triangle's corners. The first two are floats, so their products are exact.
 */
static double
determinant(const double *const corners[3], enum value x, enum value y, enum value v)
{
   double terms[12];
   for (size_t i = 0; i < 6; i++) {
      const double *one = corners[i % 3], *other = corners[(i + 1 + i / 3) % 3];
      const double product = (i < 3 ? one[x] : -one[x]) * other[y];
      const double third = corners[(i + 2 - i / 3) % 3][v];
      terms[2 * i] = product * third;
      terms[2 * i + 1] = fma(product, third, -terms[2 * i]);
   }
   return accurate_sum(terms, ARRAY_SIZE(terms));
}

/* A value where two planes meet in a triangle, times a weight that all values share. */
struct weighted {
   double sum, largest_term;
};

static struct weighted
weigh_corners(const double *const corners[3], const struct equation planes[2], enum value v)
{
   struct weighted result = {0};
   if (!corners[0][v] && !corners[1][v] && !corners[2][v])
      return result;

   for (unsigned i = 0; i < 4; i++) {
      const double term = planes[0].factor[i / 2] * planes[1].factor[i % 2] *
                          determinant(corners, planes[0].value[i / 2], planes[1].value[i % 2], v);
      result.sum += term;
      result.largest_term = MAX2(result.largest_term, fabs(term));
   }
   return result;
}

/* Finds anew a crossing that lies in two planes, unless they are nearly parallel. */
static void
cross_triangle(struct clipper *c, const double *a, const double *b, struct new_vertex *made)
{
   assert(c->is_triangle && util_bitcount(made->planes) == 2);
   const struct equation planes[] = {equation_of(c, ffs((int)made->planes) - 1),
                                     equation_of(c, util_last_bit(made->planes) - 1)};
   double room[3][MAX_VALUES];
   const double *corners[3];
   for (unsigned i = 0; i < 3; i++)
      corners[i] = load_values(c, c->triangle[i], room[i]);

   const struct weighted weight = weigh_corners(corners, planes, VALUE_ONE);
   if (fabs(weight.sum) <= NEARLY_PARALLEL * weight.largest_term)
      return;
   for (unsigned v = 0; v < VALUE_VARYINGS + c->pipeline->varying_stride; v++)
      made->values[v] = between(weigh_corners(corners, planes, v).sum / weight.sum, a[v], b[v]);
}

static bool
lies_on(struct clipper *c, uint32_t vertex, const uint32_t edge[2])
{
   const struct new_vertex *made = as_new(c, vertex);
   return vertex == edge[0] || vertex == edge[1] ||
          (made && made->edge[0] == edge[0] && made->edge[1] == edge[1]);
}

/* NULL, or the longer edge that the one between two vertices is left from. */
static const uint32_t *
whole_edge(struct clipper *c, uint32_t one, uint32_t other)
{
   if (as_new(c, one) && lies_on(c, other, as_new(c, one)->edge))
      return as_new(c, one)->edge;
   if (as_new(c, other) && lies_on(c, one, as_new(c, other)->edge))
      return as_new(c, other)->edge;
   return NULL;
}

static unsigned
planes_through(struct clipper *c, uint32_t vertex)
{
   return as_new(c, vertex) ? as_new(c, vertex)->planes : 0;
}

/* Adds the vertex where an edge crosses a plane. */
static uint32_t
cut(struct clipper *c, const struct equation *plane, uint32_t one, uint32_t other)
{
   assert(c->batch->vertex_count < INK_MAX_VERTICES);
   const uint32_t vertex = c->batch->vertex_count++;
   struct new_vertex spare, *made = as_new(c, vertex) ? as_new(c, vertex) : &spare;

   /* Rounding may take a new vertex across a plane that its whole edge only touches. */
   const uint32_t *whole = whole_edge(c, one, other);
   const bool crosses = whole && is_inside(c, plane, whole[0]) != is_inside(c, plane, whole[1]);
   made->edge[0] = crosses ? whole[0] : MIN2(one, other);
   made->edge[1] = crosses ? whole[1] : MAX2(one, other);
   made->planes = BITFIELD_BIT(plane->number) | (planes_through(c, one) & planes_through(c, other));

   double room[2][MAX_VALUES];
   const double *a = load_values(c, made->edge[0], room[0]);
   const double *b = load_values(c, made->edge[1], room[1]);
   cross_edge(plane, a, b, VALUE_VARYINGS + c->pipeline->varying_stride, made->values);
   if (c->is_triangle && util_bitcount(made->planes) == 2)
      cross_triangle(c, a, b, made);
   store_values(c, vertex, made->values);
   return vertex;
}

/* The new edge along a plane that the user can see is part of the outline. */
static uint32_t
clip_to_plane(struct clipper *c, unsigned number, const uint32_t *in, uint32_t count, uint32_t *out)
{
   const struct equation plane = equation_of(c, number);
   const uint32_t along_plane = number < PLANE_NEAR ? INK_HIDDEN_EDGE : 0;
   uint32_t kept = 0;
   bool inside = is_inside(c, &plane, in[0] & ~INK_HIDDEN_EDGE);

   for (uint32_t i = 0; i < count; i++) {
      const uint32_t from = in[i] & ~INK_HIDDEN_EDGE;
      const uint32_t to = in[i + 1 < count ? i + 1 : 0] & ~INK_HIDDEN_EDGE;
      const bool next_inside = is_inside(c, &plane, to);
      if (inside)
         out[kept++] = in[i];

      /* Only a polygon that is not convex can run out of room. */
      if (inside != next_inside && c->batch->vertex_count < INK_MAX_VERTICES)
         out[kept++] = cut(c, &plane, from, to) | (inside ? along_plane : in[i] & INK_HIDDEN_EDGE);
      inside = next_inside;
   }
   return kept;
}

/* The guard band comes last: after the near plane, few primitives still cross it. */
static unsigned
take_plane(unsigned *planes)
{
   const unsigned plane = util_last_bit(*planes) - 1;
   *planes &= ~BITFIELD_BIT(plane);
   return plane;
}

uint32_t
ink_clip_polygon(struct ink_batch *batch, uint32_t count)
{
   uint32_t *polygon = batch->workspace->polygons[0], *spare = batch->workspace->polygons[1];
   for (uint32_t i = 0; i < count; i++) {
      if (!is_finite(batch, polygon[i] & ~INK_HIDDEN_EDGE))
         return 0;
   }

   struct clipper c;
   begin_primitive(&c, batch);
   c.is_triangle = count == 3;
   for (unsigned i = 0; c.is_triangle && i < 3; i++)
      c.triangle[i] = polygon[i] & ~INK_HIDDEN_EDGE;

   for (unsigned planes = active_planes(&c.pipeline->vertex); planes && count >= 3;) {
      count = clip_to_plane(&c, take_plane(&planes), polygon, count, spare);
      memcpy(polygon, spare, count * sizeof(*polygon));
   }
   return count >= 3 ? count : 0;
}

static bool
clip_line(struct ink_batch *batch, uint32_t ends[2])
{
   if (!is_finite(batch, ends[0]) || !is_finite(batch, ends[1]))
      return false;

   struct clipper c;
   begin_primitive(&c, batch);
   for (unsigned planes = active_planes(&c.pipeline->vertex); planes;) {
      const struct equation plane = equation_of(&c, take_plane(&planes));
      const bool inside[] = {is_inside(&c, &plane, ends[0]), is_inside(&c, &plane, ends[1])};
      if (!inside[0] && !inside[1])
         return false;
      if (inside[0] != inside[1])
         ends[inside[0]] = cut(&c, &plane, ends[0], ends[1]);
   }
   return true;
}

void
ink_enqueue_fan(struct ink_batch *batch, const uint32_t *polygon, uint32_t count,
                struct ink_queued shared)
{
   for (uint32_t i = 2; i < count; i++) {
      shared.corner[0] = polygon[0] & ~INK_HIDDEN_EDGE;
      shared.corner[1] = polygon[i - 1] & ~INK_HIDDEN_EDGE;
      shared.corner[2] = polygon[i] & ~INK_HIDDEN_EDGE;
      ink_enqueue(batch, INK_TRIANGLES, shared);
   }
}

void
ink_clip_assembled(struct ink_batch *batch)
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   const struct ink_raster_key *raster = &pipeline->stages[pipeline->class].raster;
   const struct ink_primitives *list = &batch->workspace->assembled;
   const bool lines = pipeline->class == INK_LINES;
   const bool connected = lines && raster->stippled && ink_is_connected(batch->mode);

   /* A line beside the viewport may still count for the stipple, or be wide enough to show. */
   const bool keeps_sides = lines && (connected || raster->keeps_visible_part);
   const uint32_t rejecting = ~(INK_NEEDS_CLIPPING | (keeps_sides ? INK_OUTSIDE_SIDES : 0));

   for (uint32_t i = 0; i < list->count; i++) {
      struct ink_queued primitive = {
         .corner = {list->corner[0][i], list->corner[1][i], list->corner[lines ? 1 : 2][i]},
         .provoking = list->provoking[i],
         .id = list->id[i],
      };
      uint32_t any = 0, all = rejecting;
      for (unsigned c = 0; c < 3; c++) {
         const uint32_t codes = ink_clip_codes(&batch->workspace->vertices, primitive.corner[c]);
         any |= codes;
         all &= codes;
      }

      batch->stipple_reset_is_due |= connected && list->flags[i];
      if (all)
         continue;

      if (!(any & INK_NEEDS_CLIPPING) || (lines && clip_line(batch, primitive.corner))) {
         ink_enqueue(batch, pipeline->class, primitive);
      } else if (!lines) {
         uint32_t *polygon = batch->workspace->polygons[0];
         memcpy(polygon, primitive.corner, sizeof(primitive.corner));
         ink_enqueue_fan(batch, polygon, ink_clip_polygon(batch, 3), primitive);
      }
   }
}
