/* SPDX-License-Identifier: MIT
 * Chooses a shader's variables and their first values.
 */
#include <math.h>
#include <stdio.h>

#include "fuzz/shaders/generator.h"
#include "fuzz/shaders/operations.h"

/* A product of two such numbers, or a sum of four products, is still exact. */
struct range
stored_range(enum base base)
{
   return base == DOUBLE ? (struct range){17, 7} : (struct range){6, 3};
}

static union scalar
random_scalar(enum base base)
{
   if (base == BOOL)
      return (union scalar){.u = random_bool()};
   if (random_bool()) {
      const int small = random_int(-2, 9);
      return is_real(base) ? (union scalar){.f = small / 2.0} : wrap_integer(base, small);
   }
   if (is_real(base)) {
      const struct range range = stored_range(base);
      const int most = 1 << (range.whole + range.fraction);
      return (union scalar){.f = ldexp(random_int(-most, most), -range.fraction)};
   }
   if (one_in(3)) {
      const uint64_t power = 1ull << random_int(0, bits_of(base) - 1);
      return wrap_integer(base, power - random_bool());
   }
   const uint64_t high = random_bits();
   return wrap_integer(base, high << 32 | random_bits());
}

struct value
random_value(struct type type)
{
   struct value value = {0};
   for (int c = 0; c < type.width; c++)
      value.c[c] = random_scalar(type.base);
   return value;
}

struct type
random_type(const struct generator *g)
{
   struct type type = {INT, random_bool() ? 1 : random_int(1, g->widest)};
   do
      type.base = one_in(5) ? INT : random_int(0, BASES - 1);
   while (!(g->bases >> type.base & 1));
   return type;
}

static struct type
random_word_type(void)
{
   return (struct type){random_bool() ? INT : UINT, 1};
}

/* A private variable of the current function, with no first value. */
struct variable *
add_variable(struct generator *g, const char *prefix, struct type type)
{
   struct shader *shader = g->shader;
   CHECK(shader->variable_count < COUNT_OF(shader->variables), "too many variables");
   const int number = shader->variable_count++;
   struct variable *v = &shader->variables[number];
   *v = (struct variable){.type = type, .length = 1, .owner = g->function, .variation = CHANGING};
   snprintf(v->name, sizeof(v->name), "%s%d", prefix, number);
   snprintf(v->access, sizeof(v->access), "%s%d", prefix, number);
   return v;
}

static void
set_shape(struct variable *v, enum shape shape, int length)
{
   static const char *const suffixes[] = {
      [SHAPE_SINGLE] = "",
      [SHAPE_ARRAY] = "[$0]",
      [SHAPE_NESTED] = "[$0 >> 1][$0 & 1]",
      [SHAPE_STRUCTS] = "[$0 >> 1].pair[$0 & 1]",
      [SHAPE_VECTOR] = "[$0]",
      [SHAPE_MATRIX] = "[$0]",
   };
   v->shape = shape;
   v->length = length;
   snprintf(v->access, sizeof(v->access), "%s%s", v->name, suffixes[shape]);
}

static void
set_random_shape(struct variable *v)
{
   if (one_in(3) && (v->type.width == 1 || is_real(v->type.base)))
      set_shape(v, v->type.width == 1 ? SHAPE_VECTOR : SHAPE_MATRIX, random_int(2, 4));
   else if (one_in(3))
      set_shape(v, RANDOM_PICK(SHAPE_NESTED, SHAPE_STRUCTS), 4);
   else
      set_shape(v, SHAPE_ARRAY, one_in(10) ? 19 : random_int(2, 5));
}

static void
fill_randomly(const struct generator *g, struct variable *v)
{
   const int count = v->length * (v->extent == PER_MEMBER ? 1 : copy_count(g->shader, v->extent));
   v->initial = allocate(count, sizeof(struct value));
   for (int i = 0; i < count; i++)
      v->initial[i] = random_value(v->type);
}

void
add_locals(struct generator *g, int count)
{
   for (int i = 0; i < count; i++) {
      struct variable *v = add_variable(g, "v", random_type(g));
      v->role = ROLE_WRITE;
      if (one_in(4))
         set_random_shape(v);
      else if (g->function == g->shader->main && one_in(5))
         v->variation = UNIFORM;
      fill_randomly(g, v);
   }
}

