/* SPDX-License-Identifier: MIT
 * A tile function gives a pixel the same value whatever its scissor is. So the tile is cut into the
 * four boxes around the pixel, which are drawn as usual, and the pixel itself, which takes its
 * records one at a time. All that such a call counts then happened to that pixel, and no fragment
 * is drawn twice.
 */
#include "tile/ink_pixel_history.h"

#include <inttypes.h>

#include "abi/ink_format_kind.h"
#include "abi/ink_key.h"
#include "util/log.h"

struct texels {
   uint32_t samples[INK_MAX_SAMPLES][4];
};

static void
read_pixel(const struct ink_tile *tile, const struct ink_pixel_history *history,
           struct texels pixel[INK_ATTACHMENTS])
{
   const size_t samples = tile->scene->framebuffer.samples;
   const size_t first = ((size_t)(history->row - tile->box.min[1]) * ink_tile_stride(samples) +
                         history->x - tile->box.min[0]) *
                        samples;
   u_foreach_bit(i, tile->scene->used) {
      for (size_t word = 0; word < ink_format_words(history->formats[i]); word++) {
         for (size_t s = 0; s < samples; s++)
            pixel[i].samples[s][word] =
               ink_planes_of(tile, i)[word * ink_plane_words(samples) + first + s];
      }
   }
}

/* Samples are averaged, but for integers. Eight-bit channels are given as they are read back. */
static void
print_color(FILE *log, enum pipe_format format, const struct texels *texels, unsigned count)
{
   format = util_format_linear(format);
   union pipe_color_union sum, one;
   util_format_unpack_rgba(format, &sum, texels->samples[0], 1);
   for (unsigned s = 1; s < count && !util_format_is_pure_integer(format); s++) {
      util_format_unpack_rgba(format, &one, texels->samples[s], 1);
      for (unsigned c = 0; c < 4; c++)
         sum.f[c] += one.f[c];
   }

   for (unsigned c = 0; c < 4; c++) {
      if (util_format_is_pure_integer(format))
         fprintf(log, util_format_is_pure_sint(format) ? " %d" : " %u", sum.ui[c]);
      else if (util_format_is_unorm8(util_format_description(format)))
         fprintf(log, " %ld", lroundf(255 * sum.f[c] / (float)count));
      else
         fprintf(log, " %g", sum.f[c] / (float)count);
   }
}

/* Depth and stencil are those of the first sample. */
static void
print_texels(FILE *log, enum pipe_format format, const struct texels *texels, unsigned count)
{
   float depth;
   uint8_t stencil;
   if (!util_format_is_depth_or_stencil(format))
      print_color(log, format, texels, count);
   if (util_format_has_depth(util_format_description(format))) {
      util_format_unpack_z_float(format, &depth, texels->samples[0], 1);
      fprintf(log, " %g", depth);
   }
   if (util_format_has_stencil(util_format_description(format))) {
      util_format_unpack_s_8uint(format, &stencil, texels->samples[0], 1);
      fprintf(log, " stencil %u", stencil);
   }
}

/* Returns the log, locked. */
static FILE *
begin_line(const struct ink_account *framebuffer)
{
   static const struct ink_account *last;
   FILE *log = mesa_log_get_file();
   flockfile(log);
   if (framebuffer != last) {
      fprintf(log, "inkpipe: pixel %d,%d of %s\n", ink_monitor->pixel[0], ink_monitor->pixel[1],
              framebuffer->name);
   }
   last = framebuffer;
   return log;
}

static void
end_line(FILE *log)
{
   fputc('\n', log);
   fflush(log);
   funlockfile(log);
}

void
ink_add_to_history(const struct ink_account *framebuffer, const char *command,
                   enum pipe_format format, const void *texel)
{
   struct texels texels = {0};
   memcpy(texels.samples, texel, util_format_get_blocksize(format));
   FILE *log = begin_line(framebuffer);
   fprintf(log, "  %s: ->", command);
   print_texels(log, format, &texels, 1);
   end_line(log);
}

/* NULL if it passed. The tests may come before the shader or after it. */
static const char *
outcome(const struct ink_fragment_history *fragment)
{
   const uint32_t *samples = fragment->samples;
   if (fragment->is_scissored)
      return "stopped by the scissor test";
   if (samples[INK_HISTORY_TESTED] && !samples[INK_HISTORY_PASSED]) {
      return samples[INK_HISTORY_FAILED_STENCIL] == samples[INK_HISTORY_TESTED]
                ? "stopped by the stencil test"
                : "stopped by the depth test";
   }
   return !samples[INK_HISTORY_SHADED]         ? "discarded by the shader"
          : !samples[INK_HISTORY_PASSED_ALPHA] ? "stopped by the alpha test"
          : !samples[INK_HISTORY_PASSED]       ? "stopped by the sample mask"
                                               : NULL;
}

