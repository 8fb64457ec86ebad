/* SPDX-License-Identifier: MIT
 * Emits loads, stores and 4x4 transpositions.
 */
#include "jit/ir/ink_memory.h"

#include "jit/ir/ink_emission.h"
#include "jit/ir/ink_flow.h"

ink_value
ink_address(struct ink_builder *b, ink_value base, ink_value index, unsigned scale)
{
   assert(base->type == INK_POINTER && !ink_width(index));
   if (ink_is_zero(index) || !scale)
      return base;

   ink_value operands[] = {base, index->type == INK_I64 ? index : ink_convert(b, index, INK_I32)};
   ink_value address = ink_emit(b, INK_ADDRESS, INK_POINTER, operands, 2);
   if (address != base)
      address->number = scale;
   return address;
}

ink_value
ink_offset(struct ink_builder *b, ink_value base, size_t bytes)
{
   return ink_address(b, base, ink_int64(b, (int64_t)bytes), 1);
}

/* The tiers do not agree on how truth values lie in memory. */
static ink_value
load(struct ink_builder *b, ink_type type, ink_value address, unsigned flags)
{
   assert(address->type == INK_POINTER && ink_scalar_of(type) != INK_I1);
   ink_value value = ink_emit(b, INK_LOAD, type, &address, 1);
   value->flags = flags;
   return value;
}

static ink_value
store(struct ink_builder *b, ink_value address, ink_value value)
{
   assert(address->type == INK_POINTER && ink_element_type(value) != INK_I1);
   return ink_emit(b, INK_STORE, INK_VOID, (ink_value[]){address, value}, 2);
}

ink_value
ink_load(struct ink_builder *b, ink_type type, ink_value address)
{
   return load(b, type, address, 0);
}

ink_value
ink_load_fixed(struct ink_builder *b, ink_type type, ink_value address)
{
   return load(b, type, address, INK_FIXED);
}

void
ink_store(struct ink_builder *b, ink_value address, ink_value value)
{
   store(b, address, value);
}

void
ink_store_volatile(struct ink_builder *b, ink_value address, ink_value value)
{
   store(b, address, value)->flags = INK_VOLATILE;
}

ink_value
ink_constant_data(struct ink_builder *b, const void *bytes, size_t size)
{
   return ink_data(b->emission->module, bytes, size);
}

ink_value
ink_atomic_load(struct ink_builder *b, ink_type type, ink_value address)
{
   return ink_emit(b, INK_ATOMIC_LOAD, type, &address, 1);
}

ink_value
ink_atomic_add(struct ink_builder *b, ink_value address, ink_value value)
{
   return ink_emit(b, INK_ATOMIC_ADD, value->type, (ink_value[]){address, value}, 2);
}

ink_value
ink_atomic_exchange(struct ink_builder *b, ink_value address, ink_value value)
{
   return ink_emit(b, INK_ATOMIC_EXCHANGE, value->type, (ink_value[]){address, value}, 2);
}

ink_value
ink_atomic_compare_exchange(struct ink_builder *b, ink_value address, ink_value expected,
                            ink_value value)
{
   ink_value operands[] = {address, expected, value};
   return ink_emit(b, INK_ATOMIC_COMPARE_EXCHANGE, value->type, operands, 3);
}

void
ink_fence(struct ink_builder *b)
{
   ink_emit(b, INK_FENCE, INK_VOID, NULL, 0);
}

void
ink_compiler_fence(struct ink_builder *b)
{
   ink_emit(b, INK_COMPILER_FENCE, INK_VOID, NULL, 0);
}

void
ink_prefetch(struct ink_builder *b, ink_value address)
{
   ink_emit(b, INK_PREFETCH, INK_VOID, &address, 1);
}

void
ink_prefetch_rows(struct ink_builder *b, ink_value base, ink_value first, unsigned words)
{
   ink_value rows = ink_address(b, base, first, 4 * words);
   for (unsigned offset = 0; offset < 4 * words * b->lanes; offset += 64)
      ink_prefetch(b, ink_offset(b, rows, offset));
}

ink_value
ink_load_ints(struct ink_builder *b, ink_value address)
{
   return ink_load(b, ink_vector_type(b->i32, b->lanes), address);
}

ink_value
ink_load_floats(struct ink_builder *b, ink_value address)
{
   return ink_load(b, ink_vector_type(b->f32, b->lanes), address);
}

