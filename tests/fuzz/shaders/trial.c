/* SPDX-License-Identifier: MIT
 * Runs a random shader through GL, and compares its results and its buffers with the model's.
 */
#include "fuzz/shaders/trial.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fuzz/shaders/glsl.h"
#include "fuzz/shaders/model.h"
#include "fuzz/shaders/textures.h"
#include "support/storage.h"
#include "support/target.h"

#define SECONDS_FOR_A_SHADER 120

/* What a trial deletes at its end. */
struct objects {
   GLuint buffers[COUNT_OF(((struct shader *)0)->variables)]; /* of each variable */
   GLuint textures[TEXTURES][2];
   GLuint vertices_or_results;
};

static struct target target = {API_CORE, .samples = 1, RESULT_COLUMNS, RESULT_ROWS};

void
open_trial_context(void)
{
   CHECK(target_open(&target), "no context");
   bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA32UI, 0, RESULT_COLUMNS, RESULT_ROWS);
   glViewport(0, 0, RESULT_COLUMNS, RESULT_ROWS);
   glEnable(GL_PROGRAM_POINT_SIZE);

   GLuint array;
   glGenVertexArrays(1, &array);
   glBindVertexArray(array);
   for (int i = 0; i < 3; i++)
      glEnableVertexAttribArray(i);
}

void
close_trial_context(void)
{
   EGLDisplay display = eglGetCurrentDisplay();
   target_close(&target);
   eglTerminate(display);
}

/* Bytes from one element to the next: packed for glUniform, else by std430 or std140. */
static long
element_stride(const struct variable *v)
{
   const int slots = v->type.width == 3 && v->storage != STORAGE_UNIFORM ? 4 : v->type.width;
   const int size = slots * bits_of(v->type.base) / 8;
   return v->storage == STORAGE_UNIFORM_BLOCK && size < 16 ? 16 : size;
}

static void
write_scalar(void *to, enum base base, union scalar x)
{
   if (base == FLOAT)
      memcpy(to, &(float){(float)x.f}, 4);
   else if (bits_of(base) == 32)
      memcpy(to, &(uint32_t){(uint32_t)x.u}, 4);
   else
      memcpy(to, &x, 8);
}

static bool
holds_scalar(const void *at, enum base base, union scalar x)
{
   union {
      float single;
      double whole;
   } got, wanted;
   memcpy(&got, at, bits_of(base) / 8);
   write_scalar(&wanted, base, x);
   if (is_real(base))
      return (base == FLOAT ? got.single : got.whole) == x.f;
   return base == BOOL ? (*(const uint32_t *)at != 0) == x.u
                       : !memcmp(at, &wanted, bits_of(base) / 8);
}

static long
component_offset(const struct variable *v, int element, int component)
{
   return element * element_stride(v) + component * bits_of(v->type.base) / 8;
}

static void
set_uniform(const struct variable *v, const void *bytes)
{
   static const char *const suffixes[BASES] = {"iv",       "iv", "uiv", "i64vARB",
                                               "ui64vARB", "fv", "dv"};
   char name[32];
   snprintf(name, sizeof(name), "glUniform%d%s", v->type.width, suffixes[v->type.base]);
   ((void (*)(GLint, GLsizei, const void *))eglGetProcAddress(name))(v->binding, v->length, bytes);
   /* The location of a uniform that the compiler has removed need not be valid. */
   glGetError();
}

/* Returns the variable's buffer, if it has one. */
static GLuint
upload_variable(const struct shader *shader, const struct variable *v)
{
   const int count = copy_count(shader, v->extent) * v->length;
   char *bytes = allocate(count, element_stride(v));
   for (int i = 0; i < count; i++) {
      for (int c = 0; c < v->type.width; c++)
         write_scalar(bytes + component_offset(v, i, c), v->type.base, v->initial[i].c[c]);
   }

   GLuint buffer = 0;
   if (v->storage == STORAGE_UNIFORM) {
      set_uniform(v, bytes);
   } else {
      glCreateBuffers(1, &buffer);
      glNamedBufferData(buffer, count * element_stride(v), bytes, GL_DYNAMIC_COPY);
      glBindBufferBase(v->storage == STORAGE_BUFFER    ? GL_SHADER_STORAGE_BUFFER
                       : v->storage == STORAGE_COUNTER ? GL_ATOMIC_COUNTER_BUFFER
                                                       : GL_UNIFORM_BUFFER,
                       v->binding, buffer);
   }
   free(bytes);
   return buffer;
}

