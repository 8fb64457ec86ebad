/* SPDX-License-Identifier: MIT
 * Joins the tables of workloads, and gives some generated cases a second name.
 */
#include "bench/catalog.h"

#include <string.h>

#include "bench/generator.h"
#include "support/check.h"

#define MAX_WORKLOADS 256

static const struct {
   const char *name, *stands_for;
} aliases[] = {
   {"markers", "sprite-points-4to8"},      {"smooth-points", "smooth-points-4to8"},
   {"smooth-lines", "smooth-lines-8to30"}, {"multisampled", "multisampled-lines-8to30"},
   {"outlines", "outline-lines-3to8"},
};

const struct workload *
catalog_find(const struct workload *catalog, const char *name)
{
   for (const struct workload *workload = catalog; workload->name; workload++) {
      if (!strcmp(workload->name, name))
         return workload;
   }
   return NULL;
}

const struct workload *
catalog_make(unsigned seed)
{
   static struct workload catalog[MAX_WORKLOADS];
   const struct workload *generated = generate_workloads(seed);
   const struct workload *const tables[] = {generated,     solid_workloads, screen_workloads,
                                            gl4_workloads, fixed_workloads, job_workloads};
   int count = 0;
   for (int i = 0; i < COUNT_OF(tables); i++) {
      for (const struct workload *workload = tables[i]; workload->name; workload++) {
         CHECK(count + COUNT_OF(aliases) + 1 < MAX_WORKLOADS, "too many workloads");
         catalog[count] = *workload;
         if (tables[i] == job_workloads)
            catalog[count].seed = seed + 1;
         count++;
      }
   }

   for (int i = 0; i < COUNT_OF(aliases); i++, count++) {
      const struct workload *original = catalog_find(generated, aliases[i].stands_for);
      CHECK(original, "no workload '%s'", aliases[i].stands_for);
      catalog[count] = *original;
      catalog[count].family = "aliases";
      catalog[count].name = aliases[i].name;
      catalog[count].about = original->name;
   }
   return catalog;
}