ink_value
ink_load_parked(struct ink_builder *b, ink_type type, ink_value address)
{
   return load(b, type, address, INK_PARKED);
}

bool
ink_is_parked(ink_value vector)
{
   return vector->flags & INK_PARKED;
}

ink_value
ink_load_spread(struct ink_builder *b, ink_value address, unsigned count)
{
   if (count == b->lanes)
      return ink_load_parked(b, ink_vector_type(b->i32, count), address);

   if (count > 2) {
      int picks[INK_MAX_LANES];
      for (unsigned lane = 0; lane < b->lanes; lane++)
         picks[lane] = (int)(lane * count / b->lanes);
      return ink_shuffle(b, ink_load_parked(b, ink_vector_type(b->i32, count), address), NULL,
                         picks, b->lanes);
   }

   /* Broadcasts from memory and a blend need no shuffle. */
   ink_value words = ink_splat(b, ink_load_parked(b, b->f32, address));
   for (size_t i = 1; i < count; i++) {
      ink_value is_later = ink_ge(b, ink_lane_index(b), (unsigned)(i * b->lanes / count));
      words =
         ink_select(b, is_later, ink_load_parked(b, b->f32, ink_offset(b, address, 4 * i)), words);
   }
   return ink_as_int(b, words);
}

ink_value
ink_park(struct ink_builder *b, ink_value vector)
{
   if (ink_is_parked(vector) && ink_width(vector))
      return vector->operands[0];

   ink_value words =
      ink_stack_words(b, MAX2(b->lanes, ink_width(vector)) *
                            DIV_ROUND_UP(ink_type_bits(ink_element_type(vector)), 32));
   ink_store_volatile(b, words, ink_splat(b, vector));
   return words;
}

ink_value
ink_memory_of_turn(struct ink_builder *b, unsigned vectors)
{
   assert(ink_is_in_parallel_loop(b));
   const struct ink_parallel_loop *loop = b->emission->module->parallel_loops;
   ink_value memory = ink_stack_words(b, loop->most_turns * vectors * b->lanes);

   /* The stores are volatile, or LLVM might make a call to memset of them. */
   ink_label resume = ink_hoist_begin(b);
   for (size_t i = 0; i < (size_t)loop->most_turns * vectors; i++)
      ink_store_volatile(b, ink_offset(b, memory, i * 4 * b->lanes), ink_splat(b, ink_int(b, 0)));
   ink_hoist_end(b, resume);
   return ink_address(b, memory, loop->turn, 4 * vectors * b->lanes);
}

void
ink_lane_addresses(struct ink_builder *b, ink_value base, ink_value offsets, unsigned scale,
                   ink_value addresses[INK_MAX_LANES])
{
   ink_value parked = ink_park(b, offsets);
   ink_type type = ink_element_type(offsets);
   const size_t bytes = ink_type_bits(type) / 8;
   for (unsigned lane = 0; lane < b->lanes; lane++) {
      ink_value offset = ink_load(b, type, ink_offset(b, parked, bytes * lane));
      addresses[lane] = ink_address(b, base, ink_zero_extend(b, offset, b->i64), scale);
   }
}

