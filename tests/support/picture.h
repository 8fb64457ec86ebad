/* SPDX-License-Identifier: MIT
 * Reads pictures back and compares them.
 */
#ifndef TEST_PICTURE_H
#define TEST_PICTURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/check.h"
#include "support/target.h"

/* RGBA, bottom row first. */
struct picture {
   int width, height;
   uint8_t (*pixels)[4];
};

struct picture picture_new(int width, int height);
void picture_free(struct picture picture);

/* What the target shows, resolved if it has samples. */
struct picture picture_read(const struct target *target);

static inline uint8_t *
picture_at(struct picture picture, int x, int y)
{
   return picture.pixels[y * picture.width + x];
}

uint32_t digest_bytes(const void *bytes, size_t size);

/* The total of a channel, where 255 counts as 1. */
double picture_sum(struct picture picture, int channel);
/* The same, of what the target shows now. */
double target_sum(const struct target *target, int channel);

/* Whether each channel lies between its values in `low` and `high`; if not, prints where. */
bool picture_within(struct picture got, struct picture low, struct picture high);

#define CHECK_SAME(got, wanted, ...) CHECK(picture_within(got, wanted, wanted), __VA_ARGS__)

/* Checks a box of the target against 0xRRGGBBAA, give or take `slack` levels. */
#define CHECK_BOX(target, x, y, width, height, rgba, slack)                                        \
   CHECK(target_shows(target, x, y, width, height, rgba, slack), "the box has another colour")
#define CHECK_PIXEL(target, x, y, rgba, slack) CHECK_BOX(target, x, y, 1, 1, rgba, slack)
#define CHECK_ALL(target, rgba, slack)                                                             \
   CHECK_BOX(target, 0, 0, (target)->width, (target)->height, rgba, slack)

bool target_shows(const struct target *target, int x, int y, int width, int height, uint32_t rgba,
                  int slack);

#endif
