/* SPDX-License-Identifier: MIT
 * Moves elements between vectors.
 *
 * Each piece of a result is described by where each of its bytes comes from. A few shapes have one
 * instruction. In general, each source piece is brought into place by a permutation, and those are
 * merged. Bytes cannot be permuted across the middle of a register, so a source's bytes that cross
 * it are taken from a copy with its halves exchanged.
 */
#include "jit/baseline/ink_x86.h"

#define HALF    (INK_PIECE / 2)
#define NOWHERE 0x80 /* what vpshufb turns into a zero */

struct source {
   struct ink_instruction *value;
   unsigned piece;
};

struct layout {
   struct ink_instruction *result;
   unsigned piece, bytes;
   struct source sources[2 * INK_MOST_VECTOR_BYTES / INK_PIECE];
   unsigned source_count;
   uint8_t source[INK_PIECE], byte[INK_PIECE]; /* for each of the piece's bytes */
};

static void
add_element(struct layout *layout, struct ink_instruction *value, unsigned offset, unsigned size)
{
   unsigned i = 0;
   while (i < layout->source_count && (layout->sources[i].value->id != value->id ||
                                       layout->sources[i].piece != offset / INK_PIECE))
      i++;
   if (i == layout->source_count)
      layout->sources[layout->source_count++] = (struct source){value, offset / INK_PIECE};

   for (unsigned byte = 0; byte < size; byte++) {
      layout->source[layout->bytes] = i;
      layout->byte[layout->bytes++] = offset % INK_PIECE + byte;
   }
}

/* Whether it moves whole, aligned groups of this many bytes. */
static bool
moves_groups(const struct layout *layout, unsigned size)
{
   for (unsigned i = 0; i < layout->bytes; i++) {
      const unsigned first = i & ~(size - 1);
      if (layout->source[i] != layout->source[first] ||
          layout->byte[i] != (layout->byte[first] & ~(size - 1)) + i - first)
         return false;
   }
   return true;
}

static bool
treats_halves_alike(const struct layout *layout)
{
   for (unsigned i = 0; i < layout->bytes; i++) {
      if (layout->source[i] != layout->source[i % HALF] ||
          layout->byte[i] != layout->byte[i % HALF] % HALF + (i & HALF))
         return false;
   }
   return true;
}

/* A narrow source is not read from memory by a wide instruction, which would stall. */
static struct ink_x86_operand
read_source(struct ink_x86 *a, const struct layout *layout, unsigned index)
{
   const struct source source = layout->sources[index];
   if (ink_is_word(source.value->type)) {
      ink_x86_move(a, OTHER_SPARE, ink_x86_read(a, source.value, 0), 8);
      return in_register(OTHER_SPARE);
   }
   if (ink_piece_bytes(source.value->type, source.piece) <= HALF)
      return in_register(ink_x86_load(a, source.value, source.piece));
   return ink_x86_read(a, source.value, source.piece);
}

static unsigned
load_source(struct ink_x86 *a, const struct layout *layout, unsigned index)
{
   const struct source source = layout->sources[index];
   return ink_is_word(source.value->type) ? read_source(a, layout, index).base
                                          : ink_x86_load(a, source.value, source.piece);
}

static unsigned
write_result(struct ink_x86 *a, const struct layout *layout)
{
   return ink_x86_write(a, layout->result, layout->piece);
}

/* Whether a further piece of the result needs this source too. */
static bool
is_picked_later(const struct layout *layout, struct source source)
{
   const struct ink_instruction *x = layout->result;
   const unsigned size = ink_element_bytes(x->type);
   for (unsigned i = (layout->piece + 1) * INK_PIECE / size; i < ink_type_elements(x->type); i++) {
      const unsigned pick = ink_pick(x, i);
      if (x->operands[pick >= INK_PICK_SECOND]->id == source.value->id &&
          (pick & ~INK_PICK_SECOND) * size / INK_PIECE == source.piece)
         return true;
   }
   return false;
}

