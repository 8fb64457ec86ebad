/* SPDX-License-Identifier: MIT
 * A scene of a few primitives loads and stores only what is near them, and loses no fragment by it.
 */
#include "support/immediate.h"
#include "support/random.h"

#define SHAPES 300

struct shape {
   GLenum mode;
   int vertices;
   float size, corners[40][2];
   bool smooth, scissored;
   uint32_t color;
};

static float
random_up_to(float most)
{
   return most * (float)(random_bits() % 4096) / 4096;
}

static struct shape
random_shape(const struct target *target)
{
   static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_LINE_STRIP, GL_TRIANGLES};
   static const float reaches[] = {3, 40, 400, 100000};
   struct shape shape = {
      .mode = modes[random_bits() % COUNT_OF(modes)],
      .vertices = random_bits() % 8 ? 3 : COUNT_OF(shape.corners),
      .size = random_bits() % 2 ? 1 : 1 + random_up_to(40),
      .smooth = random_bits() % 2,
      .scissored = random_bits() % 4 == 0,
      .color = random_bits() & 0x01010101,
   };
   const float reach = reaches[random_bits() % (shape.vertices > 3 ? 2 : COUNT_OF(reaches))];
   const float x = random_up_to((float)target->width), y = random_up_to((float)target->height);
   for (int i = 0; i < shape.vertices; i++) {
      shape.corners[i][0] = x + (i ? random_up_to(reach) - reach / 2 : 0);
      shape.corners[i][1] = y + (i ? random_up_to(reach) - reach / 2 : 0);
   }
   return shape;
}

static void
enable_if(GLenum capability, bool on)
{
   (on ? glEnable : glDisable)(capability);
}

static struct picture
draw_shapes(const struct target *target, const struct shape *shapes, bool flushes)
{
   glDisable(GL_SCISSOR_TEST);
   clear_to(BLACK);
   for (const struct shape *shape = shapes; shape < shapes + SHAPES; shape++) {
      enable_if(GL_POINT_SMOOTH, shape->smooth);
      enable_if(GL_LINE_SMOOTH, shape->smooth);
      enable_if(GL_SCISSOR_TEST, shape->scissored);
      glPointSize(shape->size);
      glLineWidth(shape->size);
      set_color(shape->color);
      glVertexPointer(2, GL_FLOAT, 0, shape->corners);
      glDrawArrays(shape->mode, 0, shape->vertices);
      if (flushes)
         glFlush();
   }
   glDisable(GL_SCISSOR_TEST);
   return picture_read(target);
}

TEST(a_flush_after_each_shape_changes_nothing, ON_SOME)
{
   static struct shape shapes[SHAPES];
   struct target large = *target;
   large.width = 301;
   large.height = 203;
   CHECK(target_open(&large), "no context");
   start_in_pixels(&large);
   blend_additively();
   glScissor(21, 37, 200, 100);
   glEnableClientState(GL_VERTEX_ARRAY);
   for (int i = 0; i < SHAPES; i++)
      shapes[i] = random_shape(&large);

   const struct picture together = draw_shapes(&large, shapes, false);
   const struct picture apart = draw_shapes(&large, shapes, true);
   CHECK(picture_sum(together, 0) > 0, "nothing was drawn");
   CHECK_SAME(apart, together, "the flushes changed the picture");
   picture_free(apart);
   picture_free(together);
   target_close(&large);
   target_make_current(target);
}

/* Depth that was drawn outlives clears of the stencil, and the other way round. */
TEST(depth_and_stencil_are_owed_apart, ON_SOME)
{
   start_in_pixels(target);
   glEnable(GL_DEPTH_TEST);
   glEnable(GL_STENCIL_TEST);
   for (int round = 0; round < 4; round++) {
      const bool clears_depth = round % 2;
      glClearStencil(round);
      glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
      glStencilFunc(GL_ALWAYS, 9, 255);
      glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
      draw_box(3, 3, 20, 20, -0.5);
      glClear(GL_COLOR_BUFFER_BIT | (clears_depth ? GL_DEPTH_BUFFER_BIT : GL_STENCIL_BUFFER_BIT));

      glStencilFunc(GL_EQUAL, clears_depth ? 9 : round, 255);
      glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
      set_color(GREEN);
      draw_box(0, 0, target->width, target->height, 0);
      CHECK_BOX(target, 3, 3, 20, 20, clears_depth ? GREEN : BLACK, 0);
      CHECK_BOX(target, 23, 0, target->width - 23, target->height, clears_depth ? BLACK : GREEN, 0);
   }
}
