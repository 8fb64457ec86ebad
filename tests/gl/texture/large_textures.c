/* SPDX-License-Identifier: MIT
 * Textures and buffers of several GiB. Only a few texels are set, so they take little memory.
 */
#include <stdio.h>

#include "runtime/ink_cpu.h"
#include "support/immediate.h"
#include "support/program.h"

#define LARGEST 16384

static void
require_allocated(void)
{
   if (glGetError() == GL_NO_ERROR)
      return;
   CHECK(ink_memory_limit() < UINT64_C(8) << 30, "it is refused");
   skip("the machine has too little memory");
}

static GLuint
bind_storage(GLenum kind, int levels, GLenum format, int width, int height, int depth)
{
   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(kind, texture);
   glTexStorage3D(kind, levels, format, width, height, depth);
   require_allocated();
   glTexParameteri(kind, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
   return texture;
}

static void
set_texel(GLuint texture, int level, int x, int y, int z, uint8_t value)
{
   glTextureSubImage3D(texture, level, x, y, z, 1, 1, 1, GL_RED, GL_UNSIGNED_BYTE, &value);
}

/* The expression gives the colour. */
static void
check_shader(const struct target *target, const char *declaration, const char *expression,
             uint32_t wanted)
{
   char source[1024];
   snprintf(source, sizeof(source),
            "#version 450 compatibility\n %s;\n"
            "void main() { gl_FragColor = vec4(%s); }\n",
            declaration, expression);
   use_new_program(NULL, source);
   draw_box(-1, -1, 2, 2, 0);
   CHECK_ALL(target, wanted, 1);
}

TEST(a_volume_beyond_four_gibibytes_is_filtered, ON_FBO_1)
{
   const GLuint volume = bind_storage(GL_TEXTURE_3D, 2, GL_R8, 2048, 2048, 1280);
   set_texel(volume, 0, 0, 0, 0, 40);
   set_texel(volume, 0, 0, 0, 1279, 200);
   set_texel(volume, 0, 0, 0, 1278, 100);
   set_texel(volume, 1, 0, 0, 639, 80);
   check_shader(
      target,
      "uniform sampler3D image;\n"
      "#define AT(x, z, lod) textureLod(image, vec3(x, x, z) / vec3(2048, 2048, 1280), lod).r\n",
      "texelFetch(image, ivec3(0, 0, 1279), 0).r, AT(0.5, 1279, 0), AT(0.5, 1280, 0), "
      "AT(1, 1279, 1)",
      200u << 24 | 150 << 16 | 120 << 8 | 80);
}

TEST(a_volume_may_be_long_on_any_axis, ON_FBO_1)
{
   for (int axis = 0; axis < 3; axis++) {
      int size[] = {2, 2, 2};
      size[axis] = LARGEST;
      const GLuint volume = bind_storage(GL_TEXTURE_3D, 1, GL_R8, size[0], size[1], size[2]);
      set_texel(volume, 0, size[0] - 1, size[1] - 1, size[2] - 1, 77);
      check_shader(target, "uniform sampler3D image",
                   "texture(image, 1.0 - 0.5 / textureSize(image, 0)).r", 0x4d4d4d4d);
   }
}

TEST(a_long_volume_is_drawn_into_layer_by_layer, ON_FBO_1)
{
   const GLuint volume = bind_storage(GL_TEXTURE_3D, 1, GL_R8, 2, 2, LARGEST);
   bind_new_framebuffer();
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, volume, 0);
   use_new_program("#version 410 compatibility\n"
                   "#extension GL_ARB_shader_viewport_layer_array : require\n"
                   "void main() { gl_Position = gl_Vertex; gl_Layer = 16383; }",
                   "void main() { gl_FragColor = vec4(1); }");
   draw_box(-1, -1, 2, 2, 0);
   uint8_t ends[2][4];
   glGetTextureSubImage(volume, 0, 0, 0, LARGEST - 2, 1, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE,
                        sizeof(ends), ends);
   CHECK(ends[0][0] == 0 && ends[1][0] == 255, "the last layers have %d and %d", ends[0][0],
         ends[1][0]);
}

