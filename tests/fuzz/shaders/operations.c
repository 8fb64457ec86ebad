/* SPDX-License-Identifier: MIT
 * The operations of random shaders, by chapters 5 and 8 of the GLSL 4.60 specification.
 */
#include "fuzz/shaders/operations.h"

#include <math.h>
#include <string.h>

#define ONLY(n)  (1u << (n))
#define WORDS    (ONLY(INT) | ONLY(UINT))
#define INTEGERS (WORDS | ONLY(INT64) | ONLY(UINT64))
#define SIGNED   (ONLY(INT) | ONLY(INT64))
#define REALS    (ONLY(FLOAT) | ONLY(DOUBLE))
#define NUMBERS  (INTEGERS | REALS)
#define ALL      (~0u)

const struct operation operations[OPS] = {
   [OP_CONVERT] = {"$T($0)"},
   [OP_VECTOR2] = {"$T($0, $1)", ALL, ONLY(2), "11"},
   [OP_VECTOR3] = {"$T($0, $1, $2)", ALL, ONLY(3), "111"},
   [OP_VECTOR4] = {"$T($0, $1, $2, $3)", ALL, ONLY(4), "1111"},
   [OP_COMPONENT] = {"$0[$1]", ALL, ONLY(1), "ve"},
   [OP_DOT] = {"dot($0, $1)", REALS, ONLY(1), "vv"},
   [OP_ANY] = {"any($0)", ONLY(BOOL), ONLY(1), "v"},
   [OP_ALL] = {"all($0)", ONLY(BOOL), ONLY(1), "v"},
   [OP_PACK] = {"packUint2x32($0)", ONLY(UINT64), ONLY(1), "w"},
   [OP_UNPACK] = {"unpackUint2x32($0)", ONLY(UINT), ONLY(2), "l"},
   /* The sum hides the sign of a zero, which a compiler may change. */
   [OP_DOUBLE_BITS] = {"unpackDouble2x32(abs($0) + 1.0lf)", ONLY(UINT), ONLY(2), "g"},
   [OP_FLOAT_BITS] = {"floatBitsToUint(abs($0) + 1.0)", ONLY(UINT), ALL, "f"},
   [OP_ADD] = {"($0 + $1)", NUMBERS, ALL, "ss"},
   [OP_SUBTRACT] = {"($0 - $1)", NUMBERS, ALL, "ss"},
   [OP_MULTIPLY] = {"($0 * $1)", NUMBERS, ALL, "ss"},
   [OP_NEGATE] = {"(-$0)", NUMBERS, ALL, "s"},
   [OP_MIN] = {"min($0, $1)", NUMBERS, ALL, "ss"},
   [OP_MAX] = {"max($0, $1)", NUMBERS, ALL, "ss"},
   [OP_CHOOSE] = {"($2 ? $1 : $0)", ALL, ALL, "ssc"},
   [OP_SELECT] = {"mix($0, $1, $2)", ALL, ALL, "ssb"},
   [OP_LESS] = {"($0 < $1)", ONLY(BOOL), ALL, "xx", "lessThan($0, $1)"},
   [OP_AT_LEAST] = {"($0 >= $1)", ONLY(BOOL), ALL, "xx", "greaterThanEqual($0, $1)"},
   [OP_EQUAL] = {"($0 == $1)", ONLY(BOOL), ALL, "xx", "equal($0, $1)"},
   [OP_UNEQUAL] = {"($0 != $1)", ONLY(BOOL), ALL, "xx", "notEqual($0, $1)"},
   [OP_BOTH] = {"($0 && $1)", ONLY(BOOL), ONLY(1), "cc"},
   [OP_EITHER] = {"($0 || $1)", ONLY(BOOL), ONLY(1), "cc"},
   [OP_NOT] = {"(!$0)", ONLY(BOOL), ALL, "s", "not($0)"},
   [OP_DIVIDE] = {"($0 / $1)", INTEGERS, ALL, "sd"},
   [OP_REMAINDER] = {"($0 % $1)", INTEGERS, ALL, "pd"},
   [OP_AND] = {"($0 & $1)", INTEGERS, ALL, "ss"},
   [OP_OR] = {"($0 | $1)", INTEGERS, ALL, "ss"},
   [OP_XOR] = {"($0 ^ $1)", INTEGERS, ALL, "ss"},
   [OP_COMPLEMENT] = {"(~$0)", INTEGERS, ALL, "s"},
   [OP_LEFT] = {"($0 << $1)", INTEGERS, ALL, "sn"},
   [OP_RIGHT] = {"($0 >> $1)", INTEGERS, ALL, "sn"},
   [OP_INTEGER_ABS] = {"abs($0 | $T(1))", SIGNED, ALL, "s"},
   [OP_SIGN] = {"sign($0)", SIGNED | REALS, ALL, "s"},
   [OP_HIGH_PRODUCT] = {"high_product($0, $1)", WORDS, ONLY(1), "ss"},
   [OP_BIT_COUNT] = {"bitCount($0)", ONLY(INT), ALL, "i"},
   [OP_LOWEST_BIT] = {"findLSB($0)", ONLY(INT), ALL, "i"},
   [OP_HIGHEST_BIT] = {"findMSB($0)", ONLY(INT), ALL, "i"},
   [OP_REVERSE] = {"bitfieldReverse($0)", WORDS, ALL, "s"},
   [OP_EXTRACT] = {"bitfieldExtract($0, $1, $2)", WORDS, ALL, "soo"},
   [OP_INSERT] = {"bitfieldInsert($0, $3, $1, $2)", WORDS, ALL, "soos"},
   [OP_ABS] = {"abs($0)", REALS, ALL, "s"},
   [OP_FLOOR] = {"floor($0)", REALS, ALL, "s"},
   [OP_CEIL] = {"ceil($0)", REALS, ALL, "s"},
   [OP_TRUNC] = {"trunc($0)", REALS, ALL, "s"},
   [OP_ROUND] = {"roundEven($0)", REALS, ALL, "s"},
   [OP_FRACT] = {"fract($0)", REALS, ALL, "s"},
   [OP_MOD] = {"mod($0, $1)", REALS, ALL, "sk"},
   [OP_STEP] = {"step($0, $1)", REALS, ALL, "ss"},
   [OP_FMA] = {"fma($0, $1, $2)", REALS, ALL, "sss"},
   [OP_MIX] = {"mix($0, $1, $2)", REALS, ALL, "sss"},
};

