/* SPDX-License-Identifier: MIT
 * Looks for a libOSMesa along the RPATH of a command's programs, and in the conda environments that
 * are in use, whose every program has the environment's libraries on its RPATH. A command's
 * programs include those that it names by their paths inside a word, or at the head of a script.
 */
#include "cli/launcher/ink_environment.h"

#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/common/ink_message.h"

#define OSMESA "libOSMesa.so.8"

/* The program may follow wrappers, such as `xvfb-run -a timeout 60`. */
#define WORDS_EXAMINED 32
#define BYTES_EXAMINED 4096 /* of a word or a script */

typedef bool folder_test(const char *folder, const char *argument);

/* `list` has colons between its folders, and may be NULL. */
static bool
any_folder(const char *list, folder_test *test, const char *argument)
{
   char *copy = list ? ink_format("%s", list) : NULL, *rest = copy;
   bool found = false;
   while (rest && !found)
      found = test(strsep(&rest, ":"), argument);
   free(copy);
   return found;
}

static bool
holds(const char *folder, const char *name)
{
   char *path = ink_format("%s/%s", folder, name);
   bool found = access(path, F_OK) == 0;
   free(path);
   return found;
}

/* Only the nearest environment counts, since they usually lie inside the base environment. */
static bool
conda_around_holds(const char *path, const char *name)
{
   char *folder = realpath(path, NULL);
   if (!folder)
      return false;
   while (*folder && !holds(folder, "conda-meta"))
      *strrchr(folder, '/') = '\0';
   bool found = *folder && holds(folder, name);
   free(folder);
   return found;
}

static bool
rpath_entry_has_osmesa(const char *entry, const char *origin)
{
   static const char *const spellings[] = {"$ORIGIN", "${ORIGIN}"};
   for (size_t i = 0; i < sizeof(spellings) / sizeof(*spellings); i++) {
      size_t length = strlen(spellings[i]);
      if (!strncmp(entry, spellings[i], length)) {
         char *below = ink_format("%s/" OSMESA, entry + length);
         bool found = holds(origin, below);
         free(below);
         return found;
      }
   }
   return holds(entry, OSMESA);
}

static bool
program_has_osmesa(const char *path)
{
   struct stat status;
   if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || access(path, X_OK) != 0)
      return false;

   char *rpath = ink_rpath_read(path), *target = realpath(path, NULL);
   bool found = conda_around_holds(path, "lib/" OSMESA) ||
                (target && any_folder(rpath, rpath_entry_has_osmesa, dirname(target)));
   free(target);
   free(rpath);
   return found;
}

static bool
text_names_osmesa(const char *text)
{
   char *copy = ink_format("%.*s", BYTES_EXAMINED, text), *rest = copy;
   bool found = false;
   while (rest && !found) {
      const char *path = strsep(&rest, " \t\n\"'`=:;,!()[]");
      found = *path == '/' && (conda_around_holds(path, "lib/" OSMESA) || program_has_osmesa(path));
   }
   free(copy);
   return found;
}

/* The head of a file that is no script ends at its first zero byte. */
static bool
file_has_osmesa(const char *path)
{
   struct stat status;
   if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
      return false;

   char head[BYTES_EXAMINED + 1] = "";
   FILE *file = status.st_size > 0 ? fopen(path, "r") : NULL;
   if (file) {
      head[fread(head, 1, BYTES_EXAMINED, file)] = '\0';
      fclose(file);
   }
   return program_has_osmesa(path) || text_names_osmesa(head);
}

static bool
file_in_folder_has_osmesa(const char *folder, const char *name)
{
   char *path = ink_format("%s/%s", *folder ? folder : ".", name);
   bool found = file_has_osmesa(path);
   free(path);
   return found;
}

bool
ink_other_osmesa_expected(const char *home, char *const *command)
{
   const char *search_path = getenv("PATH");
   for (int i = 0; command && command[i] && i < WORDS_EXAMINED; i++) {
      const char *word = command[i];
      if (text_names_osmesa(word) || file_has_osmesa(word) ||
          (!strchr(word, '/') && any_folder(search_path, file_in_folder_has_osmesa, word)))
         return true;
   }
   return conda_around_holds(home, "lib/" OSMESA) ||
          any_folder(search_path, conda_around_holds, "lib/" OSMESA);
}
