/* SPDX-License-Identifier: MIT
 * Writes the shader for a form of lookup, and passes it its operands in a texture.
 */
#include "support/lookups.h"

#include <stdio.h>

#include "support/immediate.h"
#include "support/program.h"

void
lookups_start(void)
{
   bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA32F, 1, LOOKUP_SIDE, LOOKUP_SIDE);
   glViewport(0, 0, LOOKUP_SIDE, LOOKUP_SIDE);
   glActiveTexture(GL_TEXTURE1);
   bind_new_texture(GL_RGBA32F, 4 * LOOKUP_SIDE, LOOKUP_SIDE, NULL);
   glActiveTexture(GL_TEXTURE0);
}

static void
write_call(struct lookups *lookups, const struct ref_texture *ref)
{
   static const char *const names[] = {"texture", "texture", "textureLod", "textureGrad",
                                       "texelFetch"};
   static const char *const int_types[] = {"", "int", "ivec2", "ivec3"};
   const int coords = ref->is_cube ? 3 : ref->axes, count = coords + ref->is_array;
   const enum lookup_form form = lookups->form;
   char place[64], detail[64] = "", offset[64] = "";

   if (form == LOOKUP_FETCH)
      snprintf(place, sizeof(place), "%s(place)", int_types[count]);
   else if (!ref->compare)
      snprintf(place, sizeof(place), "place.%.*s", count, "xyzw");
   else if (count == 4)
      snprintf(place, sizeof(place), "place, more.y");
   else
      snprintf(place, sizeof(place), "vec%d(place.%.*s, more.y)", count < 3 ? 3 : 4,
               count < 3 ? 2 : 3, "xyz");

   if (form == LOOKUP_GRADIENTS)
      snprintf(detail, sizeof(detail), ", dx.%.*s, dy.%.*s", coords, "xyz", coords, "xyz");
   else if (form == LOOKUP_LOD || (form == LOOKUP_FETCH && !ref->is_rectangle))
      snprintf(detail, sizeof(detail), form == LOOKUP_LOD ? ", more.x" : ", int(more.x)");
   if (lookups->has_offset)
      snprintf(offset, sizeof(offset), ", %s(ivec3(%d, %d, %d))", int_types[coords],
               lookups->offset[0], lookups->offset[1], lookups->offset[2]);

   snprintf(lookups->call, sizeof(lookups->call), "%s%s(image, %s%s%s%s)", names[form],
            lookups->has_offset ? "Offset" : "", place, detail, offset,
            form == LOOKUP_BIAS ? ", more.x" : "");
}

void
lookups_use_program(struct lookups *lookups, const struct random_texture *texture, int copies)
{
   char source[8192];
   write_call(lookups, &texture->ref);
   int length = snprintf(
      source, sizeof(source),
      "#version 150 compatibility\n"
      "#extension GL_ARB_texture_cube_map_array : require\n"
      "uniform sampler%s%s image;\n uniform sampler2D operands;\n uniform float zero;\n"
      "vec4 operand(int i) {\n"
      "   return texelFetch(operands, ivec2(gl_FragCoord.xy) * ivec2(4, 1) + ivec2(i, 0), 0);\n"
      "}\n"
      "void main() {\n"
      "   vec4 place = operand(0), dx = operand(1), dy = operand(2), more = operand(3);\n",
      texture->target->glsl, texture->ref.compare ? "Shadow" : "");
   for (int i = 1; i < copies; i++)
      length += snprintf(source + length, sizeof(source) - length, "   place += zero * %s;\n",
                         lookups->call);
   snprintf(source + length, sizeof(source) - length, "   gl_FragColor = vec4(%s);\n}\n",
            lookups->call);

   const GLuint program = use_new_program(NULL, source);
   glUniform1i(glGetUniformLocation(program, "operands"), 1);
   glDeleteProgram(program);
}

void
lookups_run(struct lookups *lookups)
{
   glActiveTexture(GL_TEXTURE1);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4 * LOOKUP_SIDE, LOOKUP_SIDE, GL_RGBA, GL_FLOAT,
                   lookups->operands);
   glActiveTexture(GL_TEXTURE0);
   glRectf(-1, -1, 3, 3);
   CHECK_ERROR(glReadPixels(0, 0, LOOKUP_SIDE, LOOKUP_SIDE, GL_RGBA, GL_FLOAT, lookups->results),
               GL_NO_ERROR);
}
