/* SPDX-License-Identifier: MIT
 * Reads the command line of `inkpipe` and calls the subcommand.
 */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/common/ink_message.h"
#include "cli/launcher/ink_launcher.h"

#define DEFAULT_TRACE "inkpipe-trace.json"

static const char help[] =
   "Usage: inkpipe run [--driver NAME] [--verbose] [--profile] [--pixel X,Y] COMMAND...\n"
   "       inkpipe env [--driver NAME]\n"
   "       inkpipe info [--driver NAME]\n"
   "       inkpipe gallery [--driver NAME] [--compare] OUT.png\n"
   "\n"
   "inkpipe is an OpenGL driver for the CPU, made for points and lines.\n"
   "\n"
   "  run            run a program on this build of the driver\n"
   "  env            print the variables that run sets, for eval \"$(inkpipe env)\"\n"
   "  info           print the renderer, its versions and limits, and the options in force\n"
   "  gallery        draw a sheet of every kind of point and line\n"
   "\n"
   "  --driver NAME  inkpipe (the default), or llvmpipe or softpipe if they were built\n"
   "  --verbose      say for each context that it is inkpipe's, or that there was none\n"
   "  --profile      end with the costliest GL programs, and write " DEFAULT_TRACE "\n"
   "                 for Perfetto; --profile=FILE names another file\n"
   "  --pixel X,Y    list what each primitive does to that pixel, from the lower left\n"
   "  --compare      draw magnified crops, each beside llvmpipe's\n"
   "  -h, --help     print this text\n"
   "  --version      print the version\n"
   "\n"
   "The driver reads INKPIPE_THREADS, INKPIPE_LANES, INKPIPE_POINT_DISTANCE and\n"
   "INKPIPE_DEBUG (INKPIPE_DEBUG=help lists its flags).\n"
   "INKPIPE_REDIRECT=always holds GLX and OSMesa programs to this build whatever their\n"
   "RPATH and LD_LIBRARY_PATH.\n";

struct subcommand {
   const char *name;
   int (*run)(const struct ink_request *request);
   const char *needs; /* what the first operand is, if there must be one */
   int most_operands;
};

static const struct subcommand subcommands[] = {
   {"run", ink_command_run, "a command to run", INT_MAX},
   {"env", ink_command_env, NULL, 0},
   {"info", ink_command_info, NULL, 0},
   {"gallery", ink_command_gallery, "the name of the PNG file to write", 1},
};

enum parse_result {
   PARSED,
   WANTS_HELP,
   REFUSED,
};

static bool
asks_for_help(const char *word)
{
   return !strcmp(word, "--help") || !strcmp(word, "-h");
}

static const struct subcommand *
find_subcommand(const char *name)
{
   for (size_t i = 0; i < sizeof(subcommands) / sizeof(*subcommands); i++) {
      if (!strcmp(subcommands[i].name, name))
         return &subcommands[i];
   }
   return NULL;
}

/* The value of `--name=VALUE` or `--name VALUE`, which is empty if it is missing; or NULL. */
static const char *
take_value(const char *option, const char *name, struct ink_request *request)
{
   const size_t length = strlen(name);
   if (strncmp(option, name, length) != 0 || (option[length] && option[length] != '='))
      return NULL;
   return option[length] ? option + length + 1 : *request->operands ? *request->operands++ : "";
}

static bool
parse_pixel(const char *text, int pixel[2])
{
   const char *rest = text;
   for (int axis = 0; axis < 2; axis++) {
      const size_t digits = strspn(rest, "0123456789");
      if (!digits || digits > 5 || rest[digits] != (axis ? '\0' : ','))
         return ink_fail("--pixel takes X,Y, such as 10,20, and not '%s'", text);
      pixel[axis] = (int)strtol(rest, NULL, 10);
      rest += digits + 1;
   }
   return true;
}

static bool
parse_option(const struct subcommand *subcommand, const char *option, struct ink_request *request)
{
   const bool runs = subcommand->run == ink_command_run;
   const char *driver = take_value(option, "--driver", request);
   const char *pixel = runs ? take_value(option, "--pixel", request) : NULL;
   if (driver)
      request->driver = driver;
   else if (pixel)
      return request->keeps_history = parse_pixel(pixel, request->pixel);
   else if (runs && !strcmp(option, "--verbose"))
      request->is_verbose = true;
   else if (runs && !strcmp(option, "--profile"))
      request->trace_path = DEFAULT_TRACE;
   else if (runs && !strncmp(option, "--profile=", strlen("--profile=")))
      request->trace_path = strchr(option, '=') + 1;
   else if (!strcmp(option, "--compare") && subcommand->run == ink_command_gallery)
      request->compare = true;
   else
      return ink_fail("%s has no option '%s'; see inkpipe --help", subcommand->name, option);
   return true;
}

/* Options end at the first operand, so that those of a command to run stay its own. */
static enum parse_result
parse_options(const struct subcommand *subcommand, struct ink_request *request)
{
   while (*request->operands && **request->operands == '-') {
      const char *option = *request->operands++;
      if (!strcmp(option, "--"))
         break;
      if (asks_for_help(option))
         return WANTS_HELP;
      if (!parse_option(subcommand, option, request))
         return REFUSED;
   }
   return PARSED;
}

static bool
check_operands(const struct subcommand *subcommand, char **operands)
{
   if (subcommand->needs && !(operands[0] && *operands[0]))
      return ink_fail("%s needs %s; see inkpipe --help", subcommand->name, subcommand->needs);

   for (int i = 0; operands[i]; i++) {
      if (i == subcommand->most_operands)
         return ink_fail("%s does not expect '%s'; see inkpipe --help", subcommand->name,
                         operands[i]);
   }
   return true;
}

static int
print(const char *text)
{
   fputs(text, stdout);
   return INK_EXIT_OK;
}

static int
dispatch(char **argv)
{
   if (asks_for_help(argv[1]))
      return print(help);
   if (!strcmp(argv[1], "--version"))
      return print("inkpipe " INK_VERSION " (Mesa " INK_MESA_VERSION ")\n");

   const struct subcommand *subcommand = find_subcommand(argv[1]);
   if (!subcommand) {
      ink_fail("no subcommand '%s'; there are run, env, info and gallery", argv[1]);
      return INK_EXIT_USAGE;
   }

   struct ink_request request = {.driver = "inkpipe", .operands = argv + 2};
   enum parse_result result = parse_options(subcommand, &request);
   if (result == WANTS_HELP)
      return print(help);
   if (result == REFUSED || !ink_check_driver(request.driver) ||
       !check_operands(subcommand, request.operands))
      return INK_EXIT_USAGE;
   return subcommand->run(&request);
}

int
main(int argc, char **argv)
{
   if (argc < 2) {
      fputs(help, stderr);
      return INK_EXIT_USAGE;
   }

   int status = dispatch(argv);
   return ink_flush_output() ? status : INK_EXIT_FAILED;
}
