/* SPDX-License-Identifier: MIT
 * Texture sampling: filters, wrapping, targets, mipmaps, and updates between draws.
 */
#include <stdlib.h>

#include "support/immediate.h"
#include "support/program.h"

static const uint32_t quarters[4] = {RED, GREEN, BLUE, WHITE};

static void
start_textured(const struct target *target)
{
   start_in_pixels(target);
   glEnable(GL_TEXTURE_2D);
}

TEST(a_texture_is_copied_texel_for_texel, ON_SOME)
{
   int count = target->width * target->height;
   uint32_t *texels = allocate(count, sizeof(*texels));
   struct picture wanted = picture_new(target->width, target->height);
   for (int i = 0; i < count; i++) {
      texels[i] = random_bits();
      for (int c = 0; c < 4; c++)
         wanted.pixels[i][c] = texels[i] >> (24 - 8 * c);
   }
   start_textured(target);
   bind_new_texture(GL_RGBA8, target->width, target->height, texels);
   draw_box(0, 0, target->width, target->height, 0);
   struct picture got = picture_read(target);
   CHECK_SAME(got, wanted, "the picture is not the texture");
   picture_free(got);
   picture_free(wanted);
   free(texels);
}

TEST(linear_filtering, ON_FBO_1)
{
   start_textured(target);
   bind_new_texture(GL_RGBA8, 2, 2, quarters);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
   draw_box(0.5, 0.5, 64, 64, 0);
   CHECK_PIXEL(target, 16, 16, RED, 1);
   CHECK_PIXEL(target, 24, 16, 0xbf4000ff, 1);
   CHECK_PIXEL(target, 32, 32, 0x808080ff, 1);
}

TEST(wrap_modes, ON_FBO_1)
{
   static const struct {
      GLenum mode;
      uint32_t beyond[2];
   } cases[] = {
      {GL_REPEAT, {RED, GREEN}},
      {GL_MIRRORED_REPEAT, {GREEN, RED}},
      {GL_CLAMP_TO_EDGE, {GREEN, GREEN}},
      {GL_CLAMP_TO_BORDER, {BLUE, BLUE}},
   };
   start_textured(target);
   bind_new_texture(GL_RGBA8, 2, 1, quarters);
   glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (float[]){0, 0, 1, 1});
   glMatrixMode(GL_TEXTURE);
   glScalef(2, 1, 1);
   for (int i = 0; i < COUNT_OF(cases); i++) {
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, cases[i].mode);
      draw_box(0, 0, 40, 10, 0);
      for (int k = 0; k < 4; k++)
         CHECK_BOX(target, 10 * k, 0, 10, 10, k < 2 ? quarters[k] : cases[i].beyond[k - 2], 0);
   }
}

TEST(mipmap_level_follows_the_scale, ON_SOME)
{
   start_textured(target);
   bind_numbered_mipmaps(8, GL_NEAREST_MIPMAP_NEAREST);
   for (uint32_t level = 0; level < 8; level++) {
      int side = 128 >> level;
      draw_box(61 + level, 3 + level, side, side, 0);
      CHECK_BOX(target, 61 + level, 3 + level, side, side, level << 28 | BLUE, 0);
   }

   /* 128 / 45 is 2 to the power of 1.51. */
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
   draw_box(5, 5, 45, 45, 0);
   CHECK_BOX(target, 5, 5, 45, 45, 24 << 24 | BLUE, 2);
}

TEST(each_point_picks_its_own_explicit_level, ON_FBO_1)
{
   require_extension("GL_ARB_shader_texture_lod");
   start_in_pixels(target);
   bind_numbered_mipmaps(8, GL_NEAREST_MIPMAP_NEAREST);
   use_new_program(NULL, "#extension GL_ARB_shader_texture_lod : require\n"
                         "uniform sampler2D image;\n"
                         "void main() {\n"
                         "   gl_FragColor = texture2DLod(image, vec2(0.5), gl_TexCoord[0].x);\n"
                         "}\n");
   glBegin(GL_POINTS);
   for (int i = 0; i < 24; i++) {
      glTexCoord1i(i * 3 % 8);
      glVertex2d(i + 0.5, 0.5);
   }
   glEnd();
   for (uint32_t i = 0; i < 24; i++)
      CHECK_PIXEL(target, i, 0, i * 3 % 8 << 28 | BLUE, 0);
}

TEST(an_explicit_level_is_not_filtered_across_its_quad, ON_FBO_1)
{
   const uint32_t texels[] = {RED, BLUE, GREEN, WHITE};
   start_in_pixels(target);
   bind_new_texture(GL_RGBA8, 4, 1, texels);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
   glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, 8);
   use_new_program(NULL, "#version 130\n uniform sampler2D image;\n"
                         "void main() {\n"
                         "   float s = 0.75 * gl_FragCoord.x - 0.25;\n"
                         "   gl_FragColor = textureLod(image, vec2(s, 0.5), 0.0);\n"
                         "}\n");
   draw_box(0, 0, 8, 8, 0);
   for (int x = 0; x < 8; x++)
      CHECK_PIXEL(target, x, 3, texels[3 * x % 4], 0);
}

