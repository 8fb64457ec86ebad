/* SPDX-License-Identifier: MIT
 * Interprets a shader's tree, one invocation at a time.
 *
 * A team is the invocations that can meet: a group, or a quad of fragments. Each runs until it ends
 * or reaches a barrier or a derivative. When all wait at the same statement, each walks the tree
 * again without doing anything until it finds that statement, and goes on from there.
 *
 * The model also notices whatever would make a result undefined, races included.
 */
#include "fuzz/shaders/model.h"

#include <math.h>
#include <stdlib.h>

#include "fuzz/shaders/operations.h"
#include "fuzz/shaders/textures.h"

/* Users of a cell, besides the members' numbers. */
enum {
   NOBODY = -1,
   SEVERAL = -2,
   ATOMICS_ONLY = -3,
};

enum flow {
   FLOW_ON,
   FLOW_BREAK,
   FLOW_CONTINUE,
   FLOW_RETURN,
   FLOW_DISCARD,
   FLOW_WAIT,
};

struct invocation {
   struct model *model;
   int id, group, member, emitted;
   bool is_helper;
   const struct statement *waits_at;
   struct value passed; /* a function's result, or a derivative or its operand */
};

static void
require(struct model *model, bool condition, const char *otherwise)
{
   if (!condition && !model->undefined)
      model->undefined = otherwise;
}

static struct cell *
first_cell(const struct invocation *in, const struct variable *v)
{
   const int copies[] = {[PER_MEMBER] = in->member, in->id, in->group, 0};
   return &in->model->cells[v - in->model->shader->variables][(long)copies[v->extent] * v->length];
}

static struct value evaluate(struct invocation *in, const struct expression *e);

static int64_t
evaluate_integer(struct invocation *in, const struct expression *e)
{
   return evaluate(in, e).c[0].i;
}

static void
note_use(struct invocation *in, struct cell *cell, int writer)
{
   if (cell->phase != in->model->phase) {
      cell->phase = in->model->phase;
      cell->writer = cell->reader = NOBODY;
   }
   const int user = writer == NOBODY ? in->member : writer;
   require(in->model, cell->writer == NOBODY || cell->writer == user, "a race with a write");
   if (writer == NOBODY) {
      cell->reader = cell->reader == NOBODY || cell->reader == user ? user : SEVERAL;
   } else {
      require(in->model, cell->reader == NOBODY || cell->reader == user, "a race with a read");
      cell->writer = writer;
   }
}

static struct cell *
find_cell(struct invocation *in, const struct expression *place, int writer)
{
   const struct variable *v = place->variable;
   const uint64_t index = place->operands[0] ? evaluate_integer(in, place->operands[0]) : 0;
   require(in->model, index < (uint64_t)v->length, "an index out of range");
   struct cell *cell = first_cell(in, v) + index % v->length;
   if (v->role == ROLE_EXCHANGE)
      note_use(in, cell, writer);
   return cell;
}

static void
store(struct invocation *in, const struct expression *place, struct value value)
{
   struct cell *cell = find_cell(in, place, in->member);
   cell->value = value;
   cell->is_set = true;
}

static bool
is_in_range(const struct expression *e, const struct value *value)
{
   for (int c = 0; is_real(e->type.base) && c < e->type.width; c++) {
      const double steps = ldexp(value->c[c].f, e->range.fraction);
      if (steps != floor(steps) || fabs(value->c[c].f) > ldexp(1, e->range.whole))
         return false;
   }
   return true;
}

static struct value
evaluate(struct invocation *in, const struct expression *e)
{
   struct value result = e->constant;
   if (e->op == OP_READ) {
      const struct cell *cell = find_cell(in, e, NOBODY);
      require(in->model, cell->is_set, "a variable that is not set");
      result = cell->value;
   } else if (e->op != OP_CONSTANT) {
      struct value operands[MAX_OPERANDS] = {0};
      for (int i = 0; i < MAX_OPERANDS && e->operands[i]; i++)
         operands[i] = evaluate(in, e->operands[i]);
      require(in->model,
              (e->op == OP_LOOKUP ? apply_lookup : apply_operation)(e, operands, &result),
              "an operand out of range");
   }
   require(in->model, is_in_range(e, &result), "a float that may be rounded");
   return result;
}

