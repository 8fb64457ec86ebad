/* SPDX-License-Identifier: MIT
 * Images: every format and target, their limits, and images that are also drawn to.
 */
#include <string.h>

#include "support/immediate.h"
#include "support/picture.h"
#include "support/program.h"
#include "support/storage.h"

static GLuint
bind_new(GLenum target)
{
   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(target, texture);
   return texture;
}

static const struct format {
   GLenum name;
   const char *prefix;
   int channels;
} formats[] = {
   {GL_RGBA32F, "", 4},
   {GL_RGBA16F, "", 4},
   {GL_RG32F, "", 2},
   {GL_RG16F, "", 2},
   {GL_R11F_G11F_B10F, "", 3},
   {GL_R32F, "", 1},
   {GL_R16F, "", 1},
   {GL_RGBA16, "", 4},
   {GL_RGB10_A2, "", 4},
   {GL_RGBA8, "", 4},
   {GL_RG16, "", 2},
   {GL_RG8, "", 2},
   {GL_R16, "", 1},
   {GL_R8, "", 1},
   {GL_RGBA16_SNORM, "", 4},
   {GL_RGBA8_SNORM, "", 4},
   {GL_RG16_SNORM, "", 2},
   {GL_RG8_SNORM, "", 2},
   {GL_R16_SNORM, "", 1},
   {GL_R8_SNORM, "", 1},
   {GL_RGBA32UI, "u", 4},
   {GL_RGBA16UI, "u", 4},
   {GL_RGB10_A2UI, "u", 4},
   {GL_RGBA8UI, "u", 4},
   {GL_RG32UI, "u", 2},
   {GL_RG16UI, "u", 2},
   {GL_RG8UI, "u", 2},
   {GL_R32UI, "u", 1},
   {GL_R16UI, "u", 1},
   {GL_R8UI, "u", 1},
   {GL_RGBA32I, "i", 4},
   {GL_RGBA16I, "i", 4},
   {GL_RGBA8I, "i", 4},
   {GL_RG32I, "i", 2},
   {GL_RG16I, "i", 2},
   {GL_RG8I, "i", 2},
   {GL_R32I, "i", 1},
   {GL_R16I, "i", 1},
   {GL_R8I, "i", 1},
};

/* Each channel is 0 or 1, which every format holds. The sampler is the judge of the store. */
TEST(every_format_is_stored_and_loaded, ON_FBO_1)
{
   for (const struct format *f = formats; f < formats + COUNT_OF(formats); f++) {
      const GLuint texture = bind_new(GL_TEXTURE_2D), buffer = bind_new_storage(0, 19 * 3, NULL);
      glTexStorage2D(GL_TEXTURE_2D, 1, f->name, 19, 3);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
      glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, f->name);
      use_new_compute(
         "layout(local_size_x = 19, local_size_y = 3) in; uniform bool loads;\n"
         "uniform %simage2D image; uniform %ssampler2D same;\n"
         "uint bits(vec4 v) { return uint(dot(v, vec4(1, 2, 4, 8))); }\n"
         "void main() { ivec2 p = ivec2(gl_LocalInvocationID); uint i = gl_LocalInvocationIndex;\n"
         "   if (loads) data[i] = bits(vec4(imageLoad(image, p))) << 4 | "
         "bits(vec4(texelFetch(same, p, 0)));\n"
         "   else imageStore(image, p, %svec4(uvec4(i) >> uvec4(0, 1, 2, 3) & 1u)); }",
         f->prefix, f->prefix, f->prefix);
      glDispatchCompute(1, 1, 1);
      glMemoryBarrier(GL_ALL_BARRIER_BITS);
      glUniform1i(0, GL_TRUE);
      glDispatchCompute(1, 1, 1);

      const uint32_t *got = read_storage(buffer);
      for (unsigned i = 0; i < 19 * 3; i++) {
         const unsigned bits = (i & ((1 << f->channels) - 1)) | (f->channels < 4) << 3;
         CHECK(got[i] == 0x11 * bits, "format 0x%x, texel %u: %x", f->name, i, got[i]);
      }
   }
}

