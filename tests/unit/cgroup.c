/* SPDX-License-Identifier: MIT
 * CPU quotas and memory limits, read from mock /proc and /sys trees.
 */
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "runtime/ink_cpu.h"
#include "support/check.h"

#define MOUNTS "proc/self/mountinfo"
#define GROUPS "proc/self/cgroup"

#define DISK    "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n"
#define UNIFIED "30 22 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
#define CPUSET  "31 22 0:27 / /set rw - cgroup cgroup rw,cpuset\n"

static const struct {
   const char *name;
   unsigned cpus;
   const char *files[7][2];
   uint64_t bytes; /* 0 for no limit */
} cases[] = {
   {"no /proc", UINT_MAX},
   {"no limit",
    UINT_MAX,
    {{MOUNTS, DISK UNIFIED}, {GROUPS, "0::/a\n"}, {"cg/a/cpu.max", "max 100000\n"}}},
   {"v2 in a namespace",
    2,
    {{MOUNTS, DISK UNIFIED}, {GROUPS, "0::/\n"}, {"cg/cpu.max", "200000 100000\n"}}},
   {"a fraction", 1, {{MOUNTS, UNIFIED}, {GROUPS, "0::/a\n"}, {"cg/a/cpu.max", "1000 100000\n"}}},
   {"a tighter ancestor",
    3,
    {{MOUNTS, UNIFIED},
     {GROUPS, "0::/a/b:c/d\n"},
     {"cg/a/cpu.max", "250000 100000\n"},
     {"cg/a/b:c/d/cpu.max", "800000 100000\n"}}},
   {"v1 beside v2",
    4,
    {{MOUNTS, UNIFIED CPUSET "32 22 0:28 / /cpu rw - cgroup cgroup rw,cpuacct,cpu\n"},
     {GROUPS, "5:cpuset:/other\n4:cpuacct,cpu:/job\n0::/\n"},
     {"cpu/cpu.cfs_quota_us", "-1\n"},
     {"cpu/cpu.cfs_period_us", "100000\n"},
     {"cpu/job/cpu.cfs_quota_us", "200000\n"},
     {"cpu/job/cpu.cfs_period_us", "50000\n"}}},
   {"v1 with only its own group mounted",
    5,
    {{MOUNTS, "32 22 0:28 /docker/1f /cpu ro master:9 - cgroup cgroup rw,cpu\n"},
     {GROUPS, "4:cpu:/docker/1f\n"},
     {"cpu/cpu.cfs_quota_us", "500000\n"},
     {"cpu/cpu.cfs_period_us", "100000\n"}}},
   {"another group's mount",
    UINT_MAX,
    {{MOUNTS, "30 22 0:26 /a /cg rw - cgroup2 cgroup2 rw\n"},
     {GROUPS, "0::/ab\n"},
     {"cg/cpu.max", "100000 100000\n"}}},
   {"a cpuset in v2, under a looser quota",
    7,
    {{MOUNTS, UNIFIED},
     {GROUPS, "0::/job/step\n"},
     {"cg/cpuset.cpus.effective", "0-127\n"},
     {"cg/job/cpuset.cpus.effective", "0-3,8,64-65\n"},
     {"cg/job/cpu.max", "900000 100000\n"}}},
   {"a cpuset in v1",
    2,
    {{MOUNTS, CPUSET}, {GROUPS, "5:cpuset:/job\n"}, {"set/job/cpuset.effective_cpus", "4,6\n"}}},
   {"memory in v2",
    UINT_MAX,
    {{MOUNTS, UNIFIED},
     {GROUPS, "0::/a/b\n"},
     {"cg/a/memory.max", "8589934592\n"},
     {"cg/a/b/memory.max", "max\n"}},
    8589934592},
   {"memory in v1",
    UINT_MAX,
    {{MOUNTS, CPUSET "32 22 0:28 / /mem rw - cgroup cgroup rw,memory\n"},
     {GROUPS, "5:cpuset:/other\n4:memory:/job\n"},
     {"mem/job/memory.limit_in_bytes", "4096\n"}},
    4096},
   {"nonsense",
    UINT_MAX,
    {{MOUNTS, " - \n1 - cgroup2\n\n" UNIFIED}, {GROUPS, "\n:\n0::/\n"}, {"cg/cpu.max", "5 0"}}},
};

static void
write_file(const char *root, const char *name, const char *text)
{
   char path[PATH_MAX];
   snprintf(path, sizeof(path), "%s/%s", root, name);
   for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/'));) {
      *slash = '\0';
      mkdir(path, 0700);
      *slash = '/';
   }
   FILE *file = fopen(path, "w");
   CHECK(file && fputs(text, file) >= 0 && !fclose(file), "cannot write %s", path);
}

static int
remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
   return remove(path);
}

int
main(void)
{
   for (int i = 0; i < COUNT_OF(cases); i++) {
      char root[] = "cgroup-XXXXXX";
      CHECK(mkdtemp(root), "cannot make a folder");
      for (int file = 0; cases[i].files[file][0]; file++)
         write_file(root, cases[i].files[file][0], cases[i].files[file][1]);

      const unsigned cpus = ink_cgroup_cpus(root);
      CHECK(ink_cgroup_memory(root) == (cases[i].bytes ? cases[i].bytes : UINT64_MAX),
            "%s: the memory limit is wrong", cases[i].name);
      nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
      CHECK(cpus == cases[i].cpus, "%s: %u CPUs, not %u", cases[i].name, cpus, cases[i].cpus);
   }
   return EXIT_SUCCESS;
}
