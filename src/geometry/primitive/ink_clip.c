/* SPDX-License-Identifier: MIT
 * Clips lines and polygons (OpenGL 4.6, section 13.7). In x and y it clips to the guard band, not
 * the viewport: the scissor does the rest, and leaves a line's stipple where it was.
 */
#include "geometry/primitive/ink_primitive.h"

#include <math.h>

enum plane {
   PLANE_GUARD, /* four of them */
   PLANE_EYE = 4,
   PLANE_NEAR,
   PLANE_FAR,
   PLANE_USER,
   PLANES = PLANE_USER + PIPE_MAX_CLIP_PLANES,
};

/* Without a near plane, this keeps 1 / w finite. */
#define SMALLEST_W 1e-20

/* A convex polygon gains two for each plane. */
#define MAX_NEW_VERTICES (4 * PLANES)

static float *
channel(const struct ink_batch *batch, unsigned which, uint32_t vertex)
{
   return &batch->workspace->vertices.channel[which][vertex];
}

static unsigned
active_planes(const struct ink_batch *batch)
{
   const struct ink_vertex_key *key = &batch->draw->pipeline->vertex;
   return BITFIELD_MASK(PLANE_NEAR) | key->clip_near << PLANE_NEAR | key->clip_far << PLANE_FAR |
          key->user_planes << PLANE_USER;
}

/* Not negative inside. */
static double
distance(const struct ink_batch *batch, unsigned plane, uint32_t vertex)
{
   const struct ink_constants *k = batch->draw->constants;
   const double z = *channel(batch, INK_CHANNEL_POSITION + 2, vertex);
   const double w = *channel(batch, INK_CHANNEL_POSITION + 3, vertex);

   if (plane >= PLANE_USER)
      return *channel(batch, INK_CHANNEL_DISTANCE + plane - PLANE_USER, vertex);
   if (plane == PLANE_FAR)
      return w - z;
   if (plane == PLANE_NEAR)
      return batch->draw->pipeline->vertex.clip_half_z ? z : z + w;
   if (plane == PLANE_EYE)
      return w - SMALLEST_W;

   const unsigned axis = plane / 2;
   const double window =
      (double)*channel(batch, INK_CHANNEL_POSITION + axis, vertex) * k->scale[axis] +
      w * k->translate[axis];
   return plane % 2 ? w * k->guard_max[axis] - window : window - w * k->guard_min[axis];
}

static bool
is_finite(const struct ink_batch *batch, uint32_t vertex)
{
   double sum = 0;
   for (unsigned c = 0; c < 4; c++)
      sum += *channel(batch, INK_CHANNEL_POSITION + c, vertex);
   u_foreach_bit(plane, batch->draw->pipeline->vertex.user_planes)
      sum += isnan(*channel(batch, INK_CHANNEL_DISTANCE + plane, vertex)) ? NAN : 0;
   return isfinite(sum);
}

static double
mix(double from, double to, double t)
{
   return from + t * (to - from);
}

static void
mix_channel(const struct ink_batch *batch, unsigned which, uint32_t vertex, uint32_t from,
            uint32_t to, double t)
{
   *channel(batch, which, vertex) =
      (float)mix(*channel(batch, which, from), *channel(batch, which, to), t);
}

static void
mix_color(const struct ink_batch *batch, uint32_t vertex, uint32_t from, uint32_t to, double t)
{
   uint16_t(*colors)[4] = batch->workspace->vertices.color;
   for (unsigned i = 0; i < 4; i++)
      colors[vertex][i] = (uint16_t)lrint(mix(colors[from][i], colors[to][i], t));
}

static void
project(const struct ink_batch *batch, const double position[4], struct ink_window_vertex *vertex)
{
   const struct ink_constants *k = batch->draw->constants;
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
   *vertex = (struct ink_window_vertex){
      snapped[0], snapped[1], (float)(position[2] * inverse_w * k->scale[2] + k->translate[2]),
      (float)inverse_w};
}

static void
mix_varyings(const struct ink_batch *batch, uint32_t vertex, uint32_t from, uint32_t to, double t,
             double window_t)
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   const size_t stride = pipeline->varying_stride;
   float *varyings = batch->workspace->vertices.varyings;

   for (size_t i = 0; i < stride; i++) {
      varyings[vertex * stride + i] =
         (float)mix(varyings[from * stride + i], varyings[to * stride + i],
                    pipeline->noperspective[i] ? window_t : t);
   }
}

/* Adds the vertex where an edge crosses a plane. Going from the inside end gives the same vertex
 * to both faces that share the edge.
 */
