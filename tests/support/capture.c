/* SPDX-License-Identifier: MIT
 * Makes and reads transform feedback buffers and queries.
 */
#include "support/capture.h"

#include <stdlib.h>

#include "support/check.h"

GLuint
bind_new_capture(int index, long floats)
{
   float *values = allocate(floats, sizeof(float));
   for (long i = 0; i < floats; i++)
      values[i] = UNTOUCHED;

   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, index, buffer);
   glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, floats * 4, values, GL_STREAM_READ);
   free(values);
   return buffer;
}

const float *
read_capture(GLuint buffer)
{
   static float *copy;
   GLint size;
   glBindBuffer(GL_COPY_READ_BUFFER, buffer);
   glGetBufferParameteriv(GL_COPY_READ_BUFFER, GL_BUFFER_SIZE, &size);
   free(copy);
   copy = allocate(size, 1);
   glGetBufferSubData(GL_COPY_READ_BUFFER, 0, size, copy);
   return copy;
}

GLuint
begin_new_query(GLenum target, int index)
{
   GLuint query;
   glGenQueries(1, &query);
   glBeginQueryIndexed(target, index, query);
   return query;
}

long
end_query(GLenum target, int index)
{
   GLint query;
   GLint64 result;
   glGetQueryIndexediv(target, index, GL_CURRENT_QUERY, &query);
   glEndQueryIndexed(target, index);
   glGetQueryObjecti64v(query, GL_QUERY_RESULT, &result);
   return result;
}
