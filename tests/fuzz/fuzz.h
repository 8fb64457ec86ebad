/* SPDX-License-Identifier: MIT
 * Frames of random targets, textures, shaders, state and draws. No reference knows their pictures:
 * they are compared with themselves, and between processes with other options or CPUs.
 */
#ifndef FUZZ_H
#define FUZZ_H

#include "support/picture.h"
#include "support/random.h"

struct fuzz {
   bool odd; /* with NaNs, infinities, huge values, and indices and offsets out of range */
   int width, height;
   GLuint framebuffer;
   GLenum sampler_target;
   bool compares;
};

/* Draws the seed's frame in a context of its own, and returns a digest of what the target holds. */
uint32_t fuzz_frame(unsigned seed, bool odd);

/* The same for a sequence of steps over several framebuffers. The digest must not depend on whether
 * each step is finished before the next.
 */
uint32_t fuzz_sequence(unsigned seed, bool one_by_one);

/* Within the range, unless the frame is odd. */
float fuzz_value(const struct fuzz *f, double from, double below);

void fuzz_texture(struct fuzz *f);
void fuzz_state(const struct fuzz *f);
void fuzz_program(const struct fuzz *f, GLenum mode);
void fuzz_dispatch(const struct fuzz *f);
void fuzz_draw(const struct fuzz *f, GLenum mode);

#endif
