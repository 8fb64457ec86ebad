/* SPDX-License-Identifier: MIT
 * Forks, sets variables and waits.
 */
#include "support/child.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/check.h"

int
child_run(const char *settings, void (*job)(void *), void *argument)
{
   fflush(NULL);
   pid_t child = fork();
   CHECK(child >= 0, "cannot fork");
   if (!child) {
      char *text = strdup(settings ? settings : "");
      for (char *value = strtok(text, ";"); value; value = strtok(NULL, ";")) {
         const char *name = strsep(&value, "=");
         setenv(name, value, 1);
      }
      free(text);
      job(argument);
      exit(EXIT_SUCCESS);
   }

   int status;
   CHECK(waitpid(child, &status, 0) == child, "lost a child process");
   if (!WIFSIGNALED(status))
      return WEXITSTATUS(status);
   printf("ended by a signal: %s\n", strsignal(WTERMSIG(status)));
   return 128 + WTERMSIG(status);
}

void *
child_shared_memory(size_t size)
{
   void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
   CHECK(memory != MAP_FAILED, "cannot share %zu bytes", size);
   return memory;
}
