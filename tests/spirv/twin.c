/* SPDX-License-Identifier: MIT
 * GLSL matches interfaces by name, and SPIR-V by number. glslang numbers each stage by itself, so
 * its numbers are replaced: by the GLSL program's, or between stages by the earlier stage's.
 */
#include "spirv/twin.h"

#include <EGL/egl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "spirv/module.h"
#include "support/check.h"

static const GLenum pipeline_order[] = {
   GL_VERTEX_SHADER,   GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER,
   GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER,     GL_COMPUTE_SHADER,
};
#define STAGES COUNT_OF(pipeline_order)

static GLint
program_value(GLuint program, GLenum name)
{
   GLint value = 0;
   glGetProgramiv(program, name, &value);
   return value;
}

static GLint
shader_value(GLuint shader, GLenum name)
{
   GLint value = 0;
   glGetShaderiv(shader, name, &value);
   return value;
}

static GLint
resource_value(GLuint program, GLenum interface, GLuint index, GLenum property)
{
   GLint value = -1;
   glGetProgramResourceiv(program, interface, index, 1, &property, 1, NULL, &value);
   return value;
}

/* The least value of a property among the resources that are the variable or parts of it, or -1.
 * `last_element` becomes the highest index into the variable that is active.
 */
static GLint
least_value(GLuint program, GLenum interface, const char *variable, GLenum property,
            int *last_element)
{
   const size_t length = strlen(variable);
   GLint count = 0, least = -1;
   glGetProgramInterfaceiv(program, interface, GL_ACTIVE_RESOURCES, &count);
   for (GLint i = 0; i < count; i++) {
      char name[256] = "";
      glGetProgramResourceName(program, interface, i, sizeof(name), NULL, name);
      if (strncmp(name, variable, length) != 0 || !strchr(".[", name[length]))
         continue;
      const GLint value = resource_value(program, interface, i, property);
      least = least < 0 || value < least ? value : least;
      if (last_element && name[length] == '[') {
         const int last = strcmp(name + length, "[0]") == 0
                             ? resource_value(program, interface, i, GL_ARRAY_SIZE) - 1
                             : (int)strtol(name + length + 1, NULL, 10);
         *last_element = last > *last_element ? last : *last_element;
      }
   }
   return least;
}

static void
set_if_known(uint32_t *word, GLint value)
{
   if (word && value >= 0)
      *word = value;
}

/* False if GLSL has shortened an array, so that the locations after it would overlap it. */
static bool
number_uniform(GLuint program, const struct interface_variable *v)
{
   int last_element = 0;
   const GLint location = least_value(program, GL_UNIFORM, v->name, GL_LOCATION, &last_element);
   if (location < 0 || !v->location)
      return true;
   if (v->binding && v->is_texture)
      glGetUniformiv(program, location, (GLint *)v->binding);
   const bool is_explicit = *v->location < FIRST_FREE_LOCATION;
   *v->location = location;
   return is_explicit || last_element == v->length - 1;
}

static void
number_input(const struct interface_variable *v, const struct module *earlier)
{
   for (int i = 0; i < earlier->variable_count; i++) {
      const struct interface_variable *output = &earlier->variables[i];
      if (output->storage == CLASS_OUTPUT && output->location && strcmp(output->name, v->name) == 0)
         set_if_known(v->location, (GLint)*output->location);
   }
}

static bool
number_module(GLuint program, GLenum stage, const struct module *module,
              const struct module *earlier)
{
   for (int i = 0; i < module->variable_count; i++) {
      const struct interface_variable *v = &module->variables[i];
      const GLenum blocks = v->is_storage_block ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK;
      if (v->storage == CLASS_UNIFORM_CONSTANT && !number_uniform(program, v))
         return false;
      if (v->storage == CLASS_UNIFORM)
         set_if_known(v->binding, least_value(program, blocks, v->name, GL_BUFFER_BINDING, NULL));
      else if (v->storage == CLASS_INPUT && earlier)
         number_input(v, earlier);
      else if (v->storage == CLASS_INPUT)
         set_if_known(v->location,
                      least_value(program, GL_PROGRAM_INPUT, v->name, GL_LOCATION, NULL));
      else if (v->storage == CLASS_OUTPUT && stage == GL_FRAGMENT_SHADER)
         set_if_known(v->location,
                      least_value(program, GL_PROGRAM_OUTPUT, v->name, GL_LOCATION, NULL));
   }
   return true;
}

/* Puts the shaders in pipeline order. False if a stage has several. */
static bool
find_shaders(GLuint program, GLuint by_stage[STAGES])
{
   GLuint shaders[STAGES + 1];
   GLsizei count = 0, found = 0;
   glGetAttachedShaders(program, COUNT_OF(shaders), &count, shaders);
   for (int stage = 0; stage < STAGES; stage++) {
      for (int i = 0; i < count; i++) {
         if ((GLenum)shader_value(shaders[i], GL_SHADER_TYPE) == pipeline_order[stage])
            by_stage[stage] = shaders[i];
      }
      found += by_stage[stage] != 0;
   }
   return count && found == count;
}

static const char *
compile_stage(GLuint program, GLuint shader, struct module *module, const struct module *earlier)
{
   const GLenum stage = shader_value(shader, GL_SHADER_TYPE);
   const GLint size = shader_value(shader, GL_SHADER_SOURCE_LENGTH);
   if (size == 0)
      return "already SPIR-V";

   char *source = allocate(size, 1);
   glGetShaderSource(shader, size, NULL, source);
   const char *reason = NULL;
   if (program_value(program, GL_TRANSFORM_FEEDBACK_VARYINGS) && !earlier &&
       !strstr(source, "xfb_"))
      reason = "captures outputs by name";
   else if (!module_compile(module, stage, source))
      reason = "glslang refuses it";
   else if (!number_module(program, stage, module, earlier))
      reason = "a uniform array is partly inactive";
   free(source);
   return reason;
}

static void
attach_module(GLuint twin, GLenum stage, struct module *module)
{
   const GLuint shader = glCreateShader(stage);
   module_strip(module);
   glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, module->words,
                  module->word_count * 4);
   ((PFNGLSPECIALIZESHADERPROC)eglGetProcAddress("glSpecializeShader"))(shader, "main", 0, NULL,
                                                                        NULL);
   glAttachShader(twin, shader);
   glDeleteShader(shader);
}

static const char *
find_obstacle(GLuint program, GLuint shaders[STAGES])
{
   if (strstr((const char *)glGetString(GL_VERSION), "OpenGL ES"))
      return "OpenGL ES";
   if (!program_value(program, GL_LINK_STATUS))
      return "does not link as GLSL";
   if (program_value(program, GL_PROGRAM_SEPARABLE))
      return "separable";
   return find_shaders(program, shaders) ? NULL : "not one shader for each stage";
}

GLuint
make_twin(GLuint program, const char **reason)
{
   GLuint shaders[STAGES] = {0};
   struct module modules[STAGES] = {0};
   const struct module *earlier = NULL;
   *reason = find_obstacle(program, shaders);
   for (int i = 0; i < STAGES && !*reason; i++) {
      if (shaders[i]) {
         *reason = compile_stage(program, shaders[i], &modules[i], earlier);
         earlier = &modules[i];
      }
   }

   const GLuint twin = *reason ? 0 : glCreateProgram();
   for (int i = 0; i < STAGES; i++) {
      if (twin && shaders[i])
         attach_module(twin, pipeline_order[i], &modules[i]);
      module_free(&modules[i]);
   }
   return twin;
}
