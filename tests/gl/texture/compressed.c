/* SPDX-License-Identifier: MIT
 * A compressed texture looks exactly like a plain one that has the texels of glGetTexImage, however
 * much of it has been decoded, and whatever is written to it.
 */
#include <stdlib.h>
#include <string.h>

#include "support/immediate.h"
#include "support/lookups.h"

/* The first lookups decode single texels, and later ones find more and more of them ready. */
#define RUNS 4

static const struct format {
   GLenum name, plain;
   int block_width, block_bytes;
   GLenum other_view; /* that gives the same blocks another meaning */
} formats[] = {
   {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_RGB8, 4, 8, GL_COMPRESSED_SRGB_S3TC_DXT1_EXT},
   {GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, GL_SRGB8, 4, 8},
   {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, GL_RGBA8, 4, 8},
   {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_RGBA8, 4, 16},
   {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, GL_SRGB8_ALPHA8, 4, 16},
   {GL_COMPRESSED_RED_RGTC1, GL_R8, 4, 8},
   {GL_COMPRESSED_SIGNED_RED_RGTC1, GL_R8_SNORM, 4, 8, GL_COMPRESSED_RED_RGTC1},
   {GL_COMPRESSED_RG_RGTC2, GL_RG8, 4, 16, GL_COMPRESSED_SIGNED_RG_RGTC2},
   {GL_COMPRESSED_SIGNED_RG_RGTC2, GL_RG8_SNORM, 4, 16, GL_COMPRESSED_RG_RGTC2},
   {GL_COMPRESSED_LUMINANCE_LATC1_EXT, GL_LUMINANCE8, 4, 8},
   {GL_COMPRESSED_SIGNED_LUMINANCE_LATC1_EXT, GL_LUMINANCE8_SNORM, 4, 8},
   {GL_COMPRESSED_LUMINANCE_ALPHA_LATC2_EXT, GL_LUMINANCE8_ALPHA8, 4, 16},
   {GL_COMPRESSED_SIGNED_LUMINANCE_ALPHA_LATC2_EXT, GL_LUMINANCE8_ALPHA8_SNORM, 4, 16},
   {GL_COMPRESSED_RGBA_BPTC_UNORM, GL_RGBA8, 4, 16},
   {GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM, GL_SRGB8_ALPHA8, 4, 16},
   {GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, GL_RGB16F, 4, 16, GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT},
   {GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, GL_RGB16F, 4, 16},
   {GL_COMPRESSED_RGB8_ETC2, GL_RGB8, 4, 8},
   {GL_COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, GL_SRGB8_ALPHA8, 4, 8},
   {GL_COMPRESSED_RGBA8_ETC2_EAC, GL_RGBA8, 4, 16},
   {GL_COMPRESSED_R11_EAC, GL_R16, 4, 8},
   {GL_COMPRESSED_SIGNED_RG11_EAC, GL_RG16_SNORM, 4, 16},
   {GL_COMPRESSED_RGB_FXT1_3DFX, GL_RGB8, 8, 16},
   {GL_COMPRESSED_RGBA_FXT1_3DFX, GL_RGBA8, 8, 16},
};

#define FIRST_BPTC 13
#define VOLUME     (&texture_targets[2])

struct trial {
   const struct format *format;
   struct random_texture model;   /* gives the sizes and the sampler's state */
   GLuint stored, sampled, plain; /* the second may be a view of the first */
   struct lookups lookups;
};

static bool
is_flat(const struct trial *t)
{
   return t->model.target->name == GL_TEXTURE_2D;
}

static GLuint
new_storage(const struct trial *t, GLenum format)
{
   const struct ref_texture *ref = &t->model.ref;
   const int *size = ref->levels[0].size;
   GLuint texture;
   glCreateTextures(t->model.target->name, 1, &texture);
   if (ref->axes + ref->is_array == 2)
      glTextureStorage2D(texture, ref->max_level + 1, format, size[0], size[1]);
   else
      glTextureStorage3D(texture, ref->max_level + 1, format, size[0], size[1], size[2]);
   return texture;
}

/* Fills a level with random blocks, from a corner to its far one. */
static void
upload(const struct trial *t, GLenum format, int level, const int from[3])
{
   const int *end = t->model.ref.levels[level].size;
   const int size[] = {end[0] - from[0], end[1] - from[1], end[2] - from[2]};
   const int bytes = (size[0] + t->format->block_width - 1) / t->format->block_width *
                     ((size[1] + 3) / 4) * size[2] * t->format->block_bytes;
   uint8_t *blocks = allocate(bytes, 1);
   for (int i = 0; i < bytes; i++)
      blocks[i] = (uint8_t)random_bits();
   if (is_flat(t))
      glCompressedTextureSubImage2D(t->stored, level, from[0], from[1], size[0], size[1], format,
                                    bytes, blocks);
   else
      glCompressedTextureSubImage3D(t->stored, level, from[0], from[1], from[2], size[0], size[1],
                                    size[2], format, bytes, blocks);
   free(blocks);
}

static void
update_plain(const struct trial *t, int level)
{
   const int *size = t->model.ref.levels[level].size;
   const int bytes = size[0] * size[1] * size[2] * (int)sizeof(float[4]);
   float *texels = allocate(bytes, 1);
   glGetTextureImage(t->sampled, level, GL_RGBA, GL_FLOAT, bytes, texels);
   if (is_flat(t))
      glTextureSubImage2D(t->plain, level, 0, 0, size[0], size[1], GL_RGBA, GL_FLOAT, texels);
   else
      glTextureSubImage3D(t->plain, level, 0, 0, 0, size[0], size[1], size[2], GL_RGBA, GL_FLOAT,
                          texels);
   free(texels);
}

