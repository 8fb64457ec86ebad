/* SPDX-License-Identifier: MIT
 * Fetches vertex attributes. An index past the end of a buffer reads its last vertex.
 */
#include "jit/vertex/ink_fetch.h"

#include "jit/format/ink_format.h"
#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"

/* In vertices. The processor's own prefetching stops at each page's end. */
#define PREFETCH_DISTANCE 128

static ink_value
load_double(struct ink_builder *b, ink_value address, unsigned channel)
{
   ink_value wide = ink_load_fixed(b, b->f64, ink_offset(b, address, sizeof(double) * channel));
   return ink_as_int(b, ink_convert(b, wide, b->f32));
}

static ink_value
load_bytes(struct ink_builder *b, ink_value address, unsigned count)
{
   if (count != 3)
      return ink_zero_extend(b, ink_load_fixed(b, ink_int_type(b, 8 * count), address), b->i32);
   ink_value high = load_bytes(b, ink_offset(b, address, 2), 1);
   return ink_or(b, load_bytes(b, address, 2), ink_shl(b, high, 16));
}

/* A word of the fetched format. Reads no byte beyond the element. */
static ink_value
load_word(struct ink_builder *b, ink_value address, enum pipe_format format, unsigned word)
{
   if (ink_fetched_format(format) != format)
      return load_double(b, address, word);

   const unsigned size = util_format_get_blocksize(format);
   return load_bytes(b, ink_offset(b, address, sizeof(uint32_t) * word), MIN2(size - 4 * word, 4));
}

static void
gather_element(struct ink_builder *b, struct ink_element_key element, const ink_value *addresses,
               ink_value words[4])
{
   const enum pipe_format fetched = ink_fetched_format(element.format);
   const unsigned size = util_format_get_blocksize(element.format);
   if (fetched == element.format &&
       (size == 16 || (size > 4 && element.padded && !ink_key(b)->reads_exactly))) {
      ink_gather_rows(b, addresses, words, 4);
      return;
   }

   for (unsigned word = 0; word < ink_format_words(fetched); word++) {
      ink_value lanes[INK_MAX_LANES];
      for (unsigned lane = 0; lane < b->lanes; lane++)
         lanes[lane] = load_word(b, addresses[lane], element.format, word);
      words[word] = ink_join(b, lanes, b->lanes);
   }
}

static void
fetch_uniform(struct ink_builder *b, enum pipe_format format, ink_value base, ink_value rgba[4])
{
   ink_value words[4];
   ink_label resume = ink_hoist_begin(b);
   for (unsigned word = 0; word < ink_format_words(ink_fetched_format(format)); word++)
      words[word] = load_word(b, base, format, word);
   ink_hoist_end(b, resume);
   ink_unpack(b, ink_fetched_format(format), words, rgba);
}

void
ink_fetch_attributes(struct ink_builder *b, ink_value indices, ink_value attributes[][4])
{
   ink_value offsets = NULL;

   for (unsigned i = 0; i < PIPE_MAX_ATTRIBS; i++) {
      const struct ink_element_key element = ink_key(b)->vertex.elements[i];
      if (element.format == PIPE_FORMAT_NONE)
         continue;

      ink_label resume = ink_hoist_begin(b);
      ink_value stream =
         ink_offset(b, ink_member(b, ink_fn(b)->call, struct ink_vertex_call, streams),
                    i * sizeof(struct ink_vertex_stream));
      ink_value base = ink_member(b, stream, struct ink_vertex_stream, base);
      ink_value stride = ink_member(b, stream, struct ink_vertex_stream, stride);
      ink_value last = ink_member(b, stream, struct ink_vertex_stream, last_index);
      ink_hoist_end(b, resume);

      if (element.uniform) {
         fetch_uniform(b, element.format, base, attributes[i]);
         continue;
      }

      if (!element.shares_stride)
         offsets = ink_mul(b, ink_umin(b, indices, last), stride);

      ink_value addresses[INK_MAX_LANES], words[4];
      ink_lane_addresses(b, base, offsets, 1, addresses);
      for (unsigned lane = 0; !element.shares_stride && lane < b->lanes; lane += 4)
         ink_prefetch(b, ink_address(b, addresses[lane], stride, PREFETCH_DISTANCE));
      gather_element(b, element, addresses, words);
      ink_unpack(b, ink_fetched_format(element.format), words, attributes[i]);
   }
}
