/* SPDX-License-Identifier: MIT
 * Random compute shaders with barriers in nested ifs and loops, against an interpreter that takes a
 * whole work group through each statement in turn.
 */
#include <stdio.h>
#include <stdlib.h>

#include "support/check.h"
#include "support/random.h"
#include "support/storage.h"
#include "support/test.h"

#define GROUPS   13
#define MAX_SIZE 70
#define DEPTH    3

enum kind {
   MIX,
   ARRAY,
   FLAG,
   EXCHANGE,
   COUNT,
   OWN_IF,
   OWN_LOOP,
   GROUP_IF,
   GROUP_LOOP,
   KINDS
};

struct statement {
   enum kind kind;
   unsigned k;
   struct statement *next, *inner[2];
};

/* Under a condition of the invocation's own there can be no barrier. */
static struct statement *
make_list(int depth, bool may_wait)
{
   struct statement *list = NULL;
   for (int n = random_int(1, 3); n > 0; n--) {
      struct statement *s = allocate(1, sizeof(*s));
      do
         s->kind = random_int(0, depth ? KINDS - 1 : COUNT);
      while (!may_wait && (s->kind == EXCHANGE || s->kind == COUNT || s->kind >= GROUP_IF));
      s->k = random_int(1, 99);
      for (int side = 0; side < 2 && s->kind >= OWN_IF; side++)
         s->inner[side] = make_list(depth - 1, may_wait && s->kind >= GROUP_IF &&
                                                  !(side && s->kind == GROUP_LOOP));
      s->next = list;
      list = s;
   }
   return list;
}

static void
free_list(struct statement *s)
{
   if (s) {
      free_list(s->inner[0]);
      free_list(s->inner[1]);
      free_list(s->next);
      free(s);
   }
}

static void
print_list(FILE *text, const struct statement *s)
{
   static const char *const parts[KINDS][3] = {
      [MIX] = {"a = a * 3u + b + K;"},
      [ARRAY] = {"own[a & 3u] += K; b += own[b & 3u];"},
      [FLAG] = {"b += flag ? K : a; flag = (a & 4u) != 0u;"},
      [EXCHANGE] = {"s[i] = a; barrier(); b ^= s[(i + K) % gl_WorkGroupSize.x]; barrier();"},
      [COUNT] = {"atomicAdd(total, a); barrier(); b += total; barrier();"},
      [OWN_IF] = {"if ((a + K) % 3u == 0u) {", "} else {", "}"},
      [OWN_LOOP] = {"for (uint n = (b + K) % 3u; n > 0u; n--) {", "if (flag) break;", "}"},
      [GROUP_IF] = {"g += K; if (g % 3u == 0u) {", "} else {", "}"},
      [GROUP_LOOP] = {"g += K; for (uint n = g % 4u; n > 0u; n--) { if (++g % 5u == 0u) break;",
                      "if (flag) continue;", "}"},
   };
   for (; s; s = s->next) {
      fprintf(text, "{ const uint K = %uu;\n", s->k);
      for (int part = 0; part < 3 && parts[s->kind][part]; part++) {
         fprintf(text, "%s\n", parts[s->kind][part]);
         print_list(text, part < 2 ? s->inner[part] : NULL);
      }
      fputs("}\n", text);
   }
}

struct invocation {
   uint32_t a, b, own[4];
   bool flag;
};

struct group {
   unsigned size;
   uint32_t total;
   struct invocation each[MAX_SIZE];
};

static void run_alone(struct invocation *v, const struct statement *s);

static void
step_alone(struct invocation *v, const struct statement *s)
{
   if (s->kind == MIX) {
      v->a = v->a * 3 + v->b + s->k;
   } else if (s->kind == ARRAY) {
      v->own[v->a & 3] += s->k;
      v->b += v->own[v->b & 3];
   } else if (s->kind == FLAG) {
      v->b += v->flag ? s->k : v->a;
      v->flag = v->a & 4;
   } else if (s->kind == OWN_IF) {
      run_alone(v, s->inner[(v->a + s->k) % 3 != 0]);
   } else {
      for (uint32_t n = (v->b + s->k) % 3; n > 0; n--) {
         run_alone(v, s->inner[0]);
         if (v->flag)
            break;
         run_alone(v, s->inner[1]);
      }
   }
}

static void
run_alone(struct invocation *v, const struct statement *s)
{
   for (; s; s = s->next)
      step_alone(v, s);
}

static void
share(struct group *group, const struct statement *s)
{
   for (unsigned i = 0; s->kind == COUNT && i < group->size; i++)
      group->total += group->each[i].a;
   for (unsigned i = 0; i < group->size; i++) {
      if (s->kind == COUNT)
         group->each[i].b += group->total;
      else
         group->each[i].b ^= group->each[(i + s->k) % group->size].a;
   }
}

static void
run_together(struct group *group, uint32_t *g, const struct statement *s)
{
   for (; s; s = s->next) {
      if (s->kind == EXCHANGE || s->kind == COUNT) {
         share(group, s);
      } else if (s->kind == GROUP_IF) {
         *g += s->k;
         run_together(group, g, s->inner[*g % 3 != 0]);
      } else if (s->kind == GROUP_LOOP) {
         *g += s->k;
         for (uint32_t n = *g % 4; n > 0 && ++*g % 5; n--) {
            run_together(group, g, s->inner[0]);
            for (unsigned i = 0; i < group->size; i++)
               run_alone(&group->each[i], group->each[i].flag ? NULL : s->inner[1]);
         }
      } else {
         for (unsigned i = 0; i < group->size; i++)
            step_alone(&group->each[i], s);
      }
   }
}

static void
check_groups(const struct statement *list, unsigned size, const uint32_t *got, const char *text)
{
   for (uint32_t id = 0; id < GROUPS; id++) {
      struct group group = {size};
      for (unsigned i = 0; i < size; i++)
         group.each[i] = (struct invocation){id * size + i, i * i, {1, 2, 3, 4}};
      run_together(&group, &(uint32_t){id}, list);
      for (unsigned i = 0; i < size; i++) {
         CHECK(*got++ == group.each[i].a * 31 + group.each[i].b,
               "invocation %u of group %u, of size %u, is wrong:\n%s", i, id, size, text);
      }
   }
}

TEST(barriers_keep_a_group_in_step, ON_FBO_1)
{
   static const unsigned sizes[] = {1, 3, 4, 12, 16, 33, 64, MAX_SIZE};
   for (int round = 0; round < 12 * test_rounds(); round++) {
      const unsigned size = sizes[round % COUNT_OF(sizes)];
      struct statement *list = make_list(DEPTH, true);
      char *text;
      size_t length;
      FILE *stream = open_memstream(&text, &length);
      CHECK(stream, "no memory");
      print_list(stream, list);
      fclose(stream);

      const GLuint buffer = bind_new_storage(0, (int)size * GROUPS, NULL);
      use_new_compute("layout(local_size_x = %u) in; shared uint s[%u], total;\n"
                      "void main() { uint i = gl_LocalInvocationIndex, g = gl_WorkGroupID.x;\n"
                      "   uint a = gl_GlobalInvocationID.x, b = i * i, own[4] = {1u, 2u, 3u, 4u};\n"
                      "   bool flag = false; total = 0u; barrier();\n"
                      "%s data[gl_GlobalInvocationID.x] = a * 31u + b; }",
                      size, size, text);
      glDispatchCompute(GROUPS, 1, 1);
      check_groups(list, size, read_storage(buffer), text);
      free(text);
      free_list(list);
   }
}
