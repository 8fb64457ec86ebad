/* SPDX-License-Identifier: MIT
 * Makes the statements and functions of a random shader.
 *
 * Barriers, derivatives and changes to uniform variables may stand only where all invocations
 * arrive together. A loop or switch that keeps them together allows only jumps that all of them
 * take; any other allows every jump, and nothing that needs them together.
 */
#include <assert.h>
#include <stdlib.h>

#include "fuzz/shaders/generator.h"
#include "fuzz/shaders/textures.h"

enum permission {
   NEVER,
   IF_TOGETHER,
   ALWAYS,
};

/* Where the next statement goes, and what it may be. */
struct block {
   struct statement **end;
   int depth;
   bool together, may_leave;
   enum permission breaks, continues;
};

static void fill_block(struct generator *g, struct block block, int count);

static struct statement *
append(struct generator *g, struct block *block, enum statement_kind kind)
{
   struct shader *shader = g->shader;
   CHECK(shader->statement_count < COUNT_OF(shader->statements), "too many statements");
   struct statement *s = *block->end = &shader->statements[shader->statement_count++];
   s->kind = kind;
   block->end = &s->next;
   return s;
}

static struct block
inner_block(const struct block *outer, struct statement **start, bool together)
{
   struct block inner = *outer;
   inner.end = start;
   inner.depth++;
   inner.together &= together;
   return inner;
}

static int
random_depth(const struct generator *g)
{
   return random_int(0, g->deepest);
}

static enum variation
random_variation(void)
{
   return RANDOM_PICK(UNIFORM, STEADY, CHANGING, CHANGING);
}

static struct expression *
random_storable(struct generator *g, struct type type, enum variation most)
{
   return make_storable(g, make_expression(g, type, random_depth(g), most), type);
}

static void
assign(struct generator *g, struct block *block, struct expression *target,
       struct expression *value)
{
   struct statement *s = append(g, block, ASSIGN);
   s->target = target;
   s->values[0] = make_storable(g, value, target->type);
}

typedef bool variable_test(const struct generator *g, const struct variable *v);

static struct variable *
pick_variable(const struct generator *g, variable_test *suits)
{
   struct variable *chosen = NULL;
   for (int i = 0, count = 0; i < g->shader->variable_count; i++) {
      struct variable *v = &g->shader->variables[i];
      if ((!v->owner || v->owner == g->function) && suits(g, v) && one_in(++count))
         chosen = v;
   }
   return chosen;
}

static bool
is_writable(const struct generator *g, const struct variable *v)
{
   return v->role == ROLE_EXCHANGE ? g->phase == PHASE_OWN
                                   : v->role == ROLE_WRITE && v->variation == CHANGING;
}

static bool
is_uniform_local(const struct generator *g, const struct variable *v)
{
   return v->role == ROLE_WRITE && v->variation == UNIFORM;
}

static bool
is_exchanged(const struct generator *g, const struct variable *v)
{
   return v->role == ROLE_EXCHANGE;
}

static bool
is_changed(const struct generator *g, const struct variable *v)
{
   return is_readable(g, v, CHANGING) && (v->owner || v->role != ROLE_READ);
}

static bool
takes_atomics(const struct generator *g, const struct variable *v)
{
   if (v->type.width > 1 || (v->type.base != INT && v->type.base != UINT) ||
       (v->storage != STORAGE_BUFFER && v->storage != STORAGE_SHARED &&
        v->storage != STORAGE_COUNTER))
      return false;
   return v->role == ROLE_TOTAL || is_writable(g, v) ||
          (is_exchanged(g, v) && g->phase == PHASE_ATOMIC);
}

/* Every function has a writable parameter or local. */
static struct expression *
random_target(struct generator *g)
{
   struct variable *v = pick_variable(g, is_writable);
   assert(v);
   return make_read(g, v, random_depth(g), CHANGING);
}

/* The caller sets it once. It can be read until the end of the block. */
static struct expression *
new_temporary(struct generator *g, struct type type)
{
   return make_element(g, add_variable(g, "t", type), NULL);
}

static void
observe(struct generator *g, struct block *block, struct expression *value)
{
   const struct type word = {UINT, 1};
   struct expression *place =
      make_element(g, g->shader->digest, make_integer(g, INT, random_int(0, 3)));
   struct expression *scaled = make_node(g, OP_MULTIPLY, word, place, make_integer(g, UINT, 31));
   assign(g, block, place, make_node(g, OP_ADD, word, scaled, make_hash(g, value)));
}

static void
publish(struct generator *g, struct block *block, struct expression *temporary)
{
   temporary->variable->role = ROLE_READ;
   if (random_bool())
      observe(g, block, temporary);
}

