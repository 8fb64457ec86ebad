/* SPDX-License-Identifier: MIT
 * Infinite texels, integer borders, and the ends of the small floats' ranges.
 */
#include <math.h>
#include <string.h>

#include "support/child.h"
#include "support/immediate.h"
#include "support/lookups.h"
#include "support/program.h"

#define SIDE LOOKUP_SIDE

/* Level 0 is 1 but for a texel that is `special`, and level 1 is all `special`. */
static void
make_field(const struct texture_target *kind, GLenum format, float special)
{
   const int height = kind->axes > 1 ? SIDE : 1, depth = kind->axes > 2 ? 2 : 1;
   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(kind->name, texture);
   if (kind->axes == 1)
      glTexStorage1D(kind->name, 2, format, SIDE);
   else if (kind->axes == 2)
      glTexStorage2D(kind->name, 2, format, SIDE, SIDE);
   else
      glTexStorage3D(kind->name, 2, format, SIDE, SIDE, depth);

   glClearTexImage(texture, 0, GL_RED, GL_FLOAT, &(float){1});
   glClearTexImage(texture, 1, GL_RED, GL_FLOAT, &special);
   glClearTexSubImage(texture, 0, SIDE - 2, height / 2, 0, 1, 1, 1, GL_RED, GL_FLOAT, &special);
   if (depth > 1)
      glClearTexSubImage(texture, 0, 0, 0, 1, SIDE, SIDE, 1, GL_RED, GL_FLOAT, &special);
   glTexParameteri(kind->name, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
   glTexParameterfv(kind->name, GL_TEXTURE_BORDER_COLOR, (float[4]){special});
}

/* One column reads level 1 too, which makes its neighbours pass through that level. */
static void
check_field(const struct texture_target *kind, float special)
{
   static struct lookups lookups = {.form = LOOKUP_LOD};
   for (int pixel = 0; pixel < LOOKUPS; pixel++) {
      const int x = pixel % SIDE, y = pixel / SIDE;
      lookups.operands[pixel] =
         (struct operands){.place = {((float)x + 0.5f) / SIDE, ((float)y + 0.5f) / SIDE, 0.25f},
                           .lod = x == 3 ? 0.5f : 0};
   }
   lookups_use_program(&lookups, &(struct random_texture){kind, .ref.axes = kind->axes}, 1);
   lookups_run(&lookups);

   for (int pixel = 0; pixel < LOOKUPS; pixel++) {
      const int x = pixel % SIDE, y = pixel / SIDE;
      const bool is_special = x == 3 || (x == SIDE - 2 && (kind->axes == 1 || y == SIDE / 2));
      const float got = lookups.results[pixel][0], wanted = is_special ? special : 1;
      CHECK(got == wanted || (isnan(got) && isnan(wanted)), "a sampler%s gives %g at %d, %d",
            kind->glsl, got, x, y);
   }
}

TEST(a_texel_without_weight_has_no_effect, ON_FBO_1)
{
   static const GLenum formats[] = {GL_R32F, GL_RGBA16F, GL_R11F_G11F_B10F};
   static const GLenum wraps[] = {GL_REPEAT, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER};
   lookups_start();
   for (int i = 0; i < 9; i++) {
      const struct texture_target *kind = &texture_targets[i % 3];
      const float special = i % 2 ? NAN : INFINITY;
      make_field(kind, formats[i / 3], special);
      glTexParameteri(kind->name, GL_TEXTURE_WRAP_S, (GLint)wraps[(i + i / 3) % 3]);
      check_field(kind, special);
   }
}

TEST(an_integer_border_is_clamped_to_its_format, ON_FBO_1)
{
   bind_new_texture(GL_RGBA8, 1, 1, NULL);
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8I, 1, 1, 0, GL_RGBA_INTEGER, GL_BYTE,
                (int8_t[]){1, 2, 3, 4});
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
   glTexParameterIiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLint[]){-1000, -1, 5, 1000});
   use_new_program(NULL, "#version 130\n uniform isampler2D image;\n"
                         "void main() {\n"
                         "   gl_FragColor = vec4(texture(image, gl_FragCoord.xy) + 128) / 255.0;\n"
                         "}\n");
   draw_box(-1, -1, 2, 2, 0);
   CHECK_PIXEL(target, 0, 0, 0x81828384, 0);
   CHECK_PIXEL(target, 1, 0, 0x007f85ff, 0);
}

#define CODES_SIDE 256
#define CODES      (CODES_SIDE * CODES_SIDE)

/* Draws a texture into another of its format, which unpacks and packs every texel. */
static void
copy_by_drawing(GLenum format, GLenum layout, GLenum type, const void *from, void *to)
{
   const GLuint copy = bind_new_texture(format, CODES_SIDE, CODES_SIDE, NULL);
   bind_new_framebuffer();
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, copy, 0);
   bind_new_texture(format, CODES_SIDE, CODES_SIDE, NULL);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, CODES_SIDE, CODES_SIDE, layout, type, from);
   draw_box(-1, -1, 2, 2, 0);
   glGetTextureImage(copy, 0, layout, type, CODES * sizeof(uint32_t), to);
}

/* A NaN comes back quiet. */
static uint32_t
quieted(uint32_t code, int mantissa_bits)
{
   const uint32_t infinity = 31u << mantissa_bits, magnitude = code % (32u << mantissa_bits);
   return magnitude > infinity ? code | 1u << (mantissa_bits - 1) : code;
}

static void
check_round_trips(void *argument)
{
   static uint16_t halves[2][CODES];
   static uint32_t words[2][CODES];
   struct target target = {.samples = 1, .width = 1, .height = 1};
   CHECK(target_open(&target), "no context");
   glViewport(0, 0, CODES_SIDE, CODES_SIDE);
   glEnable(GL_FRAMEBUFFER_SRGB);
   use_new_program(NULL,
                   "#version 130\n uniform sampler2D image;\n"
                   "void main() { gl_FragColor = texelFetch(image, ivec2(gl_FragCoord), 0); }");

   for (uint32_t i = 0; i < CODES; i++) {
      halves[0][i] = i;
      words[0][i] = i % 2048 | (i / 32) << 11 | (i % 1024) << 22;
   }
   copy_by_drawing(GL_R16F, GL_RED, GL_HALF_FLOAT, halves[0], halves[1]);
   for (uint32_t i = 0; i < CODES; i++)
      CHECK(halves[1][i] == quieted(i, 10), "the half 0x%x becomes 0x%x", i, halves[1][i]);

   copy_by_drawing(GL_R11F_G11F_B10F, GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV, words[0], words[1]);
   for (uint32_t i = 0; i < CODES; i++)
      CHECK(words[1][i] ==
               (quieted(i % 2048, 6) | quieted(i / 32, 6) << 11 | quieted(i % 1024, 5) << 22),
            "the small floats 0x%x become 0x%x", words[0][i], words[1][i]);

   copy_by_drawing(GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, words[0], words[1]);
   CHECK(!memcmp(words[0], words[1], sizeof(words[0])), "an sRGB code changes");
   target_close(&target);
}

/* SSE2 takes the portable forms. */
TEST(every_code_survives_unpacking_and_packing, ON_NOTHING)
{
   CHECK(!child_run(NULL, check_round_trips, NULL), "a code changes");
   CHECK(!child_run("GALLIUM_OVERRIDE_CPU_CAPS=sse2", check_round_trips, NULL),
         "a code changes with SSE2");
}
