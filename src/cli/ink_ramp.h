/* SPDX-License-Identifier: MIT
 * The colours that the gallery's panels share.
 */
#ifndef INK_RAMP_H
#define INK_RAMP_H

/* Sets the current colour from a ramp: teal at 0, through violet and coral, to gold at 1. */
void ink_ramp_color(double position);

#endif