union scalar
wrap_integer(enum base base, uint64_t bits)
{
   if (base == INT)
      return (union scalar){.i = (int32_t)bits};
   return (union scalar){.u = base == UINT ? (uint32_t)bits : bits};
}

static bool
is_less(enum base base, union scalar a, union scalar b)
{
   return is_real(base) ? a.f < b.f : is_signed(base) ? a.i < b.i : a.u < b.u;
}

static uint64_t
reverse_word(uint64_t bits)
{
   uint64_t reversed = 0;
   for (int i = 0; i < 32; i++)
      reversed |= (bits >> i & 1) << (31 - i);
   return reversed;
}

static uint64_t
extract_bits(enum base base, uint64_t from, uint64_t offset, uint64_t count)
{
   const uint64_t field = from >> offset & ((1ull << count) - 1);
   return is_signed(base) && count && field >> (count - 1) ? field - (1ull << count) : field;
}

static uint64_t
insert_bits(uint64_t into, uint64_t offset, uint64_t count, uint64_t field)
{
   const uint64_t mask = ((1ull << count) - 1) << offset;
   return (into & ~mask) | (field << offset & mask);
}

/* clang-format off */
static uint64_t
integer_result(enum op op, enum base base, const union scalar *x)
{
   const uint64_t a = x[0].u, b = x[1].u;
   const bool negative = is_signed(base) && x[0].i < 0;
   const uint64_t significant = negative ? ~a : a;
   switch (op) {
   case OP_ADD:          return a + b;
   case OP_SUBTRACT:     return a - b;
   case OP_MULTIPLY:     return a * b;
   case OP_NEGATE:       return -a;
   case OP_BOTH:
   case OP_AND:          return a & b;
   case OP_EITHER:
   case OP_OR:           return a | b;
   case OP_XOR:          return a ^ b;
   case OP_NOT:          return !a;
   case OP_COMPLEMENT:   return ~a;
   case OP_DIVIDE:       return negative ? -(-a / b) : a / b;
   case OP_REMAINDER:    return a % b;
   case OP_LEFT:         return a << b;
   case OP_RIGHT:        return negative ? ~(~a >> b) : a >> b;
   case OP_INTEGER_ABS:  return negative ? -(a | 1) : a | 1;
   case OP_SIGN:         return negative ? -1 : a != 0;
   case OP_HIGH_PRODUCT: return a * b >> 32;
   case OP_BIT_COUNT:    return __builtin_popcount((uint32_t)a);
   case OP_LOWEST_BIT:   return a ? __builtin_ctzll(a) : -1;
   case OP_HIGHEST_BIT:  return significant ? 63 - __builtin_clzll(significant) : -1;
   case OP_REVERSE:      return reverse_word(a);
   case OP_EXTRACT:      return extract_bits(base, a, b, x[2].u);
   case OP_INSERT:       return insert_bits(a, b, x[2].u, x[3].u);
   default:              FAIL("operation %d is not for integers", op);
   }
}

