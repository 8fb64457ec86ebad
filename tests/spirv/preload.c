/* SPDX-License-Identifier: MIT
 * A library for LD_PRELOAD that makes a test draw with SPIR-V in place of its GLSL.
 *
 * Each program that is linked gets a twin. The test still asks its own program for locations, but
 * the twin is the one that is bound. The two find each other by their debug labels. A line for each
 * link goes to the file that INKPIPE_TEST_SPIRV_LOG names.
 */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "spirv/twin.h"
#include "support/check.h"

#define EXPORTED       __attribute__((visibility("default")))
#define REAL(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

/* How piglit finds GL's functions. */
EXPORTED void *glXGetProcAddressARB(const char *name);

/* The other of the pair, if `program` is labelled with this role; or 0. */
static GLuint
partner(GLuint program, const char *role)
{
   char label[32] = "";
   if (glIsProgram(program))
      glGetObjectLabel(GL_PROGRAM, program, sizeof(label), NULL, label);
   return strncmp(label, role, strlen(role)) == 0 ? strtoul(label + strlen(role), NULL, 10) : 0;
}

static void
set_partner(GLuint program, const char *role, GLuint other)
{
   char label[32];
   snprintf(label, sizeof(label), "%s%u", role, other);
   glObjectLabel(GL_PROGRAM, program, -1, label);
}

static void
note(const char *outcome)
{
   const char *path = getenv("INKPIPE_TEST_SPIRV_LOG");
   FILE *log = path ? fopen(path, "a") : NULL;
   CHECK(log, "INKPIPE_TEST_SPIRV_LOG must name a file; ci/spirv sets it");
   fprintf(log, "%s\n", outcome);
   fclose(log);
}

static void
link_twin(GLuint program, GLuint twin)
{
   GLint linked = GL_FALSE;
   char log[1024] = "";
   REAL(glLinkProgram)(twin);
   glGetProgramiv(twin, GL_LINK_STATUS, &linked);
   glGetProgramInfoLog(twin, sizeof(log), NULL, log);
   CHECK(linked, "the program does not link as SPIR-V: %s", log);
   set_partner(twin, "twin of ", program);
}

/* Returns what became of the program. */
static const char *
renew_twin(GLuint program)
{
   const char *reason;
   const GLuint twin = make_twin(program, &reason);
   REAL(glDeleteProgram)(partner(program, "has twin "));
   set_partner(program, "has twin ", twin);
   if (twin)
      link_twin(program, twin);

   GLint current = 0;
   glGetIntegerv(GL_CURRENT_PROGRAM, &current);
   if (twin && (GLuint)current == program)
      glUseProgram(program);
   return twin ? "ran as SPIR-V" : reason;
}

EXPORTED void
glLinkProgram(GLuint program)
{
   REAL(glLinkProgram)(program);
   if (glIsProgram(program))
      note(renew_twin(program));
}

EXPORTED void
glUniformBlockBinding(GLuint program, GLuint block, GLuint binding)
{
   REAL(glUniformBlockBinding)(program, block, binding);
   if (partner(program, "has twin "))
      renew_twin(program);
}

EXPORTED void
glUseProgram(GLuint program)
{
   const GLuint twin = partner(program, "has twin ");
   REAL(glUseProgram)(twin ? twin : program);
}

EXPORTED void
glDeleteProgram(GLuint program)
{
   REAL(glDeleteProgram)(partner(program, "has twin "));
   REAL(glDeleteProgram)(program);
}

EXPORTED void
glGetIntegerv(GLenum name, GLint *values)
{
   REAL(glGetIntegerv)(name, values);
   const GLuint original = name == GL_CURRENT_PROGRAM ? partner(*values, "twin of ") : 0;
   if (original)
      *values = (GLint)original;
}

static void *
replacement(const char *name, void *otherwise)
{
   static const struct {
      const char *name;
      void *function;
   } functions[] = {
      {"glLinkProgram", glLinkProgram}, {"glUniformBlockBinding", glUniformBlockBinding},
      {"glUseProgram", glUseProgram},   {"glDeleteProgram", glDeleteProgram},
      {"glGetIntegerv", glGetIntegerv},
   };
   for (int i = 0; i < COUNT_OF(functions); i++) {
      if (strcmp(name, functions[i].name) == 0)
         return functions[i].function;
   }
   return otherwise;
}

void *
glXGetProcAddressARB(const char *name)
{
   return replacement(name, REAL(glXGetProcAddressARB)(name));
}
