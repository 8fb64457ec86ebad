/* SPDX-License-Identifier: MIT
 * Sprite coordinates: both origins, gl_PointCoord, COORD_REPLACE and the mipmap level.
 */
#include "scene/scene.h"
#include "support/immediate.h"
#include "support/program.h"

static void
draw_sprites(struct scene *s, int count)
{
   bool has_origin = s->target->api != API_ES2;
   s->state.program = s->state.point.sprite = true;
   s->state.point.source = REF_SIZE_FROM_SHADER;
   s->state.paint = REF_PAINT_SPRITE_COORD;
   s->z_spread = 0.9;
   for (int lower = 0; lower <= has_origin; lower++) {
      s->state.point.origin_lower_left = lower;
      for (int i = 0; i < count; i++) {
         scene_scatter(s, 1, 1, 0);
         s->vertices[i].size = random_width(1, 40);
      }
      scene_draw(s, GL_POINTS);
   }
}

SCENE_TEST(point_coord, ON_ALL | ON_COMPAT | ON_CORE | ON_ES2)
{
   draw_sprites(s, 60);
}

SCENE_TEST(point_coord_spans_a_faded_sprite, ON_SOME_MULTI)
{
   s->state.point.fade_threshold = 10;
   draw_sprites(s, 60);
}

SCENE_TEST(coord_replace_reaches_a_shader_on_every_unit, ON_SINGLE)
{
   for (s->replaced_unit = 0; s->replaced_unit < 8; s->replaced_unit++)
      draw_sprites(s, 6);
}

static const uint32_t quarters[4] = {RED, GREEN, BLUE, WHITE};

static void
start_sprites(const struct target *target, float size)
{
   start_in_pixels(target);
   glEnable(GL_POINT_SPRITE);
   glPointSize(size);
}

TEST(coord_replace_textures_on_every_unit, ON_SINGLE)
{
   GLint units;
   glGetIntegerv(GL_MAX_TEXTURE_UNITS, &units);
   CHECK(units >= 2, "%d texture units", units);
   start_sprites(target, 16);
   for (int unit = 0; unit < units; unit++) {
      bool lower = unit % 2;
      glActiveTexture(GL_TEXTURE0 + unit);
      bind_new_texture(GL_RGBA8, 2, 2, quarters);
      glEnable(GL_TEXTURE_2D);
      glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
      glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, lower ? GL_LOWER_LEFT : GL_UPPER_LEFT);
      draw_point(128, 64);
      for (int i = 0; i < 4; i++)
         CHECK_BOX(target, 120 + i % 2 * 8, i / 2 == lower ? 64 : 56, 8, 8, quarters[i], 0);
      glDisable(GL_TEXTURE_2D);
      clear_to(BLACK);
   }
}

TEST(coordinates_stay_unless_replaced_on_a_sprite, ON_SINGLE)
{
   start_sprites(target, 16);
   bind_new_texture(GL_RGBA8, 2, 2, quarters);
   glEnable(GL_TEXTURE_2D);
   glTexCoord2f(0.75, 0.25);
   draw_point(20, 20);
   CHECK_BOX(target, 12, 12, 16, 16, GREEN, 0);

   /* Mesa's own vertex program drops a replaced unit's coordinates for every kind of primitive. */
   use_new_program("void main() {\n"
                   "   gl_Position = ftransform();\n"
                   "   gl_FrontColor = gl_Color;\n"
                   "   gl_TexCoord[0] = gl_MultiTexCoord0;\n"
                   "}\n",
                   NULL);
   glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
   draw_line(40, 20.5, 90, 20.5);
   CHECK_BOX(target, 40, 20, 50, 1, GREEN, 0);

   glDisable(GL_POINT_SPRITE);
   draw_point(120, 20);
   CHECK_BOX(target, 112, 12, 16, 16, GREEN, 0);
}

TEST(sprite_mipmap_level_follows_its_size, ON_SOME)
{
   start_sprites(target, 1);
   bind_numbered_mipmaps(7, GL_NEAREST_MIPMAP_NEAREST);
   glEnable(GL_TEXTURE_2D);
   glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
   for (int i = 0; i < 28; i++) {
      int level = i % 7, size = 64 >> level, x = random_int(0, 200), y = random_int(0, 80);
      glPointSize(size);
      draw_point(x + size / 2.0, y + size / 2.0);
      CHECK_BOX(target, x, y, size, size, (uint32_t)level << 28 | BLUE, 0);
   }
}