static void
add_observation(struct generator *g, struct block *block)
{
   struct variable *v = pick_variable(g, is_changed);
   observe(g, block, make_read(g, v, 1, CHANGING));
}

static void
add_assignment(struct generator *g, struct block *block)
{
   struct variable *uniform =
      block->together && one_in(3) ? pick_variable(g, is_uniform_local) : NULL;
   struct expression *target = uniform ? make_element(g, uniform, NULL) : random_target(g);
   struct expression *value =
      random_storable(g, target->type, uniform ? UNIFORM : random_variation());
   if (target->type.base != BOOL && random_bool())
      value = make_node(g, OP_ADD, target->type, target, value);
   assign(g, block, target, value);
}

static void
add_definition(struct generator *g, struct block *block)
{
   struct expression *target = new_temporary(g, random_type(g));
   target->variable->variation = random_variation();
   assign(g, block, target, random_storable(g, target->type, target->variable->variation));
   publish(g, block, target);
}

static void
add_lookup(struct generator *g, struct block *block)
{
   if (!g->lookup_odds)
      return;
   struct expression *target = random_target(g);
   assign(g, block, target, make_lookup(g, 1, random_variation()));
}

static void
add_atomic(struct generator *g, struct block *block)
{
   struct variable *v = pick_variable(g, takes_atomics);
   if (!v)
      return;
   const bool is_own = is_writable(g, v);
   struct statement *s = append(g, block, ATOMIC);
   s->atomic = is_own ? (enum atomic)random_int(0, ATOMICS - 1) : v->atomic;
   s->place = make_read(g, v, 1, v->storage == STORAGE_COUNTER ? UNIFORM : CHANGING);
   for (int i = 0; i <= (s->atomic == ATOMIC_COMPARE_SWAP); i++)
      s->values[i] = random_storable(g, v->type, random_variation());
   if (is_own) {
      s->target = new_temporary(g, v->type);
      publish(g, block, s->target);
   }
}

static void
add_call(struct generator *g, struct block *block)
{
   if (g->function->number == 0)
      return;
   struct function *callee = &g->shader->functions[random_int(0, g->function->number - 1)];
   struct expression *place = new_temporary(g, callee->parameters[2]->type);
   assign(g, block, place, random_storable(g, place->type, CHANGING));

   struct statement *s = append(g, block, CALL);
   s->callee = callee;
   s->place = place;
   for (int i = 0; i < 2; i++)
      s->values[i] = random_storable(g, callee->parameters[i]->type, random_variation());
   s->target = new_temporary(g, callee->result->type);
   publish(g, block, place);
   assign(g, block, random_target(g), s->target);
   g->statements_left -= 2;
}

static bool
permits(const struct block *block, enum permission permission)
{
   return permission == ALWAYS || (permission == IF_TOGETHER && block->together);
}

static void
add_jump(struct generator *g, struct block *block)
{
   const bool continues = permits(block, block->continues);
   if (permits(block, block->breaks) && !one_in(6)) {
      append(g, block, continues && one_in(3) ? CONTINUE : BREAK);
   } else if (block->may_leave && is_fragment(g->shader) && one_in(3) &&
              (g->function == g->shader->main || !g->shader->synchronizes)) {
      append(g, block, DISCARD);
   } else if (block->may_leave && g->function->result) {
      append(g, block, RETURN)->values[0] = random_storable(g, g->function->result->type, CHANGING);
   } else if (block->may_leave) {
      add_observation(g, block);
      append(g, block, RETURN);
   }
}

static struct statement *
append_if(struct generator *g, struct block *block, enum variation variation)
{
   struct statement *s = append(g, block, IF);
   s->values[0] = make_condition(g, random_int(0, 1), variation);
   return s;
}

static void
add_if(struct generator *g, struct block *block)
{
   const enum variation variation = random_variation();
   struct statement *s = append_if(g, block, variation);
   for (int side = 0, sides = random_int(1, 2); side < sides; side++)
      fill_block(g, inner_block(block, &s->bodies[side], variation == UNIFORM), random_int(1, 3));
}

/* Both sides set one variable, so that its old value is dead. */
static void
add_choice(struct generator *g, struct block *block)
{
   const enum variation variation = random_variation();
   struct statement *s = append_if(g, block, variation);
   struct expression *target = random_target(g);
   for (int side = 0; side < 2; side++) {
      struct block inner = inner_block(block, &s->bodies[side], false);
      assign(g, &inner, target,
             g->lookup_odds && random_bool() ? make_lookup(g, 0, variation)
                                             : random_storable(g, target->type, variation));
   }
}

