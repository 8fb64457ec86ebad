/* SPDX-License-Identifier: MIT
 * The line stipple (3.4.2) and the polygon stipple (3.5.2).
 */
#include "reference/stages.h"

void
ref_reset_stipple(struct ref_job *job)
{
   job->stipple_counter = 0;
   job->stipple_drift = 0;
}

bool
ref_line_stipple_keeps(const struct ref_state *state, double counter)
{
   const struct ref_line_state *line = &state->line;
   return !line->stipple || line->pattern >> (int64_t)fmax(counter, 0) / line->factor % 16 & 1;
}

/* The rows are as glPolygonStipple takes them by default: the leftmost pixel in the highest bit. */
bool
ref_polygon_stipple_keeps(const struct ref_state *state, int x, int y)
{
   return !state->polygon.stipple || state->polygon.pattern[y % 32][x % 32 / 8] & 0x80 >> x % 8;
}