static const struct shape {
   GLenum target;
   const char *type, *place, *size;
   int extent[4]; /* of the coordinates: three, and the sample */
} shapes[] = {
   {GL_TEXTURE_1D, "1D", "p.x", "5", {5, 1, 1, 1}},
   {GL_TEXTURE_1D_ARRAY, "1DArray", "p.xy", "ivec2(5, 3)", {5, 3, 1, 1}},
   {GL_TEXTURE_2D, "2D", "p.xy", "ivec2(5, 3)", {5, 3, 1, 1}},
   {GL_TEXTURE_RECTANGLE, "2DRect", "p.xy", "ivec2(5, 3)", {5, 3, 1, 1}},
   {GL_TEXTURE_2D_ARRAY, "2DArray", "p.xyz", "ivec3(5, 3, 2)", {5, 3, 2, 1}},
   {GL_TEXTURE_3D, "3D", "p.xyz", "ivec3(5, 3, 2)", {5, 3, 2, 1}},
   {GL_TEXTURE_CUBE_MAP, "Cube", "p.xyz", "ivec2(3)", {3, 3, 6, 1}},
   {GL_TEXTURE_CUBE_MAP_ARRAY, "CubeArray", "p.xyz", "ivec3(3, 3, 2)", {3, 3, 12, 1}},
   {GL_TEXTURE_BUFFER, "Buffer", "p.x", "5", {5, 1, 1, 1}},
   {GL_TEXTURE_2D_MULTISAMPLE, "2DMS", "p.xy, p.w", "ivec2(5, 3)", {5, 3, 1, 4}},
   {GL_TEXTURE_2D_MULTISAMPLE_ARRAY, "2DMSArray", "p.xyz, p.w", "ivec3(5, 3, 2)", {5, 3, 2, 8}},
};

/* Returns the level that has the extent: the second, where there can be two. */
static int
give_storage(const struct shape *shape)
{
   const GLenum target = shape->target;
   const int *e = shape->extent;
   if (target == GL_TEXTURE_BUFFER)
      glTexBuffer(target, GL_R32UI, bind_new_storage(0, e[0], NULL));
   else if (target == GL_TEXTURE_RECTANGLE)
      glTexStorage2D(target, 1, GL_R32UI, e[0], e[1]);
   else if (target == GL_TEXTURE_2D_MULTISAMPLE)
      glTexStorage2DMultisample(target, e[3], GL_R32UI, e[0], e[1], GL_TRUE);
   else if (target == GL_TEXTURE_2D_MULTISAMPLE_ARRAY)
      glTexStorage3DMultisample(target, e[3], GL_R32UI, e[0], e[1], e[2], GL_TRUE);
   else if (target == GL_TEXTURE_1D)
      glTexStorage1D(target, 2, GL_R32UI, 2 * e[0]);
   else if (e[2] == 1 || target == GL_TEXTURE_CUBE_MAP)
      glTexStorage2D(target, 2, GL_R32UI, 2 * e[0], e[1] << (target != GL_TEXTURE_1D_ARRAY));
   else
      glTexStorage3D(target, 2, GL_R32UI, 2 * e[0], 2 * e[1], e[2] << (target == GL_TEXTURE_3D));
   return target != GL_TEXTURE_BUFFER && target != GL_TEXTURE_RECTANGLE && e[3] == 1;
}

