/* SPDX-License-Identifier: MIT
 * Makes a shader from a seed.
 */
#ifndef FUZZ_GENERATOR_H
#define FUZZ_GENERATOR_H

#include "fuzz/shaders/tree.h"
#include "support/random.h"

#define STATEMENT_MAKERS 16

/* What the members of a group may do with exchanged variables, until the next barrier. */
enum phase {
   PHASE_NONE,
   PHASE_OWN,
   PHASE_READ,
   PHASE_ATOMIC,
};

/* Each seed leaves out some features and favours others, so that the few that it has meet often. */
struct generator {
   struct shader *shader;
   unsigned bases;
   int widest, deepest, lookup_odds;
   int weights[STATEMENT_MAKERS];

   struct function *function;
   enum phase phase;
   int statements_left;
   int bindings, locations;
};

struct shader *generate_shader(unsigned seed);

/* primitives.c */
void choose_primitives(struct shader *shader);

/* variables.c */
struct range stored_range(enum base base);
struct value random_value(struct type type);
struct type random_type(const struct generator *g);
struct variable *add_variable(struct generator *g, const char *prefix, struct type type);
void add_globals(struct generator *g);
void add_locals(struct generator *g, int count);

/* expressions.c */
struct expression *make_integer(struct generator *g, enum base base, int64_t value);
struct expression *make_node(struct generator *g, enum op op, struct type type,
                             struct expression *a, struct expression *b);
struct expression *make_expression(struct generator *g, struct type type, int depth,
                                   enum variation most);
struct expression *make_below(struct generator *g, int bound, int depth, enum variation most);
struct expression *make_condition(struct generator *g, int depth, enum variation most);
struct expression *make_lookup(struct generator *g, int depth, enum variation most);
struct expression *make_element(struct generator *g, struct variable *v, struct expression *index);
struct expression *make_read(struct generator *g, struct variable *v, int depth,
                             enum variation most);

/* Converts to the type, and to the range that variables keep to. */
struct expression *make_storable(struct generator *g, struct expression *e, struct type type);

/* A uint that depends on every bit of `e`. */
struct expression *make_hash(struct generator *g, struct expression *e);

bool is_readable(const struct generator *g, const struct variable *v, enum variation most);

#endif