static void
print_fragment(FILE *log, const struct ink_fragment_history *fragment, unsigned samples)
{
   if (samples > 1)
      fprintf(log, "covers %u of %u samples", fragment->samples[INK_HISTORY_COVERED], samples);
   else
      fprintf(log, "covers %.3g", fragment->alpha_factor > 0 ? fragment->alpha_factor : 1);

   const unsigned passed =
      MIN2(fragment->samples[INK_HISTORY_PASSED], fragment->samples[INK_HISTORY_PASSED_ALPHA]);
   if (outcome(fragment))
      fprintf(log, ", %s", outcome(fragment));
   else if (passed < fragment->samples[INK_HISTORY_COVERED])
      fprintf(log, ", %u passed", passed);
   else
      fputs(", passed", log);
}

static void
print_changes(FILE *log, const struct ink_scene *scene, const struct ink_pixel_history *history,
              const struct texels *before, const struct texels *after)
{
   u_foreach_bit(i, scene->used) {
      if (i == INK_DEPTH_ATTACHMENT)
         fputs("; depth", log);
      else
         fprintf(log, i ? "; colour %u" : "; colour", i);
      print_texels(log, history->formats[i], &before[i], scene->framebuffer.samples);
      if (memcmp(&before[i], &after[i], sizeof(*after)) != 0) {
         fputs(" ->", log);
         print_texels(log, history->formats[i], &after[i], scene->framebuffer.samples);
      }
   }
}

static void
draw_record(const struct ink_tile *tile, const struct ink_source *source,
            const struct ink_tile_call *call)
{
   const struct ink_pixel_history *history = source->constants->history;
   struct texels before[INK_ATTACHMENTS] = {0}, after[INK_ATTACHMENTS] = {0};
   read_pixel(tile, history, before);
   ink_call_source(source, source->function, call);
   if (!call->history->samples[INK_HISTORY_COVERED])
      return;

   read_pixel(tile, history, after);
   const enum ink_shape shape = source->traits.shape;
   FILE *log = begin_line(history->framebuffer);
   fprintf(log, "  draw %" PRIu64 " (%s), %s %u", history->draw, source->constants->account->name,
           ink_is_point(shape)  ? "point"
           : ink_is_line(shape) ? "line"
                                : "triangle",
           call->records[source->id_word]);
   fprintf(log, tile->scene->framebuffer.layers > 1 ? " in layer %u: " : ": ", tile->layer);
   print_fragment(log, call->history, tile->scene->framebuffer.samples);
   print_changes(log, tile->scene, history, before, after);
   end_line(log);
}

/* Returns whether any pixel is left. */
static bool
narrow(struct ink_tile_call *call, struct ink_scissor box)
{
   for (unsigned i = 0; i < 2; i++) {
      call->axis[i].min = MAX2(call->axis[i].min, box.min[i]);
      call->axis[i].max = MIN2(call->axis[i].max, box.max[i]);
   }
   return call->axis[0].min < call->axis[0].max && call->axis[1].min < call->axis[1].max;
}

static void
draw_part(const struct ink_source *source, struct ink_tile_call call, struct ink_scissor box)
{
   struct ink_fragment_history unread = {0};
   call.history = &unread;
   if (narrow(&call, box) && narrow(&call, source->constants->scissor_test))
      ink_call_source(source, source->function, &call);
}

void
ink_call_with_history(const struct ink_tile *tile, const struct ink_source *source,
                      const struct ink_tile_call *call)
{
   const struct ink_constants *constants = source->constants;
   const int x = constants->history->x, row = constants->history->row;
   const int y = constants->upside_down ? constants->height - 1 - row : row;
   struct ink_tile_call one = *call;
   if (!narrow(&one, (struct ink_scissor){{x, y}, {x + 1, y + 1}})) {
      draw_part(source, *call, constants->scissor_test);
      return;
   }

   draw_part(source, *call, (struct ink_scissor){{0, 0}, {INT_MAX, y}});
   draw_part(source, *call, (struct ink_scissor){{0, y}, {x, y + 1}});
   draw_part(source, *call, (struct ink_scissor){{x + 1, y}, {INT_MAX, y + 1}});
   draw_part(source, *call, (struct ink_scissor){{0, y + 1}, {INT_MAX, INT_MAX}});

   struct ink_tile_call tested = one;
   const bool is_scissored = !narrow(&tested, constants->scissor_test);
   one.count = 1;
   for (unsigned i = 0; i < call->count; i++, one.records += source->record_words) {
      one.history = &(struct ink_fragment_history){.is_scissored = is_scissored};
      draw_record(tile, source, &one);
   }
}
