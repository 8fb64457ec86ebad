/* SPDX-License-Identifier: MIT
 * Prints a shader's tree.
 */
#include "fuzz/shaders/glsl.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "fuzz/shaders/operations.h"
#include "fuzz/shaders/textures.h"

static const char *
type_name(struct type type)
{
   static const char *const names[BASES][4] = {
      {"bool", "bvec2", "bvec3", "bvec4"},           {"int", "ivec2", "ivec3", "ivec4"},
      {"uint", "uvec2", "uvec3", "uvec4"},           {"int64_t", "i64vec2", "i64vec3", "i64vec4"},
      {"uint64_t", "u64vec2", "u64vec3", "u64vec4"}, {"float", "vec2", "vec3", "vec4"},
      {"double", "dvec2", "dvec3", "dvec4"},
   };
   return names[type.base][type.width - 1];
}

static void
print_scalar(FILE *out, enum base base, union scalar x)
{
   static const char *const suffixes[BASES] = {"", "", "u", "l", "ul", "", "lf"};
   if (base == BOOL)
      fputs(x.u ? "true" : "false", out);
   else if (is_real(base))
      fprintf(out, x.f == floor(x.f) ? "(%.1f%s)" : "(%.17g%s)", x.f, suffixes[base]);
   else if (is_signed(base) && x.i < 0)
      fprintf(out, "(~%" PRIu64 "%s)", ~x.u, suffixes[base]);
   else
      fprintf(out, "%" PRIu64 "%s", x.u, suffixes[base]);
}

static void
print_value(FILE *out, struct type type, const struct value *value)
{
   if (type.width > 1)
      fprintf(out, "%s(", type_name(type));
   for (int c = 0; c < type.width; c++) {
      fputs(c ? ", " : "", out);
      print_scalar(out, type.base, value->c[c]);
   }
   fputs(type.width > 1 ? ")" : "", out);
}

static void print_expression(FILE *out, const struct expression *e);

static void
print_pattern(FILE *out, const char *pattern, struct expression *const *operands, struct type type)
{
   for (const char *c = pattern; *c; c++) {
      if (*c != '$')
         fputc(*c, out);
      else if (*++c == 'T')
         fputs(type_name(type), out);
      else
         print_expression(out, operands[*c - '0']);
   }
}

static void
print_swizzle(FILE *out, const struct expression *e)
{
   const bool spreads = e->operands[0]->type.width == 1;
   print_pattern(out, spreads ? "$T($0)" : "$0.", e->operands, e->type);
   for (int c = 0; !spreads && c < e->type.width; c++)
      fputc("xyzw"[e->swizzle[c]], out);
}

static void
print_expression(FILE *out, const struct expression *e)
{
   const struct operation *operation = &operations[e->op];
   if (e->op == OP_CONSTANT) {
      print_value(out, e->type, &e->constant);
   } else if (e->op == OP_READ) {
      print_pattern(out, e->variable->access, e->operands, e->type);
   } else if (e->op == OP_SWIZZLE) {
      print_swizzle(out, e);
   } else if (e->op == OP_LOOKUP) {
      char *pattern = lookup_pattern(e);
      print_pattern(out, pattern, e->operands, e->type);
      free(pattern);
   } else {
      const bool differs = e->type.width > 1 && operation->vector_pattern;
      print_pattern(out, differs ? operation->vector_pattern : operation->pattern, e->operands,
                    e->type);
   }
}

/* In a statement's pattern, $0 and $1 are the values, $2 is the target and $3 the place. */
static void
print_parts(FILE *out, const char *pattern, const struct statement *s)
{
   struct expression *const parts[] = {s->values[0], s->values[1], s->target, s->place};
   print_pattern(out, pattern, parts, (struct type){INT, 1});
}

static void
print_atomic(FILE *out, const struct statement *s)
{
   static const char *const names[ATOMICS] = {"Add", "Min", "Max",      "And",
                                              "Or",  "Xor", "Exchange", "CompSwap"};
   print_parts(out, s->target ? "$2 = " : "", s);
   fprintf(out, "atomic%s%s", s->place->variable->storage == STORAGE_COUNTER ? "Counter" : "",
           names[s->atomic]);
   print_parts(out, s->values[1] ? "($3, $0, $1);" : "($3, $0);", s);
}

static void
print_head(FILE *out, const struct statement *s)
{
   static const char *const patterns[] = {
      [ASSIGN] = "$2 = $0;",
      [IF] = "if ($0)",
      [FOR] = "for ($2 = 0; $2 < $0; $2++)",
      [WHILE] = "$2 = 0; while ($2++ < $0)",
      [DO] = "$2 = 0; do",
      [SWITCH] = "switch ($0)",
      [CASE] = "default:",
      [BREAK] = "break;",
      [CONTINUE] = "continue;",
      [RETURN] = "EMIT(); return;",
      [DISCARD] = "discard;",
      [BARRIER] = "BARRIER();",
      [EMIT] = "EMIT();",
   };
   if (s->kind == ATOMIC) {
      print_atomic(out, s);
   } else if (s->kind == CALL) {
      print_parts(out, "$2 = ", s);
      fprintf(out, "function%d", s->callee->number);
      print_parts(out, "($0, $1, $3);", s);
   } else if (s->kind == DERIVATIVE) {
      print_parts(out, s->number ? "$2 = dFdyFine($0);" : "$2 = dFdxFine($0);", s);
   } else if (s->kind == CASE && s->number >= 0) {
      fprintf(out, "case %d:", s->number);
   } else {
      print_parts(out, s->kind == RETURN && s->values[0] ? "return $0;" : patterns[s->kind], s);
   }
}

