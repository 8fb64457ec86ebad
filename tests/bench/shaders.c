/* SPDX-License-Identifier: MIT
 * Wraps a workload's GLSL statements in whole shaders. The linker drops what they leave unused.
 */
#include <stdio.h>

#include "bench/frame.h"
#include "support/check.h"
#include "support/program.h"

#define VERTEX_SHADER                                                                              \
   "#version 150\n"                                                                                \
   "uniform mat4 view; uniform float size, nudge;\n"                                               \
   "in vec3 position; in vec4 color;\n"                                                            \
   "out Paint { vec4 tint; }; out vec3 place; out vec4 more[8];\n"                                 \
   "vec3 instance_offset() {\n"                                                                    \
   "   uvec3 bits = uint(gl_InstanceID) * uvec3(3518319155u, 2882110345u, 2360945575u);\n"         \
   "   return vec3(bits >> 8) / 8388608.0 - 1.0;\n"                                                \
   "}\n"                                                                                           \
   "void main() {\n"                                                                               \
   "   vec3 p = position; float growth = 1.0; %s %s %s %s\n"                                       \
   "   gl_Position = view * vec4(p, 1.0); tint = color; place = p;\n"                              \
   "}\n"

#define FRAGMENT_SHADER                                                                            \
   "#version 150\n"                                                                                \
   "uniform sampler2D image; uniform vec4 ink;\n"                                                  \
   "in Paint { vec4 tint; }; in vec3 place; in vec4 more[8]; out vec4 pixel;\n"                    \
   "void main() { vec4 result = tint; %s pixel = result; }\n"

static const char *const widening_shader =
   "#version 150\n"
   "layout(lines) in; layout(triangle_strip, max_vertices = 4) out;\n"
   "uniform vec2 frame_size; uniform float size;\n"
   "in Paint { vec4 tint; } ends[]; out Paint { vec4 tint; };\n"
   "void main() {\n"
   "   vec2 along = normalize((gl_in[1].gl_Position - gl_in[0].gl_Position).xy * frame_size);\n"
   "   vec4 aside = vec4(size * vec2(-along.y, along.x) / frame_size, 0.0, 0.0);\n"
   "   for (int i = 0; i < 4; i++) {\n"
   "      gl_Position = gl_in[i / 2].gl_Position + (i % 2 == 0 ? aside : -aside);\n"
   "      tint = ends[i / 2].tint;\n"
   "      EmitVertex();\n"
   "   }\n"
   "}\n";

static void
add_widening_shader(GLuint program)
{
   GLuint shader = glCreateShader(GL_GEOMETRY_SHADER);
   GLint linked;
   glShaderSource(shader, 1, &widening_shader, NULL);
   glCompileShader(shader);
   glAttachShader(program, shader);
   glLinkProgram(program);
   glGetProgramiv(program, GL_LINK_STATUS, &linked);
   CHECK(linked, "the geometry shader does not link");
}

GLuint
use_shaders(const struct workload *workload, const struct target *target)
{
   char vertex[2048], fragment[2048];
   snprintf(vertex, sizeof(vertex), VERTEX_SHADER,
            workload->vertex_code ? workload->vertex_code : "",
            workload->sizes_vary ? "growth = 0.6 + 0.8 * fract(64.0 * color.r);" : "",
            workload->mode == GL_POINTS ? "gl_PointSize = growth * size;" : "",
            workload->per_draw ? "p.x += nudge;" : "");
   snprintf(fragment, sizeof(fragment), FRAGMENT_SHADER,
            workload->fragment_code ? workload->fragment_code : "");
   const GLuint program = use_new_program(vertex, fragment);
   if (workload->widened_by_shader)
      add_widening_shader(program);

   float view[16];
   get_view_matrix(view);
   glUniformMatrix4fv(glGetUniformLocation(program, "view"), 1, false, view);
   glUniform1f(glGetUniformLocation(program, "size"), workload->size ? workload->size : 1);
   glUniform2f(glGetUniformLocation(program, "frame_size"), target->width, target->height);
   glUniform4f(glGetUniformLocation(program, "ink"), INK_COLOR,
               workload->opacity ? workload->opacity : 1);
   return program;
}