/* The caller fills it. */
static struct variable *
add_input(struct generator *g, const char *access, struct type type, enum extent extent, int length)
{
   struct variable *v = add_variable(g, "input", type);
   v->storage = STORAGE_PREDECLARED;
   v->extent = extent;
   v->role = ROLE_READ;
   v->variation = STEADY;
   set_shape(v, length > 1 ? SHAPE_ARRAY : SHAPE_SINGLE, length);
   snprintf(v->access, sizeof(v->access), "%s", access);
   v->initial = allocate((long)length * copy_count(g->shader, extent), sizeof(struct value));
   return v;
}

static struct variable *
add_numbering(struct generator *g, const char *access, enum extent extent, int period)
{
   struct variable *v = add_input(g, access, (struct type){INT, 1}, extent, 1);
   for (int i = 0; i < copy_count(g->shader, extent); i++)
      v->initial[i].c[0].i = i % period;
   return v;
}

/* An input that holds the words or the reals of a group's first vertices, whole or one by one. */
static void
add_vertex_input(struct generator *g, const char *access, struct type type, int corners)
{
   const struct shader *shader = g->shader;
   struct variable *v = add_input(g, access, type, PER_GROUP, corners * 4 / type.width);
   for (int i = 0; i < shader->groups * corners * 4; i++) {
      const struct vertex *from =
         &shader->vertices[i / 4 / corners * shader->corners + i / 4 % corners];
      union scalar *to = &v->initial[i / type.width].c[i % type.width];
      *to = type.base == INT ? (union scalar){.i = from->words[i % 4]}
                             : (union scalar){.f = from->reals[i % 4]};
   }
}

static void
add_vertex_inputs(struct generator *g)
{
   const struct type word = {INT, 1}, words = {INT, 4}, real = {FLOAT, 1}, reals = {FLOAT, 4};
   const int corners = g->shader->corners;
   if (g->shader->stage == STAGE_VERTEX) {
      add_vertex_input(g, "words", words, 1);
      add_vertex_input(g, "reals", reals, 1);
   } else if (is_fragment(g->shader)) {
      add_vertex_input(g, "passed_words", words, 1);
      add_vertex_input(g, "passed_list[$0]", word, 1);
      add_vertex_input(g, "(roundEven(passed_reals * 8.0) / 8.0)", reals, 1);
      add_vertex_input(g, "(roundEven(gl_ClipDistance[$0] * 8.0) / 8.0 - 65.0)", real, 1);
   } else if (g->shader->stage != STAGE_COMPUTE) {
      add_vertex_input(g, corners > 1 ? "passed_words[$0]" : "passed_words[0]", words, corners);
      add_vertex_input(g, "passed_list[$0 >> 2][$0 & 3]", word, corners);
      add_vertex_input(g, "gl_in[$0 >> 2].gl_Position[$0 & 3]", real, corners);
      add_vertex_input(g, "(gl_in[$0 >> 2].gl_ClipDistance[$0 & 3] - 65.0)", real, corners);
   }
}

static void
add_tessellation_levels(struct generator *g)
{
   struct variable *v = add_input(g, "gl_TessLevelOuter[$0]", (struct type){FLOAT, 1}, PER_DRAW, 2);
   v->initial[0].c[0].f = 1;
   v->initial[1].c[0].f = g->shader->members - 1;
}

static struct variable *
add_buffer(struct generator *g, struct type type, enum extent extent, int length, enum role role)
{
   struct variable *v = add_variable(g, "b", type);
   v->storage = STORAGE_BUFFER;
   v->binding = ++g->bindings;
   v->extent = extent;
   v->role = role;
   if (role == ROLE_READ)
      v->variation = extent == PER_DRAW ? UNIFORM : STEADY;
   set_shape(v, SHAPE_ARRAY, length);
   if (extent != PER_DRAW) {
      snprintf(v->access, sizeof(v->access), "%s[%s * %d + $0]", v->name,
               extent == PER_GROUP ? "GROUP" : "ID", length);
   }
   fill_randomly(g, v);
   return v;
}

static void
add_uniform(struct generator *g)
{
   struct variable *v = add_variable(g, "u", random_type(g));
   v->storage = RANDOM_PICK(STORAGE_UNIFORM, STORAGE_UNIFORM_BLOCK, STORAGE_CONSTANT);
   v->extent = PER_DRAW;
   v->role = ROLE_READ;
   v->variation = UNIFORM;
   if (v->storage == STORAGE_CONSTANT)
      set_random_shape(v);
   else if (random_bool())
      set_shape(v, SHAPE_ARRAY, random_int(2, 8));
   v->binding = (int)(v - g->shader->variables) * 8;
   if (v->storage == STORAGE_UNIFORM_BLOCK)
      v->binding = ++g->bindings;
   fill_randomly(g, v);
}