static void
reset_variables(const struct invocation *in, const struct function *owner)
{
   const struct shader *shader = in->model->shader;
   for (const struct variable *v = shader->variables;
        v < shader->variables + shader->variable_count; v++) {
      for (int i = 0; v->owner == owner && v->extent == PER_MEMBER && i < v->length; i++)
         first_cell(in, v)[i] = v->initial ? (struct cell){v->initial[i], true} : (struct cell){0};
   }
}

static void
emit(struct invocation *in)
{
   const struct shader *shader = in->model->shader;
   const int slots = shader->stage == STAGE_GEOMETRY ? MAX_EMITS : 1;
   if (in->is_helper || in->emitted == slots)
      return;
   uint32_t *result = in->model->results[in->id * slots + in->emitted++];
   for (int c = 0; c < 4; c++)
      result[c] = (uint32_t)first_cell(in, shader->digest)[c].value.c[0].u;
}

static enum flow run_list(struct invocation *in, const struct statement *s);

static void
run_atomic(struct invocation *in, const struct statement *s)
{
   struct value operands[2] = {0};
   for (int i = 0; i < 2 && s->values[i]; i++)
      operands[i] = evaluate(in, s->values[i]);
   struct cell *cell = find_cell(in, s->place, s->target ? in->member : ATOMICS_ONLY);
   require(in->model, cell->is_set, "a variable that is not set");
   if (s->target)
      store(in, s->target, cell->value);
   if (!in->is_helper)
      cell->value.c[0] = apply_atomic(s->atomic, s->place->type.base, cell->value.c[0], operands);
}

static enum flow
run_call(struct invocation *in, const struct statement *s)
{
   const struct function *callee = s->callee;
   const struct expression *arguments[] = {s->values[0], s->values[1], s->place};
   reset_variables(in, callee);
   for (int i = 0; i < COUNT_OF(arguments); i++)
      *first_cell(in, callee->parameters[i]) = (struct cell){evaluate(in, arguments[i]), true};

   const enum flow flow = run_list(in, callee->body);
   if (flow == FLOW_DISCARD)
      return flow;
   store(in, s->place, first_cell(in, callee->parameters[2])->value);
   store(in, s->target, flow == FLOW_RETURN ? in->passed : evaluate(in, callee->result));
   return FLOW_ON;
}

/* Does what the loop's head does before a turn, and says whether the turn is taken. */
static bool
takes_turn(struct invocation *in, const struct statement *s, bool is_first)
{
   struct cell *counter = first_cell(in, s->target->variable);
   int64_t *count = &counter->value.c[0].i;
   counter->is_set = true;
   if (is_first)
      *count = 0;
   else if (s->kind != WHILE)
      ++*count;
   if (is_first && s->kind == DO)
      return true;

   const bool goes_on = *count < evaluate_integer(in, s->values[0]);
   require(in->model, *count <= MAX_TURNS, "too many turns");
   *count += s->kind == WHILE;
   return goes_on && !in->model->undefined;
}

static enum flow
run_loop(struct invocation *in, const struct statement *s)
{
   for (bool goes_on = in->waits_at || takes_turn(in, s, true); goes_on;
        goes_on = takes_turn(in, s, false)) {
      const enum flow flow = run_list(in, s->bodies[0]);
      if (flow > FLOW_CONTINUE)
         return flow;
      if (flow == FLOW_BREAK || in->waits_at)
         break;
   }
   return FLOW_ON;
}

static const struct statement *
find_case(const struct statement *label, int64_t number)
{
   while (label && label->number != number)
      label = label->next;
   return label;
}

static enum flow
run_switch(struct invocation *in, const struct statement *s)
{
   const struct statement *label = s->bodies[0];
   if (!in->waits_at) {
      label = find_case(s->bodies[0], evaluate_integer(in, s->values[0]));
      label = label ? label : find_case(s->bodies[0], -1);
   }
   const enum flow flow = run_list(in, label);
   return flow == FLOW_BREAK ? FLOW_ON : flow;
}

static enum flow
run_if(struct invocation *in, const struct statement *s)
{
   if (!in->waits_at)
      return run_list(in, s->bodies[!evaluate_integer(in, s->values[0])]);
   const enum flow flow = run_list(in, s->bodies[0]);
   return flow == FLOW_ON && in->waits_at ? run_list(in, s->bodies[1]) : flow;
}

