/* SPDX-License-Identifier: MIT
 * Draws a workload again with the reference rasterizer, and counts the pixels that differ.
 *
 * The reference is too slow for a whole frame. It draws every primitive, but into only a band of
 * rows and a band of columns, which cross the whole frame.
 */
#include "bench/audit.h"

#include <math.h>
#include <stdlib.h>

#include "support/random.h"

#define PIXELS_PER_BAND 24000.0
/* In levels. The driver transforms and shades in single precision, and the reference does not. */
#define SLACK 2

struct tally {
   long lit, wrong;
};

static float
point_size(const struct workload *workload, const float position[3], const uint8_t color[4])
{
   const float size = workload->size ? workload->size : 1;
   if (workload->attenuated)
      return size / hypot(hypot(position[0], position[1]), position[2] - VIEW_DISTANCE);
   return workload->sizes_vary ? size * (0.6 + 0.8 * fmod(64 * color[0] / 255.0, 1)) : size;
}

/* Takes the random numbers that frame_prepare() took, and so makes the same vertices. */
static struct ref_vertex *
make_vertices(const struct workload *workload, const struct target *target, double scale,
              long *count)
{
   random_seed(seed_of(workload));
   const struct model model = model_make(workload, target, scale);
   CHECK(workload->layout == LAYOUT_FLOATS && model.instances == 1 &&
            (!model.indices || is_strip(workload)),
         "%s can have no twin", workload->name);
   float view[16];
   get_view_matrix(view);

   struct ref_vertex *vertices = allocate(model.vertex_count, sizeof(*vertices));
   for (long i = 0; i < model.vertex_count; i++) {
      const float *p = model.positions[i];
      uint8_t color[4];
      write_color(color, p, workload->opacity);
      vertices[i] = (struct ref_vertex){.size = point_size(workload, p, color), .edge = true};
      for (int c = 0; c < 4; c++) {
         vertices[i].position[c] =
            view[c] * p[0] + view[4 + c] * p[1] + view[8 + c] * p[2] + view[12 + c];
         vertices[i].color[c] = color[c] / 255.0f;
      }
   }
   for (long i = 1; i < model.index_count; i++) {
      if (model.indices[i - 1] == RESTART_INDEX)
         vertices[model.indices[i]].restart = true;
   }
   *count = model.vertex_count;
   model_free(model);
   return vertices;
}

static struct ref_device
query_device(const struct target *target)
{
   struct ref_device device = {.samples = target->samples};
   glGetFloatv(GL_ALIASED_POINT_SIZE_RANGE, device.aliased_point);
   glGetFloatv(GL_SMOOTH_POINT_SIZE_RANGE, device.smooth_point);
   glGetFloatv(GL_ALIASED_LINE_WIDTH_RANGE, device.aliased_line);
   glGetFloatv(GL_SMOOTH_LINE_WIDTH_RANGE, device.smooth_line);
   for (int i = 0; device.samples > 1 && i < device.samples; i++)
      glGetMultisamplefv(GL_SAMPLE_POSITION, i, device.sample_positions[i]);
   return device;
}

/* What set_state() tells GL. */
static struct ref_state
describe_state(const struct workload *workload, const struct ref_canvas *canvas)
{
   struct ref_state state = ref_initial_state(canvas);
   state.program = true;
   state.shader = twin_shader(workload);

   state.point.source = REF_SIZE_FROM_ARRAY;
   state.point.smooth = state.line.smooth = workload->smooth;
   state.point.sprite = workload->sprites;
   if (workload->faded)
      state.point.fade_threshold = workload->size / 2;

   state.line.width = workload->size ? workload->size : 1;
   state.line.stipple = workload->stippled;
   state.line.pattern = STIPPLE_PATTERN;
   state.polygon.mode[0] = state.polygon.mode[1] = GL_LINE;

   state.fragment.depth_test = workload->depth_test;
   state.fragment.blend = workload->opacity > 0;
   state.fragment.blend_rgb = state.fragment.blend_alpha = (struct ref_blend_part){
      GL_FUNC_ADD, GL_SRC_ALPHA, workload->additive ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA};
   return state;
}

static void
compare_band(const struct ref_canvas *canvas, struct ref_box band, struct picture picture,
             struct tally *tally)
{
   for (int y = 0; y < band.height; y++) {
      for (int x = 0; x < band.width; x++) {
         const struct ref_color wanted = ref_resolve(canvas, x, y);
         const uint8_t *got = picture_at(picture, band.x + x, band.y + y);
         bool lit = false, wrong = false;
         for (int c = 0; c < 3; c++) {
            lit |= got[c] || wanted.low[c];
            wrong |= got[c] < wanted.low[c] - SLACK || got[c] > wanted.high[c] + SLACK;
         }
         tally->lit += lit;
         tally->wrong += wrong;
      }
   }
}

double
audit_picture(const struct workload *workload, const struct target *target, double scale,
              struct picture picture)
{
   const int width = target->width, height = target->height;
   const int rows = fmin(height, 1 + PIXELS_PER_BAND / width);
   const int columns = fmin(width, 1 + PIXELS_PER_BAND / height);
   const struct ref_box bands[] = {
      {0, (height - rows) * 4 / 7, width, rows},
      {(width - columns) * 3 / 7, 0, columns, height},
   };

   const struct ref_device device = query_device(target);
   long count;
   struct ref_vertex *vertices = make_vertices(workload, target, scale, &count);
   struct tally tally = {0};
   for (int i = 0; i < (rows == height ? 1 : COUNT_OF(bands)); i++) {
      struct ref_canvas canvas;
      ref_canvas_init(&canvas, bands[i].width, bands[i].height, &device);
      ref_clear(&canvas, (const uint8_t[4]){0}, 1, 0);
      struct ref_state state = describe_state(workload, &canvas);
      state.viewport = (struct ref_box){-bands[i].x, -bands[i].y, width, height};
      ref_draw(&canvas, &state, workload->mode, vertices, count);
      compare_band(&canvas, bands[i], picture, &tally);
      ref_canvas_finish(&canvas);
   }
   free(vertices);
   return tally.lit ? (double)tally.wrong / tally.lit : 0;
}
