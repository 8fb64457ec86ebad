/* SPDX-License-Identifier: MIT
 * Makes the figures, from the process's random numbers.
 */
#include "bench/model.h"

#include <math.h>
#include <stdlib.h>

#include "support/check.h"
#include "support/random.h"

/* Whole points, lines and triangles alike. */
#define WHOLE_PRIMITIVES 6

/* Between -1 and 1, and roughly bell-shaped. */
static double
random_bell(void)
{
   double sum = 0;
   for (int i = 0; i < 4; i++)
      sum += random_real(-0.25, 0.25);
   return sum;
}

static void
place_vertex(const struct workload *workload, const struct target *target, struct model *model,
             long i, long side)
{
   float *p = model->positions[i];
   for (int axis = 0; axis < 3; axis++)
      p[axis] = random_real(-1, 1);

   if (workload->figure == FIGURE_SURFACE) {
      const ldiv_t cell = ldiv(i, side);
      p[0] = 2.0 * cell.rem / (side - 1) - 1;
      p[1] = 2.0 * cell.quot / (side - 1) - 1;
      p[2] = 0.6f + 0.08f * (sinf(7 * p[0] + 2 * p[1]) + sinf(6 * p[1]));
   } else if (workload->figure == FIGURE_SIGNAL) {
      p[0] = 2.0 * i / model->vertex_count - 1;
      p[1] = 0.5f * sinf(7 * p[0]) + 0.2f * sinf(23 * p[0]) + 0.035 * random_bell();
   } else if (workload->figure == FIGURE_SEGMENTS && i % 2) {
      const double heading = random_real(-M_PI, M_PI), reach = 2 * workload->length;
      p[0] = model->positions[i - 1][0] + reach * cos(heading) / target->width;
      p[1] = model->positions[i - 1][1] + reach * sin(heading) / target->height;
   }
}

static void
add_index(struct model *model, long index)
{
   model->indices[model->index_count++] = index;
}

static void
join_cells(struct model *model, long side, GLenum mode)
{
   const long two_edges[] = {0, 1, 0, side}, two_triangles[] = {0, 1, side, side, 1, side + 1};
   const long *corners = mode == GL_LINES ? two_edges : two_triangles;
   const int count = mode == GL_LINES ? COUNT_OF(two_edges) : COUNT_OF(two_triangles);

   model->indices = allocate(count * side * side, sizeof(uint32_t));
   for (long cell = 0; cell < side * (side - 1); cell++) {
      for (int i = 0; i < count && cell % side < side - 1; i++)
         add_index(model, cell + corners[i]);
   }
}

/* A strip along each row and each column. */
static void
join_strips(struct model *model, long side)
{
   model->indices = allocate(2 * side * (side + 1), sizeof(uint32_t));
   for (long strip = 0; strip < 2 * side; strip++) {
      for (long i = 0; i < side; i++)
         add_index(model, strip < side ? strip * side + i : i * side + strip - side);
      add_index(model, RESTART_INDEX);
   }
}

static void
shuffle_primitives(struct model *model, GLenum mode)
{
   if (!model->indices) {
      model->indices = allocate(model->vertex_count, sizeof(uint32_t));
      for (long i = 0; i < model->vertex_count; i++)
         add_index(model, i);
   }

   const int corners = mode == GL_POINTS ? 1 : mode == GL_LINES ? 2 : 3;
   for (long last = model->index_count / corners - 1; last > 0; last--) {
      uint32_t *a = &model->indices[last * corners];
      uint32_t *b = &model->indices[random_int(0, last) * corners];
      for (int i = 0; i < corners; i++) {
         const uint32_t held = a[i];
         a[i] = b[i];
         b[i] = held;
      }
   }
}

struct model
model_make(const struct workload *workload, const struct target *target, double scale)
{
   const bool is_grid = workload->figure == FIGURE_SURFACE;
   const long wanted = (long)ceil(workload->vertices * scale / WHOLE_PRIMITIVES) * WHOLE_PRIMITIVES;
   const long side = lround(sqrt(wanted));
   struct model model = {.vertex_count = is_grid ? side * side : wanted, .instances = 1};

   if (workload->per_instance && workload->per_instance < wanted) {
      model.vertex_count = workload->per_instance;
      model.instances = wanted / workload->per_instance;
   }
   model.positions = allocate(model.vertex_count, sizeof(*model.positions));
   if (workload->figure == FIGURE_TRAILS) {
      model_lay_trails(&model, workload, target);
      return model;
   }

   for (long i = 0; i < model.vertex_count; i++)
      place_vertex(workload, target, &model, i, side);

   if (is_grid && workload->mode == GL_LINE_STRIP)
      join_strips(&model, side);
   else if (is_grid && workload->mode != GL_POINTS)
      join_cells(&model, side, workload->mode);
   if (workload->shuffled)
      shuffle_primitives(&model, workload->mode);
   return model;
}

void
model_free(struct model model)
{
   free(model.positions);
   free(model.indices);
}
