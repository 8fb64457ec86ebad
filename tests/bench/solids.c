/* SPDX-License-Identifier: MIT
 * Everyday frames of a 3D program: lit meshes, shadows, float targets and textured ground.
 */
#include "bench/props.h"

#define OBJECTS         150
#define SHADOW_MAP_SIDE 2048
#define THUMBNAIL_SIDE  128

/* `pose` is a place and an angle. The sun's view is a shear along its rays. */
#define OBJECT_SHADER(place_on_screen)                                                             \
   GLSL GLSL_PROJECT                                                                               \
      "uniform vec4 pose; in vec3 position, color; out vec3 eye, normal, from_sun;\n"              \
      "void main() {\n"                                                                            \
      "   float c = cos(pose.w), s = sin(pose.w);\n"                                               \
      "   mat3 turn = mat3(c, 0, -s, s * s, c, s * c, s * c, -s, c * c);\n"                        \
      "   eye = pose.xyz + 1.5 * (turn * position); normal = turn * color;\n"                      \
      "   from_sun = vec3(eye.xy - 0.5 * (eye.z + 10.0), -eye.z - 10.0) / 14.0;\n"                 \
      "   gl_Position = " place_on_screen ";\n"                                                    \
      "}\n"

#define GLSL_LIGHT                                                                                 \
   "vec3 light(vec3 paint, vec3 eye, vec3 normal, vec3 towards) {\n"                               \
   "   vec3 n = normalize(normal), halfway = normalize(towards - normalize(eye));\n"               \
   "   return paint * max(dot(n, towards), 0.0) + 0.4 * pow(max(dot(n, halfway), 0.0), 40.0);\n"   \
   "}\n"

#define LIT_SHADER(declarations, sunlight)                                                         \
   GLSL GLSL_LIGHT declarations                                                                    \
      "uniform vec3 paint; in vec3 eye, normal, from_sun; out vec4 pixel;\n"                       \
      "void main() {\n"                                                                            \
      "   float sun = 0.0;" sunlight "\n"                                                          \
      "   pixel = vec4(0.15 * paint + sun * light(paint, eye, normal, vec3(0.41, 0.41, 0.82))\n"   \
      "      + 0.3 * light(paint, eye, normal, normalize(vec3(-9, 2, 0) - eye)), 1.0);\n"          \
      "}\n"

/* The same objects each time, in no order of depth, with a draw call for each. */
static void
draw_objects(const struct frame *frame, int count)
{
   const GLint pose = uniform("pose"), paint = uniform("paint");
   random_seed(2);
   for (int i = 0; i < count; i++) {
      float r[7];
      for (int k = 0; k < COUNT_OF(r); k++)
         r[k] = random_real(-1, 1);
      const float depth = 10 + 4 * r[2];
      glUniform4f(pose, 0.9f * depth * r[0], 0.5f * depth * r[1], -depth, 3 * r[3]);
      glUniform3f(paint, 0.6f + 0.3f * r[4], 0.6f + 0.3f * r[5], 0.6f + 0.3f * r[6]);
      glDrawElements(GL_TRIANGLES, frame->count, GL_UNSIGNED_SHORT, NULL);
   }
}

static void
prepare_objects(struct frame *frame, const char *fragment)
{
   frame->count = bind_new_torus(frame->workload->detail);
   frame->programs[0] = use_new_program(OBJECT_SHADER("project(eye)"), fragment);
   glEnable(GL_DEPTH_TEST);
   glEnable(GL_CULL_FACE);
}

static void
prepare_meshes(struct frame *frame)
{
   prepare_objects(frame, LIT_SHADER("", "sun = 1.0;"));
   if (frame->target->samples > 1) {
      frame->framebuffer = bind_new_framebuffer();
      attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 1, frame->target->width,
                          frame->target->height);
      return_to_target(frame);
   }
}

