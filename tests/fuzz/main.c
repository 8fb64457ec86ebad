/* SPDX-License-Identifier: MIT
 * The fuzzer's command line.
 */
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "fuzz/fuzz.h"

#define SECONDS_FOR_A_FRAME 120

static const char usage[] =
   "Usage: gl-fuzz [OPTION]...\n"
   "Draws a random frame and a random sequence over several framebuffers for each seed, twice,\n"
   "and prints the seed and a digest of the pictures. The sequence's second run finishes each "
   "step\n"
   "before the next. Fails where two runs differ, or a seed takes two minutes.\n"
   "  --seed N     the first seed (1)\n"
   "  --count N    how many seeds (20)\n"
   "  --seconds N  goes on for this long instead\n"
   "  --odd        with NaNs, huge values, and indices and offsets out of range\n"
   "  --sequences  draws only the sequences\n";

int
main(int argc, char **argv)
{
   enum {
      SEED,
      COUNT,
      SECONDS,
      ODD,
      SEQUENCES,
      HELP
   };
   static const struct option options[] = {
      {"seed", required_argument, NULL, SEED},
      {"count", required_argument, NULL, COUNT},
      {"seconds", required_argument, NULL, SECONDS},
      {"odd", no_argument, NULL, ODD},
      {"sequences", no_argument, NULL, SEQUENCES},
      {"help", no_argument, NULL, HELP},
      {0},
   };
   unsigned values[HELP] = {[SEED] = 1, [COUNT] = 20};
   for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1 || optind < argc;) {
      char rest;
      if (option == ODD || option == SEQUENCES) {
         values[option] = true;
      } else if (option < 0 || option >= HELP ||
                 sscanf(optarg, "%9u%c", &values[option], &rest) != 1) {
         fputs(usage, option == HELP ? stdout : stderr);
         return option == HELP ? EXIT_SUCCESS : 2;
      }
   }

   setvbuf(stdout, NULL, _IONBF, 0);
   const time_t end = time(NULL) + values[SECONDS];
   for (unsigned i = 0; values[SECONDS] ? time(NULL) < end : i < values[COUNT]; i++) {
      const unsigned seed = values[SEED] + i;
      alarm(SECONDS_FOR_A_FRAME);
      printf("%u", seed);
      const uint32_t frame = values[SEQUENCES] ? 0 : fuzz_frame(seed, values[ODD]);
      const uint32_t sequence = fuzz_sequence(seed, false);
      printf(" %08x\n", frame ^ sequence);
      CHECK(values[SEQUENCES] || fuzz_frame(seed, values[ODD]) == frame,
            "seed %u gives two pictures", seed);
      CHECK(fuzz_sequence(seed, true) == sequence, "seed %u gives another picture step by step",
            seed);
   }
   return EXIT_SUCCESS;
}
