/* SPDX-License-Identifier: MIT
 * Asks the state tracker for names, and keeps an account for each.
 */
#include "gallium/context/ink_names.h"

#include <stdio.h>
#include <unistd.h>

#include "util/hash_table.h"
#include "util/log.h"
#include "util/ralloc.h"
#include "util/u_process.h"

bool
ink_names_init(struct ink_names *names, const char *renderer)
{
   if (!ink_monitor)
      return true;

   names->context = ++ink_monitor->contexts;
   if (ink_monitor->is_verbose) {
      fprintf(mesa_log_get_file(), "inkpipe: context %u, in %s (process %d), is on %s\n",
              names->context, util_get_process_name(), getpid(), renderer);
   }
   names->accounts = _mesa_string_hash_table_create(NULL);
   return names->accounts != NULL;
}

void
ink_names_finish(struct ink_names *names)
{
   _mesa_hash_table_destroy(names->accounts, NULL);
}

/* Without memory to remember it, the name gets another account next time. */
struct ink_account *
ink_find_account(struct ink_names *names, const char *name, const char *reason)
{
   if (!names->accounts)
      return NULL;

   char key[3 * INK_NAME_SIZE];
   snprintf(key, sizeof(key), "%s\n%s", reason, name);
   const struct hash_entry *entry = _mesa_hash_table_search(names->accounts, key);
   if (entry)
      return entry->data;

   struct ink_account *account = ink_open_account(names->context, name, reason);
   const char *kept = ralloc_strdup(names->accounts, key);
   if (kept)
      _mesa_hash_table_insert(names->accounts, kept, account);
   return account;
}

struct ink_account *
ink_program_account(struct ink_names *names, const void *shader)
{
   if (!names->accounts)
      return NULL;

   const struct pipe_namer *namer = &names->namer;
   char name[2 * INK_NAME_SIZE];
   const bool is_named =
      namer->name_program && namer->name_program(namer->data, shader, name, sizeof(name));
   return ink_find_account(names, is_named ? name : "Mesa's own shaders", "");
}

struct ink_named_framebuffer
ink_name_framebuffer(struct ink_names *names, const struct pipe_resource *attachment,
                     unsigned width, unsigned height)
{
   const struct pipe_namer *namer = &names->namer;
   char name[2 * INK_NAME_SIZE] = "a texture", with_size[3 * INK_NAME_SIZE];
   bool is_upside_down = false;
   if (namer->name_framebuffer)
      namer->name_framebuffer(namer->data, attachment, name, sizeof(name), &is_upside_down);

   const unsigned samples = attachment ? attachment->nr_samples : 0;
   snprintf(with_size, sizeof(with_size), samples > 1 ? "%s (%ux%u, %u samples)" : "%s (%ux%u)",
            name, width, height, samples);
   const int y = ink_monitor->pixel[1];
   return (struct ink_named_framebuffer){
      ink_find_account(names, with_size, ""),
      {ink_monitor->pixel[0], is_upside_down ? (int)height - 1 - y : y}};
}