static void
add_exit(struct generator *g, struct block *block)
{
   if (!block->breaks && !(block->may_leave && one_in(3)))
      return;
   const enum variation variation = block->breaks == IF_TOGETHER ? UNIFORM : random_variation();
   struct statement *s = append_if(g, block, variation);
   struct block inner = inner_block(block, &s->bodies[0], variation == UNIFORM);
   if (one_in(3))
      add_assignment(g, &inner);
   add_jump(g, &inner);
}

/* The counter is dynamically uniform inside the loop. After it, each invocation has its own. */
static void
add_loop(struct generator *g, struct block *block)
{
   const enum variation variation = random_variation();
   struct statement *s = append(g, block, random_int(FOR, DO));
   s->target = new_temporary(g, (struct type){INT, 1});
   const int bound = block->depth < 2 ? RANDOM_PICK(4, 4, 6, MAX_TURNS) : 4;
   s->values[0] = make_below(g, bound, random_int(0, 1), variation);

   struct block body = inner_block(block, &s->bodies[0], variation == UNIFORM && !one_in(3));
   body.breaks = body.continues = body.together ? IF_TOGETHER : ALWAYS;
   struct variable *counter = s->target->variable;
   counter->role = ROLE_READ;
   counter->variation = UNIFORM;
   fill_block(g, body, random_int(1, 4));
   counter->variation = CHANGING;
}

static void
add_switch(struct generator *g, struct block *block)
{
   const enum variation variation = random_variation();
   const int cases = random_int(1, 4), default_at = random_int(0, cases), first = random_int(0, 3);
   struct statement *s = append(g, block, SWITCH);
   s->values[0] = make_below(g, 4, random_int(0, 1), variation);

   struct block labels = inner_block(block, &s->bodies[0], variation == UNIFORM && random_bool());
   labels.breaks = labels.together ? IF_TOGETHER : ALWAYS;
   for (int i = 0; i < cases; i++) {
      struct statement *label = append(g, &labels, CASE);
      label->number = i == default_at ? -1 : (first + i * 3) % 4;
      struct block body = labels;
      body.end = &label->bodies[0];
      fill_block(g, body, random_int(0, 2));
   }
}

static void
add_emit(struct generator *g, struct block *block)
{
   if (g->shader->stage == STAGE_GEOMETRY)
      append(g, block, EMIT);
}

static void
add_derivative(struct generator *g, struct block *block)
{
   const struct type type = {FLOAT, random_int(1, g->widest)};
   struct statement *s = append(g, block, DERIVATIVE);
   s->number = random_int(0, 1);
   s->values[0] = random_storable(g, type, CHANGING);
   s->target = new_temporary(g, type);
   s->target->range.whole++;
   assign(g, block, random_target(g), s->target);
}

/* Between two barriers the members read each other's elements, or change them atomically. What
 * they read last is used only after the second barrier, when the elements change again.
 */
static void
add_exchange(struct generator *g, struct block *block)
{
   struct variable *v = pick_variable(g, is_exchanged);
   append(g, block, BARRIER);
   g->phase = one_in(4) ? PHASE_ATOMIC : PHASE_READ;
   if (random_bool()) {
      struct block between = {block->end, block->depth + 1};
      fill_block(g, between, random_int(1, 2));
      while (*block->end)
         block->end = &(*block->end)->next;
   }

   struct expression *carried = NULL;
   if (g->phase == PHASE_READ) {
      carried = new_temporary(g, v->type);
      assign(g, block, carried, make_read(g, v, 1, CHANGING));
   } else {
      add_atomic(g, block);
   }
   append(g, block, BARRIER);
   g->phase = PHASE_OWN;
   if (carried)
      assign(g, block, random_bool() ? make_read(g, v, 0, CHANGING) : random_target(g), carried);
}

static void
add_rendezvous(struct generator *g, struct block *block)
{
   /* A control shader may have barriers only outside all control flow. */
   if (!g->shader->synchronizes || !block->together ||
       (g->shader->stage == STAGE_CONTROL && block->depth))
      return;
   (is_fragment(g->shader) ? add_derivative : add_exchange)(g, block);
}

static const struct {
   void (*add)(struct generator *g, struct block *block);
   int weight;
   bool nests;
} makers[] = {
   {add_assignment, 5},   {add_definition, 1}, {add_observation, 1},      {add_lookup, 1},
   {add_atomic, 2},       {add_call, 2},       {add_choice, 3},           {add_exit, 4},
   {add_emit, 2},         {add_if, 3, true},   {add_rendezvous, 4, true}, {add_loop, 4, true},
   {add_switch, 1, true},
};
static_assert(COUNT_OF(makers) <= STATEMENT_MAKERS, "each maker needs a weight");

