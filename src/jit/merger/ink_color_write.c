/* SPDX-License-Identifier: MIT
 * Writes a colour to a target: blending or the logic op (OpenGL 2.1, section 4.1.10), then the
 * colour mask (4.2.2). A four-byte target gets its source rounded to bytes before blending.
 */
#include "jit/merger/ink_merger_private.h"

#include "jit/format/ink_format.h"

/* The operation's number is its truth table, indexed by 2 * source + destination. */
static ink_value
apply_logic_op(struct ink_builder *b, ink_value source, ink_value destination)
{
   ink_value result = ink_int(b, 0);
   u_foreach_bit(row, ink_key(b)->target.logic_op) {
      result = ink_or(b, result,
                      ink_and(b, row & 2 ? source : ink_not(b, source),
                              row & 1 ? destination : ink_not(b, destination)));
   }
   return result;
}

static void
new_words(struct ink_builder *b, const struct ink_fragment *f, unsigned target,
          const ink_value *old, ink_value *words)
{
   const enum pipe_format format = ink_key(b)->color.formats[target];
   const bool blends = ink_key(b)->target.blend[target].blend_enable;
   ink_value source[4], destination[4], result[4];
   memcpy(source, f->color[target], sizeof(source));

   if (ink_is_byte_color(format)) {
      words[0] = f->packed ? f->packed : ink_pack_bytes(b, format, source);
      if (!blends)
         return;
      if (ink_key(b)->target.byte_blend) {
         words[0] = ink_blend_bytes(b, target, words[0], old[0]);
         return;
      }
      ink_unpack_bytes(b, format, words[0], source);
   }

   if (blends) {
      ink_unpack(b, format, old, destination);
      ink_blend(b, target, source, f->color[INK_SECOND_SOURCE], destination, result);
   }
   ink_pack(b, format, blends ? result : source, words);
}

void
ink_write_color(const struct ink_unit *unit, unsigned target, ink_value mask)
{
   struct ink_builder *b = unit->builder;
   const enum pipe_format format = ink_key(b)->color.formats[target];
   const unsigned plane = ink_first_plane(&ink_key(b)->color, target),
                  count = ink_format_words(format);
   ink_value old[4] = {0}, words[4] = {0};

   for (unsigned i = 0; i < count && ink_reads_target(ink_key(b), target); i++)
      old[i] = ink_read_plane(unit, plane + i);
   new_words(b, &unit->samples, target, old, words);

   for (unsigned i = 0; i < count; i++) {
      const uint32_t bits =
         ink_writable_bits(format, i, ink_key(b)->target.blend[target].colormask);
      if (ink_has_logic_op(ink_key(b), target))
         words[i] = apply_logic_op(b, words[i], old[i]);
      if (bits != UINT32_MAX)
         words[i] = ink_or(b, ink_and(b, words[i], bits), ink_and(b, old[i], ~bits));
      if (bits)
         ink_write_plane(unit, plane + i, words[i], mask, old[i]);
   }
}
