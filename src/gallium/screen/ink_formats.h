/* SPDX-License-Identifier: MIT
 * Which formats serve for what.
 */
#ifndef INK_FORMATS_H
#define INK_FORMATS_H

#include "pipe/p_screen.h"

bool ink_is_format_supported(struct pipe_screen *screen, enum pipe_format format,
                             enum pipe_texture_target target, unsigned samples,
                             unsigned storage_samples, unsigned bindings);

#endif