static void
add_statement(struct generator *g, struct block *block)
{
   for (struct statement **const start = block->end; block->end == start;) {
      int chosen = 0;
      for (int i = 0, total = 0; i < COUNT_OF(makers); i++) {
         if (makers[i].nests && (block->depth >= 4 || g->statements_left <= 0))
            continue;
         total += g->weights[i];
         if (random_int(1, total) <= g->weights[i])
            chosen = i;
      }
      makers[chosen].add(g, block);
   }
   g->statements_left--;
}

static void
fill_block(struct generator *g, struct block block, int count)
{
   const int first_variable = g->shader->variable_count;
   for (int i = 0; i < count; i++)
      add_statement(g, &block);
   if (one_in(block.breaks ? 4 : 10))
      add_jump(g, &block);
   for (int i = first_variable; i < g->shader->variable_count; i++)
      g->shader->variables[i].role = ROLE_HIDDEN;
}

static void
make_function(struct generator *g, struct function *function)
{
   g->function = function;
   for (int i = 0; i < COUNT_OF(function->parameters); i++) {
      struct variable *v = function->parameters[i] = add_variable(g, "p", random_type(g));
      v->storage = STORAGE_PARAMETER;
      v->role = ROLE_WRITE;
   }
   add_locals(g, random_int(0, 1));
   function->result = random_storable(g, random_type(g), CHANGING);
   g->statements_left = 3;
   fill_block(g, (struct block){&function->body, 2, .may_leave = true}, random_int(1, 3));
}

/* Memory is set before it is read, so a second run of an invocation leaves the same. Some locals
 * are set too, so that they differ between invocations from the start.
 */
static void
initialize(struct generator *g, struct block *block, struct variable *v)
{
   const bool is_memory = v->storage != STORAGE_PRIVATE;
   if (!is_writable(g, v) || (v->owner && v->owner != g->function) || (!is_memory && one_in(3)))
      return;
   for (int i = 0; i < (is_memory && v->role == ROLE_WRITE ? v->length : 1); i++) {
      struct expression *target = v->role == ROLE_WRITE && is_memory
                                     ? make_element(g, v, make_integer(g, INT, i))
                                     : make_read(g, v, 0, STEADY);
      assign(g, block, target, make_expression(g, v->type, 1, STEADY));
   }
}

static void
observe_all(struct generator *g, struct block *block)
{
   for (int i = 0; i < g->shader->variable_count; i++) {
      struct variable *v = &g->shader->variables[i];
      for (int n = v->length > 1 ? 2 : 1; n > 0 && is_changed(g, v); n--) {
         if (!one_in(6))
            observe(g, block, make_read(g, v, 0, STEADY));
      }
   }
}

static void
make_main(struct generator *g)
{
   struct shader *shader = g->shader;
   g->function = shader->main;
   g->phase = PHASE_OWN;
   add_locals(g, random_int(1, 5));
   add_variable(g, "v", (struct type){INT, 1})->role = ROLE_WRITE;
   shader->variables[shader->variable_count - 1].initial = allocate(1, sizeof(struct value));

   struct block block = {&shader->main->body, .together = true, .may_leave = !shader->synchronizes};
   for (int i = 0; i < shader->variable_count; i++)
      initialize(g, &block, &shader->variables[i]);
   for (g->statements_left = random_int(4, 24); g->statements_left > 0;)
      add_statement(g, &block);
   block.together = false;
   block.may_leave = true;
   add_exit(g, &block);
   observe_all(g, &block);
}

struct shader *
generate_shader(unsigned seed)
{
   random_seed(seed);
   struct shader *shader = allocate(1, sizeof(*shader));
   shader->stage = seed % STAGES;
   choose_primitives(shader);
   for (int i = 0; i < TEXTURES; i++)
      shader->textures[i] = random_texture(i);

   struct generator g = {shader, .bases = 1 << BOOL | 1 << INT};
   for (enum base base = UINT; base < BASES; base++)
      g.bases |= one_in(bits_of(base) == 64 ? 4 : 2) << base;
   g.widest = RANDOM_PICK(1, 2, 4, 4);
   g.deepest = RANDOM_PICK(1, 1, 2, 3);
   g.lookup_odds = RANDOM_PICK(0, 6, 12, 24);
   for (int i = 0; i < COUNT_OF(makers); i++)
      g.weights[i] = makers[i].weight * (i == 0 ? 1 : RANDOM_PICK(0, 1, 1, 2, 3));

   const int helpers = random_int(0, COUNT_OF(shader->functions) - 1);
   shader->main = &shader->functions[helpers];
   for (int i = 0; i <= helpers; i++)
      shader->functions[i].number = i;
   add_globals(&g);
   for (int i = 0; i < helpers; i++)
      make_function(&g, &shader->functions[i]);
   make_main(&g);
   return shader;
}
