/* SPDX-License-Identifier: MIT
 * Facts about a shader's tree.
 */
#include "fuzz/shaders/tree.h"

#include <stdlib.h>

const char *const stage_names[STAGES] = {
   "vertex", "control", "evaluation", "geometry", "points", "lines", "triangles", "compute",
};

int
copy_count(const struct shader *shader, enum extent extent)
{
   switch (extent) {
   case PER_MEMBER:
      return shader->members;
   case PER_INVOCATION:
      return is_fragment(shader) ? RESULT_COUNT : shader->groups * shader->members;
   case PER_GROUP:
      return shader->groups;
   default:
      return 1;
   }
}

bool
group_covers(const struct shader *shader, int group, int x, int y)
{
   const int columns = RESULT_COLUMNS / shader->cell_side, size = shader->sizes[group];
   x -= group % columns * shader->cell_side;
   y -= group / columns * shader->cell_side;
   if (x < 0 || y < 0 || x >= size || y >= size)
      return false;
   return shader->stage == STAGE_LINES ? y == 0 : shader->stage == STAGE_POINTS || x + y < size;
}

static void
mark_expression(const struct expression *e)
{
   if (!e)
      return;
   if (e->op == OP_READ)
      e->variable->is_used = true;
   if (e->op == OP_LOOKUP)
      e->texture->is_used = true;
   for (int i = 0; i < MAX_OPERANDS; i++)
      mark_expression(e->operands[i]);
}

static void mark_function(struct function *function);

static void
mark_list(const struct statement *s)
{
   for (; s; s = s->next) {
      mark_expression(s->target);
      mark_expression(s->place);
      for (int i = 0; i < 2; i++) {
         mark_expression(s->values[i]);
         mark_list(s->bodies[i]);
      }
      if (s->callee)
         mark_function(s->callee);
   }
}

static void
mark_function(struct function *function)
{
   function->is_used = true;
   mark_list(function->body);
   mark_expression(function->result);
}

void
mark_used(struct shader *shader)
{
   for (int i = 0; i < shader->variable_count; i++)
      shader->variables[i].is_used = &shader->variables[i] == shader->digest;
   for (int i = 0; i < TEXTURES; i++)
      shader->textures[i].is_used = false;
   for (int i = 0; i < COUNT_OF(shader->functions); i++)
      shader->functions[i].is_used = false;
   mark_function(shader->main);
}

void
free_shader(struct shader *shader)
{
   for (int i = 0; i < shader->variable_count; i++)
      free(shader->variables[i].initial);
   free(shader);
}