static void
move_halves(struct ink_x86 *a, const struct layout *layout)
{
   const unsigned vperm2i128 = P3 | 0x46;
   const struct source low = layout->sources[0];
   if (moves_groups(layout, INK_PIECE) && !ink_is_word(low.value->type)) {
      ink_x86_copy(a, layout->result, layout->piece, low.value, low.piece,
                   !is_picked_later(layout, low));
   } else if (layout->bytes <= HALF) {
      const unsigned result = write_result(a, layout);
      const struct ink_x86_operand half =
         ink_x86_part(a, low.value, low.piece * INK_PIECE + layout->byte[0], result);
      if (half.base != result)
         ink_x86_move(a, result, half, HALF);
   } else {
      const unsigned first = load_source(a, layout, 0);
      const unsigned halves = layout->byte[0] / HALF | layout->byte[HALF] / HALF << 4;
      const struct source high = layout->sources[layout->source[HALF]];
      const struct ink_x86_operand second =
         halves || ink_is_word(high.value->type)
            ? read_source(a, layout, layout->source[HALF])
            : ink_x86_element(a, high.value, high.piece * INK_PIECE, HALF);
      ink_x86_vex_imm(a, halves ? vperm2i128 : VINSERTI128, INK_PIECE, write_result(a, layout),
                      first, second, halves ? halves | 0x20 : 1);
   }
}

static unsigned
word_picks(const struct layout *layout)
{
   unsigned picks = 0;
   for (unsigned i = 0; i < MIN2(layout->bytes, HALF); i += 4)
      picks |= layout->byte[i] / 4 << i / 2;
   return picks;
}

/* For a layout of words that treats the halves alike. */
static bool
shuffle_words(struct ink_x86 *a, const struct layout *layout)
{
   const unsigned vpshufd = P1 | 0x70;
   const bool takes_two_of_each = layout->source_count == 2 && layout->bytes >= HALF &&
                                  !layout->source[4] && layout->source[8] && layout->source[12];
   if (layout->source_count != 1 && !takes_two_of_each)
      return false;

   const unsigned first = takes_two_of_each ? load_source(a, layout, 0) : 0;
   const struct ink_x86_operand last = read_source(a, layout, layout->source_count - 1);
   ink_x86_vex_imm(a, takes_two_of_each ? VSHUFPS : vpshufd, layout->bytes, write_result(a, layout),
                   first, last, word_picks(layout));
   return true;
}

/* For a layout that treats the halves alike: two sources' low or high quarters, by turns. */
static bool
interleave(struct ink_x86 *a, const struct layout *layout)
{
   static const uint8_t opcodes[][2] = {[1] = {0x60, 0x68}, [2] = {0x61, 0x69}, [4] = {0x62, 0x6a}};
   const unsigned quarter = layout->byte[0];
   if (layout->source_count != 2 || layout->bytes < HALF || quarter % (HALF / 2))
      return false;

   const unsigned size = layout->source[1] ? 1 : layout->source[2] ? 2 : 4;
   for (unsigned i = 0; i < HALF; i++) {
      if (layout->source[i] != i / size % 2 ||
          layout->byte[i] != quarter + i / size / 2 * size + i % size)
         return false;
   }
   const unsigned first = load_source(a, layout, 0);
   const struct ink_x86_operand second = read_source(a, layout, 1);
   ink_x86_vex(a, P1 | opcodes[size][quarter != 0], layout->bytes, write_result(a, layout), first,
               second);
   return true;
}

static void
merge_words(struct ink_x86 *a, const struct layout *layout)
{
   const unsigned vpermd = P2 | 0x36, vpblendd = P3 | 0x02, result = write_result(a, layout);
   for (unsigned source = 0; source < layout->source_count; source++) {
      uint32_t picks[INK_PIECE / 4] = {0}, taken = 0;
      bool is_in_place = true;
      for (unsigned i = 0; i < layout->bytes; i += 4) {
         if (layout->source[i] == source) {
            picks[i / 4] = layout->byte[i] / 4;
            taken |= 1u << i / 4;
            is_in_place &= layout->byte[i] == i;
         }
      }

      struct ink_x86_operand words = read_source(a, layout, source);
      if (!is_in_place) {
         ink_x86_move(a, SPARE, ink_x86_pattern(a, picks), INK_PIECE);
         ink_x86_vex(a, vpermd, INK_PIECE, source ? SPARE : result, SPARE, words);
         words = in_register(SPARE);
      }
      if (source)
         ink_x86_vex_imm(a, vpblendd, layout->bytes, result, result, words, taken);
      else if (is_in_place)
         ink_x86_move(a, result, words, layout->bytes > HALF ? INK_PIECE : HALF);
   }
}