/* The last cube's faces +X and -Z meet along the last column of one and the first of the other. */
TEST(cubes_beyond_four_gibibytes_are_seamless, ON_FBO_1)
{
   const GLuint cubes = bind_storage(GL_TEXTURE_CUBE_MAP_ARRAY, 1, GL_R8, 8192, 8192, 72);
   glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
   set_texel(cubes, 0, 8191, 4096, 66, 240);
   set_texel(cubes, 0, 0, 4096, 71, 80);
   check_shader(target, "uniform samplerCubeArray image; const vec4 edge = vec4(1, 0, -1, 11)",
                "texture(image, edge).r, dot(textureGather(image, edge), vec4(0.5)), 0, 0",
                80u << 24 | 160 << 16);
}

/* Its blocks are less than 1 GiB, and its texels would be 5. */
TEST(a_large_compressed_array_is_sampled, ON_FBO_1)
{
   const GLenum format = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
   const GLuint array = bind_storage(GL_TEXTURE_2D_ARRAY, 1, format, LARGEST, LARGEST, 5);
   const uint16_t green[4] = {0x07e0};
   glCompressedTextureSubImage3D(array, 0, LARGEST - 4, LARGEST - 4, 4, 4, 4, 1, format,
                                 sizeof(green), green);
   check_shader(target, "uniform sampler2DArray image",
                "texture(image, vec3(vec2(1.0 - 2.0 / 16384.0), 4))", GREEN);
}

TEST(an_image_beyond_four_gibibytes_is_read_and_written, ON_FBO_1)
{
   const GLuint volume = bind_storage(GL_TEXTURE_3D, 1, GL_R32UI, 1024, 1024, 1280);
   glClearTexSubImage(volume, 0, 0, 6, 1279, 4, 1, 1, GL_RED_INTEGER, GL_UNSIGNED_INT,
                      &(GLuint){200});
   glBindImageTexture(0, volume, 0, GL_TRUE, 0, GL_READ_WRITE, GL_R32UI);
   glViewport(0, 0, 4, 1);
   use_new_program(NULL, "#version 450 compatibility\n layout(r32ui) uniform uimage3D image;\n"
                         "void main() {\n"
                         "   ivec3 at = ivec3(gl_FragCoord.x, 6, 1279);\n"
                         "   imageStore(image, at + ivec3(4, 0, 0), imageLoad(image, at) + at.x);\n"
                         "   imageAtomicAdd(image, at, 7u);\n"
                         "}\n");
   draw_box(-1, -1, 2, 2, 0);
   glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);

   GLuint row[8];
   glGetTextureSubImage(volume, 0, 0, 6, 1279, 8, 1, 1, GL_RED_INTEGER, GL_UNSIGNED_INT,
                        sizeof(row), row);
   for (unsigned x = 0; x < 8; x++)
      CHECK(row[x] == (x < 4 ? 207 : 196 + x), "texel %u is %u", x, row[x]);
}

TEST(a_buffer_may_have_four_gibibytes_less_a_byte, ON_FBO_1)
{
   static const float corners[] = {-1, -1, 3, -1, -1, 3};
   const GLintptr size = UINT32_MAX, last = (size - (GLintptr)sizeof(corners)) / 16 * 16;
   glBindBuffer(GL_ARRAY_BUFFER, 1);
   CHECK_ERROR(glBufferData(GL_ARRAY_BUFFER, size + 1, NULL, GL_STATIC_DRAW), GL_OUT_OF_MEMORY);
   glBufferData(GL_ARRAY_BUFFER, size, NULL, GL_STATIC_DRAW);
   require_allocated();
   glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(corners), corners);
   glCopyBufferSubData(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, last, sizeof(corners));
   glClearBufferSubData(GL_ARRAY_BUFFER, GL_R32F, 0, sizeof(corners), GL_RED, GL_FLOAT, NULL);

   glEnableClientState(GL_VERTEX_ARRAY);
   glVertexPointer(2, GL_FLOAT, 0, NULL);
   set_color(GREEN);
   glDrawArrays(GL_TRIANGLES, (GLint)(last / sizeof(float[2])), 3);
   CHECK_ALL(target, GREEN, 0);

   glBindTexture(GL_TEXTURE_BUFFER, 1);
   glTexBufferRange(GL_TEXTURE_BUFFER, GL_R32F, 1, last, sizeof(corners));
   check_shader(target, "uniform samplerBuffer image", "texelFetch(image, 2) / 3.0", 0xff000055);
}
