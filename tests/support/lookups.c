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
random_quad(const struct ref_texture *ref, struct operands *first)
{
   const int coords = ref->is_cube ? 3 : ref->axes;
   const double scales[] = {random_scale(0.1, 40), random_scale(0.2, 5)};
   const bool inside = random_bool(), at_corner = one_in(4);
   for (int axis = 0; axis < coords; axis++) {
      const int size = ref->levels[ref->base_level].size[ref->is_cube ? 0 : axis];
      const double extent = ref->is_rectangle ? size : 1;
      if (ref->is_cube)
         first->place[axis] = (float)(random_real(at_corner ? 0.9 : 0, 1) * RANDOM_PICK(-3, 3));
      else
         first->place[axis] =
            (float)(extent * (inside ? random_real(0, 1) : random_real(-2.5, 3.5)));
      for (int along = 0; along < 2; along++)
         first->gradients[along][axis] =
            (float)(random_real(-1, 1) * scales[0] * (along ? scales[1] : 1) * extent / size);
   }
   if (ref->is_array)
      first->place[coords] = (float)random_real(-1, 4);
}

void
lookups_choose_operands(struct lookups *lookups, const struct ref_texture *ref)
{
   for (int quad = 0; quad < LOOKUPS / 4; quad++) {
      struct operands first = {0};
      random_quad(ref, &first);
      for (int i = 0; i < 4; i++) {
         const int dx = i % 2, dy = i / 2;
         const int x = quad * 2 % LOOKUP_SIDE + dx, y = quad * 2 / LOOKUP_SIDE * 2 + dy;
         struct operands *o = &lookups->operands[y * LOOKUP_SIDE + x];
         *o = first;
         for (int c = 0; c < 4; c++)
            o->place[c] += (float)dx * first.gradients[0][c] + (float)dy * first.gradients[1][c];
         o->lod = (float)(lookups->form == LOOKUP_BIAS ? random_real(-2, 2) : random_real(-2, 10));
         o->reference = (float)((random_int(-2, 16) + 0.5) / 15);
      }
   }
}

static void
write_call(struct lookups *lookups, const struct ref_texture *ref)
{
   static const char *const names[] = {"texture",     "texture",    "textureLod",
                                       "textureGrad", "texelFetch", "textureGather"};
   static const char *const int_types[] = {"", "int", "ivec2", "ivec3"};
   const int coords = ref->is_cube ? 3 : ref->axes, count = coords + ref->is_array;
   const enum lookup_form form = lookups->form;
   char place[64], detail[64] = "", offset[64] = "", last[16] = "";

   if (form == LOOKUP_QUERY_LOD) {
      snprintf(lookups->call, sizeof(lookups->call), "textureQueryLod(image, place.%.*s).xyxy",
               coords, "xyz");
      return;
   }

   if (form == LOOKUP_FETCH)
      snprintf(place, sizeof(place), "%s(place)", int_types[count]);
   else if (!ref->compare)
      snprintf(place, sizeof(place), "place.%.*s", count, "xyzw");
   else if (count == 4 || form == LOOKUP_GATHER)
      snprintf(place, sizeof(place), "place.%.*s, more.y", count, "xyzw");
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
   if (form == LOOKUP_BIAS)
      snprintf(last, sizeof(last), ", more.x");
   else if (form == LOOKUP_GATHER && !ref->compare)
      snprintf(last, sizeof(last), ", %d", lookups->component);

   snprintf(lookups->call, sizeof(lookups->call), "%s%s(image, %s%s%s%s)", names[form],
            lookups->has_offset ? "Offset" : "", place, detail, offset, last);
}

void
lookups_use_program(struct lookups *lookups, const struct random_texture *texture, int copies)
{
   char source[8192];
   write_call(lookups, &texture->ref);
   int length = snprintf(
      source, sizeof(source),
      "#version 400 compatibility\n"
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
