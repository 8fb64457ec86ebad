/* SPDX-License-Identifier: MIT
 * Parses the INKPIPE_* environment variables.
 */
#include "runtime/ink_options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/ink_cpu.h"

const struct ink_debug_description ink_debug_descriptions[] = {
   {"help", INK_DEBUG_HELP, "list these flags"},
   {"nir", INK_DEBUG_NIR, "print each shader as the code generator gets it"},
   {"ir", INK_DEBUG_IR, "print the LLVM IR of each generated function"},
   {"asm", INK_DEBUG_ASM, "print the machine code of each generated function"},
   {"perf", INK_DEBUG_PERF, "name generated functions for perf, in /tmp/perf-PID.map"},
   {"stats", INK_DEBUG_STATS, "print counters and times when a context ends"},
   {"flush", INK_DEBUG_FLUSH, "print the reason for each flush"},
   {"nocache", INK_DEBUG_NO_CACHE, "keep no generated code on disk"},
   {"nostreaming", INK_DEBUG_NO_STREAMING, "store the tiles of large targets through the cache"},
   {"noshadeonce", INK_DEBUG_NO_SHADE_ONCE, "shade every pixel of a point or a wide line"},
   {"nopacking", INK_DEBUG_NO_PACKING, "shade each block of a point by itself"},
   {"noneighbours", INK_DEBUG_NO_NEIGHBOURS, "take derivatives on lines in 2x2 quads"},
   {"notranslator", INK_DEBUG_NO_TRANSLATOR, "translate all shaders with gallivm"},
   {"notexelpairs", INK_DEBUG_NO_TEXEL_PAIRS, "load neighbouring texels one at a time"},
   {"noplans", INK_DEBUG_NO_PLANS, "find texels in the shader's own loop"},
   {"nodecoding", INK_DEBUG_NO_DECODING, "sample compressed textures from their blocks"},
   {"noplainwire", INK_DEBUG_NO_PLAIN_WIREFRAME, "find the face of every outlined triangle"},
   {"nobingroups", INK_DEBUG_NO_BIN_GROUPS, "bin neighbours one at a time"},
   {"noearlydepth", INK_DEBUG_NO_EARLY_DEPTH, "shade hidden pixels too"},
   {"nodeferring", INK_DEBUG_NO_DEFERRING, "shade triangles before it is known what hides them"},
   {"nocovers", INK_DEBUG_NO_COVERS, "draw what lies beneath a triangle that covers a tile"},
   {"nocoarsedepth", INK_DEBUG_NO_COARSE_DEPTH, "test every pixel of a hidden triangle"},
   {"nobyteblend", INK_DEBUG_NO_BYTE_BLEND, "blend 8-bit targets in floating point"},
   {"nolazyclear", INK_DEBUG_NO_LAZY_CLEAR, "write a clear to tiles that nothing is drawn in"},
   {"nosketch", INK_DEBUG_NO_SKETCH, "load and store whole tiles, however little is drawn"},
   {"nofinetiles", INK_DEBUG_NO_FINE_TILES, "keep large tiles where a few hold most of the work"},
   {"noindexrange", INK_DEBUG_NO_INDEX_RANGE, "find shared vertices by hashing, never by range"},
   {"nogathering", INK_DEBUG_NO_GATHERING, "set up and bin each small draw by itself"},
   {"noasync", INK_DEBUG_NO_ASYNC, "finish each flush before returning"},
   {"noquick", INK_DEBUG_NO_QUICK, "optimise all code fully, even for small draws"},
   {NULL, 0, NULL},
};

/* An empty variable counts as unset. */
static const char *
variable(const char *name)
{
   const char *text = getenv(name);
   return text && *text ? text : NULL;
}

/* Starts the one line about a bad value; the value itself must not break it. */
static void
name_bad_value(FILE *log, const char *name, const char *text, size_t length)
{
   fprintf(log, "inkpipe: %s: ignoring '", name);
   for (size_t i = 0; i < length && i < 64; i++)
      fputc(iscntrl((unsigned char)text[i]) ? '?' : text[i], log);
   fputs("'; valid values: ", log);
}

static void
complain(FILE *log, const char *name, const char *valid)
{
   const char *text = variable(name);
   if (log && text) {
      name_bad_value(log, name, text, strlen(text));
      fprintf(log, "%s\n", valid);
   }
}

static bool
read_number(const char *name, unsigned most, unsigned *number)
{
   const char *text = variable(name);
   if (!text || !isdigit((unsigned char)*text))
      return false;

   char *end;
   unsigned long value = strtoul(text, &end, 10);
   *number = (unsigned)value;
   return !*end && value <= most;
}