static double
real_result(enum op op, double a, double b, double c)
{
   switch (op) {
   case OP_ADD:      return a + b;
   case OP_SUBTRACT: return a - b;
   case OP_MULTIPLY: return a * b;
   case OP_NEGATE:   return -a;
   case OP_SIGN:     return (a > 0) - (a < 0);
   case OP_ABS:      return fabs(a);
   case OP_FLOOR:    return floor(a);
   case OP_CEIL:     return ceil(a);
   case OP_TRUNC:    return trunc(a);
   case OP_ROUND:    return nearbyint(a);
   case OP_FRACT:    return a - floor(a);
   case OP_MOD:      return a - b * floor(a / b);
   case OP_STEP:     return b >= a;
   case OP_FMA:      return a * b + c;
   case OP_MIX:      return a * (1 - c) + b * c;
   default:          FAIL("operation %d is not for floats", op);
   }
}
/* clang-format on */

static union scalar
convert(enum base to, enum base from, union scalar x)
{
   if (to == BOOL)
      return (union scalar){.u = is_real(from) ? x.f != 0 : x.u != 0};
   if (is_real(to))
      return is_real(from) ? x : (union scalar){.f = is_signed(from) ? (double)x.i : (double)x.u};
   return wrap_integer(to, is_real(from) ? (uint64_t)(int64_t)x.f : x.u);
}

static union scalar
float_bits(double x)
{
   const float single = (float)x;
   uint32_t bits;
   memcpy(&bits, &single, sizeof(bits));
   return (union scalar){.u = bits};
}

/* `to` is the result's base, and `from` the first operand's. */
static union scalar
component_result(enum op op, enum base to, enum base from, const union scalar *x)
{
   const bool less = is_less(from, x[0], x[1]), greater = is_less(from, x[1], x[0]);
   switch (op) {
   case OP_CONVERT:
      return convert(to, from, x[0]);
   case OP_MIN:
      return x[greater];
   case OP_MAX:
      return x[less];
   case OP_CHOOSE:
   case OP_SELECT:
      return x[x[2].u];
   case OP_LESS:
   case OP_AT_LEAST:
      return (union scalar){.u = less == (op == OP_LESS)};
   case OP_EQUAL:
   case OP_UNEQUAL:
      return (union scalar){.u = (less || greater) == (op == OP_UNEQUAL)};
   case OP_FLOAT_BITS:
      return float_bits(fabs(x[0].f) + 1);
   default:
      return is_real(to) ? (union scalar){.f = real_result(op, x[0].f, x[1].f, x[2].f)}
                         : wrap_integer(to, integer_result(op, from, x));
   }
}

