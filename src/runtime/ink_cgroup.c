/* SPDX-License-Identifier: MIT
 * Finds this process's cgroup among the mounts, and reads the limits on the way up from it.
 */
#include "runtime/ink_cpu.h"

#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LINE_SIZE (3 * PATH_MAX)

struct controller {
   const char *name;
   uint64_t (*read_limit)(const char *folder, int version); /* UINT64_MAX for none */
};

static FILE *
open_in(const char *folder, const char *name)
{
   char path[PATH_MAX];
   const int length = snprintf(path, sizeof(path), "%s/%s", folder, name);
   return length < (int)sizeof(path) ? fopen(path, "re") : NULL;
}

static bool
lists(const char *list, const char *name)
{
   const size_t length = strlen(name);
   for (const char *at = list; (at = strstr(at, name)); at++) {
      if ((at == list || at[-1] == ',') && (!at[length] || at[length] == ','))
         return true;
   }
   return false;
}

static void
read_text(const char *folder, const char *name, char *text, size_t size)
{
   FILE *file = open_in(folder, name);
   text[file ? fread(text, 1, size - 1, file) : 0] = '\0';
   if (file)
      fclose(file);
}

/* Reads up to two numbers. A word such as "max" gives 0. */
static void
read_numbers(const char *folder, const char *name, long long numbers[2])
{
   char text[64], *rest;
   read_text(folder, name, text, sizeof(text));
   numbers[0] = strtoll(text, &rest, 10);
   numbers[1] = strtoll(rest, NULL, 10);
}

static uint64_t
read_quota(const char *folder, int version)
{
   long long quota[2], period[2];
   read_numbers(folder, version == 2 ? "cpu.max" : "cpu.cfs_quota_us", quota);
   if (version == 2)
      period[0] = quota[1];
   else
      read_numbers(folder, "cpu.cfs_period_us", period);

   if (quota[0] <= 0 || period[0] <= 0)
      return UINT64_MAX;
   return (quota[0] - 1) / period[0] + 1;
}

/* The file is a list such as 0-3,8. */
static uint64_t
read_cpuset(const char *folder, int version)
{
   char text[PATH_MAX];
   read_text(folder, version == 2 ? "cpuset.cpus.effective" : "cpuset.effective_cpus", text,
             sizeof(text));

   uint64_t count = 0;
   for (char *at = text; isdigit((unsigned char)*at); at += *at == ',') {
      const unsigned long first = strtoul(at, &at, 10);
      count += (*at == '-' ? strtoul(at + 1, &at, 10) - first : 0) + 1;
   }
   return count ? count : UINT64_MAX;
}

static uint64_t
read_bytes(const char *folder, int version)
{
   long long bytes[2];
   read_numbers(folder, version == 2 ? "memory.max" : "memory.limit_in_bytes", bytes);
   return bytes[0] > 0 ? (uint64_t)bytes[0] : UINT64_MAX;
}

/* A line is ID:CONTROLLERS:PATH, and version 2's has no controllers. */
static bool
find_group(const char *root, const char *controller, int version, char group[PATH_MAX])
{
   FILE *file = open_in(root, "proc/self/cgroup");
   char line[PATH_MAX];
   bool found = false;

   while (file && !found && fgets(line, sizeof(line), file)) {
      char *path = line;
      strsep(&path, ":");
      const char *controllers = strsep(&path, ":");
      found = path && (version == 2 ? !*controllers : lists(controllers, controller));
      if (found)
         snprintf(group, PATH_MAX, "%s", strsep(&path, "\n"));
   }
   if (file)
      fclose(file);
   return found;
}

struct mount {
   int version;       /* 0 unless it is a hierarchy that can hold the controller */
   const char *top;   /* the group that is mounted */
   const char *point; /* where */
};

/* proc(5): ID PARENT DEVICE TOP POINT OPTIONS... - TYPE SOURCE OPTIONS */
static struct mount
parse_mount(char *line, const char *controller)
{
   char *kind = strstr(line, " - "), *fields[5];
   if (!kind)
      return (struct mount){0};

   kind += strlen(" - ");
   const char *type = strsep(&kind, " ");
   strsep(&kind, " ");
   const char *options = strsep(&kind, "\n");
   for (unsigned i = 0; i < 5; i++)
      fields[i] = strsep(&line, " ");
   if (!options || !fields[4])
      return (struct mount){0};

   const int version =
      !strcmp(type, "cgroup2") ? 2 : !strcmp(type, "cgroup") && lists(options, controller);
   return (struct mount){version, fields[3], fields[4]};
}

static uint64_t
tightest_limit(const char *root, struct controller controller, struct mount mount,
               const char *group)
{
   const size_t top = strcmp(mount.top, "/") ? strlen(mount.top) : 0;
   if (strncmp(group, mount.top, top) != 0 || (group[top] && group[top] != '/'))
      return UINT64_MAX;

   char folder[LINE_SIZE];
   snprintf(folder, sizeof(folder), "%s%s%s", root, mount.point, group + top);
   const char *highest = folder + strlen(root) + strlen(mount.point);

   uint64_t tightest = UINT64_MAX;
   for (;;) {
      const uint64_t here = controller.read_limit(folder, mount.version);
      tightest = here < tightest ? here : tightest;
      char *slash = strrchr(folder, '/');
      if (!slash || slash < highest)
         return tightest;
      *slash = '\0';
   }
}

static uint64_t
find_limit(const char *root, struct controller controller)
{
   FILE *mounts = open_in(root, "proc/self/mountinfo");
   if (!mounts)
      return UINT64_MAX;

   uint64_t tightest = UINT64_MAX;
   char line[PATH_MAX], group[PATH_MAX];
   while (fgets(line, sizeof(line), mounts)) {
      const struct mount mount = parse_mount(line, controller.name);
      if (mount.version && find_group(root, controller.name, mount.version, group)) {
         const uint64_t limit = tightest_limit(root, controller, mount, group);
         tightest = limit < tightest ? limit : tightest;
      }
   }
   fclose(mounts);
   return tightest;
}

unsigned
ink_cgroup_cpus(const char *root)
{
   const uint64_t quota = find_limit(root, (struct controller){"cpu", read_quota});
   const uint64_t set = find_limit(root, (struct controller){"cpuset", read_cpuset});
   const uint64_t cpus = quota < set ? quota : set;
   return cpus < UINT_MAX ? (unsigned)cpus : UINT_MAX;
}

uint64_t
ink_cgroup_memory(const char *root)
{
   return find_limit(root, (struct controller){"memory", read_bytes});
}
