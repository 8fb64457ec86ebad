/* SPDX-License-Identifier: MIT
 * Emits each lane's access to memory.
 *
 * A load reads for every lane, those that are not valid from offset 0, and so needs no branch. A
 * store or an update loops over the valid lanes. Where the lanes turn out to be at consecutive
 * elements, as they mostly are in a compute shader, whole vectors move instead.
 */
#include "jit/storage/ink_lanes.h"

#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"

static unsigned
word_count(struct ink_places places)
{
   return DIV_ROUND_UP(places.bytes, 4);
}

/* Of an element of up to four bytes. */
static ink_type
word_type(struct ink_builder *b, struct ink_places places)
{
   return ink_int_type(b, 8 * MIN2(places.bytes, 4));
}

static ink_value
address_at(struct ink_builder *b, struct ink_places places, ink_value offset)
{
   return ink_address(b, places.base, ink_zero_extend(b, offset, b->i64), 1);
}

static ink_value
are_consecutive(struct ink_builder *b, struct ink_places places)
{
   ink_value run = ink_mad(b, ink_lane_index(b), places.bytes, ink_lane(b, places.offsets, 0));
   ink_value fits = ink_and(b, places.valid, ink_eq(b, places.offsets, run));
   return ink_not(b, ink_any(b, ink_not(b, fits)));
}