static void
merge_bytes(struct ink_x86 *a, const struct layout *layout)
{
   const unsigned vpshufb = P2 | 0x00, exchange_halves = 0x4e, result = write_result(a, layout);
   bool has_begun = false;
   for (unsigned term = 0; term < 2 * layout->source_count; term++) {
      const unsigned source = term / 2, crossing = term % 2 * HALF;
      uint8_t picks[INK_PIECE];
      bool is_used = false;
      memset(picks, NOWHERE, sizeof(picks));
      for (unsigned i = 0; i < layout->bytes; i++) {
         if (layout->source[i] == source && ((layout->byte[i] ^ i) & HALF) == crossing) {
            picks[i] = layout->byte[i] % HALF;
            is_used = true;
         }
      }
      if (!is_used)
         continue;

      if (crossing)
         ink_x86_vex_imm(a, VPERMQ, INK_PIECE, SPARE, 0, read_source(a, layout, source),
                         exchange_halves);
      const unsigned bytes = crossing ? SPARE : load_source(a, layout, source);
      ink_x86_vex(a, vpshufb, layout->bytes, has_begun ? SPARE : result, bytes,
                  ink_x86_pattern(a, picks));
      if (has_begun)
         ink_x86_vex(a, VPOR, layout->bytes, result, result, in_register(SPARE));
      has_begun = true;
   }
}

static void
emit_layout(struct ink_x86 *a, const struct layout *layout)
{
   assume(layout->source_count > 0 && layout->sources[0].value);
   ink_x86_unpin(a);
   const bool halves_are_alike = treats_halves_alike(layout);
   if (halves_are_alike && interleave(a, layout))
      return;

   if (!moves_groups(layout, 4))
      merge_bytes(a, layout);
   else if (moves_groups(layout, HALF))
      move_halves(a, layout);
   else if (!halves_are_alike || !shuffle_words(a, layout))
      merge_words(a, layout);
}

/* One element, as a scalar or in every place. */
static void
broadcast(struct ink_x86 *a, struct ink_instruction *x, struct ink_instruction *source,
          unsigned offset)
{
   static const uint16_t opcodes[] = {
      [1] = P2 | 0x78, [2] = P2 | 0x79, [4] = VPBROADCASTD, [8] = P2 | 0x59};
   const unsigned size = ink_element_bytes(x->type);
   struct ink_x86_operand element = ink_x86_element(a, source, offset, size);
   if (ink_type_width(x->type) && !element.is_memory && element.base < YMM0)
      element = ink_x86_part(a, source, offset, SPARE);
   const unsigned result = ink_x86_write(a, x, 0);
   if (ink_type_width(x->type))
      ink_x86_vex(a, opcodes[size], ink_piece_bytes(x->type, 0), result, 0, element);
   else
      ink_x86_move(a, result, element, size);
}

/* Into the lower half of a register. */
static void
insert(struct ink_x86 *a, unsigned to, unsigned vector, unsigned index,
       struct ink_instruction *element)
{
   static const uint16_t from_word[] = {
      [1] = P3 | 0x20, [2] = P1 | 0xc4, [4] = P3 | 0x22, [8] = P3 | WIDE | 0x22};
   const unsigned vinsertps = P3 | 0x21, vunpcklpd = P1 | 0x14, vmovsd = PREFIX_F2 | MAP_0F | 0x10;
   const unsigned vmovlps = MAP_0F | 0x12, vmovhps = MAP_0F | 0x16;
   const unsigned size = ink_type_bytes(element->type);
   const struct ink_x86_operand place = ink_x86_element(a, element, 0, size);
   if (place.base < YMM0 && (!place.is_memory || size < 4))
      ink_x86_vex_imm(a, from_word[size], HALF, to, vector, place, index);
   else if (size == 4)
      ink_x86_vex_imm(a, vinsertps, HALF, to, vector, place, index << 4);
   else if (place.is_memory)
      ink_x86_vex(a, index ? vmovhps : vmovlps, HALF, to, vector, place);
   else
      ink_x86_vex(a, index ? vunpcklpd : vmovsd, HALF, to, vector, place);
}

