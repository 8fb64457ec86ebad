/* SPDX-License-Identifier: MIT
 * Cuts a failing shader down. Each change is tried in a new process, and kept if the model finds
 * the shader still defined and the process fails as before.
 */
#include <stdio.h>
#include <stdlib.h>

#include "fuzz/shaders/model.h"
#include "fuzz/shaders/trial.h"
#include "support/child.h"

struct reduction {
   struct shader *shader;
   int status;
   bool has_changed, cuts_expressions;
};

static void
run_quietly(void *shader)
{
   CHECK(freopen("/dev/null", "w", stdout) && freopen("/dev/null", "w", stderr), "no /dev/null");
   open_trial_context();
   if (!run_trial(shader))
      exit(EXIT_WRONG);
}

static bool
still_fails(struct reduction *r)
{
   struct model *model = run_model(r->shader);
   const bool fails = !model->undefined && child_run(NULL, run_quietly, r->shader) == r->status;
   free_model(model);
   r->has_changed |= fails;
   return fails;
}

static bool
try_expression(struct reduction *r, struct expression *e, struct expression replacement)
{
   const struct expression before = *e;
   *e = replacement;
   if (still_fails(r))
      return true;
   *e = before;
   return false;
}

static void reduce_expression(struct reduction *r, struct expression *e);

static void
reduce_operands(struct reduction *r, struct expression *e)
{
   for (int i = 0; e && i < MAX_OPERANDS; i++)
      reduce_expression(r, e->operands[i]);
}

static void
reduce_expression(struct reduction *r, struct expression *e)
{
   if (!e || e->op == OP_CONSTANT)
      return;
   const union scalar one = is_real(e->type.base) ? (union scalar){.f = 1} : (union scalar){.u = 1};
   /* A statement's target may be one of its operands too, so a variable stays as it is. */
   if (e->op != OP_READ) {
      if (try_expression(
             r, e, (struct expression){OP_CONSTANT, e->type, .constant = {{one, one, one, one}}}))
         return;
      for (int i = 0; i < MAX_OPERANDS && e->op != OP_READ && e->operands[i]; i++) {
         if (same_type(e->operands[i]->type, e->type) && try_expression(r, e, *e->operands[i]))
            i = -1;
      }
   }
   reduce_operands(r, e);
}

/* Puts a list, which may be empty, in the place of one statement. */
static bool
try_statements(struct reduction *r, struct statement **link, struct statement *list)
{
   struct statement *const before = *link, **end = &list;
   while (*end)
      end = &(*end)->next;
   *end = before->next;
   *link = list;
   if (still_fails(r))
      return true;
   *end = NULL;
   *link = before;
   return false;
}

static bool
try_simpler_statement(struct reduction *r, struct statement **link)
{
   const struct statement *s = *link;
   if (try_statements(r, link, NULL))
      return true;
   for (int i = 0; i < 2 && s->kind != SWITCH && s->kind != CASE; i++) {
      if (s->bodies[i] && try_statements(r, link, s->bodies[i]))
         return true;
   }
   return false;
}

/* From the end, because a statement can go only once nothing after it needs it. */
static void
reduce_list(struct reduction *r, struct statement **link)
{
   if (!*link)
      return;
   reduce_list(r, &(*link)->next);
   if (!r->cuts_expressions && try_simpler_statement(r, link))
      return;

   struct statement *s = *link;
   for (int i = 0; i < 2; i++) {
      reduce_list(r, &s->bodies[i]);
      if (r->cuts_expressions)
         reduce_expression(r, s->values[i]);
   }
   if (r->cuts_expressions) {
      reduce_operands(r, s->target);
      reduce_operands(r, s->place);
   }
}

static bool
reduce_once(struct reduction *r, bool cuts_expressions)
{
   r->has_changed = false;
   r->cuts_expressions = cuts_expressions;
   for (int i = r->shader->main->number; i >= 0; i--) {
      struct function *function = &r->shader->functions[i];
      mark_used(r->shader);
      if (function->is_used)
         reduce_list(r, &function->body);
      if (function->is_used && cuts_expressions)
         reduce_expression(r, function->result);
   }
   return r->has_changed;
}

void
reduce_shader(struct shader *shader, int status)
{
   struct reduction r = {shader, status};
   while (reduce_once(&r, false))
      continue;
   if (reduce_once(&r, true))
      reduce_once(&r, false);
}