static uint32_t
cut(struct ink_batch *batch, unsigned plane, uint32_t inside, uint32_t outside)
{
   const struct ink_vertex_key *key = &batch->draw->pipeline->vertex;
   const double depth = distance(batch, plane, inside);
   const double t = fmin(depth / (depth - distance(batch, plane, outside)), 1);
   const uint32_t vertex = batch->vertex_count++;

   double position[4];
   for (unsigned c = 0; c < 4; c++) {
      position[c] = mix(*channel(batch, INK_CHANNEL_POSITION + c, inside),
                        *channel(batch, INK_CHANNEL_POSITION + c, outside), t);
      *channel(batch, INK_CHANNEL_POSITION + c, vertex) = (float)position[c];
   }
   u_foreach_bit(user, key->user_planes)
      mix_channel(batch, INK_CHANNEL_DISTANCE + user, vertex, inside, outside, t);
   if (key->color_bytes[0])
      mix_color(batch, vertex, inside, outside, t);
   if (key->keeps_point_size)
      mix_channel(batch, INK_CHANNEL_POINT_SIZE, vertex, inside, outside, t);

   project(batch, position, &batch->workspace->vertices.window[vertex]);
   const double outside_w = *channel(batch, INK_CHANNEL_POSITION + 3, outside);
   mix_varyings(batch, vertex, inside, outside, t, t * outside_w / position[3]);
   return vertex;
}

/* Makes sure that the new vertices of one more face will fit. */
static void
make_room(struct ink_batch *batch)
{
   if (batch->vertex_count + MAX_NEW_VERTICES > INK_MAX_VERTICES) {
      ink_flush_queue(batch);
      batch->vertex_count = batch->shaded_vertices;
   }
}

/* The new edge along a plane that the user can see is part of the outline. */
static uint32_t
clip_to_plane(struct ink_batch *batch, unsigned plane, const uint32_t *in, uint32_t count,
              uint32_t *out)
{
   uint32_t kept = 0;
   bool inside = distance(batch, plane, in[0] & ~INK_HIDDEN_EDGE) >= 0;

   for (uint32_t i = 0; i < count; i++) {
      const uint32_t from = in[i] & ~INK_HIDDEN_EDGE;
      const uint32_t to = in[i + 1 < count ? i + 1 : 0] & ~INK_HIDDEN_EDGE;
      const bool next_inside = distance(batch, plane, to) >= 0;
      if (inside)
         out[kept++] = in[i];

      /* Only a polygon that is not convex can run out of room. */
      if (inside != next_inside && batch->vertex_count < INK_MAX_VERTICES) {
         out[kept++] = inside
                          ? cut(batch, plane, from, to) | (plane < PLANE_NEAR ? INK_HIDDEN_EDGE : 0)
                          : cut(batch, plane, to, from) | (in[i] & INK_HIDDEN_EDGE);
      }
      inside = next_inside;
   }
   return kept;
}

uint32_t
ink_clip_polygon(struct ink_batch *batch, uint32_t count)
{
   uint32_t *polygon = batch->workspace->polygons[0], *spare = batch->workspace->polygons[1];
   for (uint32_t i = 0; i < count; i++) {
      if (!is_finite(batch, polygon[i] & ~INK_HIDDEN_EDGE))
         return 0;
   }

   ink_stats_add(batch->draw->scene->stats, INK_COUNT_CLIPPED, 1);
   make_room(batch);

   /* The guard band comes last: its planes mean little behind the eye. */
   for (unsigned planes = active_planes(batch); planes && count >= 3;) {
      const unsigned plane = util_last_bit(planes) - 1;
      planes &= ~BITFIELD_BIT(plane);
      count = clip_to_plane(batch, plane, polygon, count, spare);
      memcpy(polygon, spare, count * sizeof(*polygon));
   }
   return count >= 3 ? count : 0;
}

static bool
clip_line(struct ink_batch *batch, uint32_t ends[2])
{
   if (!is_finite(batch, ends[0]) || !is_finite(batch, ends[1]))
      return false;

   ink_stats_add(batch->draw->scene->stats, INK_COUNT_CLIPPED, 1);
   make_room(batch);

   for (unsigned planes = active_planes(batch); planes;) {
      const unsigned plane = util_last_bit(planes) - 1;
      planes &= ~BITFIELD_BIT(plane);
      const bool inside[] = {distance(batch, plane, ends[0]) >= 0,
                             distance(batch, plane, ends[1]) >= 0};
      if (!inside[0] && !inside[1])
         return false;
      if (inside[0] != inside[1])
         ends[inside[0]] = cut(batch, plane, ends[inside[1]], ends[inside[0]]);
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
