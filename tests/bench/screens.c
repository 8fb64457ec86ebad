/* SPDX-License-Identifier: MIT
 * Everyday frames of flat quads: an interface, a plot, a volume, a heavy shader and uploads.
 */
#include <math.h>
#include <stdlib.h>

#include "bench/props.h"

#define GLYPHS_PER_PANEL 240
#define VOLUME_SIDE      64
#define UPLOAD_SIDE      1024

static void
blend_by_alpha(void)
{
   glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
   glEnable(GL_BLEND);
}

/* For shaders that draw one layer. The scale sets how many. */
static void
draw_layers(const struct frame *frame)
{
   for (int i = 0; i < scaled(frame, 1); i++)
      draw_screen();
}

/* Each corner has a place in the panel, in pixels, and one in the atlas. */
static void
bind_new_text(void)
{
   static const int corners[6][2] = {{0, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 0}, {1, 1}};
   float vertices[GLYPHS_PER_PANEL][6][4];
   for (int i = 0; i < GLYPHS_PER_PANEL; i++) {
      const int letter = random_int(0, 255);
      const int cell[2] = {i % 30, i / 30}, in_atlas[2] = {letter % 16, letter / 16};
      for (int k = 0; k < 6; k++) {
         for (int axis = 0; axis < 2; axis++) {
            const int extent = axis ? 14 : 8, offset = extent * corners[k][axis];
            vertices[i][k][axis] = 12 + (extent + 1) * cell[axis] + offset;
            vertices[i][k][2 + axis] = (16 * in_atlas[axis] + offset) / 256.0f;
         }
      }
   }
   bind_new_buffer(GL_ARRAY_BUFFER, sizeof(vertices), vertices);
   glVertexAttribPointer(ATTRIBUTE_POSITION, 4, GL_FLOAT, false, 0, NULL);
   glEnableVertexAttribArray(ATTRIBUTE_POSITION);
}

static void
prepare_interface(struct frame *frame)
{
   frame->programs[0] = use_new_screen_program(
      GLSL "in vec2 uv; out vec4 pixel;\n"
           "void main() {\n"
           "   vec2 beyond = max(abs(uv - 0.5) * vec2(300, 150) - vec2(140, 65), 0.0);\n"
           "   pixel = vec4(mix(vec3(0.2, 0.3, 0.4), vec3(0.4, 0.5, 0.7), uv.y),\n"
           "                0.9 * clamp(10.0 - length(beyond), 0.0, 1.0));\n"
           "}\n");
   frame->programs[1] = use_new_program(
      GLSL "in vec4 position; out vec2 uv;\n"
           "void main() {\n"
           "   uv = position.zw; gl_Position = vec4(position.xy / vec2(150, 75) - 1.0, 0, 1);\n"
           "}\n",
      GLSL "uniform sampler2D atlas; in vec2 uv; out vec4 pixel;\n"
           "void main() { pixel = vec4(1.0, 1.0, 0.9, texture(atlas, uv).r); }\n");
   bind_new_pattern(GL_R8, 256, GL_LINEAR);
   bind_new_text();
   blend_by_alpha();
}

static void
draw_interface(const struct frame *frame)
{
   random_seed(2);
   glEnable(GL_SCISSOR_TEST);
   for (int i = 0; i < scaled(frame, 120); i++) {
      const int x = random_int(-100, frame->target->width - 100);
      const int y = random_int(-50, frame->target->height - 50);
      glViewport(x, y, 300, 150);
      glScissor(x, y, 300, 150);
      glUseProgram(frame->programs[0]);
      draw_screen();
      glScissor(x, y + 16, 260, 120);
      glUseProgram(frame->programs[1]);
      glDrawArrays(GL_TRIANGLES, 0, 6 * GLYPHS_PER_PANEL);
   }
   glDisable(GL_SCISSOR_TEST);
}

static void
prepare_quad_lines(struct frame *frame)
{
   use_new_program(
      GLSL "uniform vec2 half_frame; in vec2 position, color; noperspective out float aside;\n"
           "void main() {\n"
           "   vec2 along = normalize((color - position) * half_frame);\n"
           "   aside = (gl_VertexID & 1) == 0 ? 2.0 : -2.0;\n"
           "   vec2 end = gl_VertexID < 2 ? position : color;\n"
           "   gl_Position = vec4(end + aside * vec2(-along.y, along.x) / half_frame, 0, 1);\n"
           "}\n",
      GLSL "noperspective in float aside; out vec4 pixel;\n"
           "void main() { pixel = vec4(0.9, 0.6, 0.2, min(2.0 - abs(aside), 1.0)); }\n");
   glUniform2f(uniform("half_frame"), frame->target->width / 2.0f, frame->target->height / 2.0f);

   frame->count = scaled(frame, 2e5);
   float(*points)[2] = allocate(frame->count + 1, sizeof(*points));
   for (long i = 0; i <= frame->count; i++) {
      points[i][0] = 0.95 * sin(0.0031 * i);
      points[i][1] = 0.9 * sin(0.00473 * i) + 0.05 * sin(0.09 * i);
   }
   bind_new_buffer(GL_ARRAY_BUFFER, (frame->count + 1) * (long)sizeof(*points), points);
   free(points);

   /* An instance reads its own point and the next. */
   for (int i = ATTRIBUTE_POSITION; i <= ATTRIBUTE_COLOR; i++) {
      glVertexAttribPointer(i, 2, GL_FLOAT, false, 0, (void *)(i * sizeof(*points)));
      glVertexAttribDivisor(i, 1);
      glEnableVertexAttribArray(i);
   }
   blend_by_alpha();
}