static void
draw_meshes(const struct frame *frame)
{
   const int width = frame->target->width, height = frame->target->height;
   draw_objects(frame, scaled(frame, OBJECTS));
   if (frame->framebuffer) {
      glBindFramebuffer(GL_DRAW_FRAMEBUFFER, frame->framebuffer);
      glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
      return_to_target(frame);
   }
}

static void
prepare_shadows(struct frame *frame)
{
   prepare_objects(frame,
                   LIT_SHADER("uniform sampler2DShadow map;\n",
                              "for (int i = 0; i < 4; i++) sun += 0.25 * texture(map,"
                              "   0.5 + 0.5 * from_sun + 0.001 * vec3(i & 1, i >> 1, -4));"));
   frame->programs[1] =
      use_new_program(OBJECT_SHADER("vec4(from_sun, 1.0)"), GLSL "void main() {}\n");
   frame->framebuffer = bind_new_framebuffer();
   attach_new_texture(0, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, SHADOW_MAP_SIDE,
                      SHADOW_MAP_SIDE);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
   glDrawBuffer(GL_NONE);
   return_to_target(frame);
}

static void
draw_shadows(const struct frame *frame)
{
   glBindFramebuffer(GL_FRAMEBUFFER, frame->framebuffer);
   glViewport(0, 0, SHADOW_MAP_SIDE, SHADOW_MAP_SIDE);
   glClear(GL_DEPTH_BUFFER_BIT);
   glUseProgram(frame->programs[1]);
   draw_objects(frame, scaled(frame, OBJECTS));

   return_to_target(frame);
   glUseProgram(frame->programs[0]);
   draw_objects(frame, scaled(frame, OBJECTS));
}

static void
prepare_deferred(struct frame *frame)
{
   const int width = frame->target->width, height = frame->target->height;
   prepare_objects(frame, GLSL "uniform vec3 paint; in vec3 eye, normal; out vec4 layers[3];\n"
                               "void main() {\n"
                               "   layers[0] = vec4(paint, 1); layers[1] = vec4(normal, 0);\n"
                               "   layers[2] = vec4(eye, 1);\n"
                               "}\n");
   frame->programs[1] = use_new_screen_program(
      GLSL GLSL_LIGHT
      "uniform sampler2D layers[3]; out vec4 pixel;\n"
      "void main() {\n"
      "   ivec2 at = ivec2(gl_FragCoord.xy); vec4 paint = texelFetch(layers[0], at, 0);\n"
      "   if (paint.a == 0.0) discard;\n"
      "   vec3 normal = texelFetch(layers[1], at, 0).xyz, sum = 0.1 * paint.rgb;\n"
      "   vec3 eye = texelFetch(layers[2], at, 0).xyz;\n"
      "   for (int i = 0; i < 4; i++)\n"
      "      sum += light(paint.rgb, eye, normal, normalize(vec3(6 * i - 9, 4, 0) - eye));\n"
      "   pixel = vec4(pow(sum / (1.0 + sum), vec3(0.4545)), 1.0);\n"
      "}\n");
   glUniform1iv(uniform("layers"), 3, (const GLint[]){0, 1, 2});

   const GLenum formats[] = {GL_RGBA8, GL_RGBA16F, GL_RGBA32F};
   const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT2};
   frame->framebuffer = bind_new_framebuffer();
   for (int i = 0; i < COUNT_OF(formats); i++)
      attach_new_texture(i, attachments[i], formats[i], width, height);
   attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, 1, width, height);
   glDrawBuffers(COUNT_OF(attachments), attachments);
   return_to_target(frame);
}

static void
draw_deferred(const struct frame *frame)
{
   glBindFramebuffer(GL_FRAMEBUFFER, frame->framebuffer);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
   glUseProgram(frame->programs[0]);
   draw_objects(frame, scaled(frame, OBJECTS));

   return_to_target(frame);
   glUseProgram(frame->programs[1]);
   draw_screen();
}

