/* SPDX-License-Identifier: MIT
 * Queries of sizes and counts, and operands that differ from one pixel to the next.
 */
#include <stdio.h>

#include "support/immediate.h"
#include "support/program.h"

#define COLUMNS 32

/* Draws a row in which `x` is the column, and the expression gives each channel's level. */
static void
draw_row(const char *sampler, const char *expression)
{
   char source[512];
   snprintf(source, sizeof(source),
            "#version 450 compatibility\n uniform %s image;\n"
            "void main() { int x = int(gl_FragCoord.x); gl_FragColor = vec4(%s) / 255.0; }\n",
            sampler, expression);
   use_new_program(NULL, source);
   glViewport(0, 0, COLUMNS, 1);
   draw_box(-1, -1, 2, 2, 0);
}

static uint32_t
rgba(uint32_t red, uint32_t green, uint32_t blue, uint32_t alpha)
{
   return red << 24 | green << 16 | blue << 8 | alpha;
}

static int
minify(int size, int level)
{
   return size >> level ? size >> level : 1;
}

TEST(each_pixel_asks_for_the_size_of_its_own_level, ON_FBO_1)
{
   glBindTexture(GL_TEXTURE_3D, 1);
   glTexStorage3D(GL_TEXTURE_3D, 7, GL_R8, 100, 5, 37);
   glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_BASE_LEVEL, 1);
   draw_row("sampler3D", "textureSize(image, x % 6), textureQueryLevels(image)");
   for (int x = 0; x < COLUMNS; x++) {
      const int level = 1 + x % 6;
      CHECK_PIXEL(target, x, 0, rgba(minify(100, level), minify(5, level), minify(37, level), 6),
                  0);
   }

   glBindTexture(GL_TEXTURE_CUBE_MAP_ARRAY, 2);
   glTexStorage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 3, GL_COMPRESSED_RED_RGTC1, 20, 20, 30);
   draw_row("samplerCubeArray", "textureSize(image, x % 3), textureQueryLevels(image)");
   for (int x = 0; x < COLUMNS; x++)
      CHECK_PIXEL(target, x, 0, rgba(20 >> x % 3, 20 >> x % 3, 5, 3), 0);

   glBindTexture(GL_TEXTURE_1D_ARRAY, 3);
   glTexStorage2D(GL_TEXTURE_1D_ARRAY, 2, GL_R8, 9, 7);
   draw_row("sampler1DArray", "textureSize(image, x % 2), 0, 0");
   for (int x = 0; x < COLUMNS; x++)
      CHECK_PIXEL(target, x, 0, rgba(9 >> x % 2, 7, 0, 0), 0);
}

TEST(samples_and_buffers_have_sizes, ON_FBO_1)
{
   glBindTexture(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 1);
   glTexStorage3DMultisample(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 8, GL_RG8, 13, 11, 3, GL_TRUE);
   draw_row("sampler2DMSArray", "textureSize(image), textureSamples(image)");
   CHECK_BOX(target, 0, 0, COLUMNS, 1, rgba(13, 11, 3, 8), 0);

   uint32_t words[3 * (COLUMNS - 2)];
   for (int i = 0; i < COUNT_OF(words); i++)
      words[i] = i;
   glBindBuffer(GL_TEXTURE_BUFFER, 1);
   glBufferData(GL_TEXTURE_BUFFER, sizeof(words), words, GL_STATIC_DRAW);
   glBindTexture(GL_TEXTURE_BUFFER, 2);
   glTexBuffer(GL_TEXTURE_BUFFER, GL_RGB32UI, 1);
   draw_row("usamplerBuffer", "texelFetch(image, x).rgb, textureSize(image)");
   for (int x = 0; x < COLUMNS; x++) {
      const uint32_t texel = x < COLUMNS - 2 ? rgba(3 * x, 3 * x + 1, 3 * x + 2, 0) : 0;
      CHECK_PIXEL(target, x, 0, texel | (COLUMNS - 2), 0);
   }
}

TEST(each_pixel_gathers_at_its_own_offset, ON_FBO_1)
{
   uint8_t texels[8][8];
   for (int i = 0; i < 8 * 8; i++)
      texels[i / 8][i % 8] = i;
   bind_new_texture(GL_RGBA8, 1, 1, NULL);
   glTexImage2D(GL_TEXTURE_2D, 0, GL_R8UI, 8, 8, 0, GL_RED_INTEGER, GL_UNSIGNED_BYTE, texels);
   draw_row("usampler2D", "textureGatherOffset(image, vec2(0.125), ivec2(x - 16, x % 3))");
   for (int x = 0; x < COLUMNS; x++) {
      const int left = x % 8, right = (x + 1) % 8, low = x % 3 * 8, high = low + 8;
      CHECK_PIXEL(target, x, 0, rgba(high + left, high + right, low + right, low + left), 0);
   }
}