TEST(a_partial_block_is_compressed_from_its_own_texels, ON_FBO_1)
{
   for (int width = 1; width < 4; width++) {
      const uint32_t texels[9] = {WHITE, BLACK, BLACK, WHITE, BLACK, WHITE, WHITE, BLACK, WHITE};
      uint32_t stored[9];
      bind_new_texture(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, width, 3, texels);
      glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, stored);
      for (int i = 0; i < 3 * width; i++)
         CHECK((stored[i] & 0xff) == (texels[i] & 0xff), "texel %d is %08x", i, stored[i]);
   }
}

TEST(generated_mipmaps_hold_the_mean, ON_FBO_1)
{
   uint32_t texels[64 * 64], top;
   for (int i = 0; i < COUNT_OF(texels); i++)
      texels[i] = quarters[i % 2 + i / 64 % 2 * 2];
   start_textured(target);
   bind_new_texture(GL_RGBA8, 64, 64, texels);
   glGenerateMipmap(GL_TEXTURE_2D);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
   draw_box(0, 0, 16, 16, 0);
   CHECK_BOX(target, 0, 0, 16, 16, 0x808080ff, 1);
   glGetTexImage(GL_TEXTURE_2D, 6, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &top);
   CHECK(abs((int)(top >> 24) - 128) <= 1, "the last level is 0x%08x", top);
}

TEST(a_texture_may_change_between_draws, ON_FBO_1)
{
   start_textured(target);
   bind_new_texture(GL_RGBA8, 1, 1, NULL);
   for (int i = 0; i < 4; i++) {
      glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &quarters[i]);
      draw_box(60 * i, 0, 60, 140, 0);
   }
   for (int i = 0; i < 4; i++)
      CHECK_BOX(target, 60 * i, 0, 60, 140, quarters[i], 0);
}

TEST(texture_formats, ON_FBO_1)
{
   static const struct {
      GLenum format;
      uint32_t seen;
      int slack;
   } cases[] = {
      {GL_RGB8, 0x8844ccff, 0},       {GL_RGBA4, 0x8844cc22, 0},      {GL_RGB5, 0x8844ccff, 4},
      {GL_LUMINANCE8, 0x888888ff, 0}, {GL_INTENSITY8, 0x88888888, 0}, {GL_ALPHA8, 0xffffff22, 0},
      {GL_RGBA16, 0x8844cc22, 0},     {GL_SRGB8, 0x3f0f9aff, 1},
   };
   start_textured(target);
   for (int i = 0; i < COUNT_OF(cases); i++) {
      bind_new_texture(cases[i].format, 1, 1, (uint32_t[]){0x8844cc22});
      draw_box(0, 0, 9, 9, 0);
      CHECK_BOX(target, 0, 0, 9, 9, cases[i].seen, cases[i].slack);
   }
}

TEST(volume_and_cube_textures, ON_FBO_1)
{
   start_in_pixels(target);
   glPointSize(4);
   glEnable(GL_TEXTURE_3D);
   glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 1, 1, 4, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, quarters);
   glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
   for (int i = 0; i < 4; i++) {
      glTexCoord3f(0.5, 0.5, (i + 0.5) / 4);
      draw_point(2, 2);
      CHECK_BOX(target, 0, 0, 4, 4, quarters[i], 1);
   }

   glEnable(GL_TEXTURE_CUBE_MAP);
   for (int face = 0; face < 6; face++)
      glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, 1, 1, 0, GL_RGBA,
                   GL_UNSIGNED_INT_8_8_8_8, (uint32_t[]){0x20101010u * (face + 1)});
   for (int face = 0; face < 6; face++) {
      float direction[3] = {0};
      direction[face / 2] = face % 2 ? -1 : 1;
      glTexCoord3fv(direction);
      draw_point(2, 2);
      CHECK_BOX(target, 0, 0, 4, 4, 0x20101010u * (face + 1), 0);
   }
}

TEST(a_vertex_shader_samples_a_texture, ON_FBO_1)
{
   start_in_pixels(target);
   bind_new_texture(GL_RGBA8, 4, 1, quarters);
   use_new_program("uniform sampler2D image;\n"
                   "void main() {\n"
                   "   gl_Position = ftransform();\n"
                   "   gl_FrontColor = texture2DLod(image, gl_Vertex.xy / 4.0, 0.0);\n"
                   "}\n",
                   NULL);
   for (int i = 0; i < 4; i++)
      draw_point(i + 0.5, 0.5);
   for (int i = 0; i < 4; i++)
      CHECK_PIXEL(target, i, 0, quarters[i], 0);
}