static unsigned
read_threads(FILE *log)
{
   unsigned threads;
   if (read_number("INKPIPE_THREADS", INK_MAX_THREADS, &threads))
      return threads;

   complain(log, "INKPIPE_THREADS", "0 to 256");
   threads = ink_cpu_count();
   return threads < INK_MAX_THREADS ? threads : INK_MAX_THREADS;
}

static unsigned
read_lanes(FILE *log)
{
   unsigned lanes;
   if (read_number("INKPIPE_LANES", 16, &lanes) && (lanes == 4 || lanes == 8 || lanes == 16))
      return lanes;

   complain(log, "INKPIPE_LANES", "4, 8, 16");
   return ink_cpu_lanes();
}

static bool
read_point_distance_z(FILE *log)
{
   const char *text = variable("INKPIPE_POINT_DISTANCE");
   if (text && !strcmp(text, "z"))
      return true;
   if (text && strcmp(text, "euclidean") != 0)
      complain(log, "INKPIPE_POINT_DISTANCE", "euclidean, z");
   return false;
}

/* Not strtod(), whose decimal point is the host program's locale's. */
static bool
parse_milliseconds(const char *seconds, unsigned *milliseconds)
{
   const char *const digits = "0123456789";
   const size_t whole = strspn(seconds, digits);
   const char *fraction = seconds + whole + (seconds[whole] == '.');
   const size_t places = strspn(fraction, digits);
   if (whole + places == 0 || whole > 6 || places > 3 || fraction[places])
      return false;

   *milliseconds = whole ? 1000 * strtoul(seconds, NULL, 10) : 0;
   for (size_t i = 0, unit = 100; i < places; i++, unit /= 10)
      *milliseconds += unit * (fraction[i] - '0');
   return true;
}

static unsigned
read_watchdog(FILE *log)
{
   const char *text = variable("INKPIPE_WATCHDOG");
   unsigned milliseconds;
   if (text && parse_milliseconds(text, &milliseconds))
      return milliseconds;

   complain(log, "INKPIPE_WATCHDOG", "seconds from 0.001 to 999999, or 0 for no limit");
   return 10000;
}

/* These switched off paths that are gone. Scripts may still name them. */
static bool
is_retired(const char *name, size_t length)
{
   static const char *const retired[] = {"nopixelpoints", "nobundles",    "nolineblocks",
                                         "nowideruns",    "noflatblocks", "nolanebylane"};
   for (size_t i = 0; i < sizeof(retired) / sizeof(retired[0]); i++) {
      if (strlen(retired[i]) == length && !strncmp(retired[i], name, length))
         return true;
   }
   return false;
}

static uint32_t
flag_named(const char *name, size_t length)
{
   for (const struct ink_debug_description *d = ink_debug_descriptions; d->name; d++) {
      if (strlen(d->name) == length && !strncmp(d->name, name, length))
         return d->flag;
   }
   return 0;
}

static void
complain_of_flag(FILE *log, const char *name, size_t length)
{
   name_bad_value(log, "INKPIPE_DEBUG", name, length);
   for (const struct ink_debug_description *d = ink_debug_descriptions; d->name; d++)
      fprintf(log, "%s%s", d->name, d[1].name ? ", " : "\n");
}

static uint32_t
read_debug(FILE *log)
{
   const char *text = variable("INKPIPE_DEBUG");
   uint32_t flags = 0;
   bool complained = !log;

   while (text && *(text += strspn(text, ", "))) {
      size_t length = strcspn(text, ", ");
      uint32_t flag = flag_named(text, length);
      if (!flag && !complained && !is_retired(text, length)) {
         complain_of_flag(log, text, length);
         complained = true;
      }
      flags |= flag;
      text += length;
   }

   if (log && (flags & INK_DEBUG_HELP)) {
      fputs("inkpipe: INKPIPE_DEBUG takes these flags, separated by commas:\n", log);
      for (const struct ink_debug_description *d = ink_debug_descriptions; d->name; d++)
         fprintf(log, "  %-14s %s\n", d->name, d->text);
   }
   return flags;
}

struct ink_options
ink_options_read(FILE *log)
{
   struct ink_options options;
   options.threads = read_threads(log);
   options.lanes = read_lanes(log);
   options.debug = read_debug(log);
   options.point_distance_z = read_point_distance_z(log);
   options.watchdog_milliseconds = read_watchdog(log);
   return options;
}
