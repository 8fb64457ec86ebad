/* SPDX-License-Identifier: MIT
 * Every kind of state at once, chosen at random, against the reference. The other groups vary one
 * thing at a time; this one finds what goes wrong where two meet.
 */
#include <float.h>
#include <math.h>

#include "scene/scene.h"

#define DRAWS 10

static void
choose_points(struct scene *s)
{
   struct ref_point_state *point = &s->state.point;
   point->size = one_in(3) ? 1 : random_width(0.2, 14);
   point->smooth = one_in(4);
   point->sprite = one_in(3);
   point->origin_lower_left = random_bool();
   if (s->state.program && random_bool())
      point->source = REF_SIZE_FROM_SHADER;
   if (one_in(3)) {
      point->eye_scale = 4;
      for (int i = 0; i < 3; i++)
         point->attenuation[i] = random_real(0.05, 0.5);
   }
   if (one_in(4)) {
      point->min = random_width(1, 3);
      point->max = random_width(4, 9);
      point->fade_threshold = random_width(1, 6);
   }
}

static void
choose_lines_and_polygons(struct scene *s)
{
   s->state.line.width = random_bool() ? 1 : random_width(0.5, 8);
   s->state.line.smooth = one_in(4);
   if (one_in(3))
      scene_random_stipple(s);
   for (int face = 0; face < 2; face++)
      s->state.polygon.mode[face] = RANDOM_PICK(GL_FILL, GL_FILL, GL_LINE, GL_POINT);
   s->state.polygon.cull = RANDOM_PICK(GL_NONE, GL_NONE, GL_FRONT, GL_BACK);
   s->state.polygon.front_is_clockwise = random_bool();
}

static void
choose_fragments(struct ref_fragment_state *f)
{
   if (random_bool())
      choose_depth(f, RANDOM_PICK(GL_LESS, GL_LEQUAL, GL_NOTEQUAL, GL_ALWAYS));
   if (random_bool())
      choose_blend(f);
   if (one_in(5))
      choose_stencil(f);
   if (one_in(6))
      choose_alpha_test(f, RANDOM_PICK(GL_GEQUAL, GL_LESS));
   if (one_in(6))
      choose_color_mask(f);
}

static void
choose_state(struct scene *s)
{
   s->state = ref_initial_state(&s->canvas);
   s->state.program = random_bool();
   s->state.flat = random_bool();
   s->state.multisample = !one_in(5);
   s->state.scissor_test = one_in(4);
   s->state.scissor = random_box(s);
   if (one_in(4))
      s->state.viewport = random_box(s);
   if (one_in(5))
      scene_random_planes(s, random_int(1, 2));
   s->submission = random_int(SUBMIT_ARRAYS, SUBMIT_LIST);
   s->z = random_real(-0.9, 0.9);
   s->z_spread = one_in(3) ? 1.3 : 0;
   choose_points(s);
   choose_lines_and_polygons(s);
   choose_fragments(&s->state.fragment);
}

static bool
has_polygon_mode(const struct scene *s, GLenum mode)
{
   return s->state.polygon.mode[0] == mode || s->state.polygon.mode[1] == mode;
}

/* Where a polygon is cut into triangles, what a bent one covers, and the order and the attenuation
 * of the corners that clipping makes. */
static void
avoid_unspecified_results(struct scene *s, GLenum mode)
{
   const bool has_corners = mode >= GL_TRIANGLES && has_polygon_mode(s, GL_POINT);
   if (mode >= GL_QUADS)
      s->state.flat |= has_polygon_mode(s, GL_FILL);
   if (mode >= GL_QUADS || has_corners)
      s->z_spread = 0;
   if (has_corners)
      s->state.plane_count = 0;
}

static float
any_size(void)
{
   static const float senseless[] = {NAN, -INFINITY, -2, 0, FLT_MIN / 4};
   return one_in(8) ? senseless[random_int(0, COUNT_OF(senseless) - 1)] : random_width(0.3, 12);
}

static void
add_vertices(struct scene *s, GLenum mode)
{
   if (mode >= GL_TRIANGLES) {
      scene_polygons(s, mode, random_scale(3, 60));
   } else {
      const int count = 2 * random_int(1, 6);
      scene_wander(s, count, random_scale(0.5, 70));
   }
   for (int i = 0; i < s->count; i++)
      s->vertices[i].size = any_size();
}

SCENE_TEST(any_state_on_any_primitive, ON_SOME)
{
   /* Each target gets states of its own. */
   random_seed(random_bits() + s->target->samples + 16 * s->target->window);
   for (int i = 0; i < DRAWS; i++) {
      const GLenum mode = one_in(4) ? GL_POINTS : random_int(GL_POINTS, GL_POLYGON);
      choose_state(s);
      avoid_unspecified_results(s, mode);
      for (int piece = 0; piece < 8; piece++) {
         add_vertices(s, mode);
         scene_draw_if_decidable(s, mode);
      }
   }
}