static void
add_total(struct generator *g)
{
   const bool is_counter = random_bool();
   const struct type type = is_counter ? (struct type){UINT, 1} : random_word_type();
   struct variable *v = add_buffer(g, type, PER_DRAW, random_int(1, 4), ROLE_TOTAL);
   v->atomic = random_int(0, ATOMIC_EXCHANGE - 1);
   if (is_counter) {
      v->storage = STORAGE_COUNTER;
      v->binding = 0; /* the only one that glslang allows */
   }
}

static void
add_exchanged(struct generator *g)
{
   const int members = g->shader->members;
   struct type type = random_bool() ? random_word_type() : random_type(g);
   if (type.base == BOOL)
      type.base = INT;

   struct variable *v;
   if (one_in(3)) {
      v = add_buffer(g, type, PER_GROUP, members, ROLE_EXCHANGE);
   } else {
      v = add_variable(g, "s", type);
      v->extent = PER_GROUP;
      v->role = ROLE_EXCHANGE;
      v->storage = g->shader->stage == STAGE_COMPUTE ? STORAGE_SHARED
                   : members <= 5 && one_in(3)       ? STORAGE_PATCH_OUTPUT
                                                     : STORAGE_OUTPUT;
      v->binding = 1 + 10 * g->locations++;
      set_shape(v, SHAPE_ARRAY, members);
   }
   v->atomic = random_int(0, ATOMIC_EXCHANGE - 1);
}

/* No clip plane is enabled, so the shader may use the distances as an array of its own. */
static void
add_clip_distances(struct generator *g)
{
   struct variable *v = add_variable(g, "output", (struct type){FLOAT, 1});
   v->storage = STORAGE_PREDECLARED;
   v->role = ROLE_WRITE;
   set_shape(v, SHAPE_ARRAY, 4);
   snprintf(v->access, sizeof(v->access), "%sgl_ClipDistance[$0]",
            g->shader->stage == STAGE_CONTROL ? "gl_out[gl_InvocationID]." : "");
}

static void
add_own_inputs(struct generator *g)
{
   struct shader *shader = g->shader;
   add_numbering(g, "ID", PER_INVOCATION, RESULT_COUNT);
   add_buffer(g, (struct type){INT, g->widest}, PER_INVOCATION, 1, ROLE_READ);
   if (shader->members > 1 || shader->stage == STAGE_COMPUTE) {
      shader->member = add_numbering(g, "MEMBER", PER_INVOCATION, shader->members);
      shader->member->role = is_fragment(shader) ? ROLE_HIDDEN : ROLE_READ;
   }
   /* A helper invocation cannot store, so its derivatives would be wrong. */
   if (one_in(3) && !(is_fragment(shader) && shader->synchronizes)) {
      const struct type type = random_bool() ? random_word_type() : random_type(g);
      add_buffer(g, type, PER_INVOCATION, random_int(1, 4), ROLE_WRITE);
   }
}

static void
add_digest(struct generator *g)
{
   struct variable *v = g->shader->digest = add_variable(g, "digest", (struct type){UINT, 1});
   set_shape(v, SHAPE_VECTOR, 4);
   v->initial = allocate(4, sizeof(struct value));
   v->initial[0].c[0].u = 1;
}

void
add_globals(struct generator *g)
{
   const struct shader *shader = g->shader;
   add_digest(g);
   struct variable *group = add_numbering(g, "GROUP", PER_GROUP, RESULT_COUNT);
   if (shader->stage == STAGE_COMPUTE)
      group->variation = UNIFORM;
   /* Without inputs of their own, the fragments of a primitive may share one invocation. */
   if (!is_fragment(shader) || !one_in(5))
      add_own_inputs(g);
   add_vertex_inputs(g);
   if (shader->stage == STAGE_EVALUATION)
      add_tessellation_levels(g);

   for (int n = random_int(1, 3); n > 0; n--)
      add_uniform(g);
   const struct type type = random_type(g);
   add_buffer(g, type, PER_DRAW, random_int(1, 9), ROLE_READ);

   /* Other stages may run an invocation twice. */
   if (shader->stage >= STAGE_POINTS && one_in(3))
      add_total(g);
   for (int n = shader->synchronizes && !is_fragment(shader) ? random_int(1, 2) : 0; n > 0; n--)
      add_exchanged(g);
   if (shader->stage <= STAGE_EVALUATION && one_in(4))
      add_clip_distances(g);
   add_locals(g, random_int(0, 2));
}
