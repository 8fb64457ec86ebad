/* SPDX-License-Identifier: MIT
 * Makes random expressions whose values are defined and exact.
 *
 * Every float has a range, which bounds its size and its fraction. Where a result's range could
 * outgrow the mantissa, the operands are first cut down by floor, mod or a clamp.
 */
#include <math.h>

#include "fuzz/shaders/generator.h"
#include "fuzz/shaders/operations.h"

static const struct type one_int = {INT, 1}, one_uint = {UINT, 1}, one_bool = {BOOL, 1};

static int
larger(int a, int b)
{
   return a > b ? a : b;
}

static struct expression *
new_expression(struct generator *g, enum op op, struct type type)
{
   struct shader *shader = g->shader;
   CHECK(shader->expression_count < COUNT_OF(shader->expressions), "too many expressions");
   struct expression *e = &shader->expressions[shader->expression_count++];
   *e = (struct expression){op, type};
   return e;
}

static struct expression *
make_constant(struct generator *g, struct type type, struct value value)
{
   struct expression *e = new_expression(g, OP_CONSTANT, type);
   e->constant = value;
   for (int c = 0; is_real(type.base) && c < type.width; c++) {
      while (fabs(value.c[c].f) > ldexp(1, e->range.whole))
         e->range.whole++;
      while (fmod(value.c[c].f, ldexp(1, -e->range.fraction)) != 0)
         e->range.fraction++;
   }
   return e;
}

static struct expression *
make_splat(struct generator *g, struct type type, union scalar x)
{
   return make_constant(g, type, (struct value){{x, x, x, x}});
}

struct expression *
make_integer(struct generator *g, enum base base, int64_t value)
{
   return make_splat(g, (struct type){base, 1}, wrap_integer(base, value));
}

static struct expression *
make_power(struct generator *g, struct type type, int exponent)
{
   return make_splat(g, type, (union scalar){.f = ldexp(1, exponent)});
}

/* It also covers what a compiler may compute on the way, such as a difference for a comparison. */
static struct range
range_of(const struct expression *e)
{
   struct range x[MAX_OPERANDS] = {0}, all = {0};
   for (int i = 0; i < MAX_OPERANDS && e->operands[i]; i++) {
      if (is_real(e->operands[i]->type.base))
         x[i] = e->operands[i]->range;
      all = (struct range){larger(all.whole, x[i].whole), larger(all.fraction, x[i].fraction)};
   }

   const struct range product = {x[0].whole + x[1].whole, x[0].fraction + x[1].fraction};
   switch (e->op) {
   case OP_ADD:
   case OP_SUBTRACT:
      return (struct range){all.whole + 1, all.fraction};
   case OP_MULTIPLY:
      return product;
   case OP_DOT:
   case OP_FMA:
      return (struct range){larger(product.whole, x[2].whole) + 2,
                            larger(product.fraction, x[2].fraction)};
   case OP_MIX:
      return (struct range){larger(x[0].whole, x[1].whole) + x[2].whole + 2,
                            larger(x[0].fraction, x[1].fraction) + x[2].fraction};
   default:
      return all;
   }
}

struct expression *
make_node(struct generator *g, enum op op, struct type type, struct expression *a,
          struct expression *b)
{
   struct expression *e = new_expression(g, op, type);
   e->operands[0] = a;
   e->operands[1] = b;
   e->range = range_of(e);
   return e;
}

static struct expression *
with_integer(struct generator *g, enum op op, struct expression *e, int64_t value)
{
   const enum base base = op == OP_RIGHT ? INT : e->type.base;
   return make_node(g, op, e->type, e, make_integer(g, base, value));
}

static struct expression *
fit(struct generator *g, struct expression *e, struct range range)
{
   const struct type type = e->type;
   if (e->range.fraction > range.fraction) {
      const int whole = e->range.whole;
      e = make_node(g, OP_MULTIPLY, type, e, make_power(g, type, range.fraction));
      e = make_node(g, random_int(OP_FLOOR, OP_ROUND), type, e, NULL);
      e = make_node(g, OP_MULTIPLY, type, e, make_power(g, type, -range.fraction));
      e->range = (struct range){whole, range.fraction};
   }
   if (e->range.whole > range.whole) {
      struct expression *limit = make_power(g, type, range.whole);
      if (one_in(3)) {
         e = make_node(g, OP_MAX, type, e, make_node(g, OP_NEGATE, type, limit, NULL));
         e = make_node(g, OP_MIN, type, e, limit);
      } else {
         e = make_node(g, OP_MOD, type, e, limit);
      }
      e->range.whole = range.whole;
   }
   return e;
}

