/* SPDX-License-Identifier: MIT
 * Fragments that are never shaded, because something hides them, change nothing: colours, ties in
 * depth and occlusion counts are those of painting boxes one by one.
 */
#include <stdlib.h>

#include "support/immediate.h"
#include "support/program.h"

#define DEPTH_LEVELS 8

enum paint {
   PAINT_OPAQUE,
   PAINT_ADDED,
   PAINT_RED_ALONE,
   PAINT_NOTHING,
   PAINT_ALPHA_TESTED,
   PAINTS,
};

struct box {
   int x, y, width, height;
};

struct brush {
   enum paint paint;
   GLenum depth_func; /* 0 for no test */
   bool writes_depth;
   struct box scissor;
};

struct painting {
   struct picture colors;
   uint8_t depths[TEST_HEIGHT][TEST_WIDTH];
   unsigned passed;
};

static const struct box everything = {0, 0, TEST_WIDTH, TEST_HEIGHT};

static struct painting *
start_painting(const struct target *target)
{
   start_in_pixels(target);
   glClearDepth(0.5);
   glClear(GL_DEPTH_BUFFER_BIT);
   glEnable(GL_SCISSOR_TEST);
   glBlendFunc(GL_ONE, GL_ONE);
   glAlphaFunc(GL_GEQUAL, 0);

   struct painting *p = calloc(1, sizeof(*p));
   CHECK(p, "no memory");
   p->colors = picture_read(target);
   for (int i = 0; i < TEST_WIDTH * TEST_HEIGHT; i++)
      p->depths[i / TEST_WIDTH][i % TEST_WIDTH] = DEPTH_LEVELS / 2;
   return p;
}

static void
finish_painting(const struct target *target, struct painting *p)
{
   glDisable(GL_SCISSOR_TEST);
   struct picture got = picture_read(target);
   CHECK_SAME(got, p->colors, "the picture is not that of painting in order");
   picture_free(got);
   picture_free(p->colors);
   free(p);
}

static void
take_brush(const struct brush *brush)
{
   const bool red = brush->paint != PAINT_NOTHING, others = red && brush->paint != PAINT_RED_ALONE;
   glColorMask(red, others, others, others);
   (brush->paint == PAINT_ADDED ? glEnable : glDisable)(GL_BLEND);
   (brush->paint == PAINT_ALPHA_TESTED ? glEnable : glDisable)(GL_ALPHA_TEST);
   (brush->depth_func ? glEnable : glDisable)(GL_DEPTH_TEST);
   glDepthFunc(brush->depth_func ? brush->depth_func : GL_LESS);
   glDepthMask(brush->writes_depth);
   glScissor(brush->scissor.x, brush->scissor.y, brush->scissor.width, brush->scissor.height);
}

static bool
is_inside(struct box box, int x, int y)
{
   return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

static void
paint_pixel(struct painting *p, const struct brush *brush, int x, int y, int depth, uint32_t rgba)
{
   /* The low bits of a depth function stand for less, equal and greater. */
   const int old = p->depths[y][x], relation = depth < old ? 1 : depth == old ? 2 : 4;
   if (brush->depth_func && !(brush->depth_func & relation))
      return;
   if (brush->depth_func && brush->writes_depth)
      p->depths[y][x] = depth;
   p->passed++;

   uint8_t *pixel = picture_at(p->colors, x, y);
   const int channels = brush->paint == PAINT_NOTHING ? 0 : brush->paint == PAINT_RED_ALONE ? 1 : 4;
   for (int c = 0; c < channels; c++) {
      const unsigned sum = (rgba >> (24 - 8 * c) & 0xff) + (brush->paint == PAINT_ADDED) * pixel[c];
      pixel[c] = sum > 255 ? 255 : sum;
   }
}

static void
paint_box(struct painting *p, const struct brush *brush, struct box box, int depth)
{
   const uint32_t rgba = random_bits() & (brush->paint == PAINT_ADDED ? 0x0f0f0f0f : UINT32_MAX);
   set_color(rgba);
   draw_box(box.x, box.y, box.width, box.height, 2.0 * depth / DEPTH_LEVELS - 1);

   for (int y = box.y; y < box.y + box.height; y++) {
      for (int x = box.x; x < box.x + box.width; x++) {
         if (is_inside(everything, x, y) && is_inside(brush->scissor, x, y))
            paint_pixel(p, brush, x, y, depth, rgba);
      }
   }
}

static int
below(int limit)
{
   return (int)(random_bits() % (unsigned)limit);
}

static struct box
random_box(int longest)
{
   const int width = 1 + below(longest), height = 1 + below(longest);
   return (struct box){below(TEST_WIDTH) - width / 2, below(TEST_HEIGHT) - height / 2, width,
                       height};
}

static void
paint_at_random(struct painting *p, int brushes)
{
   static const GLenum funcs[] = {0,         0,           GL_LESS,    GL_LESS,
                                  GL_LEQUAL, GL_LEQUAL,   GL_GREATER, GL_GEQUAL,
                                  GL_EQUAL,  GL_NOTEQUAL, GL_ALWAYS};
   for (int i = 0; i < brushes; i++) {
      const struct brush brush = {below(2) ? PAINT_OPAQUE : below(PAINTS),
                                  funcs[below(COUNT_OF(funcs))], below(4) > 0,
                                  below(3) ? everything : random_box(400)};
      take_brush(&brush);
      const int longest = below(2) ? 12 : 420;
      for (int count = longest > 100 ? 1 + below(3) : 150; count > 0; count--)
         paint_box(p, &brush, random_box(longest), 1 + below(DEPTH_LEVELS - 1));
   }
}

TEST(hidden_boxes_leave_the_picture_of_painting_in_order, ON_SOME)
{
   for (int round = 0; round < 6; round++) {
      struct painting *p = start_painting(target);
      paint_at_random(p, 12);
      finish_painting(target, p);
      take_brush(&(struct brush){PAINT_OPAQUE, 0, true, everything});
   }
}

TEST(hidden_boxes_are_counted, ON_FBO_1 | ON_WINDOW_4)
{
   struct painting *p = start_painting(target);
   GLuint query, count;
   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);
   paint_at_random(p, 30);
   glEndQuery(GL_SAMPLES_PASSED);

   const struct brush cover = {PAINT_OPAQUE, 0, false, everything};
   const unsigned wanted = p->passed * target->samples;
   take_brush(&cover);
   paint_box(p, &cover, everything, 1);

   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
   CHECK(count == wanted, "counted %u samples, not %u", count, wanted);
   finish_painting(target, p);
}

