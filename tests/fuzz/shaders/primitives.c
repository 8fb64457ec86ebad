/* SPDX-License-Identifier: MIT
 * Chooses the groups that a shader runs on, and their vertices. Their sizes and numbers seldom fit
 * a vector, so that a vector mixes groups and the last one is partly empty.
 */
#include "fuzz/shaders/generator.h"

static void
fill_vertex(struct vertex *vertex)
{
   const struct value words = random_value((struct type){INT, 4});
   const struct value reals = random_value((struct type){FLOAT, 4});
   for (int c = 0; c < 4; c++) {
      vertex->words[c] = (int32_t)words.c[c].i;
      vertex->reals[c] = (float)reals.c[c].f;
   }
}

/* Gives the primitive the pixels that group_covers() expects. No centre lies on an edge. */
static void
place_primitive(struct shader *shader, int group)
{
   const int side = shader->cell_side, columns = RESULT_COLUMNS / side, row = group / columns;
   shader->sizes[group] = random_int(1, side);
   const float x = (float)(group % columns * side), y = (float)(row * side);
   const float size = (float)shader->sizes[group];
   const float places[3][3][2] = {
      {{x + size / 2, y + size / 2}},
      {{x, y + 0.5f}, {x + size, y + 0.5f}},
      {{x, y}, {x + size + 0.5f, y}, {x, y + size + 0.5f}},
   };

   struct vertex *vertices = &shader->vertices[(long)group * shader->corners];
   for (int i = 0; i < shader->corners; i++) {
      vertices[i] = vertices[0];
      vertices[i].place[0] = places[shader->corners - 1][i][0];
      vertices[i].place[1] = places[shader->corners - 1][i][1];
      vertices[i].place[2] = size;
   }
}

static void
choose_counts(struct shader *shader)
{
   shader->members = shader->corners = 1;
   if (shader->stage == STAGE_COMPUTE) {
      shader->members = RANDOM_PICK(1, 3, 4, 12, 16, 33, 64, MAX_MEMBERS);
   } else if (shader->stage == STAGE_GEOMETRY) {
      shader->members = random_int(1, 3);
      shader->corners = random_int(1, 3);
   } else if (shader->stage != STAGE_VERTEX) {
      shader->members = RANDOM_PICK(2, 3, 4, 5, 9, 16, 32);
      shader->corners = random_int(1, 5);
   }
   shader->groups = random_int(20, 130) / shader->members + 1;
}

void
choose_primitives(struct shader *shader)
{
   if (is_fragment(shader)) {
      shader->cell_side = RANDOM_PICK(2, 4, 5, 5, 10, 20);
      shader->groups = RESULT_COUNT / shader->cell_side / shader->cell_side;
      shader->members = 4;
      shader->corners = (int)shader->stage - STAGE_POINTS + 1;
   } else {
      choose_counts(shader);
   }
   for (int i = 0; i < shader->groups * shader->corners; i++)
      fill_vertex(&shader->vertices[i]);
   for (int group = 0; is_fragment(shader) && group < shader->groups; group++)
      place_primitive(shader, group);

   if (shader->stage == STAGE_CONTROL || shader->stage == STAGE_COMPUTE)
      shader->synchronizes = !one_in(4);
   else
      shader->synchronizes = shader->stage == STAGE_TRIANGLES && one_in(3);
}