static void
print_list(FILE *out, const struct statement *s, int indent)
{
   for (; s; s = s->next) {
      fprintf(out, "%*s", indent, "");
      print_head(out, s);
      for (int i = 0; s->kind >= IF && s->kind <= CASE && i <= (s->bodies[1] != NULL); i++) {
         fputs(i ? " else {\n" : " {\n", out);
         print_list(out, s->bodies[i], indent + 3);
         fprintf(out, "%*s}", indent, "");
      }
      print_parts(out, s->kind == DO ? " while (++$2 < $0);\n" : "\n", s);
   }
}

static void
print_initializer(FILE *out, const struct variable *v)
{
   /* What opens and closes each pair of elements. */
   const char *open = v->shape == SHAPE_STRUCTS ? "{1.0, {" : v->shape == SHAPE_NESTED ? "{" : "";
   const char *close = v->shape == SHAPE_STRUCTS ? "}}" : v->shape == SHAPE_NESTED ? "}" : "";
   fputs(v->shape == SHAPE_SINGLE ? " = " : " = {", out);
   for (int i = 0; i < v->length; i++) {
      fprintf(out, "%s%s", i ? ", " : "", i % 2 ? "" : open);
      print_value(out, v->type, &v->initial[i]);
      fputs(i % 2 ? close : "", out);
   }
   fputs(v->shape == SHAPE_SINGLE ? "" : "}", out);
}

static void
print_declarator(FILE *out, const struct variable *v)
{
   const char *type = type_name(v->type);
   if (v->shape == SHAPE_SINGLE)
      fprintf(out, "%s %s", type, v->name);
   else if (v->shape == SHAPE_ARRAY)
      fprintf(out, "%s %s[%d]", type, v->name, v->length);
   else if (v->shape == SHAPE_NESTED)
      fprintf(out, "%s %s[%d][2]", type, v->name, v->length / 2);
   else if (v->shape == SHAPE_STRUCTS)
      fprintf(out, "struct S%s { float gap; %s pair[2]; } %s[%d]", v->name, type, v->name,
              v->length / 2);
   else if (v->shape == SHAPE_VECTOR)
      fprintf(out, "%s %s", type_name((struct type){v->type.base, v->length}), v->name);
   else
      fprintf(out, "%smat%dx%d %s", v->type.base == DOUBLE ? "d" : "", v->length, v->type.width,
              v->name);
}

static void
print_qualifiers(FILE *out, const struct variable *v)
{
   if (v->storage == STORAGE_UNIFORM_BLOCK)
      fprintf(out, "layout(std140, binding = %d) uniform B%s { ", v->binding, v->name);
   else if (v->storage == STORAGE_UNIFORM)
      fprintf(out, "layout(location = %d) uniform ", v->binding);
   else if (v->storage == STORAGE_OUTPUT || v->storage == STORAGE_PATCH_OUTPUT)
      fprintf(out, "layout(location = %d) %sout ", v->binding,
              v->storage == STORAGE_OUTPUT ? "" : "patch ");
   else
      fputs(v->storage == STORAGE_SHARED     ? "shared "
            : v->storage == STORAGE_CONSTANT ? "const "
                                             : "",
            out);
}

static void
declare_variable(FILE *out, const struct variable *v)
{
   if (v->storage == STORAGE_BUFFER) {
      fprintf(out, "layout(std430, binding = %d) %sbuffer B%s { %s %s[]; };\n", v->binding,
              v->role == ROLE_READ       ? "readonly "
              : v->role == ROLE_EXCHANGE ? "coherent "
                                         : "",
              v->name, type_name(v->type), v->name);
   } else if (v->storage == STORAGE_COUNTER) {
      fprintf(out, "layout(binding = %d) uniform atomic_uint %s[%d];\n", v->binding, v->name,
              v->length);
   } else {
      print_qualifiers(out, v);
      print_declarator(out, v);
      if (v->initial && (v->storage == STORAGE_PRIVATE || v->storage == STORAGE_CONSTANT))
         print_initializer(out, v);
      fputs(v->storage == STORAGE_UNIFORM_BLOCK ? "; };\n" : ";\n", out);
   }
}

static void
declare_variables(FILE *out, const struct shader *shader, const struct function *owner)
{
   for (int i = 0; i < shader->variable_count; i++) {
      const struct variable *v = &shader->variables[i];
      if (v->is_used && v->owner == owner && v->storage != STORAGE_PARAMETER &&
          v->storage != STORAGE_PREDECLARED) {
         fputs(owner ? "   " : "", out);
         declare_variable(out, v);
      }
   }
}

static void
print_function(FILE *out, const struct shader *shader, const struct function *function)
{
   if (function->result) {
      fprintf(out, "\n%s function%d(", type_name(function->result->type), function->number);
      for (int i = 0; i < COUNT_OF(function->parameters); i++) {
         fputs(i == 2 ? ", inout " : i ? ", " : "", out);
         print_declarator(out, function->parameters[i]);
      }
      fputs(") {\n", out);
   } else {
      fputs("\nvoid main() {\n", out);
   }
   declare_variables(out, shader, function);
   print_list(out, function->body, 3);
   print_pattern(out, function->result ? "   return $0;\n}\n" : "   EMIT();\n}\n",
                 &function->result, (struct type){INT, 1});
}

void
print_tree(FILE *out, const struct shader *shader)
{
   for (int i = 0; i < TEXTURES; i++) {
      if (shader->textures[i].is_used)
         declare_texture(out, &shader->textures[i]);
   }
   declare_variables(out, shader, NULL);
   for (const struct function *function = shader->functions; function <= shader->main; function++) {
      if (function->is_used)
         print_function(out, shader, function);
   }
}
