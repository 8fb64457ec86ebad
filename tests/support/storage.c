/* SPDX-License-Identifier: MIT
 * Makes compute programs and storage buffers, and reads the buffers back.
 */
#include "support/storage.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/check.h"
#include "support/program.h"

GLuint
use_new_compute(const char *format, ...)
{
   char *body;
   va_list arguments;
   va_start(arguments, format);
   CHECK(vasprintf(&body, format, arguments) >= 0, "no memory");
   va_end(arguments);

   char *source;
   CHECK(asprintf(&source, "%s%s", STORAGE_HEAD, body) >= 0, "no memory");
   const GLuint program = use_new_pipeline((struct stages){.compute = source});
   free(source);
   free(body);
   return program;
}

GLuint
bind_new_storage(int binding, int words, const void *content)
{
   GLuint buffer;
   void *zeros = allocate(words, sizeof(uint32_t));
   glGenBuffers(1, &buffer);
   glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding, buffer);
   glBufferData(GL_SHADER_STORAGE_BUFFER, words * 4L, content ? content : zeros, GL_DYNAMIC_COPY);
   free(zeros);
   return buffer;
}

const uint32_t *
read_storage(GLuint buffer)
{
   static uint32_t *words;
   GLint size = 0;
   glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
   glBindBuffer(GL_COPY_READ_BUFFER, buffer);
   glGetBufferParameteriv(GL_COPY_READ_BUFFER, GL_BUFFER_SIZE, &size);
   free(words);
   words = allocate(size, 1);
   glGetBufferSubData(GL_COPY_READ_BUFFER, 0, size, words);
   return words;
}