static void
look_up(struct trial *t, GLuint texture)
{
   glBindTexture(t->model.target->name, texture);
   random_texture_apply(&t->model);
   lookups_run(&t->lookups);
}

static void
compare(struct trial *t, const char *when)
{
   for (int level = 0; level <= t->model.ref.max_level; level++)
      update_plain(t, level);

   for (int run = 0; run < RUNS; run++) {
      lookups_choose_operands(&t->lookups, &t->model.ref);
      look_up(t, t->plain);
      const uint32_t wanted = digest_bytes(t->lookups.results, sizeof(t->lookups.results));
      look_up(t, t->sampled);
      CHECK(digest_bytes(t->lookups.results, sizeof(t->lookups.results)) == wanted,
            "%s on a sampler%s of format 0x%x differs in run %d %s", t->lookups.call,
            t->model.target->glsl, t->format->name, run, when);
   }
}

static void
write_and_compare(struct trial *t, GLenum stored_format)
{
   const struct ref_texture *ref = &t->model.ref;
   const int block[] = {t->format->block_width, 4, 1};
   for (int level = 0; level <= ref->max_level; level++)
      upload(t, stored_format, level, (int[3]){0});
   compare(t, "at first");

   for (int level = 0; level <= ref->max_level; level++) {
      int from[3];
      for (int axis = 0; axis < 3; axis++)
         from[axis] = random_int(0, ref->levels[level].size[axis] - 1) / block[axis] * block[axis];
      upload(t, stored_format, level, from);
   }
   compare(t, "after an upload");

   const GLenum target = t->model.target->name;
   const int *size = ref->levels[0].size;
   if (size[0] < 2 * block[0] || size[1] < block[1])
      return;
   glCopyImageSubData(t->stored, target, 0, 0, 0, 0, t->stored, target, 0, block[0], 0, 0, block[0],
                      block[1], 1);
   compare(t, "after a copy");
}

static void
try_format(const struct format *format, const struct texture_target *target, GLenum stored_format)
{
   static struct trial t;
   t = (struct trial){format, random_texture_new(target, &texture_formats[0])};
   t.lookups.form = RANDOM_PICK(LOOKUP_PLAIN, LOOKUP_PLAIN, LOOKUP_LOD,
                                target == VOLUME ? LOOKUP_PLAIN : LOOKUP_GATHER);
   t.sampled = t.stored = new_storage(&t, stored_format);
   t.plain = new_storage(&t, format->plain);
   if (stored_format != format->name) {
      glGenTextures(1, &t.sampled);
      glTextureView(t.sampled, target->name, t.stored, format->name, 0, REF_MAX_LEVELS, 0, 1);
   }
   CHECK(glGetError() == GL_NO_ERROR, "format 0x%x is refused", format->name);

   lookups_use_program(&t.lookups, &t.model, 1);
   write_and_compare(&t, stored_format);
   glDeleteTextures(3, (GLuint[]){t.stored, t.sampled, t.plain});
   random_texture_free(&t.model);
}

TEST(every_compressed_format_looks_like_its_texels, ON_FBO_1)
{
   lookups_start();
   for (int i = 0; i < COUNT_OF(formats) * test_rounds(); i++) {
      const struct format *format = &formats[i % COUNT_OF(formats)];
      try_format(format, &texture_targets[RANDOM_PICK(0, 0, 5, 6, 7)], format->name);
   }
}

TEST(a_compressed_volume_looks_like_its_texels, ON_FBO_1)
{
   lookups_start();
   for (int i = FIRST_BPTC; i < FIRST_BPTC + 4; i++)
      try_format(&formats[i], VOLUME, formats[i].name);
}

TEST(a_view_decodes_blocks_in_its_own_format, ON_FBO_1)
{
   lookups_start();
   for (int i = 0; i < COUNT_OF(formats); i++) {
      if (formats[i].other_view)
         try_format(&formats[i], &texture_targets[0], formats[i].other_view);
   }
}

/* Nothing waits between the steps, so each write must leave the draws before it alone. */
TEST(a_stream_of_compressed_frames_shows_each, ON_FBO_1)
{
   enum {
      SIDE = 64,
      FRAMES = 3,
   };
   static const uint16_t colors[FRAMES] = {0xf800, 0x07e0, 0x001f};
   static const uint32_t wanted[FRAMES] = {RED, GREEN, BLUE};
   const GLenum format = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
   uint16_t blocks[SIDE * SIDE / 16][4] = {0};

   start_in_pixels(target);
   bind_new_texture(format, SIDE, SIDE, NULL);
   glEnable(GL_TEXTURE_2D);
   for (int frame = 0; frame < FRAMES; frame++) {
      for (int i = 0; i < COUNT_OF(blocks); i++)
         blocks[i][0] = colors[frame];
      glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIDE, SIDE, format, sizeof(blocks), blocks);
      draw_box(frame * SIDE, 0, SIDE, SIDE, 0);
   }
   for (int frame = 0; frame < FRAMES; frame++)
      CHECK_BOX(target, frame * SIDE, 0, SIDE, SIDE, wanted[frame], 0);
}