static enum flow
run_simple(struct invocation *in, const struct statement *s)
{
   if (s->kind != ATOMIC && s->kind != CALL && s->values[0])
      in->passed = evaluate(in, s->values[0]);
   switch (s->kind) {
   case ASSIGN:
      store(in, s->target, in->passed);
      return FLOW_ON;
   case ATOMIC:
      run_atomic(in, s);
      return FLOW_ON;
   case EMIT:
      emit(in);
      return FLOW_ON;
   case CALL:
      return run_call(in, s);
   case BREAK:
      return FLOW_BREAK;
   case CONTINUE:
      return FLOW_CONTINUE;
   case RETURN:
      return FLOW_RETURN;
   case DISCARD:
      return FLOW_DISCARD;
   default:
      in->waits_at = s;
      return FLOW_WAIT;
   }
}

static enum flow
run_statement(struct invocation *in, const struct statement *s)
{
   switch (s->kind) {
   case IF:
      return run_if(in, s);
   case FOR:
   case WHILE:
   case DO:
      return run_loop(in, s);
   case SWITCH:
      return run_switch(in, s);
   case CASE:
      return run_list(in, s->bodies[0]);
   default:
      if (!in->waits_at)
         return run_simple(in, s);
      if (in->waits_at == s && s->kind == DERIVATIVE)
         store(in, s->target, in->passed);
      if (in->waits_at == s)
         in->waits_at = NULL;
      return FLOW_ON;
   }
}

static enum flow
run_list(struct invocation *in, const struct statement *s)
{
   enum flow flow = FLOW_ON;
   for (; s && flow == FLOW_ON; s = s->next)
      flow = run_statement(in, s);
   return flow;
}

static void
take_derivatives(struct invocation *quad, int axis)
{
   const int step = 1 << axis;
   for (int low = 0; low < 4; low++) {
      for (int c = 0; !(low & step) && c < 4; c++) {
         quad[low + step].passed.c[c].f -= quad[low].passed.c[c].f;
         quad[low].passed.c[c] = quad[low + step].passed.c[c];
      }
   }
}

static void
run_team(struct model *model, struct invocation *team, int size)
{
   const struct function *main = model->shader->main;
   for (int i = 0; i < size; i++) {
      reset_variables(&team[i], NULL);
      reset_variables(&team[i], main);
   }
   do {
      model->phase++;
      for (int i = 0; i < size; i++) {
         if (run_list(&team[i], main->body) < FLOW_DISCARD)
            emit(&team[i]);
         require(model, team[i].waits_at == team[0].waits_at, "invocations that do not meet");
      }
      if (team[0].waits_at && team[0].waits_at->kind == DERIVATIVE)
         take_derivatives(team, team[0].waits_at->number);
   } while (team[0].waits_at && !model->undefined);
}

static void
run_quad(struct model *model, int group, int left, int bottom)
{
   struct invocation quad[4];
   int size = 0, covered = 0;
   for (int i = 0; i < 4; i++) {
      const int x = left + i % 2, y = bottom + i / 2;
      const bool is_covered = group_covers(model->shader, group, x, y);
      covered += is_covered;
      if (is_covered || model->shader->synchronizes)
         quad[size++] =
            (struct invocation){model, y * RESULT_COLUMNS + x, group, i, .is_helper = !is_covered};
   }
   if (covered)
      run_team(model, quad, size);
}

static void
run_group(struct model *model, int group)
{
   const struct shader *shader = model->shader;
   if (is_fragment(shader)) {
      for (int i = 0; i < RESULT_COUNT / 4; i++)
         run_quad(model, group, i * 2 % RESULT_COLUMNS, i * 2 / RESULT_COLUMNS * 2);
      return;
   }
   struct invocation team[MAX_MEMBERS] = {0};
   for (int i = 0; i < shader->members; i++)
      team[i] = (struct invocation){model, group * shader->members + i, group, i};
   run_team(model, team, shader->members);
}

struct model *
run_model(const struct shader *shader)
{
   struct model *model = allocate(1, sizeof(*model));
   model->shader = shader;
   for (int i = 0; i < shader->variable_count; i++) {
      const struct variable *v = &shader->variables[i];
      const int count = copy_count(shader, v->extent) * v->length;
      model->cells[i] = allocate(count, sizeof(struct cell));
      for (int k = 0; v->initial && v->extent != PER_MEMBER && k < count; k++)
         model->cells[i][k] = (struct cell){v->initial[k], true};
   }
   for (int group = 0; group < shader->groups && !model->undefined; group++)
      run_group(model, group);
   return model;
}

void
free_model(struct model *model)
{
   for (int i = 0; i < COUNT_OF(model->cells); i++)
      free(model->cells[i]);
   free(model);
}
