/* SPDX-License-Identifier: MIT
 * Loads a texel, or two that follow each other, for each lane.
 */
#ifndef INK_TEXELS_H
#define INK_TEXELS_H

#include "jit/texture/ink_lookup.h"

/* An address for each lane. Places a scalar distance apart share their offsets' registers. */
struct ink_places {
   ink_value base;
   ink_value scalars[INK_MAX_LANES];
};

struct ink_places ink_places_at(struct ink_builder *b, ink_value base, ink_value offsets);
struct ink_places ink_places_beyond(struct ink_builder *b, const struct ink_places *places,
                                    ink_value distance);
void ink_place_addresses(struct ink_builder *b, const struct ink_places *places,
                         ink_value addresses[INK_MAX_LANES]);

/* What is less than a word is padded with zeros. Of a compressed texture it must be decoded. */
struct ink_texel ink_load_texel(struct ink_builder *b, const struct ink_places *places,
                                unsigned bytes);
void ink_load_texel_pair(struct ink_builder *b, const struct ink_places *places, unsigned bytes,
                         struct ink_texel pair[2]);

/* Several texels for each lane, in a loop, which keeps a rare case's code short. */
void ink_load_texels_in_turn(struct ink_builder *b, const struct ink_lookup *lookup, ink_value base,
                             const ink_value *offsets, unsigned count, struct ink_texel *texels);

/* A run is the lanes that usually lie side by side on the screen. Where a texture is shown at its
 * own size, their texels follow each other, and are one load.
 */
bool ink_tries_runs(const struct ink_builder *b, const struct ink_lookup *lookup);
void ink_go_to_unless_runs(struct ink_builder *b, const struct ink_lookup *lookup,
                           ink_value offsets, ink_label label);
struct ink_texel ink_load_runs(struct ink_builder *b, const struct ink_lookup *lookup,
                               ink_value base, ink_value offsets);

/* In runs, if they turn out to allow it. */
struct ink_texel ink_load_nearest(struct ink_builder *b, const struct ink_lookup *lookup,
                                  ink_value base, ink_value offsets);

#endif
