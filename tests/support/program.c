/* SPDX-License-Identifier: MIT
 * Builds GLSL programs, and fails with the compiler's log.
 */
#include "support/program.h"

#include "support/check.h"

static void
attach(GLuint program, GLenum stage, const char *source)
{
   if (!source)
      return;
   GLuint shader = glCreateShader(stage);
   GLint compiled;
   char log[2048] = "";
   glShaderSource(shader, 1, &source, 0);
   glCompileShader(shader);
   glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
   glGetShaderInfoLog(shader, sizeof(log), 0, log);
   CHECK(compiled, "%s\n%s", log, source);
   glAttachShader(program, shader);
   glDeleteShader(shader);
}

GLuint
use_new_pipeline(struct stages stages)
{
   GLuint program = glCreateProgram();
   attach(program, GL_VERTEX_SHADER, stages.vertex);
   attach(program, GL_TESS_CONTROL_SHADER, stages.control);
   attach(program, GL_TESS_EVALUATION_SHADER, stages.evaluation);
   attach(program, GL_GEOMETRY_SHADER, stages.geometry);
   attach(program, GL_FRAGMENT_SHADER, stages.fragment);
   attach(program, GL_COMPUTE_SHADER, stages.compute);

   int captured = 0;
   while (captured < COUNT_OF(stages.captured) && stages.captured[captured])
      captured++;
   if (captured)
      glTransformFeedbackVaryings(program, captured, stages.captured, GL_INTERLEAVED_ATTRIBS);
   glBindAttribLocation(program, ATTRIBUTE_POSITION, "position");
   glBindAttribLocation(program, ATTRIBUTE_COLOR, "color");
   glBindAttribLocation(program, ATTRIBUTE_SIZE, "size");

   GLint linked;
   char log[2048] = "";
   glLinkProgram(program);
   glGetProgramiv(program, GL_LINK_STATUS, &linked);
   glGetProgramInfoLog(program, sizeof(log), 0, log);
   CHECK(linked, "%s", log);
   glUseProgram(program);
   return program;
}

GLuint
use_new_stages(const char *vertex, const char *geometry, const char *fragment)
{
   return use_new_pipeline((struct stages){vertex, .geometry = geometry, .fragment = fragment});
}

GLuint
use_new_program(const char *vertex, const char *fragment)
{
   return use_new_stages(vertex, 0, fragment);
}
