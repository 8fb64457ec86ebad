/* SPDX-License-Identifier: MIT
 * Frames that need OpenGL 4: compute, tessellation and atomic operations on images.
 */
#include "bench/props.h"

#define GLSL_4 "#version 430\n"

static GLuint
use_new_kernel(const char *source)
{
   const GLuint program = glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &source);
   char log[1024] = "";
   GLint linked;
   glGetProgramiv(program, GL_LINK_STATUS, &linked);
   glGetProgramInfoLog(program, sizeof(log), NULL, log);
   CHECK(linked, "%s", log);
   glUseProgram(program);
   return program;
}

/* Of the frame's size, as image 0 and as the frame's second framebuffer. */
static void
bind_new_image(struct frame *frame, GLenum format)
{
   frame->framebuffer = bind_new_framebuffer();
   const GLuint texture = attach_new_texture(1, GL_COLOR_ATTACHMENT0, format, frame->target->width,
                                             frame->target->height);
   glBindImageTexture(0, texture, 0, false, 0, GL_READ_WRITE, format);
   glActiveTexture(GL_TEXTURE0);
   return_to_target(frame);
}

static void
prepare_compute(struct frame *frame)
{
   use_new_kernel(GLSL_4 "layout(local_size_x = 64) in; uniform sampler2D source;\n"
                         "layout(rgba8) writeonly uniform image2D blurred; shared vec4 row[72];\n"
                         "void main() {\n"
                         "   ivec2 at = ivec2(gl_GlobalInvocationID.xy);\n"
                         "   int own = int(gl_LocalInvocationID.x);\n"
                         "   for (int i = own; i < 72; i += 64)\n"
                         "      row[i] = texelFetch(source, (at + ivec2(i - own, 0)) & 511, 0);\n"
                         "   barrier();\n"
                         "   vec4 sum = vec4(0.0);\n"
                         "   for (int i = 0; i < 9; i++)\n"
                         "      sum += row[own + i] * float(5 - abs(i - 4));\n"
                         "   imageStore(blurred, at, sum / 25.0);\n"
                         "}\n");
   bind_new_image(frame, GL_RGBA8);
   bind_new_pattern(GL_RGBA8, 512, GL_NEAREST);
}

static void
draw_compute(const struct frame *frame)
{
   const int width = frame->target->width, height = frame->target->height;
   for (int i = 0; i < scaled(frame, 1); i++) {
      glDispatchCompute((width + 63) / 64, height, 1);
      glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT);
   }
   glBindFramebuffer(GL_READ_FRAMEBUFFER, frame->framebuffer);
   glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
   return_to_target(frame);
}

static void
prepare_tessellation(struct frame *frame)
{
   use_new_pipeline((struct stages){
      .vertex = GLSL_4 "out vec2 cell;\n"
                       "void main() {\n"
                       "   cell = vec2((gl_VertexID + 16) % 32, gl_VertexID / 32 % 32);\n"
                       "}\n",
      .control =
         GLSL_4 "layout(vertices = 1) out; in vec2 cell[]; patch out vec2 corner;\n"
                "void main() {\n"
                "   corner = cell[0];\n"
                "   for (int i = 0; i < 4; i++)\n"
                "      gl_TessLevelOuter[i] = 24.0 - 0.25 * (2.0 * corner.y + float(i == 3\n"
                "         ? 2 : i == 1 ? 0 : 1));\n"
                "   gl_TessLevelInner[0] = gl_TessLevelInner[1] = 24.0 - 0.5 * corner.y;\n"
                "}\n",
      .evaluation = GLSL_4 GLSL_PROJECT
      "layout(quads, fractional_even_spacing) in; patch in vec2 corner; out vec3 normal;\n"
      "void main() {\n"
      "   vec2 p = corner + gl_TessCoord.xy;\n"
      "   normal = vec3(-cos(p.x) * sin(p.y), 1.0, sin(p.x) * cos(p.y));\n"
      "   float height = sin(p.x) * sin(p.y) + 0.7 * p.y - 8.0;\n"
      "   gl_Position = project(vec3(p.x - 16.0, height, -12.0 - 0.5 * p.y));\n"
      "}\n",
      .fragment = GLSL_4 "in vec3 normal; out vec4 pixel;\n"
                         "void main() { pixel = vec4(0.5 + 0.4 * normalize(normal), 1.0); }\n",
   });
   glPatchParameteri(GL_PATCH_VERTICES, 1);
   glEnable(GL_DEPTH_TEST);
}

static void
draw_tessellation(const struct frame *frame)
{
   /* llvmpipe draws a wrong picture when one call makes much more than 65,536 vertices. */
   const int count = scaled(frame, 1024), part = 64;
   for (int first = 0; first < count; first += part)
      glDrawArrays(GL_PATCHES, first, count - first < part ? count - first : part);
}

static void
prepare_atomics(struct frame *frame)
{
   frame->programs[0] = use_new_program(
      GLSL_4 "void main() {\n"
             "   uvec2 bits = uint(gl_InstanceID + 1) * uvec2(3242174889u, 2447445413u);\n"
             "   vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);\n"
             "   gl_Position = vec4(1.9 * vec2(bits >> 16) / 65536.0 - 1.0 + 0.1 * corner, 0, 1);\n"
             "}\n",
      GLSL_4 "layout(r32ui) uniform uimage2D counts;\n"
             "void main() { imageAtomicAdd(counts, ivec2(gl_FragCoord.xy), 1u); discard; }\n");
   frame->programs[1] = use_new_screen_program(
      GLSL_4 "layout(r32ui) readonly uniform uimage2D counts; out vec4 pixel;\n"
             "void main() {\n"
             "   pixel = vec4(0.2, 0.1, 0.02, 1) * imageLoad(counts, ivec2(gl_FragCoord.xy)).r;\n"
             "}\n");
   bind_new_image(frame, GL_R32UI);
}

static void
draw_atomics(const struct frame *frame)
{
   glBindFramebuffer(GL_FRAMEBUFFER, frame->framebuffer);
   glClearBufferuiv(GL_COLOR, 0, (const GLuint[4]){0});
   return_to_target(frame);

   glUseProgram(frame->programs[0]);
   glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, scaled(frame, 1500));
   glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT);
   glUseProgram(frame->programs[1]);
   draw_screen();
}

const struct workload gl4_workloads[] = {
   {"gl4", "compute", "a blur through shared memory into an image", .version = 43,
    .prepare = prepare_compute, .draw = draw_compute},
   {"gl4", "tessellation", "hills from 1,024 patches, finer near the eye", .version = 43,
    .prepare = prepare_tessellation, .draw = draw_tessellation},
   {"gl4", "image-atomics", "1,500 quads counted into an image", .version = 43,
    .prepare = prepare_atomics, .draw = draw_atomics},
   {0},
};