/* More blocks than a tile can list, and then more draws. */
TEST(deep_piles_of_ties_keep_their_order, ON_WINDOW_1 | ON_FBO_4)
{
   struct painting *p = start_painting(target);
   struct brush brush = {PAINT_OPAQUE, GL_LEQUAL, true, everything};
   take_brush(&brush);
   for (int i = 0; i < 90; i++)
      paint_box(p, &brush, (struct box){i, i / 2, TEST_WIDTH, TEST_HEIGHT}, 2);

   for (int i = 0; i < 1200; i++) {
      brush.paint = i % 2 ? PAINT_OPAQUE : PAINT_ADDED;
      take_brush(&brush);
      paint_box(p, &brush, (struct box){below(20), below(20), 5, 5}, 2);
   }
   finish_painting(target, p);
}

/* Bounds that were made behind a wall must let ties pass, and must not outlive the wall. */
TEST(small_boxes_behind_a_wall_that_recedes, ON_SOME)
{
   static const struct {
      GLenum wall_func, func;
      int wall, depth;
   } steps[] = {
      {GL_LESS, GL_LESS, 2, 3},  {GL_LESS, GL_LEQUAL, 2, 2}, {GL_GREATER, GL_LESS, 7, 6},
      {GL_LESS, GL_EQUAL, 3, 3}, {GL_ALWAYS, GL_LESS, 6, 5},
   };
   struct painting *p = start_painting(target);
   for (int i = 0; i < COUNT_OF(steps); i++) {
      struct brush brush = {i ? PAINT_NOTHING : PAINT_OPAQUE, steps[i].wall_func, true, everything};
      take_brush(&brush);
      paint_box(p, &brush, everything, steps[i].wall);

      brush = (struct brush){PAINT_OPAQUE, steps[i].func, true, everything};
      take_brush(&brush);
      for (int count = 0; count < 300; count++)
         paint_box(p, &brush, random_box(12), steps[i].depth);
   }
   finish_painting(target, p);
}

TEST(a_box_hides_only_the_targets_that_it_writes, ON_FBO_1)
{
   static const GLenum both[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
   attach_renderbuffer(both[1], GL_RGBA8, 1, target->width, target->height);
   glDrawBuffers(2, both);
   for (int tests = 0; tests < 2; tests++) {
      start_in_pixels(target);
      (tests ? glEnable : glDisable)(GL_DEPTH_TEST);
      set_color(RED);
      draw_box(0, 0, target->width, target->height, 0.5);
      glColorMaski(1, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
      set_color(GREEN);
      draw_box(0, 0, target->width, target->height, 0);
      glColorMaski(1, GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);

      for (int i = 0; i < 2; i++) {
         glReadBuffer(both[i]);
         CHECK_ALL(target, i ? RED : GREEN, 0);
      }
   }
}

TEST(a_box_hides_only_the_samples_that_it_writes, ON_SOME_MULTI)
{
   for (int tests = 0; tests < 2; tests++) {
      start_in_pixels(target);
      (tests ? glEnable : glDisable)(GL_DEPTH_TEST);
      set_color(RED);
      draw_box(0, 0, target->width, target->height, 0.5);
      glEnable(GL_SAMPLE_COVERAGE);
      glSampleCoverage(0.5f, GL_FALSE);
      set_color(GREEN);
      draw_box(0, 0, target->width, target->height, 0);
      glDisable(GL_SAMPLE_COVERAGE);
      CHECK_ALL(target, 0x808000ff, 1);
   }
}
