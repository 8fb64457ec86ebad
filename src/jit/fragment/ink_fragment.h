/* SPDX-License-Identifier: MIT
 * A vector of fragments on its way from coverage to the target. Every loop fills one of these, and
 * the same stages take it from there. Any value may be a scalar, which all lanes then share.
 */
#ifndef INK_FRAGMENT_H
#define INK_FRAGMENT_H

#include "jit/function/ink_function.h"

/* Less than this is rounding, in a pixel that the shape does not touch. */
#define INK_LEAST_COVERAGE (1.0 / 65536)

struct ink_fragment {
   ink_value mask;
   ink_value samples;      /* a bit for each one covered; NULL for all */
   ink_value untested;     /* NULL, or those samples as they were before the early tests */
   ink_value alpha_factor; /* smooth coverage, or fade; may be NULL */

   ink_value source; /* stands in for all else, while it is packed; see ink_packing.c */
   ink_value x, y;   /* the pixel */
   ink_value offset; /* of that pixel in the tile's memory */
   /* NULL, or for a wide line the number of pixels that get this fragment. Those run along x from
    * `offset` if `rows` is negative. Otherwise they run along y, from `rise` rows above `offset`,
    * which is then the first pixel of all the `rows` that the cell has.
    */
   ink_value repeats, rise, rows;

   ink_value z, inverse_w;
   ink_value dz_dx, dz_dy; /* NULL where the samples share z */
   ink_value z_min, z_max; /* NULL, or bounds on the samples' z */
   ink_value z_offset;     /* may be NULL; it is added last, so that rounding cannot undo it */
   ink_value depth;        /* NULL, or z as the target stores it */
   ink_value back_face;    /* NULL for the front */
   ink_value id;
   ink_value point_coord[2];
   ink_value varyings[INK_MAX_VARYING_WORDS];

   /* At the next pixel along x and along y, where the key asks for them. For a shader that
    * reads slopes, the slopes instead, with that of 1 / w as a share of its value in place of z.
    */
   struct {
      ink_value z, varyings[INK_MAX_VARYING_WORDS];
   } neighbours[2];

   /* From the shader. */
   ink_value color[INK_COLORS][4];
   ink_value packed; /* color[0] as bytes, where the key says so */
   ink_value stencil_reference;
};

/* A fragment is nothing but values, so it can be handled as an array of them. */
#define INK_FRAGMENT_VALUES (sizeof(struct ink_fragment) / sizeof(ink_value))

#endif