static void
prepare_thumbnails(struct frame *frame)
{
   prepare_meshes(frame);
   frame->memory = allocate((long)THUMBNAIL_SIDE * THUMBNAIL_SIDE, 4);
   frame->framebuffer = bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 1, THUMBNAIL_SIDE, THUMBNAIL_SIDE);
   attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 1, THUMBNAIL_SIDE,
                       THUMBNAIL_SIDE);
   return_to_target(frame);
}

static void
draw_thumbnails(const struct frame *frame)
{
   glBindFramebuffer(GL_FRAMEBUFFER, frame->framebuffer);
   glViewport(0, 0, THUMBNAIL_SIDE, THUMBNAIL_SIDE);
   for (int i = 0; i < scaled(frame, 60); i++) {
      glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
      draw_objects(frame, 12);
      glReadPixels(0, 0, THUMBNAIL_SIDE, THUMBNAIL_SIDE, GL_RGBA, GL_UNSIGNED_BYTE, frame->memory);
   }

   /* What was read back is the picture to be checked. */
   return_to_target(frame);
   glDisable(GL_DEPTH_TEST);
   glUseProgram(0);
   glDrawPixels(THUMBNAIL_SIDE, THUMBNAIL_SIDE, GL_RGBA, GL_UNSIGNED_BYTE, frame->memory);
   glUseProgram(frame->programs[0]);
   glEnable(GL_DEPTH_TEST);
}

static void
prepare_ground(struct frame *frame)
{
   use_new_program(GLSL GLSL_PROJECT
                   "out vec2 uv;\n"
                   "void main() {\n"
                   "   int cell = gl_InstanceID % 256;\n"
                   "   uv = vec2(cell % 16 + (gl_VertexID & 1), cell / 16 + (gl_VertexID >> 1));\n"
                   "   vec3 p = vec3(12.0 * uv.x - 96.0, 4.0 * uv.y - 4.0, -10.0 * uv.y);\n"
                   "   gl_Position = project(p);\n"
                   "}\n",
                   GLSL "uniform sampler2D image; in vec2 uv; out vec4 pixel;\n"
                        "void main() {\n"
                        "   pixel = texture(image, uv) * (0.5 + texture(image, 3.7 * uv.yx));\n"
                        "}\n");
   bind_new_pattern(GL_RGBA8, 1024, GL_LINEAR_MIPMAP_LINEAR);
   if (frame->workload->detail > 1)
      glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, frame->workload->detail);
}

static void
draw_ground(const struct frame *frame)
{
   glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 256 * scaled(frame, 1));
}

#define MESHES .prepare = prepare_meshes, .draw = draw_meshes
#define GROUND .prepare = prepare_ground, .draw = draw_ground

const struct workload solid_workloads[] = {
   {"everyday", "meshes", "150 lit objects that hide each other", MESHES, .detail = 32},
   {"everyday", "meshes-4-samples", "the same with 4 samples, resolved", MESHES, .detail = 32,
    .samples = 4},
   {"everyday", "meshes-8-samples", "the same with 8 samples, resolved", MESHES, .detail = 32,
    .samples = 8},
   {"everyday", "fine-meshes", "the same with 1.4 million triangles", MESHES, .detail = 96},
   {"everyday", "shadow-map", "a depth pass, then four shadow lookups a pixel",
    .prepare = prepare_shadows, .draw = draw_shadows, .detail = 32},
   {"everyday", "float-targets", "deferred lighting from 8-bit, half and float targets",
    .prepare = prepare_deferred, .draw = draw_deferred, .detail = 32},
   {"everyday", "read-back", "60 frames of 128x128, each read back", .prepare = prepare_thumbnails,
    .draw = draw_thumbnails, .detail = 16},
   {"everyday", "ground", "two trilinear lookups on a receding plane", GROUND},
   {"everyday", "ground-anisotropic", "the same with 8x anisotropy", GROUND, .detail = 8},
   {0},
};
