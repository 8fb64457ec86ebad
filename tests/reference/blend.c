/* SPDX-License-Identifier: MIT
 * Blending (4.1.8) and the logical operation (4.1.10), on 8-bit levels and rounded to the nearest.
 */
#include "reference/stages.h"

struct levels {
   int low, high;
};

struct inputs {
   struct ref_color source, destination;
   const uint8_t *constant;
};

static struct levels
channel(const struct ref_color *color, int c)
{
   return (struct levels){color->low[c], color->high[c]};
}

static struct levels
one_minus(struct levels a)
{
   return (struct levels){255 - a.high, 255 - a.low};
}

static struct levels
lesser(struct levels a, struct levels b)
{
   return (struct levels){a.low < b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
}

static struct levels
factor(GLenum name, const struct inputs *in, int c)
{
   switch (name) {
   case GL_ZERO:
      return (struct levels){0, 0};
   case GL_SRC_COLOR:
   case GL_SRC_ALPHA:
      return channel(&in->source, name == GL_SRC_COLOR ? c : 3);
   case GL_DST_COLOR:
   case GL_DST_ALPHA:
      return channel(&in->destination, name == GL_DST_COLOR ? c : 3);
   case GL_CONSTANT_COLOR:
      return (struct levels){in->constant[c], in->constant[c]};
   case GL_CONSTANT_ALPHA:
      return (struct levels){in->constant[3], in->constant[3]};
   case GL_SRC_ALPHA_SATURATE:
      return c == 3 ? (struct levels){255, 255}
                    : lesser(channel(&in->source, 3), one_minus(channel(&in->destination, 3)));
   default:
      /* GL_ONE and each GL_ONE_MINUS_* are numbered next after their complements. */
      return one_minus(factor(name - 1, in, c));
   }
}

static int
nearest_level(int product)
{
   return product < 0 ? 0 : product > 255 * 255 ? 255 : (product + 127) / 255;
}

static struct levels
blend(const struct ref_blend_part *part, const struct inputs *in, int c)
{
   struct levels s = channel(&in->source, c), d = channel(&in->destination, c);
   if (part->equation == GL_MIN)
      return lesser(s, d);
   if (part->equation == GL_MAX)
      return one_minus(lesser(one_minus(s), one_minus(d)));

   struct levels sf = factor(part->source, in, c), df = factor(part->destination, in, c);
   s = (struct levels){s.low * sf.low, s.high * sf.high};
   d = (struct levels){d.low * df.low, d.high * df.high};
   if (part->equation == GL_FUNC_SUBTRACT)
      d = (struct levels){-d.high, -d.low};
   if (part->equation == GL_FUNC_REVERSE_SUBTRACT)
      s = (struct levels){-s.high, -s.low};
   return (struct levels){nearest_level(s.low + d.low), nearest_level(s.high + d.high)};
}

static struct levels
logic(GLenum operation, struct levels s, struct levels d)
{
   if (s.low != s.high || d.low != d.high)
      return (struct levels){0, 255};

   /* GL_CLEAR to GL_SET count through the truth tables. */
   unsigned table = operation - GL_CLEAR;
   int value = (table & 1 ? s.low & d.low : 0) | (table & 2 ? s.low & ~d.low : 0) |
               (table & 4 ? ~s.low & d.low : 0) | (table & 8 ? ~s.low & ~d.low : 0);
   return (struct levels){value & 255, value & 255};
}

struct ref_color
ref_combine(const struct ref_fragment_state *state, struct ref_color source,
            struct ref_color destination)
{
   if (!state->logic && !state->blend)
      return source;

   const struct inputs in = {source, destination, state->blend_color};
   struct ref_color result;
   for (int c = 0; c < 4; c++) {
      struct levels value =
         state->logic ? logic(state->logic_op, channel(&source, c), channel(&destination, c))
                      : blend(c == 3 ? &state->blend_alpha : &state->blend_rgb, &in, c);
      result.low[c] = value.low;
      result.high[c] = value.high;
   }
   return result;
}