static struct expression *
convert(struct generator *g, struct expression *e, enum base to)
{
   const enum base from = e->type.base;
   if (from == to)
      return e;

   const struct range range =
      stored_range(is_real(to) && (to == FLOAT || from != FLOAT) ? to : from);
   if (is_real(from))
      e = fit(g, e, range);
   if (is_real(from) && (to == UINT || to == UINT64))
      e = make_node(g, OP_ABS, e->type, e, NULL);

   const bool masks = is_real(to) && !is_real(from) && from != BOOL;
   if (masks)
      e = with_integer(g, OP_AND, e, (1 << range.whole) - 1);
   if (masks && is_signed(from))
      e = with_integer(g, OP_SUBTRACT, e, 1 << (range.whole - 1));
   e = make_node(g, OP_CONVERT, (struct type){to, e->type.width}, e, NULL);
   if (masks)
      e->range.whole = range.whole;
   return e;
}

static struct expression *
adapt(struct generator *g, struct expression *e, struct type type)
{
   const int width = e->type.width;
   if (width != type.width || (width > 1 && one_in(3))) {
      e = make_node(g, OP_SWIZZLE, (struct type){e->type.base, type.width}, e, NULL);
      for (int c = 0; c < type.width; c++)
         e->swizzle[c] = random_int(0, width - 1);
   }
   return convert(g, e, type.base);
}

struct expression *
make_storable(struct generator *g, struct expression *e, struct type type)
{
   e = adapt(g, e, type);
   return is_real(type.base) ? fit(g, e, stored_range(type.base)) : e;
}

struct expression *
make_hash(struct generator *g, struct expression *e)
{
   const struct type type = e->type;
   if (is_real(type.base)) {
      e = make_node(g, OP_MULTIPLY, type, e, make_power(g, type, e->range.fraction));
      e = make_node(g, OP_CONVERT, (struct type){INT, type.width}, e, NULL);
   } else if (bits_of(type.base) == 64) {
      e = make_node(g, OP_ADD, type, e, with_integer(g, OP_RIGHT, e, 32));
   }
   e = convert(g, e, UINT);
   if (type.width == 1)
      return e;

   struct expression *hash = NULL;
   for (int c = 0; c < type.width; c++) {
      struct expression *part = make_node(g, OP_SWIZZLE, one_uint, e, NULL);
      part->swizzle[0] = c;
      hash = c ? make_node(g, OP_ADD, one_uint, with_integer(g, OP_MULTIPLY, hash, 7), part) : part;
   }
   return hash;
}

struct expression *
make_below(struct generator *g, int bound, int depth, enum variation most)
{
   if (bound == 1 || depth < -1 || one_in(5))
      return make_integer(g, INT, random_int(0, bound - 1));
   struct expression *e = make_expression(g, one_int, depth, one_in(5) ? UNIFORM : most);
   if ((bound & (bound - 1)) == 0)
      return with_integer(g, OP_AND, e, bound - 1);
   return convert(g, with_integer(g, OP_REMAINDER, convert(g, e, UINT), bound), INT);
}

/* Most comparisons of whole random words come out alike in every lane; those of low bits do not. */
struct expression *
make_condition(struct generator *g, int depth, enum variation most)
{
   if (one_in(3))
      return make_expression(g, one_bool, depth + 1, most);
   struct expression *bits = make_expression(g, one_int, depth, most);
   bits = with_integer(g, OP_AND, bits, RANDOM_PICK(1, 2, 3, 3, 6, 7));
   return make_node(g, RANDOM_PICK(OP_EQUAL, OP_UNEQUAL), one_bool, bits, make_integer(g, INT, 0));
}

struct expression *
make_element(struct generator *g, struct variable *v, struct expression *index)
{
   struct expression *e = new_expression(g, OP_READ, v->type);
   e->variable = v;
   e->operands[0] = index;
   e->range = stored_range(v->type.base);
   return e;
}

struct expression *
make_read(struct generator *g, struct variable *v, int depth, enum variation most)
{
   if (v->role == ROLE_EXCHANGE && g->phase == PHASE_OWN)
      return make_element(g, v, make_element(g, g->shader->member, NULL));
   return make_element(g, v,
                       v->shape == SHAPE_SINGLE ? NULL : make_below(g, v->length, depth - 1, most));
}

bool
is_readable(const struct generator *g, const struct variable *v, enum variation most)
{
   if ((v->owner && v->owner != g->function) || v->variation > most)
      return false;
   if (v->role == ROLE_EXCHANGE)
      return g->phase == PHASE_OWN || g->phase == PHASE_READ;
   return v->role == ROLE_READ || v->role == ROLE_WRITE;
}

/* Favours variables of the right base, and those that vary as much as they may. */
static struct expression *
make_leaf(struct generator *g, struct type type, int depth, enum variation most)
{
   struct variable *chosen = NULL;
   int total = 0;
   for (int i = 0; i < g->shader->variable_count; i++) {
      struct variable *v = &g->shader->variables[i];
      if (!is_readable(g, v, most))
         continue;
      const int weight = (v->type.base == type.base ? 4 : 1) * (v->variation == most ? 3 : 1);
      total += weight;
      if (random_int(1, total) <= weight)
         chosen = v;
   }
   if (!chosen || one_in(6))
      return make_constant(g, type, random_value(type));
   return adapt(g, make_read(g, chosen, depth, most), type);
}

