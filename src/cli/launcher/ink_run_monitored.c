/* SPDX-License-Identifier: MIT
 * Runs a command with a monitor, and reads that when the command has ended.
 */
#include "cli/launcher/ink_launcher.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/common/ink_message.h"
#include "runtime/ink_monitor.h"

/* A path into this process reaches children that close their files, and leaves nothing behind. */
static struct ink_monitor *
share_monitor(void)
{
   const int file = memfd_create("inkpipe-monitor", MFD_CLOEXEC);
   if (file < 0 || ftruncate(file, sizeof(struct ink_monitor)) != 0)
      return NULL;

   char path[64];
   snprintf(path, sizeof(path), "/proc/%d/fd/%d", getpid(), file);
   void *memory =
      mmap(NULL, sizeof(struct ink_monitor), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
   return memory == MAP_FAILED || setenv(INK_MONITOR_VARIABLE, path, 1) != 0 ? NULL : memory;
}

static bool
write_to_trace(const char *path, const char *mode, const char *text)
{
   FILE *file = fopen(path, mode);
   const bool is_written = file && fputs(text, file) >= 0;
   if (file && fclose(file) == 0 && is_written)
      return true;
   return ink_fail("cannot write the trace %s: %s", path, strerror(errno));
}

/* The terminal's signals reach the child by themselves. Those that a process sends are passed on.
 */
static int
wait_for(pid_t child, const sigset_t *signals)
{
   int status = 0;
   while (waitpid(child, &status, WNOHANG) == 0) {
      siginfo_t info;
      if (sigwaitinfo(signals, &info) > 0 && info.si_signo != SIGCHLD && info.si_code <= 0)
         kill(child, info.si_signo);
   }
   return status;
}

static void
report(const struct ink_request *request, const struct ink_monitor *monitor)
{
   if (!monitor->contexts)
      ink_fail("'%s' made no context on inkpipe; see docs/troubleshooting.md",
               request->operands[0]);
   else if (monitor->profiles)
      ink_print_profile(monitor);

   /* Each event before ends with a comma. */
   if (monitor->profiles &&
       write_to_trace(monitor->trace_path, "a", "{\"ph\":\"M\",\"name\":\"end\"}]\n"))
      fprintf(stderr, "inkpipe: Perfetto opens the trace, %s\n", request->trace_path);
}

int
ink_run_monitored(const struct ink_request *request,
                  int (*start)(const struct ink_request *request))
{
   struct ink_monitor *monitor = share_monitor();
   if (!monitor) {
      ink_fail("cannot share memory with the command: %s", strerror(errno));
      return INK_EXIT_FAILED;
   }
   monitor->is_verbose = request->is_verbose;
   monitor->keeps_history = request->keeps_history;
   memcpy(monitor->pixel, request->pixel, sizeof(monitor->pixel));
   monitor->profiles = request->trace_path != NULL;
   if (monitor->profiles && (!write_to_trace(request->trace_path, "w", "[\n") ||
                             !realpath(request->trace_path, monitor->trace_path)))
      return INK_EXIT_FAILED;

   static const int awaited[] = {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
   sigset_t signals, before;
   sigemptyset(&signals);
   for (size_t i = 0; i < sizeof(awaited) / sizeof(*awaited); i++)
      sigaddset(&signals, awaited[i]);
   signal(SIGCHLD, SIG_DFL);
   sigprocmask(SIG_BLOCK, &signals, &before);

   const pid_t child = fork();
   if (child < 0) {
      ink_fail("cannot start a process: %s", strerror(errno));
      return INK_EXIT_FAILED;
   }
   if (child == 0) {
      sigprocmask(SIG_SETMASK, &before, NULL);
      _exit(start(request));
   }

   const int status = wait_for(child, &signals);
   report(request, monitor);
   if (WIFSIGNALED(status)) {
      sigprocmask(SIG_SETMASK, &before, NULL);
      raise(WTERMSIG(status));
   }
   return WIFEXITED(status) ? WEXITSTATUS(status) : INK_EXIT_FAILED;
}
