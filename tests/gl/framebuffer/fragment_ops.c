/* SPDX-License-Identifier: MIT
 * The per-fragment operations, in draw order, under many overlapping primitives of every kind.
 *
 * Colours are flat and depths level, so the reference is exact however deep the pile.
 */
#include "scene/scene.h"

static void
start(struct scene *s)
{
   scene_clear(s, random_bits(), 0.47, random_int(0, 3));
   s->state.flat = true;
   /* Samples on the sides of sprites are decided exactly; those on discs are not. */
   s->state.point.sprite = s->target->samples > 1;
}

/* Each primitive is at one of a few depths and has one of a few alphas, so that tests tie. */
static void
draw_pile(struct scene *s, GLenum mode, int count, double reach)
{
   int corners = mode == GL_POINTS ? 1 : mode == GL_LINES ? 2 : 3;
   scene_scatter(s, count / 8, 8 * corners, reach);
   for (int i = 0; i < s->count; i += corners) {
      float z = random_int(-3, 3) / 4.0f, alpha = random_int(0, 5) * 51 / 255.0f;
      for (int k = i; k < i + corners; k++) {
         s->vertices[k].position[2] = z;
         s->vertices[k].color[3] = alpha;
      }
   }
   scene_draw(s, mode);
}

/* Each state costs a compile for each kind of primitive, so the kinds take turns. */
static void
draw_next_kind(struct scene *s)
{
   switch ((s->draws + test_seed() + s->target->window) % 5) {
   case 0:
      s->state.point.size = 1;
      draw_pile(s, GL_POINTS, 12000, 1);
      break;
   case 1:
      s->state.point.size = 5;
      draw_pile(s, GL_POINTS, 800, 5);
      break;
   case 2:
      s->state.line.width = 1;
      draw_pile(s, GL_LINES, 1600, 6);
      break;
   case 3:
      s->state.line.width = 3;
      draw_pile(s, GL_LINES, 400, 10);
      break;
   default:
      draw_pile(s, GL_TRIANGLES, 240, 18);
   }
}

SCENE_TEST(depth_test, ON_SOME)
{
   start(s);
   for (GLenum func = GL_ALWAYS; func >= GL_NEVER; func--) {
      choose_depth(&s->state.fragment, func);
      draw_next_kind(s);
   }
}

SCENE_TEST(depth_test_and_blending_on_every_kind, ON_ALL)
{
   start(s);
   s->state.fragment.depth_test = s->state.fragment.blend = true;
   s->state.fragment.depth_func = GL_LEQUAL;
   s->state.fragment.blend_rgb = s->state.fragment.blend_alpha =
      (struct ref_blend_part){GL_FUNC_ADD, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA};
   for (int i = 0; i < 5; i++)
      draw_next_kind(s);
}

SCENE_TEST(stencil_test, ON_SOME)
{
   start(s);
   for (int i = 0; i < 8; i++) {
      choose_stencil(&s->state.fragment);
      if (i >= 3)
         choose_depth(&s->state.fragment, random_func());
      draw_next_kind(s);
   }
}

SCENE_TEST(alpha_test_precedes_depth_writes, ON_FBO_1 | ON_WINDOW_4)
{
   start(s);
   s->state.fragment.depth_test = true;
   for (GLenum func = GL_NEVER; func <= GL_ALWAYS; func++) {
      choose_alpha_test(&s->state.fragment, func);
      draw_next_kind(s);
   }
}

SCENE_TEST(blending, ON_SINGLE | ON_FBO_8)
{
   start(s);
   for (int i = 0; i < 15; i++) {
      choose_blend(&s->state.fragment);
      draw_next_kind(s);
   }
}

SCENE_TEST(logic_ops_override_blending, ON_SINGLE | ON_FBO_4)
{
   start(s);
   scene_accumulate(s, GL_ONE);
   s->brightest = 255;
   s->state.fragment.logic = true;
   for (int i = 0; i < (s->target->samples > 1 ? 5 : 16); i++) {
      s->state.fragment.logic_op = GL_CLEAR + i * 7 % 16;
      draw_next_kind(s);
   }
}

SCENE_TEST(colour_masks, ON_WINDOW_1 | ON_FBO_4)
{
   start(s);
   for (int i = 0; i < 7; i++) {
      choose_color_mask(&s->state.fragment);
      draw_next_kind(s);
   }
}

SCENE_TEST(all_operations_together, ON_SOME)
{
   struct ref_fragment_state *f = &s->state.fragment;
   start(s);
   s->state.scissor_test = true;
   for (int i = 0; i < 5; i++) {
      s->state.scissor = random_box(s);
      choose_alpha_test(f, RANDOM_PICK(GL_GEQUAL, GL_NOTEQUAL, GL_LEQUAL));
      choose_stencil(f);
      choose_depth(f, RANDOM_PICK(GL_LESS, GL_GEQUAL, GL_NOTEQUAL));
      choose_blend(f);
      choose_color_mask(f);
      draw_next_kind(s);
   }
}

SCENE_TEST(small_draws_of_mixed_kinds_keep_their_order, ON_SINGLE)
{
   start(s);
   s->state.fragment.blend = true;
   s->state.fragment.blend_rgb =
      (struct ref_blend_part){GL_FUNC_ADD, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA};
   for (int i = 0; i < 3000; i++) {
      s->state.point.size = s->state.line.width = random_int(1, 3);
      scene_scatter(s, 1, 3, 9);
      scene_draw(s, RANDOM_PICK(GL_POINTS, GL_LINE_STRIP, GL_TRIANGLES));
   }
}