ink_value
ink_gather(struct ink_builder *b, const ink_value *addresses)
{
   ink_value words[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      words[lane] = ink_load(b, b->i32, addresses[lane]);
   return ink_join(b, words, b->lanes);
}

/* The halves are laid out so that no shuffle of words crosses 128 bits. */
void
ink_gather_zipped_pairs(struct ink_builder *b, const ink_value *addresses, ink_value halves[2])
{
   for (unsigned half = 0; half < 2; half++) {
      ink_value pairs[INK_MAX_LANES / 2] = {0};
      for (unsigned i = 0; i < b->lanes / 2; i++)
         pairs[i] = ink_load_fixed(b, b->f64, addresses[i / 2 * 4 + half * 2 + i % 2]);
      halves[half] =
         ink_bitcast(b, ink_join(b, pairs, b->lanes / 2), ink_vector_type(b->i32, b->lanes));
   }
}

void
ink_unzip_pairs(struct ink_builder *b, const ink_value halves[2], ink_value words[2])
{
   for (int word = 0; word < 2; word++) {
      int picks[INK_MAX_LANES];
      for (int i = 0; i < (int)b->lanes; i++)
         picks[i] = i % 4 / 2 * (int)b->lanes + i / 4 * 4 + i % 2 * 2 + word;
      words[word] = ink_shuffle(b, halves[0], halves[1], picks, b->lanes);
   }
}

ink_value
ink_gather_at(struct ink_builder *b, const ink_value *addresses, size_t offset)
{
   ink_value moved[INK_MAX_LANES] = {0};
   for (unsigned lane = 0; lane < b->lanes; lane++)
      moved[lane] = ink_offset(b, addresses[lane], offset);
   return ink_gather(b, moved);
}

void
ink_gather_pairs(struct ink_builder *b, const ink_value *addresses, ink_value words[2])
{
   ink_value halves[2];
   ink_gather_zipped_pairs(b, addresses, halves);
   ink_unzip_pairs(b, halves, words);
}

/* Within each group of four lanes, takes runs of `run` from x and y by turns. */
static ink_value
interleave(struct ink_builder *b, ink_value x, ink_value y, int run, bool high)
{
   int picks[INK_MAX_LANES];
   for (int i = 0; i < (int)b->lanes; i++) {
      int from_y = i / run % 2, within = run == 1 ? i % 4 / 2 : i % 2;
      picks[i] = from_y * (int)b->lanes + i / 4 * 4 + 2 * high + within;
   }
   return ink_shuffle(b, x, y, picks, b->lanes);
}

void
ink_transpose(struct ink_builder *b, ink_value rows[4])
{
   ink_value low01 = interleave(b, rows[0], rows[1], 1, false);
   ink_value high01 = interleave(b, rows[0], rows[1], 1, true);
   ink_value low23 = interleave(b, rows[2], rows[3], 1, false);
   ink_value high23 = interleave(b, rows[2], rows[3], 1, true);
   rows[0] = interleave(b, low01, low23, 2, false);
   rows[1] = interleave(b, low01, low23, 2, true);
   rows[2] = interleave(b, high01, high23, 2, false);
   rows[3] = interleave(b, high01, high23, 2, true);
}

static void
gather_four(struct ink_builder *b, const ink_value *addresses, size_t offset, ink_value words[4])
{
   for (unsigned row = 0; row < 4; row++) {
      ink_value parts[INK_MAX_LANES / 4];
      for (unsigned group = 0; group < b->lanes / 4; group++) {
         ink_value address = ink_offset(b, addresses[group * 4 + row], offset);
         parts[group] = ink_load(b, ink_vector_type(b->i32, 4), address);
      }
      words[row] = ink_join(b, parts, b->lanes / 4);
   }
   ink_transpose(b, words);
}

void
ink_scatter_rows(struct ink_builder *b, const ink_value *addresses, const ink_value *words,
                 unsigned count)
{
   for (size_t first = 0; first < count; first += 4) {
      ink_value rows[4];
      for (unsigned i = 0; i < 4; i++)
         rows[i] = ink_splat(b, words[first + i] ? ink_as_int(b, words[first + i]) : ink_int(b, 0));
      ink_transpose(b, rows);

      for (unsigned lane = 0; lane < b->lanes; lane++)
         ink_store(b, ink_offset(b, addresses[lane], 4 * first),
                   ink_slice(b, rows[lane % 4], lane / 4 * 4, 4));
   }
}

void
ink_gather_rows(struct ink_builder *b, const ink_value *addresses, ink_value *words, unsigned count)
{
   for (size_t first = 0; first < count; first += 4)
      gather_four(b, addresses, 4 * first, words + first);
}

static void
consecutive_rows(struct ink_builder *b, ink_value address, unsigned count,
                 ink_value addresses[INK_MAX_LANES])
{
   for (size_t lane = 0; lane < b->lanes; lane++)
      addresses[lane] = ink_offset(b, address, 4 * lane * count);
}

void
ink_store_rows(struct ink_builder *b, ink_value address, const ink_value *words, unsigned count)
{
   ink_value addresses[INK_MAX_LANES] = {0};
   consecutive_rows(b, address, count, addresses);
   ink_scatter_rows(b, addresses, words, count);
}

void
ink_load_rows(struct ink_builder *b, ink_value address, ink_value *words, unsigned count)
{
   ink_value addresses[INK_MAX_LANES] = {0};
   consecutive_rows(b, address, count, addresses);
   ink_gather_rows(b, addresses, words, count);
}
