/* SPDX-License-Identifier: MIT
 * `inkpipe info`: prints what the driver offers and how it is set up.
 */
#include "cli/gl/ink_gl.h"

#include <stdio.h>
#include <string.h>

#include "runtime/ink_options.h"

static void
print_label(const char *label)
{
   printf("%-24s", label);
}

static void
print_text(const char *label, const char *text)
{
   print_label(label);
   puts(text);
}

static void
print_number(const char *label, unsigned number)
{
   print_label(label);
   printf("%u\n", number);
}

static void
print_limit(const char *label, GLenum name)
{
   GLint limit = 0;
   glGetIntegerv(name, &limit);
   print_number(label, (unsigned)limit);
}

static void
print_range(const char *label, GLenum range_name, GLenum step_name)
{
   GLfloat range[2] = {0, 0}, step = 1;
   glGetFloatv(range_name, range);
   if (step_name != GL_NONE)
      glGetFloatv(step_name, &step);
   print_label(label);
   printf("%g to %g, in steps of %g\n", range[0], range[1], step);
}

static void
print_limits(void)
{
   print_range("Aliased points:", GL_ALIASED_POINT_SIZE_RANGE, GL_NONE);
   print_range("Smooth points:", GL_SMOOTH_POINT_SIZE_RANGE, GL_SMOOTH_POINT_SIZE_GRANULARITY);
   print_range("Aliased lines:", GL_ALIASED_LINE_WIDTH_RANGE, GL_NONE);
   print_range("Smooth lines:", GL_SMOOTH_LINE_WIDTH_RANGE, GL_SMOOTH_LINE_WIDTH_GRANULARITY);
   print_limit("Subpixel bits:", GL_SUBPIXEL_BITS);
   print_limit("Samples, at most:", GL_MAX_SAMPLES);
}

static void
print_version(const char *label, enum ink_api api)
{
   print_text(label, ink_egl_switch(api) ? ink_egl_string(GL_VERSION) : "not offered");
}

static void
print_debug_flags(uint32_t flags)
{
   const char *separator = "";
   print_label("Debug flags:");
   for (uint32_t flag = 1; flag; flag <<= 1) {
      if (flags & flag) {
         printf("%s%s", separator, ink_debug_flag_name(flag));
         separator = ",";
      }
   }
   puts(flags ? "" : "none");
}

static void
print_options(void)
{
   /* The driver has complained about bad values already. */
   struct ink_options options = ink_options_read(false);
   print_number("Lanes:", options.lanes);
   print_number("Threads:", options.threads);
   print_text("Point distance:", options.point_distance_z ? "z" : "euclidean");
   print_debug_flags(options.debug);
}

bool
ink_print_info(const char *driver)
{
   if (!ink_egl_open(driver))
      return false;

   print_text("Renderer:", ink_egl_string(GL_RENDERER));
   print_limits();
   print_text("OpenGL compatibility:", ink_egl_string(GL_VERSION));
   print_version("OpenGL core:", INK_API_CORE);
   print_version("OpenGL ES 1:", INK_API_ES1);
   print_version("OpenGL ES 2 and later:", INK_API_ES2);
   if (!strcmp(driver, "inkpipe"))
      print_options();

   ink_egl_close();
   return true;
}
