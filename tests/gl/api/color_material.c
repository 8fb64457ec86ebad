/* SPDX-License-Identifier: MIT
 * Materials that track the current colour, and keep it afterwards (OpenGL 2.1, section 2.14.3).
 */
#include "support/immediate.h"

static void
start_lit_by_ambient(const struct target *target)
{
   start_in_pixels(target);
   glEnable(GL_LIGHTING);
   glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){1, 1, 1, 1});
}

static void
set_green_material(void)
{
   glMaterialfv(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE, (float[]){0, 1, 0, 1});
}

static void
track_red_for_a_moment(void)
{
   set_color(RED);
   set_green_material();
   glEnable(GL_COLOR_MATERIAL);
   glDisable(GL_COLOR_MATERIAL);
}

static void
track_red_and_then_track_another_material(void)
{
   glColorMaterial(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE);
   glEnable(GL_COLOR_MATERIAL);
   set_color(RED);
   glColorMaterial(GL_FRONT_AND_BACK, GL_SPECULAR);
   set_color(BLUE);
   glDisable(GL_COLOR_MATERIAL);
   glColorMaterial(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE);
}

static void
restore_red_while_tracking(void)
{
   glEnable(GL_COLOR_MATERIAL);
   set_color(RED);
   glPushAttrib(GL_CURRENT_BIT);
   set_color(BLUE);
   glPopAttrib();
   glDisable(GL_COLOR_MATERIAL);
}

static void
set_a_tracking_material_in_a_primitive(void)
{
   set_color(RED);
   glEnable(GL_COLOR_MATERIAL);
   glBegin(GL_POINTS);
   set_green_material();
   glVertex2i(-5, -5);
   glEnd();
   glDisable(GL_COLOR_MATERIAL);
}

TEST(a_material_keeps_the_color_that_it_tracked, ON_FBO_1)
{
   void (*const ways[])(void) = {track_red_for_a_moment, track_red_and_then_track_another_material,
                                 restore_red_while_tracking,
                                 set_a_tracking_material_in_a_primitive};
   start_lit_by_ambient(target);
   for (int i = 0; i < 2 * COUNT_OF(ways); i++) {
      set_color(WHITE);
      set_green_material();
      draw_box(0, 0, 8, 8, 0);

      if (i % 2)
         glNewList(1, GL_COMPILE);
      ways[i / 2]();
      if (i % 2) {
         glEndList();
         glCallList(1);
      }
      draw_box(0, 0, 8, 8, 0);
      CHECK(target_shows(target, 0, 0, 8, 8, RED, 0), "way %d%s", i / 2, i % 2 ? " in a list" : "");
   }
}
