/* SPDX-License-Identifier: MIT
 * Writes an EGL vendor file into the user's cache, or else into the temporary folder.
 */
#include "cli/launcher/ink_environment.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/common/ink_message.h"

static char *
vendor_text(const char *library)
{
   char *quoted = ink_format("%s", "");
   for (const unsigned char *c = (const unsigned char *)library; *c; c++) {
      bool plain = *c >= ' ' && *c != '"' && *c != '\\';
      char *longer = ink_format(plain ? "%s%c" : "%s\\u%04x", quoted, *c);
      free(quoted);
      quoted = longer;
   }
   char *text = ink_format(
      "{\"file_format_version\": \"1.0.0\", \"ICD\": {\"library_path\": \"%s\"}}\n", quoted);
   free(quoted);
   return text;
}

/* FNV-1a. Each install has its own file, so that several can be in use at once. */
static uint64_t
hash(const char *text)
{
   uint64_t sum = 0xcbf29ce484222325;
   for (; *text; text++)
      sum = (sum ^ (unsigned char)*text) * 0x100000001b3;
   return sum;
}

static bool
holds_text(const char *path, const char *text)
{
   FILE *file = fopen(path, "r");
   if (!file)
      return false;
   size_t length = strlen(text);
   char *found = malloc(length + 1);
   bool same = found && fread(found, 1, length + 1, file) == length && !memcmp(found, text, length);
   free(found);
   fclose(file);
   return same;
}

/* In one step, since other processes may be reading the file or writing it too. */
static bool
replace_file(const char *path, const char *text)
{
   char *temporary = ink_format("%s.XXXXXX", path);
   int file = mkstemp(temporary);
   bool ok = file >= 0;
   if (ok) {
      sighandler_t on_size_limit = signal(SIGXFSZ, SIG_IGN);
      ok = fchmod(file, 0644) == 0 && write(file, text, strlen(text)) == (ssize_t)strlen(text);
      signal(SIGXFSZ, on_size_limit);
      ok = close(file) == 0 && ok && rename(temporary, path) == 0;
      if (!ok)
         unlink(temporary);
   }
   free(temporary);
   return ok;
}

/* The file names code to run, so nobody else may be able to change it. */
static bool
make_private_folder(const char *folder)
{
   mkdir(folder, 0755);
   struct stat status;
   return lstat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
          !(status.st_mode & (S_IWGRP | S_IWOTH));
}

/* Frees `folder`, which may be NULL. */
static char *
write_into(char *folder, const char *text)
{
   if (!folder)
      return NULL;
   char *path = ink_format("%s/egl-%016" PRIx64 ".json", folder, hash(text));
   if (!make_private_folder(folder) || !(holds_text(path, text) || replace_file(path, text))) {
      free(path);
      path = NULL;
   }
   free(folder);
   return path;
}

/* A colon would split the path in glvnd's list. */
static const char *
folder_in(const char *variable)
{
   const char *folder = getenv(variable);
   return folder && folder[0] == '/' && !strchr(folder, ':') ? folder : NULL;
}

static bool
is_ours(const char *path)
{
   struct stat status;
   return stat(path, &status) == 0 && status.st_uid == geteuid();
}

/* Under sudo the variables may name another user's folders, where root must leave nothing. */
static char *
cache_folder(void)
{
   const char *chosen = folder_in("XDG_CACHE_HOME"), *home = folder_in("HOME");
   if (!chosen && !(home && is_ours(home)))
      return NULL;

   char *cache = chosen ? ink_format("%s", chosen) : ink_format("%s/.cache", home);
   mkdir(cache, 0700);
   char *folder = is_ours(cache) ? ink_format("%s/inkpipe", cache) : NULL;
   free(cache);
   return folder;
}

static char *
temporary_folder(void)
{
   const char *chosen = folder_in("TMPDIR");
   return ink_format("%s/inkpipe-%u", chosen ? chosen : P_tmpdir, (unsigned)geteuid());
}

char *
ink_vendor_file_write(const char *library)
{
   char *text = vendor_text(library);
   char *path = write_into(cache_folder(), text);
   if (!path)
      path = write_into(temporary_folder(), text);
   free(text);
   return path;
}
