/* SPDX-License-Identifier: MIT
 * Begin/End and display lists must draw what vertex arrays draw, wherever Mesa's buffers end.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/immediate.h"

#define FIRST_COLOR 0x20301040u

static const GLenum modes[] = {
   GL_LINES,          GL_LINE_STRIP,   GL_LINE_LOOP, GL_TRIANGLES,  GL_POLYGON,
   GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_QUADS,     GL_QUAD_STRIP,
};

/* `runs` primitives of `each` vertices. Those before `colored` take the current colour. */
struct batch {
   GLenum mode;
   int runs, each, colored;
};

struct vertex {
   float position[2];
   uint8_t color[4];
};

/* Steps around a circle, with repeats that a display list may share. */
static struct vertex
vertex_at(struct batch batch, int i)
{
   int turn = batch.each > 100 ? batch.each : 23;
   double angle = 2 * M_PI * (i % turn) / turn;
   struct vertex vertex = {
      {(float)(138 + 120 * cos(angle)), (float)(74 + 60 * sin(angle))},
      {16 + i % turn % 3 * 16, 16, 48, 255},
   };
   if (i < batch.colored)
      memcpy(vertex.color, (uint8_t[]){0x20, 0x30, 0x10, 0x40}, 4); /* FIRST_COLOR */
   return vertex;
}

static void
draw_arrays(struct batch batch)
{
   struct vertex *vertices = allocate((long)batch.runs * batch.each, sizeof(*vertices));
   for (int i = 0; i < batch.runs * batch.each; i++)
      vertices[i] = vertex_at(batch, i);
   glVertexPointer(2, GL_FLOAT, sizeof(*vertices), vertices->position);
   glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(*vertices), vertices->color);
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnableClientState(GL_COLOR_ARRAY);
   for (int run = 0; run < batch.runs; run++)
      glDrawArrays(batch.mode, run * batch.each, batch.each);
   glDisableClientState(GL_VERTEX_ARRAY);
   glDisableClientState(GL_COLOR_ARRAY);
   free(vertices);
}

static void
draw_begin_end(struct batch batch)
{
   for (int run = 0, i = 0; run < batch.runs; run++) {
      glBegin(batch.mode);
      for (int k = 0; k < batch.each; k++, i++) {
         struct vertex vertex = vertex_at(batch, i);
         if (i >= batch.colored)
            glColor3ubv(vertex.color);
         /* The position grows too, a little after the colour appears. */
         if (batch.colored && i > batch.colored + 1)
            glVertex3f(vertex.position[0], vertex.position[1], 0);
         else
            glVertex2fv(vertex.position);
      }
      glEnd();
   }
}

static void
start_picture(void)
{
   set_color(FIRST_COLOR);
   clear_to(BLACK);
}

static void
check_picture(const struct target *target, struct picture wanted, struct batch batch,
              const char *way)
{
   struct picture got = picture_read(target);
   CHECK_SAME(got, wanted, "%s: mode %u, %d runs of %d, coloured from %d", way, batch.mode,
              batch.runs, batch.each, batch.colored);
   picture_free(got);
   start_picture();
}

static void
check_batch(const struct target *target, struct batch batch)
{
   start_picture();
   draw_arrays(batch);
   struct picture wanted = picture_read(target);

   start_picture();
   draw_begin_end(batch);
   check_picture(target, wanted, batch, "Begin/End");

   GLuint list = glGenLists(1);
   glNewList(list, GL_COMPILE_AND_EXECUTE);
   draw_begin_end(batch);
   glEndList();
   check_picture(target, wanted, batch, "compiling a list");

   glCallList(list);
   check_picture(target, wanted, batch, "calling a list");
   CHECK_ERROR(glDeleteLists(list, 1), GL_NO_ERROR);
   picture_free(wanted);
}

static void
start_dashed_outlines(const struct target *target)
{
   start_in_pixels(target);
   blend_additively();
   glShadeModel(GL_FLAT);
   glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
   glLineStipple(1, 0x3f27);
   glEnable(GL_LINE_STIPPLE);
}

TEST(short_and_incomplete_primitives_stay_apart, ON_FBO_1)
{
   start_dashed_outlines(target);
   for (int first = 0; first < 2; first++) {
      glProvokingVertex(first ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
      for (int i = 0; i < COUNT_OF(modes); i++) {
         for (int each = 1; each <= 6; each++)
            check_batch(target, (struct batch){modes[i], 4, each, 0});
      }
   }
}

TEST(vertices_before_a_late_colour_keep_the_current_one, ON_FBO_1)
{
   start_dashed_outlines(target);
   for (int i = 0; i < COUNT_OF(modes); i++) {
      /* Both lie between two separate lines, triangles or quads. */
      check_batch(target, (struct batch){modes[i], 3, 24, 12});
      check_batch(target, (struct batch){modes[i], 3, 24, 24});
   }
}

TEST(primitives_survive_full_buffers, ON_FBO_1)
{
   static const GLenum cheap[] = {GL_LINE_LOOP, GL_POLYGON, GL_TRIANGLE_STRIP, GL_QUADS};
   start_dashed_outlines(target);
   for (int i = 0; i < COUNT_OF(cheap); i++) {
      check_batch(target, (struct batch){cheap[i], 2, 72000, 108000});
      check_batch(target, (struct batch){cheap[i], 600, 120, 0});
   }
}

TEST(a_loop_of_two_million_vertices, ON_FBO_1)
{
   start_dashed_outlines(target);
   check_batch(target, (struct batch){GL_LINE_LOOP, 1, 2000000, 0});
}

TEST(a_colour_after_the_last_vertex_of_a_list_becomes_current, ON_FBO_1)
{
   start_in_pixels(target);
   GLuint list = glGenLists(1);
   glNewList(list, GL_COMPILE);
   glBegin(GL_LINE_STRIP);
   glVertex2f(0, 0.5f);
   glVertex2f(20, 0.5f);
   set_color(GREEN);
   glEnd();
   glEndList();

   set_color(RED);
   glCallList(list);
   draw_line(0, 1.5, 20, 1.5);
   CHECK_BOX(target, 0, 0, 20, 1, RED, 0);
   CHECK_BOX(target, 0, 1, 20, 1, GREEN, 0);
}
