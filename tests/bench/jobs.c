/* SPDX-License-Identifier: MIT
 * Jobs like an image test's: many cases, each with a new shader or state and a few small frames.
 *
 * Each case has a cell of the target to itself, so that the final picture shows them all.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/props.h"

#define FRAMES_PER_CASE 3
#define TORUS_RINGS     24

static const char *const material_vertex =
   GLSL "uniform float angle; in vec3 position, color; out vec3 place, normal;\n"
        "void main() {\n"
        "   float c = cos(angle), s = sin(angle);\n"
        "   mat3 turn = mat3(1, 0, 0, 0, c, s, 0, -s, c);\n"
        "   place = position; normal = turn * color;\n"
        "   gl_Position = vec4(0.9 * (turn * position), 1.0);\n"
        "}\n";

/* A material applies some of these to its colour `c`. Each has a constant `k` of its own. */
static const char *const layers[] = {
   "c *= 0.5 + texture(image, k * place.xy).rgb;",
   "n = normalize(n + 0.4 * k * (texture(image, place.yx).xyz - 0.5));",
   "c = mix(c, c.bgr, smoothstep(-0.3, 0.3, sin(9.0 * k * place.x)));",
   "c *= 0.5 + 0.5 * abs(dot(n, normalize(vec3(k, 1.0, -1.0))));",
   "c += 0.3 * pow(abs(reflect(vec3(0.6, 0.0, 0.8), n).z), 10.0 * k);",
   "c = mix(c, vec3(0.9, 0.8, 0.6), pow(1.001 - abs(n.z), 2.0 + k));",
   "for (int i = 1; i < 4; i++) c += 0.08 / (0.5 + distance(place, vec3(sin(k * i), cos(i), 0)));",
   "if (fract(3.0 * k * place.y) > 0.85) discard;",
   "c = mix(vec3(0.5), c, exp(-k * gl_FragCoord.z));",
   "c = pow(c / (c + k), vec3(0.6));",
};

static void
begin_material(void)
{
   char source[2048] = GLSL "uniform sampler2D image; in vec3 place, normal; out vec4 pixel;\n"
                            "void main() { vec3 n = normalize(normal), c = 0.6 + 0.3 * place;\n";
   for (int i = random_int(3, 8); i > 0; i--) {
      const char *layer = layers[random_int(0, COUNT_OF(layers) - 1)];
      const size_t used = strlen(source);
      snprintf(source + used, sizeof(source) - used, "{ const float k = %f; %s }\n%s",
               random_real(0.5, 1.5), layer, i == 1 ? "pixel = vec4(c, 1.0); }" : "");
   }
   use_new_program(material_vertex, source);
   glEnable(GL_DEPTH_TEST);
}

static void
draw_material(const struct frame *frame, float angle)
{
   glUniform1f(uniform("angle"), angle);
   glDrawElements(GL_TRIANGLES, frame->count, GL_UNSIGNED_SHORT, NULL);
}

static void
begin_state(void)
{
   static const GLenum switches[] = {
      GL_DEPTH_TEST, GL_BLEND, GL_CULL_FACE,  GL_TEXTURE_2D,   GL_LIGHTING,
      GL_LIGHT1,     GL_FOG,   GL_ALPHA_TEST, GL_STENCIL_TEST,
   };
   for (int i = 0; i < COUNT_OF(switches); i++)
      (random_bool() ? glEnable : glDisable)(switches[i]);

   glEnable(GL_LIGHT0);
   glEnable(GL_COLOR_MATERIAL);
   glEnable(GL_TEXTURE_GEN_S);
   glEnable(GL_TEXTURE_GEN_T);
   glColor4f(0.9f, random_real(0.3, 1), 0.5f, 0.7f);
   glShadeModel(RANDOM_PICK(GL_FLAT, GL_SMOOTH));
   glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, RANDOM_PICK(GL_MODULATE, GL_REPLACE, GL_ADD));
   glFogi(GL_FOG_MODE, RANDOM_PICK(GL_LINEAR, GL_EXP, GL_EXP2));
   glBlendFunc(GL_SRC_ALPHA, RANDOM_PICK(GL_ONE, GL_ONE_MINUS_SRC_ALPHA));
   glAlphaFunc(RANDOM_PICK(GL_GREATER, GL_GEQUAL), 0.1f);
   glStencilOp(GL_KEEP, GL_KEEP, RANDOM_PICK(GL_INCR, GL_INVERT));
   glPointSize(random_int(1, 3));
}

/* A solid, and within its hole a smaller one of lines and one of points. */
static void
draw_state(const struct frame *frame, float angle)
{
   glLoadIdentity();
   glRotatef(57 * angle, 1, 0, 0);
   glDrawElements(GL_TRIANGLES, frame->count, GL_UNSIGNED_SHORT, NULL);
   glScalef(0.35f, 0.35f, 0.35f);
   glDrawArrays(GL_LINE_STRIP, 0, 4 * TORUS_RINGS);
   glDrawArrays(GL_POINTS, 6 * TORUS_RINGS, 4 * TORUS_RINGS);
}

static void
run_cases(const struct frame *frame, void (*begin)(void),
          void (*draw)(const struct frame *, float angle))
{
   const int count = scaled(frame, frame->workload->detail), across = (int)ceil(sqrt(count));
   const int width = frame->target->width / across, height = frame->target->height / across;
   void *pixels = allocate((long)width * height + 1, 4);
   random_seed(seed_of(frame->workload));
   glEnable(GL_SCISSOR_TEST);
   for (int i = 0; i < count; i++) {
      const int x = i % across * width, y = i / across * height;
      glViewport(x, y, width, height);
      glScissor(x, y, width, height);
      begin();
      for (int step = 1; step <= FRAMES_PER_CASE; step++) {
         glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
         draw(frame, 0.2f * step);
         glReadPixels(x, y, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
      }
   }
   glDisable(GL_SCISSOR_TEST);
   free(pixels);
}

static void
prepare_materials(struct frame *frame)
{
   frame->count = bind_new_torus(TORUS_RINGS);
   bind_new_pattern(GL_RGBA8, 64, GL_LINEAR_MIPMAP_LINEAR);
}

static void
prepare_states(struct frame *frame)
{
   prepare_materials(frame);
   glDisableVertexAttribArray(ATTRIBUTE_POSITION);
   glDisableVertexAttribArray(ATTRIBUTE_COLOR);
   glVertexPointer(3, GL_FLOAT, 24, NULL);
   glNormalPointer(GL_FLOAT, 24, (void *)12);
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnableClientState(GL_NORMAL_ARRAY);
}

static void
run_materials(const struct frame *frame)
{
   run_cases(frame, begin_material, draw_material);
}

static void
run_states(const struct frame *frame)
{
   run_cases(frame, begin_state, draw_state);
}

const struct workload job_workloads[] = {
   {"jobs", "materials", "64 generated shaders, three small frames of each",
    .prepare = prepare_materials, .draw = run_materials, .detail = 64},
   {"jobs", "states", "64 states of the fixed functions, three small frames of each",
    .prepare = prepare_states, .draw = run_states, .detail = 64},
   {"jobs", "processes", "24 processes, with two shaders each", .prepare = prepare_materials,
    .draw = run_materials, .detail = 2},
   {0},
};