static void
draw_quad_lines(const struct frame *frame)
{
   glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, frame->count);
}

/* Empty in places and dense in others, so that neighbouring rays end at different depths. */
static void
bind_new_volume(void)
{
   uint8_t(*voxels)[VOLUME_SIDE][VOLUME_SIDE] = allocate(VOLUME_SIDE, sizeof(*voxels));
   for (int z = 0; z < VOLUME_SIDE; z++) {
      for (int y = 0; y < VOLUME_SIDE; y++) {
         for (int x = 0; x < VOLUME_SIDE; x++)
            voxels[z][y][x] =
               255 * fmax(sin(0.2 * x) * sin(0.15 * y) + 0.3 * sin(0.3 * z), 0) / 1.3;
      }
   }
   glTexImage3D(GL_TEXTURE_3D, 0, GL_R8, VOLUME_SIDE, VOLUME_SIDE, VOLUME_SIDE, 0, GL_RED,
                GL_UNSIGNED_BYTE, voxels);
   glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
   free(voxels);
}

static void
prepare_volume(struct frame *frame)
{
   use_new_screen_program(
      GLSL "uniform sampler3D density; uniform sampler2D colors; in vec2 uv; out vec4 pixel;\n"
           "void main() {\n"
           "   vec3 p = vec3(uv, 0.0), stride = vec3(0.4 * uv - 0.1, 1.0) / 32.0;\n"
           "   for (pixel = vec4(0.0); p.z < 1.0 && pixel.a < 0.95; p += stride) {\n"
           "      float value = textureLod(density, p, 0.0).r;\n"
           "      vec3 color = textureLod(colors, vec2(value, 0.5), 0.0).rgb;\n"
           "      pixel += (1.0 - pixel.a) * 0.4 * value * value * vec4(color, 1.0);\n"
           "   }\n"
           "}\n");
   glUniform1i(uniform("colors"), 1);

   bind_new_volume();
   glActiveTexture(GL_TEXTURE1);
   bind_new_pattern(GL_RGBA8, 64, GL_LINEAR);

   const int width = frame->target->width, height = frame->target->height;
   glViewport(width / 4, height / 4, (width + 1) / 2, (height + 1) / 2);
}

static void
prepare_branches(struct frame *frame)
{
   use_new_screen_program(
      GLSL "uniform int rounds; uniform bool tinted; in vec2 uv; out vec4 pixel;\n"
           "void main() {\n"
           "   int material = int(9.0 * uv.x + 2.0 * sin(11.0 * uv.y) + 3.0) % 3;\n"
           "   vec3 c = vec3(uv, 0.5);\n"
           "   if (material == 0) {\n"
           "      for (int i = 1; i <= rounds; i++)\n"
           "         c += 0.1 * sin(float(i) * 5.0 * c.yzx) / float(i);\n"
           "   } else if (material == 1) {\n"
           "      vec2 z = 3.0 * uv - 1.5; int n = 0;\n"
           "      for (; n < 4 * rounds && dot(z, z) < 4.0; n++)\n"
           "         z = vec2(z.x * z.x - z.y * z.y - 0.8, 2.0 * z.x * z.y + 0.16);\n"
           "      c *= 0.25 * log(2.0 + float(n));\n"
           "   } else {\n"
           "      c = pow(c, vec3(2.2)) + 0.3 * exp(-8.0 * distance(uv, vec2(0.5)));\n"
           "   }\n"
           "   pixel = vec4(tinted ? sqrt(abs(c.bgr)) : c, 1.0);\n"
           "}\n");
   glUniform1i(uniform("rounds"), 6);
}

static void
prepare_uploads(struct frame *frame)
{
   use_new_screen_program(GLSL "uniform sampler2D image; in vec2 uv; out vec4 pixel;\n"
                               "void main() { pixel = texture(image, uv); }\n");
   bind_new_pattern(GL_RGBA8, UPLOAD_SIDE, GL_LINEAR_MIPMAP_NEAREST);
   frame->memory = make_texels(UPLOAD_SIDE, UPLOAD_SIDE);
}

static void
draw_uploads(const struct frame *frame)
{
   static const GLenum layouts[] = {GL_BGRA, GL_RGB, GL_RGBA};
   const int width = (frame->target->width + 2) / 3, height = (frame->target->height + 1) / 2;
   for (int i = 0; i < scaled(frame, 6); i++) {
      glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, UPLOAD_SIDE, UPLOAD_SIDE, layouts[i % 3],
                      GL_UNSIGNED_BYTE, frame->memory);
      glGenerateMipmap(GL_TEXTURE_2D);
      glViewport(i % 3 * width, i / 3 % 2 * height, width, height);
      draw_screen();
   }
}

const struct workload screen_workloads[] = {
   {"everyday", "interface", "120 blended, scissored panels of 240 glyphs",
    .prepare = prepare_interface, .draw = draw_interface},
   {"everyday", "quad-lines", "a curve of 200,000 instanced quads with soft edges",
    .prepare = prepare_quad_lines, .draw = draw_quad_lines},
   {"everyday", "volume", "rays through a 3D texture and a colour map", .prepare = prepare_volume,
    .draw = draw_layers},
   {"everyday", "branches", "a shader with three materials, loops and early exits",
    .prepare = prepare_branches, .draw = draw_layers},
   {"everyday", "uploads", "six 1024x1024 images uploaded, given mipmaps and drawn",
    .prepare = prepare_uploads, .draw = draw_uploads},
   {0},
};