static bool
is_defined(enum op op, enum base to, enum base from, const union scalar *x)
{
   switch (op) {
   case OP_CONVERT:
      return !is_real(from) ||
             (fabs(x[0].f) < 0x1p31 && (x[0].f >= 0 || (to != UINT && to != UINT64)));
   case OP_DIVIDE:
      return x[1].i > 0;
   case OP_REMAINDER:
      return x[1].i > 0 && (x[0].i >= 0 || !is_signed(to));
   case OP_LEFT:
   case OP_RIGHT:
      return x[1].u < (uint64_t)bits_of(to);
   case OP_EXTRACT:
   case OP_INSERT:
      return x[1].u <= 16 && x[2].u <= 16;
   default:
      return true;
   }
}

static bool
apply_to_each(const struct expression *e, const struct value *operands, struct value *result)
{
   const enum base from = e->operands[0]->type.base;
   for (int c = 0; c < e->type.width; c++) {
      union scalar x[MAX_OPERANDS] = {0};
      for (int i = 0; i < MAX_OPERANDS && e->operands[i]; i++)
         x[i] = operands[i].c[e->operands[i]->type.width > 1 ? c : 0];
      if (!is_defined(e->op, e->type.base, from, x))
         return false;
      result->c[c] = component_result(e->op, e->type.base, from, x);
   }
   return true;
}

static union scalar
fold_components(enum op op, int width, const struct value *x)
{
   union scalar result = {.u = op == OP_ALL};
   for (int c = 0; c < width; c++) {
      if (op == OP_DOT)
         result.f += x[0].c[c].f * x[1].c[c].f;
      else
         result.u = op == OP_ALL ? result.u & x[0].c[c].u : result.u | x[0].c[c].u;
   }
   return result;
}

static struct value
halves(union scalar x)
{
   return (struct value){{{.u = (uint32_t)x.u}, {.u = x.u >> 32}}};
}

bool
apply_operation(const struct expression *e, const struct value *operands, struct value *result)
{
   const union scalar *first = operands[0].c;
   switch (e->op) {
   case OP_SWIZZLE:
      for (int c = 0; c < e->type.width; c++)
         result->c[c] = first[e->swizzle[c]];
      return true;
   case OP_VECTOR2:
   case OP_VECTOR3:
   case OP_VECTOR4:
      for (int c = 0; c < e->type.width; c++)
         result->c[c] = operands[c].c[0];
      return true;
   case OP_COMPONENT:
      result->c[0] = first[operands[1].c[0].u % 4];
      return operands[1].c[0].u < (uint64_t)e->operands[0]->type.width;
   case OP_DOT:
   case OP_ANY:
   case OP_ALL:
      result->c[0] = fold_components(e->op, e->operands[0]->type.width, operands);
      return true;
   case OP_PACK:
      result->c[0].u = first[0].u | first[1].u << 32;
      return true;
   case OP_UNPACK:
      *result = halves(first[0]);
      return true;
   case OP_DOUBLE_BITS:
      *result = halves((union scalar){.f = fabs(first[0].f) + 1});
      return true;
   default:
      return apply_to_each(e, operands, result);
   }
}

union scalar
apply_atomic(enum atomic atomic, enum base base, union scalar old, const struct value *operands)
{
   static const enum op ops[] = {OP_ADD, OP_MIN, OP_MAX, OP_AND, OP_OR, OP_XOR};
   const union scalar given = operands[0].c[0];
   if (atomic == ATOMIC_EXCHANGE)
      return given;
   if (atomic == ATOMIC_COMPARE_SWAP)
      return old.u == given.u ? operands[1].c[0] : old;
   return component_result(ops[atomic], base, base, (union scalar[MAX_OPERANDS]){old, given});
}