static void
start_vector(struct ink_x86 *a, unsigned to, struct ink_instruction *element)
{
   const unsigned bytes = MAX2(ink_type_bytes(element->type), 4);
   ink_x86_move(a, to, ink_x86_element(a, element, 0, bytes), bytes);
}

static void
set_element(struct ink_x86 *a, struct ink_instruction *x)
{
   unsigned index = 0;
   while (ink_pick(x, index) != INK_PICK_SECOND)
      index++;
   const bool comes_with_zeros =
      ink_element_bytes(x->type) >= 4 && ink_is_number(x->operands[0], 0) &&
      ink_x86_element(a, x->operands[1], 0, ink_element_bytes(x->type)).is_memory;
   if (!index && (comes_with_zeros || (x->operands[0]->flags & INK_UNDEFINED))) {
      start_vector(a, ink_x86_write(a, x, 0), x->operands[1]);
      return;
   }
   const unsigned vector = ink_x86_load(a, x->operands[0], 0);
   insert(a, ink_x86_write(a, x, 0), vector, index, x->operands[1]);
}

void
ink_x86_shuffle(struct ink_x86 *a, struct ink_instruction *x)
{
   const unsigned size = ink_element_bytes(x->type), per_piece = INK_PIECE / size;
   if (!x->operands[2]->bytes) {
      const unsigned pick = ink_pick(x, 0);
      broadcast(a, x, x->operands[pick >= INK_PICK_SECOND], (pick & ~INK_PICK_SECOND) * size);
      return;
   }
   if (!ink_type_width(x->operands[1]->type) && ink_type_bytes(x->type) <= HALF) {
      set_element(a, x);
      return;
   }

   for (unsigned piece = 0; piece < ink_pieces(x->type); piece++) {
      struct layout layout = {x, piece};
      for (unsigned i = 0; i < ink_piece_bytes(x->type, piece) / size; i++) {
         const unsigned pick = ink_pick(x, piece * per_piece + i);
         add_element(&layout, x->operands[pick >= INK_PICK_SECOND],
                     (pick & ~INK_PICK_SECOND) * size, size);
      }
      emit_layout(a, &layout);
   }
}

void
ink_x86_truncate(struct ink_x86 *a, struct ink_instruction *x)
{
   const unsigned size = ink_element_bytes(x->type), per_piece = INK_PIECE / size;
   for (unsigned piece = 0; piece < ink_pieces(x->type); piece++) {
      struct layout layout = {x, piece};
      for (unsigned i = 0; i < ink_piece_bytes(x->type, piece) / size; i++)
         add_element(&layout, x->operands[0],
                     (piece * per_piece + i) * ink_element_bytes(x->operands[0]->type), size);
      emit_layout(a, &layout);
   }
}

void
ink_x86_build(struct ink_x86 *a, struct ink_instruction *x)
{
   const unsigned size = ink_element_bytes(x->type), per_half = HALF / size;
   assume(per_half >= 2);
   for (unsigned piece = 0; piece < ink_pieces(x->type); piece++) {
      const unsigned bytes = ink_piece_bytes(x->type, piece);
      for (unsigned i = 0; i < bytes / size; i++) {
         struct ink_instruction *element = x->operands[2 * per_half * piece + i];
         const unsigned half = i < per_half ? SPARE : OTHER_SPARE;
         ink_x86_unpin(a);
         if (i % per_half)
            insert(a, half, half, i % per_half, element);
         else
            start_vector(a, half, element);
      }

      const unsigned result = ink_x86_write(a, x, piece);
      if (bytes > HALF)
         ink_x86_vex_imm(a, VINSERTI128, INK_PIECE, result, SPARE, in_register(OTHER_SPARE), 1);
      else
         ink_x86_move(a, result, in_register(SPARE), HALF);
   }
}