static void
upload_inputs(const struct shader *shader, struct objects *objects)
{
   for (int i = 0; i < shader->variable_count; i++) {
      const struct variable *v = &shader->variables[i];
      if (v->is_used && v->storage >= STORAGE_UNIFORM && v->storage <= STORAGE_COUNTER)
         objects->buffers[i] = upload_variable(shader, v);
   }
   for (int i = 0; i < TEXTURES; i++) {
      const struct texture *texture = &shader->textures[i];
      for (int element = 0; texture->is_used && element < texture->elements; element++)
         objects->textures[i][element] = bind_texture(texture, element);
   }
}

static GLuint
dispatch(const struct shader *shader, void *results)
{
   const GLuint buffer = bind_new_storage(0, RESULT_COUNT * 4, NULL);
   glDispatchCompute(shader->groups, 1, 1);
   memcpy(results, read_storage(buffer), sizeof(uint32_t[RESULT_COUNT][4]));
   return buffer;
}

static GLuint
draw(const struct shader *shader, void *results)
{
   static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES};
   const bool has_patches = shader->stage == STAGE_CONTROL || shader->stage == STAGE_EVALUATION;
   const int stride = sizeof(struct vertex);
   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBuffer(GL_ARRAY_BUFFER, buffer);
   glBufferData(GL_ARRAY_BUFFER, sizeof(shader->vertices), shader->vertices, GL_STATIC_DRAW);
   glVertexAttribIPointer(0, 4, GL_INT, stride, (void *)offsetof(struct vertex, words));
   glVertexAttribPointer(1, 4, GL_FLOAT, GL_FALSE, stride, (void *)offsetof(struct vertex, reals));
   glVertexAttribPointer(2, 3, GL_FLOAT, GL_FALSE, stride, (void *)offsetof(struct vertex, place));
   glPatchParameteri(GL_PATCH_VERTICES, shader->corners);
   glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[4]){1, (float)shader->members - 1});

   /* A fragment shader may read only the distances that are enabled. These are all positive. */
   for (int i = 0; i < 4; i++)
      (is_fragment(shader) ? glEnable : glDisable)(GL_CLIP_DISTANCE0 + i);

   glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){0});
   glDrawArrays(has_patches ? GL_PATCHES : modes[shader->corners - 1], 0,
                shader->groups * shader->corners);
   glReadPixels(0, 0, RESULT_COLUMNS, RESULT_ROWS, GL_RGBA_INTEGER, GL_UNSIGNED_INT, results);
   return buffer;
}

static bool
results_agree(const uint32_t *got, const uint32_t *wanted)
{
   int wrong = 0;
   for (int i = 0; i < RESULT_COUNT * 4; i++) {
      if (got[i] != wanted[i] && !wrong++)
         printf("word %d of result %d is %u, not %u\n", i % 4, i / 4, got[i], wanted[i]);
   }
   if (wrong)
      printf("%d words are wrong\n", wrong);
   return !wrong;
}

static bool
buffer_agrees(const struct model *model, int number, GLuint buffer)
{
   const struct variable *v = &model->shader->variables[number];
   const char *bytes = (const char *)read_storage(buffer);
   for (int i = 0; i < copy_count(model->shader, v->extent) * v->length; i++) {
      for (int c = 0; c < v->type.width; c++) {
         if (!holds_scalar(bytes + component_offset(v, i, c), v->type.base,
                           model->cells[number][i].value.c[c])) {
            printf("component %d of %s[%d] is wrong\n", c, v->name, i);
            return false;
         }
      }
   }
   return true;
}

bool
run_trial(struct shader *shader)
{
   alarm(SECONDS_FOR_A_SHADER);
   struct model *model = run_model(shader);
   CHECK(!model->undefined, "the generator has made %s", model->undefined);
   char *source = shader_source(shader);
   const GLuint program = use_new_pipeline(pipeline_around(shader, source));
   free(source);

   struct objects objects = {0};
   uint32_t results[RESULT_COUNT][4];
   upload_inputs(shader, &objects);
   objects.vertices_or_results =
      (shader->stage == STAGE_COMPUTE ? dispatch : draw)(shader, results);
   CHECK_ERROR((void)0, GL_NO_ERROR);

   bool agrees = results_agree((const uint32_t *)results, (const uint32_t *)model->results);
   for (int i = 0; i < shader->variable_count; i++)
      agrees = agrees && (!objects.buffers[i] || buffer_agrees(model, i, objects.buffers[i]));

   glDeleteBuffers(shader->variable_count, objects.buffers);
   glDeleteBuffers(1, &objects.vertices_or_results);
   glDeleteTextures(TEXTURES * 2, (const GLuint *)objects.textures);
   glDeleteProgram(program);
   free_model(model);
   return agrees;
}