static void
gather_pairs(struct ink_builder *b, const ink_value *addresses, ink_value words[2])
{
   ink_value pairs[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      pairs[lane] = ink_load(b, b->f64, addresses[lane]);
   ink_value all =
      ink_bitcast(b, ink_join(b, pairs, b->lanes), ink_vector_type(b->i32, 2 * b->lanes));

   for (int word = 0; word < 2; word++) {
      int picks[INK_MAX_LANES];
      for (int lane = 0; lane < (int)b->lanes; lane++)
         picks[lane] = 2 * lane + word;
      words[word] = ink_shuffle(b, all, NULL, picks, b->lanes);
   }
}

static void
gather(struct ink_builder *b, struct ink_places places, ink_value *words)
{
   ink_value addresses[INK_MAX_LANES], loaded[INK_MAX_LANES];
   ink_lane_addresses(b, places.base, ink_select(b, places.valid, places.offsets, 0), 1, addresses);

   if (places.bytes == 12 && places.is_unpadded) {
      gather_pairs(b, addresses, loaded);
      loaded[2] = ink_gather_at(b, addresses, 8);
   } else if (places.bytes > 8) {
      ink_gather_rows(b, addresses, loaded, 4);
   } else if (places.bytes == 8) {
      gather_pairs(b, addresses, loaded);
   } else {
      for (unsigned lane = 0; lane < b->lanes; lane++)
         loaded[lane] = ink_load(b, word_type(b, places), addresses[lane]);
      loaded[0] = ink_zero_extend(b, ink_join(b, loaded, b->lanes), b->i32);
   }
   for (unsigned i = 0; i < word_count(places); i++)
      words[i] = ink_select(b, places.valid, loaded[i], 0);
}

static void
load_once(struct ink_builder *b, struct ink_places places, ink_value *words)
{
   ink_value address = address_at(b, places, ink_select(b, places.valid, places.offsets, 0));
   for (size_t i = 0; i < word_count(places); i++) {
      ink_value word = ink_load(b, word_type(b, places), ink_offset(b, address, 4 * i));
      words[i] = ink_select(b, places.valid, ink_zero_extend(b, word, b->i32), 0);
   }
}

void
ink_load_lanes(struct ink_builder *b, struct ink_places places, ink_value *words)
{
   if (!ink_width(places.offsets) && !ink_width(places.valid)) {
      load_once(b, places, words);
      return;
   }

   places.offsets = ink_splat(b, places.offsets);
   if (places.bytes != 4 || places.are_apart) {
      gather(b, places, words);
      return;
   }

   ink_value result = ink_variable(b, places.offsets);
   ink_label scattered = ink_if_begin(b, are_consecutive(b, places));
   ink_set(b, result, ink_load_ints(b, address_at(b, places, ink_lane(b, places.offsets, 0))));
   ink_label end = ink_else(b, scattered);
   gather(b, places, words);
   ink_set(b, result, words[0]);
   ink_if_end(b, end);
   words[0] = ink_get(b, result);
}

struct lane_loop {
   ink_label head, end;
   ink_value left; /* a variable: a bit for each lane that is still to come */
   ink_value lane;
};

static struct lane_loop
begin_lanes(struct ink_builder *b, ink_value mask)
{
   ink_value all = ink_mask_bits(b, mask);
   struct lane_loop loop = {.left = ink_variable(b, all)};
   loop.end = ink_if_begin(b, ink_ne(b, all, 0));
   loop.head = ink_do(b);
   loop.lane = ink_trailing_zeros(b, ink_get(b, loop.left));
   return loop;
}

static void
end_lanes(struct ink_builder *b, struct lane_loop loop)
{
   ink_value left = ink_get(b, loop.left), rest = ink_and(b, left, ink_sub(b, left, 1));
   ink_set(b, loop.left, rest);
   ink_while(b, loop.head, ink_ne(b, rest, 0));
   ink_if_end(b, loop.end);
}

/* A scalar stays as it is. */
static ink_value
park(struct ink_builder *b, ink_value word)
{
   return ink_width(word) ? ink_park(b, word) : word;
}

static ink_value
parked_element(struct ink_builder *b, ink_type type, ink_value parked, ink_value lane)
{
   return ink_type_of(parked) == b->pointer
             ? ink_load(b, type, ink_address(b, parked, lane, ink_type_bits(type) / 8))
             : parked;
}

static ink_value
parked_lane(struct ink_builder *b, ink_value parked, ink_value lane)
{
   return parked_element(b, b->i32, parked, lane);
}

static ink_value
parked_address(struct ink_builder *b, struct ink_places places, ink_value offsets, ink_value lane)
{
   return address_at(b, places, parked_element(b, ink_element_type(places.offsets), offsets, lane));
}

/* In pieces of a power of two of words. */
static void
copy_words(struct ink_builder *b, ink_value to, ink_value from, unsigned count)
{
   for (size_t done = 0, piece = 4; piece; piece /= 2) {
      if (!(count & piece))
         continue;
      ink_type type = piece > 1 ? ink_vector_type(b->i32, piece) : b->i32;
      ink_store(b, ink_offset(b, to, 4 * done), ink_load(b, type, ink_offset(b, from, 4 * done)));
      done += piece;
   }
}

static void
scatter(struct ink_builder *b, struct ink_places places, const ink_value *words)
{
   const bool has_rows = places.bytes > 4;
   ink_value offsets = park(b, places.offsets);
   ink_value parked = has_rows ? ink_stack_words(b, 4 * b->lanes) : park(b, words[0]);
   if (has_rows) {
      ink_value row[4] = {0};
      memcpy(row, words, word_count(places) * sizeof(ink_value));
      ink_store_rows(b, parked, row, 4);
   }

   const struct lane_loop loop = begin_lanes(b, places.valid);
   ink_value address = parked_address(b, places, offsets, loop.lane);
   if (has_rows)
      copy_words(b, address, ink_address(b, parked, loop.lane, 16), word_count(places));
   else
      ink_store(b, address,
                ink_convert(b, parked_lane(b, parked, loop.lane), word_type(b, places)));
   end_lanes(b, loop);
}

void
ink_store_lanes(struct ink_builder *b, struct ink_places places, const ink_value *words)
{
   if (places.are_apart || !ink_width(places.offsets) ||
       (places.bytes != 4 && places.bytes != 16)) {
      scatter(b, places, words);
      return;
   }

   ink_label scattered = ink_if_begin(b, are_consecutive(b, places));
   ink_value first = address_at(b, places, ink_lane(b, places.offsets, 0));
   if (places.bytes == 4)
      ink_store(b, first, ink_splat(b, words[0]));
   else
      ink_store_rows(b, first, words, 4);
   ink_label end = ink_else(b, scattered);
   scatter(b, places, words);
   ink_if_end(b, end);
}

static ink_value
is_signaling_nan(struct ink_builder *b, ink_value bits)
{
   return ink_ult(b, ink_sub(b, ink_and(b, bits, INT32_MAX), 0x7f800001), 0x3fffff);
}

/* As in IEEE 754-2008, a quiet NaN loses to a number, and a signaling one wins. */
static ink_value
choose_extreme(struct ink_builder *b, ink_value old, ink_value operand, ink_value is_beyond)
{
   ink_value old_is_nan = ink_gt(b, ink_and(b, old, INT32_MAX), 0x7f800000);
   ink_value wins = ink_or(b, ink_or(b, is_beyond, old_is_nan), is_signaling_nan(b, operand));
   return ink_select(b, is_signaling_nan(b, old), old, ink_select(b, wins, operand, old));
}

static ink_value
updated_float(struct ink_builder *b, struct ink_update update, ink_value old)
{
   ink_value x = ink_as_float(b, old), y = ink_as_float(b, update.operand);
   switch (update.op) {
   case nir_atomic_op_fadd:
      return ink_as_int(b, ink_add(b, x, y));
   case nir_atomic_op_fmin:
      return choose_extreme(b, old, update.operand, ink_lt(b, y, x));
   case nir_atomic_op_fmax:
      return choose_extreme(b, old, update.operand, ink_gt(b, y, x));
   default:
      return ink_select(b, ink_eq(b, x, y), update.replacement, old);
   }
}

static ink_value
updated(struct ink_builder *b, struct ink_update update, ink_value old)
{
   ink_value operand = update.operand;
   switch (update.op) {
   case nir_atomic_op_iadd:
      return ink_add(b, old, operand);
   case nir_atomic_op_imin:
      return ink_min(b, old, operand);
   case nir_atomic_op_imax:
      return ink_max(b, old, operand);
   case nir_atomic_op_umin:
      return ink_umin(b, old, operand);
   case nir_atomic_op_umax:
      return ink_umax(b, old, operand);
   case nir_atomic_op_iand:
      return ink_and(b, old, operand);
   case nir_atomic_op_ior:
      return ink_or(b, old, operand);
   case nir_atomic_op_ixor:
      return ink_xor(b, old, operand);
   case nir_atomic_op_xchg:
      return operand;
   case nir_atomic_op_cmpxchg:
      return ink_select(b, ink_eq(b, old, operand), update.replacement, old);
   default:
      return updated_float(b, update, old);
   }
}

/* An update that changes nothing, as most minima and maxima do, leaves the cache line shared. */
static ink_value
swap_until_unchanged(struct ink_builder *b, ink_value address, struct ink_update update)
{
   ink_value seen = ink_variable(b, ink_atomic_load(b, ink_type_of(update.operand), address));

   ink_label head = ink_do(b);
   ink_value old = ink_get(b, seen), wanted = updated(b, update, old);
   INK_IF(b, ink_ne(b, wanted, old))
      ink_set(b, seen, ink_atomic_compare_exchange(b, address, old, wanted));
   ink_while(b, head, ink_ne(b, ink_get(b, seen), old));
   return old;
}

static ink_value
update_word(struct ink_builder *b, ink_value address, struct ink_update update)
{
   if (update.is_private) {
      ink_value old = ink_load(b, ink_type_of(update.operand), address);
      ink_store(b, address, updated(b, update, old));
      return old;
   }
   if (update.op == nir_atomic_op_iadd)
      return ink_atomic_add(b, address, update.operand);
   if (update.op == nir_atomic_op_xchg)
      return ink_atomic_exchange(b, address, update.operand);
   return swap_until_unchanged(b, address, update);
}

/* Each lane gets the sum of itself and those below. */
static ink_value
running_sum(struct ink_builder *b, ink_value terms)
{
   for (int distance = 1; distance < (int)b->lanes; distance *= 2) {
      int picks[INK_MAX_LANES];
      for (int lane = 0; lane < (int)b->lanes; lane++)
         picks[lane] = lane < distance ? (int)b->lanes : lane - distance;
      terms =
         ink_add(b, terms, ink_shuffle(b, terms, ink_splat(b, ink_int(b, 0)), picks, b->lanes));
   }
   return terms;
}

/* A counter takes one addition for the whole vector. */
static ink_value
add_together(struct ink_builder *b, struct ink_places places, struct ink_update update)
{
   ink_value valid = ink_splat(b, places.valid), terms = ink_select(b, valid, update.operand, 0);
   ink_value sums = running_sum(b, terms), old = ink_variable(b, ink_int(b, 0));
   update.operand = ink_lane(b, sums, b->lanes - 1);
   INK_IF(b, ink_any(b, valid))
      ink_set(b, old, update_word(b, address_at(b, places, places.offsets), update));
   return ink_select(b, valid, ink_add(b, ink_get(b, old), ink_sub(b, sums, terms)), 0);
}

ink_value
ink_update_lanes(struct ink_builder *b, struct ink_places places, struct ink_update update)
{
   ink_type type = ink_element_type(update.operand);
   if (update.op == nir_atomic_op_iadd && type == b->i32 && !ink_width(places.offsets))
      return add_together(b, places, update);

   ink_value offsets = park(b, places.offsets), operands = park(b, update.operand);
   ink_value replacements = update.replacement ? park(b, update.replacement) : NULL;
   ink_value results = ink_variable(b, ink_splat(b, ink_zero(b, type)));

   const struct lane_loop loop = begin_lanes(b, places.valid);
   update.operand = parked_element(b, type, operands, loop.lane);
   update.replacement = replacements ? parked_element(b, type, replacements, loop.lane) : NULL;
   ink_value address = parked_address(b, places, offsets, loop.lane);
   ink_value old = update_word(b, address, update);
   ink_set(b, results,
           ink_select(b, ink_eq(b, ink_lane_index(b), loop.lane), old, ink_get(b, results)));
   end_lanes(b, loop);
   return ink_get(b, results);
}
