/* SPDX-License-Identifier: MIT
 * The layout of a bin record: what setup hands to the tile loop for one primitive.
 * A record holds only the fields that its variant reads.
 */
#ifndef INK_RECORD_H
#define INK_RECORD_H

#include "abi/ink_key.h"

/* u is a line's major axis and v its minor one. t runs from 0 to 1 along it. */
enum ink_field {
   INK_FIELD_FLAGS,     /* enum ink_flag; the low half is a line's number of columns */
   INK_FIELD_Z,         /* at a point, at t = 0, or at a triangle's first corner */
   INK_FIELD_Z_OFFSET,  /* the polygon offset */
   INK_FIELD_ID,        /* gl_PrimitiveID */
   INK_FIELD_VERTICES,  /* the first two corners, 16 bits each */
   INK_FIELD_PROVOKING, /* 16 bits; above it, a triangle's third corner */
   INK_FIELD_INVERSE_W, /* at each corner */

   INK_FIELD_BOX_MIN = INK_FIELD_INVERSE_W + 3, /* x and y, 16 bits each */
   INK_FIELD_BOX_MAX,                           /* inclusive */
   INK_FIELD_CENTER_X,
   INK_FIELD_CENTER_Y,
   INK_FIELD_SIZE,
   INK_FIELD_FADE,

   INK_FIELD_START, /* an aliased line's lowest column, and its row there */

   INK_FIELD_Z_SPAN,  /* from t = 0 to t = 1 */
   INK_FIELD_W_RATIO, /* w at the end over w at the start */
   INK_FIELD_PHASE,   /* the stipple counter at the start */

   /* An aliased line's extents, in fixed point, each above a fraction of a pixel. Those place its
    * lowest end: behind the far side of its first column, and above the bottom of its first row.
    */
   INK_FIELD_DU,
   INK_FIELD_DV,

   INK_FIELD_COLOR, /* two words at each end */

   INK_FIELD_ORIGIN = INK_FIELD_COLOR + 4, /* of a rectangle: x and y */
   INK_FIELD_DIRECTION = INK_FIELD_ORIGIN + 2,
   INK_FIELD_LENGTH = INK_FIELD_DIRECTION + 2,

   INK_FIELD_CORNERS, /* x and y of each, counter-clockwise; always a triangle's first words */
   INK_FIELD_DZ_DX = INK_FIELD_CORNERS + 6,
   INK_FIELD_DZ_DY,
   INK_FIELD_OUTLINE, /* of a smooth polygon: where it starts, in words */

   INK_FIELDS,
};

struct ink_record_layout {
   int8_t word[INK_FIELDS]; /* negative where the field is left out */
   uint8_t payload;         /* the first word of a point's varyings or colours */
   uint8_t words;           /* a multiple of 4 */
};

struct ink_record_layout ink_record_layout(const struct ink_raster_key *raster);

#endif
