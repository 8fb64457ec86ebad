/* SPDX-License-Identifier: MIT
 * Parses the INKPIPE_* environment variables.
 */
#include "runtime/ink_options.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/ink_cpu.h"
#include "util/log.h"
#include "util/u_debug.h"

static const struct debug_named_value debug_flags[] = {
   {"nir", INK_DEBUG_NIR, "print each shader as the code generator gets it"},
   {"ir", INK_DEBUG_IR, "print the instructions of each generated function"},
   {"asm", INK_DEBUG_ASM, "print the machine code of each compiled function"},
   {"perf", INK_DEBUG_PERF, "name generated functions for perf, in /tmp/perf-PID.map"},
   {"stats", INK_DEBUG_STATS, "print counters and times when a context ends"},
   {"flush", INK_DEBUG_FLUSH, "print the reason for each flush"},
   {"tier1", INK_DEBUG_TIER1, "run everything in the first tier, and never compile"},
   {"tier2", INK_DEBUG_TIER2, "compile everything before it first runs"},
   {"interpret", INK_DEBUG_INTERPRET, "interpret the first tier, as a CPU without AVX2 does"},
   {"nocache", INK_DEBUG_NO_CACHE, "keep no generated code on disk"},
   {"nostreaming", INK_DEBUG_NO_STREAMING, "store the tiles of large targets through the cache"},
   {"noshadeonce", INK_DEBUG_NO_SHADE_ONCE, "shade every pixel of a point or a wide line"},
   {"nopacking", INK_DEBUG_NO_PACKING, "shade each block of a point by itself"},
   {"nolarge", INK_DEBUG_NO_LARGE, "cut large triangles into cells too"},
   {"noneighbours", INK_DEBUG_NO_NEIGHBOURS, "take derivatives on lines in 2x2 quads"},
   {"notexelpairs", INK_DEBUG_NO_TEXEL_PAIRS, "load neighbouring texels one at a time"},
   {"nofission", INK_DEBUG_NO_FISSION, "run a shader as one loop, not as several short ones"},
   {"noplainwire", INK_DEBUG_NO_PLAIN_WIREFRAME, "find the face of every outlined triangle"},
   {"nobingroups", INK_DEBUG_NO_BIN_GROUPS, "bin neighbours one at a time"},
   {"noearlydepth", INK_DEBUG_NO_EARLY_DEPTH, "shade hidden pixels too"},
   {"nodeferring", INK_DEBUG_NO_DEFERRING, "shade triangles before it is known what hides them"},
   {"nocovers", INK_DEBUG_NO_COVERS, "draw what lies beneath a triangle that covers a tile"},
   {"nohiz", INK_DEBUG_NO_HIZ, "test every pixel of a hidden triangle"},
   {"nobyteblend", INK_DEBUG_NO_BYTE_BLEND, "blend 8-bit targets in floating point"},
   {"nofastclear", INK_DEBUG_NO_FAST_CLEAR, "write every clear and every sample to memory"},
   {"nodirtyregion", INK_DEBUG_NO_DIRTY_REGION, "always load and store whole tiles"},
   {"nofinetiles", INK_DEBUG_NO_FINE_TILES, "keep large tiles where a few hold most of the work"},
   {"noindexrange", INK_DEBUG_NO_INDEX_RANGE, "find shared vertices by hashing, never by range"},
   {"nomerging", INK_DEBUG_NO_MERGING, "take each small draw to the bins during its call"},
   {"norenaming", INK_DEBUG_NO_RENAMING, "draw a scene before a texture that it reads is changed"},
   {"noasync", INK_DEBUG_NO_ASYNC, "finish each flush before returning"},
   DEBUG_NAMED_VALUE_END,
};

const char *
ink_debug_flag_name(uint32_t flag)
{
   const struct debug_named_value *entry = debug_flags;
   while (entry->name && entry->value != flag)
      entry++;
   return entry->name;
}

/* An empty variable counts as unset. */
static const char *
variable(const char *name)
{
   const char *text = getenv(name);
   return text && *text ? text : NULL;
}

/* Gives one line, whatever characters the value has. */
static void
warn_of_value(const char *name, const char *value, const char *valid)
{
   char shown[65];
   snprintf(shown, sizeof(shown), "%s", value);
   for (char *c = shown; *c; c++) {
      if (iscntrl((unsigned char)*c))
         *c = '?';
   }
   mesa_logw("%s: ignoring '%s'; valid values: %s", name, shown, valid);
}

static void
complain(bool log, const char *name, const char *valid)
{
   const char *text = variable(name);
   if (log && text)
      warn_of_value(name, text, valid);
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
read_threads(bool log)
{
   unsigned threads;
   if (read_number("INKPIPE_THREADS", INK_MAX_THREADS, &threads))
      return threads;

   complain(log, "INKPIPE_THREADS", "0 to 256");
   threads = ink_cpu_count();
   return threads < INK_MAX_THREADS ? threads : INK_MAX_THREADS;
}

static unsigned
read_lanes(bool log)
{
   unsigned lanes;
   if (read_number("INKPIPE_LANES", 16, &lanes) && (lanes == 4 || lanes == 8 || lanes == 16))
      return lanes;

   complain(log, "INKPIPE_LANES", "4, 8, 16");
   return ink_cpu_lanes();
}

static bool
read_point_distance_z(bool log)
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
read_watchdog(bool log)
{
   const char *text = variable("INKPIPE_WATCHDOG");
   unsigned milliseconds;
   if (text && parse_milliseconds(text, &milliseconds))
      return milliseconds;

   complain(log, "INKPIPE_WATCHDOG", "seconds from 0.001 to 999999, or 0 for no limit");
   return 10000;
}

static void
warn_of_flag(const char *flag)
{
   char valid[1024] = "help";
   for (const struct debug_named_value *entry = debug_flags; entry->name; entry++) {
      const size_t length = strlen(valid);
      snprintf(valid + length, sizeof(valid) - length, ", %s", entry->name);
   }
   warn_of_value("INKPIPE_DEBUG", flag, valid);
}

/* Mesa's parser skips unknown flags in silence, so it is given one flag at a time. */
static uint32_t
read_debug(bool log)
{
   const char *text = variable("INKPIPE_DEBUG");
   uint32_t flags = 0;

   while (text && *(text += strspn(text, ", "))) {
      const size_t length = strcspn(text, ", ");
      char word[65];
      snprintf(word, sizeof(word), "%.*s", (int)length, text);
      text += length;

      /* For "help", the parser prints the table. */
      const bool is_help = !strcmp(word, "help");
      if (is_help && !log)
         continue;

      const uint32_t flag = debug_parse_flags_option("INKPIPE_DEBUG", word, debug_flags, 0);
      if (!flag && !is_help && log)
         warn_of_flag(word);
      flags |= flag;
   }
   return flags;
}

struct ink_options
ink_options_read(bool log)
{
   struct ink_options options;
   options.threads = read_threads(log);
   options.lanes = read_lanes(log);
   options.debug = read_debug(log);
   options.point_distance_z = read_point_distance_z(log);
   options.watchdog_milliseconds = read_watchdog(log);
   return options;
}
