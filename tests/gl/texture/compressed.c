/* SPDX-License-Identifier: MIT
 * A compressed texture's decoded copy gives what its blocks give, whatever is written to them.
 */
#include <stdlib.h>
#include <string.h>

#include "support/child.h"
#include "support/immediate.h"
#include "support/program.h"

/* Neither is a whole number of blocks, and a row is more than one piece. */
#define WIDTH  75
#define HEIGHT 10
#define LAYERS 2
#define LEVELS 3

/* Each step draws every level and layer. */
enum step {
   FRESH,
   UPLOADED,
   COPIED,
   STEPS
};

static const struct format {
   GLenum name;
   int block_width, block_bytes;
   int slack; /* the two decoders round a block's palette differently */
} formats[] = {
   {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 8, 3},
   {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, 4, 8, 3},
   {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, 4, 16, 3},
   {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, 4, 16, 3},
   {GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, 4, 8, 3},
   {GL_COMPRESSED_RED_RGTC1, 4, 8, 3},
   {GL_COMPRESSED_SIGNED_RED_RGTC1, 4, 8, 3},
   {GL_COMPRESSED_RG_RGTC2, 4, 16, 3},
   {GL_COMPRESSED_SIGNED_RG_RGTC2, 4, 16, 3},
   {GL_COMPRESSED_LUMINANCE_LATC1_EXT, 4, 8, 3},
   {GL_COMPRESSED_SIGNED_LUMINANCE_LATC1_EXT, 4, 8, 3},
   {GL_COMPRESSED_LUMINANCE_ALPHA_LATC2_EXT, 4, 16, 3},
   {GL_COMPRESSED_SIGNED_LUMINANCE_ALPHA_LATC2_EXT, 4, 16, 3},
   {GL_COMPRESSED_RGBA_BPTC_UNORM, 4, 16},
   {GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM, 4, 16},
   {GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, 4, 16},
   {GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, 4, 16},
   {GL_COMPRESSED_RGB_FXT1_3DFX, 8, 16},
   {GL_COMPRESSED_RGBA_FXT1_3DFX, 8, 16},
};

#define ROWS (STEPS * LEVELS * LAYERS * HEIGHT)

struct pictures {
   uint8_t pixels[COUNT_OF(formats)][ROWS * WIDTH][4];
};

/* Fills a box of one level, from its corner at (x, y) on, with random blocks. */
static void
upload(const struct format *format, int level, int x, int y, int layer, bool defines)
{
   const int width = (WIDTH >> level) - x, height = (HEIGHT >> level) - y, layers = LAYERS - layer;
   const int size = (width + format->block_width - 1) / format->block_width * ((height + 3) / 4) *
                    layers * format->block_bytes;
   uint8_t *blocks = allocate(size, 1);
   for (int i = 0; i < size; i++)
      blocks[i] = (uint8_t)random_bits();
   if (defines)
      glCompressedTexImage3D(GL_TEXTURE_2D_ARRAY, level, format->name, width, height, layers, 0,
                             size, blocks);
   else
      glCompressedTexSubImage3D(GL_TEXTURE_2D_ARRAY, level, x, y, layer, width, height, layers,
                                format->name, size, blocks);
   free(blocks);
}

static void
draw_step(enum step step)
{
   for (int i = 0; i < LEVELS * LAYERS; i++) {
      const int level = i / LAYERS;
      glMultiTexCoord2i(GL_TEXTURE1, i % LAYERS, level);
      draw_box(0, (step * LEVELS * LAYERS + i) * HEIGHT, WIDTH >> level, HEIGHT >> level, 0);
   }
}

/* Nothing waits between the steps, so each write must leave the draws before it alone. */
static void
draw_format(const struct format *format)
{
   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
   glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_LEVEL, LEVELS - 1);
   glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
   glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
   for (int level = 0; level < LEVELS; level++)
      upload(format, level, 0, 0, 0, true);
   draw_step(FRESH);
   upload(format, 0, 8, 4, 1, false);
   upload(format, 2, 0, 0, 0, false);
   draw_step(UPLOADED);
   glCopyImageSubData(texture, GL_TEXTURE_2D_ARRAY, 0, 16, 4, 0, texture, GL_TEXTURE_2D_ARRAY, 1, 8,
                      0, 1, 24, 4, 1);
   draw_step(COPIED);
   glDeleteTextures(1, &texture);
}

static void
draw_formats(void *argument)
{
   struct pictures *pictures = argument;
   struct target target = {.samples = 1, .width = WIDTH, .height = ROWS};
   CHECK(target_open(&target), "no context");
   random_seed(test_seed());
   start_in_pixels(&target);
   use_new_program(NULL, "#version 130\n"
                         "uniform sampler2DArray image;\n"
                         "void main() {\n"
                         "   vec3 at = vec3(gl_TexCoord[0].xy, gl_TexCoord[1].x);\n"
                         "   vec4 texel = textureLod(image, at, gl_TexCoord[1].y);\n"
                         "   gl_FragColor = 0.5 + 0.5 * texel / max(abs(texel), 1.0);\n"
                         "}\n");
   for (int i = 0; i < COUNT_OF(formats); i++) {
      draw_format(&formats[i]);
      CHECK(glGetError() == GL_NO_ERROR, "format 0x%x is refused", formats[i].name);
      struct picture picture = picture_read(&target);
      memcpy(pictures->pixels[i], picture.pixels, sizeof(pictures->pixels[i]));
      picture_free(picture);
   }
   target_close(&target);
}

TEST(a_decoded_copy_follows_its_blocks, ON_NOTHING)
{
   struct pictures *both = child_shared_memory(2 * sizeof(*both));
   CHECK(!child_run("INKPIPE_DEBUG=", draw_formats, &both[0]) &&
            !child_run("INKPIPE_DEBUG=nodecoding", draw_formats, &both[1]),
         "no pictures");

   const size_t step = sizeof(both->pixels[0]) / STEPS;
   for (int i = 0; i < COUNT_OF(formats); i++) {
      const uint8_t *got = (uint8_t *)both[0].pixels[i], *wanted = (uint8_t *)both[1].pixels[i];
      CHECK(memcmp(got, got + step, step) != 0 && memcmp(got + step, got + 2 * step, step) != 0,
            "a write to format 0x%x does not show", formats[i].name);
      for (size_t byte = 0; byte < STEPS * step; byte++)
         CHECK(abs(got[byte] - wanted[byte]) <= formats[i].slack,
               "format 0x%x has %d in row %zu, not %d", formats[i].name, got[byte],
               byte / 4 / WIDTH, wanted[byte]);
   }
}