struct expression *
make_lookup(struct generator *g, int depth, enum variation most)
{
   struct expression *e = new_expression(g, OP_LOOKUP, (struct type){INT, 4});
   struct texture *texture = e->texture = &g->shader->textures[random_int(0, TEXTURES - 1)];
   e->lookup = random_int(0, texture->kind == TEXTURE_VOLUME ? LOOKUP_OFFSET - 1 : LOOKUPS - 1);
   /* Derivatives are undefined in divergent code, which matters only with several levels. */
   if (e->lookup == LOOKUP_IMPLICIT && texture->levels > 1)
      e->lookup = LOOKUP_FETCH;
   e->operands[0] = make_expression(g, (struct type){INT, 3}, depth - 1, most);
   e->operands[1] = make_below(g, texture->levels, depth - 1, most);
   e->operands[2] = make_below(g, texture->elements, depth - 1, UNIFORM);
   if (e->lookup == LOOKUP_GATHER)
      e->operands[3] = make_expression(g, (struct type){INT, 2}, depth - 1, most);
   return e;
}

/* The type of the operand that a letter stands for. `other` is a random type of numbers that all
 * the operands share.
 */
static struct type
operand_type(char letter, struct type result, struct type other)
{
   switch (letter) {
   case '1':
      return (struct type){result.base, 1};
   case 'v':
      return (struct type){result.base, larger(other.width, 2)};
   case 'x':
      return (struct type){other.base, result.width};
   case 'b':
      return (struct type){BOOL, result.width};
   case 'i':
      return (struct type){is_signed(other.base) ? INT : UINT, result.width};
   case 'n':
      return (struct type){INT, result.width};
   case 'f':
      return (struct type){FLOAT, result.width};
   case 'g':
      return (struct type){DOUBLE, 1};
   case 'l':
      return (struct type){UINT64, 1};
   case 'w':
      return (struct type){UINT, 2};
   default:
      return result;
   }
}

static struct expression *
make_operand(struct generator *g, char letter, struct type result, struct type other, int depth,
             enum variation most)
{
   if (letter == 'c')
      return make_condition(g, depth - 1, most);
   if (letter == 'e') /* an index into the vector */
      return make_below(g, larger(other.width, 2), depth, most);
   if (letter == 'o') /* an offset or a count of bits */
      return make_below(g, 17, depth, most);
   if (letter == 'k') /* a divisor that rounds nothing */
      return make_power(g, result, random_int(0, 5));

   struct expression *e = make_expression(g, operand_type(letter, result, other), depth, most);
   const int64_t largest = bits_of(result.base) == 64 ? INT64_MAX : INT32_MAX;
   if (letter == 'n') /* a shift */
      return with_integer(g, OP_AND, e, bits_of(result.base) - 1);
   if (letter == 'd') /* a positive divisor */
      return with_integer(g, OP_OR, with_integer(g, OP_AND, e, one_in(3) ? largest : 30), 1);
   if (letter == 'p' && is_signed(result.base)) /* not negative */
      return with_integer(g, OP_AND, e, largest);
   return e;
}

static enum op
random_op(struct type type)
{
   for (;;) {
      const enum op op = one_in(4) ? random_int(OP_ADD, OP_MULTIPLY) : random_int(0, OPS - 1);
      if (operations[op].bases >> type.base & 1 && operations[op].widths >> type.width & 1)
         return op;
   }
}

/* Two bits of the mantissa stay spare. */
static void
keep_exact(struct generator *g, struct expression *e)
{
   CHECK(e->operands[0], "an operation without operands");
   const enum base base = e->operands[0]->type.base;
   e->range = range_of(e);
   if (e->range.whole + e->range.fraction <= (base == DOUBLE ? 51 : 22))
      return;
   for (int i = 0; i < MAX_OPERANDS && e->operands[i]; i++) {
      if (is_real(e->operands[i]->type.base))
         e->operands[i] = fit(g, e->operands[i], stored_range(base));
   }
   e->range = range_of(e);
}

struct expression *
make_expression(struct generator *g, struct type type, int depth, enum variation most)
{
   if (depth <= 0 || one_in(6))
      return make_leaf(g, type, depth, most);
   if (g->lookup_odds && one_in(g->lookup_odds))
      return adapt(g, make_lookup(g, depth, most), type);

   struct type other = random_type(g);
   if (one_in(8))
      return adapt(g, make_expression(g, other, depth - 1, most), type);
   if (other.base == BOOL)
      other.base = INT;

   struct expression *e = new_expression(g, random_op(type), type);
   const char *letters = operations[e->op].operands;
   for (int i = 0; letters[i]; i++)
      e->operands[i] = make_operand(g, letters[i], type, other, depth - 1, most);
   keep_exact(g, e);
   return e;
}