/* The invocations cover the image and a border around it. A texel is stored to and added to. */
TEST(every_target_has_its_texels_and_no_more, ON_FBO_1)
{
   for (const struct shape *s = shapes; s < shapes + COUNT_OF(shapes); s++) {
      const int *e = s->extent;
      const GLuint texture = bind_new(s->target);
      glBindImageTexture(0, texture, give_storage(s), GL_TRUE, 0, GL_READ_WRITE, GL_R32UI);
      const GLuint buffer = bind_new_storage(0, 2, NULL);
      use_new_compute(
         "layout(local_size_x = 7) in; uniform bool loads; layout(r32ui) uniform uimage%s image;\n"
         "#define PLACE %s\n"
         "void main() { ivec4 e = ivec4(%d, %d, %d, %d), border = min(e - 1, 1);\n"
         "   ivec4 p = ivec4(gl_LocalInvocationID.x, gl_WorkGroupID) - border;\n"
         "   if (any(greaterThanEqual(p, e + border))) return;\n"
         "   bool inside = all(lessThan(uvec4(p), uvec4(e)));\n"
         "   uint own = uint(dot(vec4(p), vec4(1, 16, 256, 4096)));\n"
         "   if (!loads) { imageStore(image, PLACE, uvec4(own)); imageAtomicAdd(image, PLACE, 9u); "
         "}\n"
         "   else if (imageLoad(image, PLACE).x != (inside ? own + 9u : 0u)) data[0] = 1u;\n"
         "   else if (inside && imageSize(image) == %s) atomicAdd(data[1], 1u); }",
         s->type, s->place, e[0], e[1], e[2], e[3], s->size);
      for (int loads = 0; loads < 2; loads++) {
         glUniform1i(0, loads);
         glDispatchCompute(e[1] + 2, e[2] + 2, e[3] + 2);
         glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
      }
      const uint32_t *got = read_storage(buffer);
      CHECK(!got[0] && got[1] == (uint32_t)(e[0] * e[1] * e[2] * e[3]), "%s: %u are right", s->type,
            got[1]);
   }
}

TEST(one_layer_is_an_image_and_an_empty_unit_is_harmless, ON_FBO_1)
{
   const GLuint texture = bind_new(GL_TEXTURE_3D);
   glTexStorage3D(GL_TEXTURE_3D, 1, GL_R32UI, 1, 1, 3);
   glClearTexImage(texture, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, NULL);
   glBindImageTexture(0, texture, 0, GL_FALSE, 1, GL_READ_WRITE, GL_R32UI);
   use_new_compute("layout(local_size_x = 1) in; layout(r32ui, binding = 0) uniform uimage2D one;\n"
                   "layout(r32ui, binding = 1) uniform uimage2D none;\n"
                   "void main() { imageStore(none, ivec2(0), uvec4(1));\n"
                   "   imageStore(one, ivec2(0), imageLoad(none, ivec2(0)) + 7u); }");
   glDispatchCompute(1, 1, 1);
   glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
   uint32_t got[3];
   glGetTexImage(GL_TEXTURE_3D, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, got);
   CHECK(!memcmp(got, (uint32_t[]){0, 7, 0}, sizeof(got)), "%u %u %u", got[0], got[1], got[2]);
}

#define VERTEX STORAGE_HEAD "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }"

/* A fast clear and a box that is still in its scene must both be seen, and neither
 * may undo the stores.
 */
TEST(an_image_may_be_the_target_too, ON_FBO_1 | ON_FBO_4)
{
   const bool multisampled = target->samples > 1;
   const GLenum kind = multisampled ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D;
   const GLuint texture = bind_new(kind);
   if (multisampled)
      glTexStorage2DMultisample(kind, 4, GL_RGBA8, target->width, target->height, GL_TRUE);
   else
      glTexStorage2D(kind, 1, GL_RGBA8, target->width, target->height);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
   glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA8);

   start_in_pixels(target);
   glDisable(GL_MULTISAMPLE);
   clear_to(RED);
   set_color(BLUE);
   draw_box(0, 0, 9, 9, 0);
   use_new_program(
      VERTEX,
      multisampled ? STORAGE_HEAD
         "layout(rgba8) uniform image2DMS image; void main() { ivec2 p = ivec2(gl_FragCoord);\n"
         "   for (int s = 0; s < imageSamples(image); s++)\n"
         "      imageStore(image, p, s, imageLoad(image, p, s).brga); }"
                   : STORAGE_HEAD
         "layout(rgba8) uniform image2D image; void main() { ivec2 p = ivec2(gl_FragCoord);\n"
         "   imageStore(image, p, imageLoad(image, p).brga); }");
   draw_box(0, 0, target->width, target->height, 0);
   glMemoryBarrier(GL_FRAMEBUFFER_BARRIER_BIT);
   glUseProgram(0);
   set_color(WHITE);
   draw_box(20, 0, 9, 9, 0);

   CHECK_BOX(target, 0, 0, 9, 9, RED, 0);
   CHECK_BOX(target, 20, 0, 9, 9, WHITE, 0);
   CHECK_BOX(target, 0, 9, target->width, target->height - 9, GREEN, 0);
}
