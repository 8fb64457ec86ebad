/* SPDX-License-Identifier: MIT
 * A shader's own arrays: tables, copies, very large ones, and the one limit on their size.
 */
#include "support/child.h"
#include "support/immediate.h"
#include "support/program.h"
#include "support/storage.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define INVOCATIONS 20

#define ENTRY(i)      ((i) * 37 % 1009)
#define GLSL_ENTRY(i) "(" #i " * 37 % 1009)"

/* The body sets `result` to entry i of a table of N. ENTRIES lists them, and FILL(a) stores them.
 */
static void
check_entries(int length, const char *globals, const char *body)
{
   char *entries = malloc(8 * (size_t)length), *end = entries;
   CHECK(entries, "no memory");
   for (int i = 0; i < length; i++)
      end += sprintf(end, i ? ",%d" : "%d", ENTRY(i));

   const GLuint buffer = bind_new_storage(0, INVOCATIONS, NULL);
   use_new_compute("layout(local_size_x = %d) in; uniform int zero;\n"
                   "#define N %d\n#define ENTRIES %s\n"
                   "#define FILL(a) for (int k = 0; k < N + zero; k++) a[k] = %s;\n"
                   "%s\nvoid main() { int i = N - 1 - int(gl_LocalInvocationIndex), result;\n"
                   "%s\ndata[gl_LocalInvocationIndex] = result; }",
                   INVOCATIONS, length, entries, GLSL_ENTRY(k), globals, body);
   free(entries);
   glDispatchCompute(1, 1, 1);

   const uint32_t *results = read_storage(buffer);
   for (int i = 0; i < INVOCATIONS; i++) {
      CHECK(results[i] == (uint32_t)ENTRY(length - 1 - i), "invocation %d of %d has %u in\n%s %s",
            i, length, results[i], globals, body);
   }
}

/* The compiler unrolls what is short, and makes tables and loops of what is long. */
static void
check_short_and_long(const char *globals, const char *body)
{
   check_entries(24, globals, body);
   check_entries(1500, globals, body);
}

TEST(a_table_is_read_at_any_index, ON_FBO_1)
{
   check_short_and_long("const int t[N] = int[](ENTRIES);", "result = t[i] + t[1] - 37;");
   check_short_and_long("int t[N] = int[](ENTRIES);", "result = t[i] + t[zero];");
   check_short_and_long("const double t[N] = double[](ENTRIES);", "result = int(t[i]);");
   check_short_and_long(
      "struct S { bool b; int t[N]; dvec3 d; };\n"
      "const S s[2] = {{false, {ENTRIES}, dvec3(1)}, {true, {ENTRIES}, dvec3(2)}};",
      "int k = i & 1; result = s[k].b == (k == 1) ? s[k].t[i] : -1;\n"
      "result += int(s[k].d.z) - 1 - k;");
}

TEST(a_short_table_keeps_negative_wide_integers, ON_FBO_1)
{
   check_entries(
      24, "const int64_t t[5] = {255l, -2l, 6l, 6l, -1l};",
      "int k = i % 5; result = " GLSL_ENTRY(i) " + int(t[k] >> 32) + int(k == 1 || k == 4);");
}

TEST(an_initialised_array_is_each_invocations_own, ON_FBO_1)
{
   check_short_and_long("", "int t[N] = int[](ENTRIES); t[i - 1] = -1; result = t[i + zero];");
   check_short_and_long("int f(int i) { int t[N] = int[](ENTRIES); return t[i]++; }",
                        "result = f(i); result = f(i + zero);");
}

TEST(a_copy_keeps_what_its_source_had, ON_FBO_1)
{
   check_short_and_long("", "int a[N], b[N]; FILL(a) b = a; a[i] = -1;\n"
                            "result = b[i + zero] + a[i - zero] + 1;");
   check_short_and_long("", "int a[N], b[N]; FILL(a) b = a;\n"
                            "for (int k = 0; k <= zero; k++) { result = b[i]; a[i - k] = -1; }\n"
                            "result += b[i + zero] - result + a[i] + 1;");
   check_short_and_long("shared int s[N];",
                        "int a[N]; FILL(a) if (i == N - 1) s = a; barrier();\n"
                        "int b[N] = s; barrier(); s[i] = -1; barrier(); result = b[i];");
   check_short_and_long("uniform int t[N] = int[](ENTRIES);",
                        "int a[N] = t; a[i - 1] = -1; result = a[i + zero];");
}

TEST(an_array_is_passed_by_value, ON_FBO_1)
{
   check_short_and_long("const int t[N] = int[](ENTRIES); int f(int a[N], int i) { return a[i]; }",
                        "result = f(t, i);");
   check_short_and_long("int f(int a[N], int i) { a[i] = 5; return a[i + zero] - 5; }",
                        "int a[N]; FILL(a) result = f(a, i); result += a[i];");
   check_short_and_long("void f(inout int a[N], int i) { a[i] -= 7; }",
                        "int a[N]; FILL(a) a[i] += 7; f(a, i); result = a[i + zero];");
}

TEST(whole_arrays_are_compared, ON_FBO_1)
{
   check_short_and_long("const int t[N] = int[](ENTRIES); const bool same = t == int[](ENTRIES);",
                        "int a[N], b[N]; FILL(a) b = a; b[i] += i & 1;\n"
                        "bool odd = (i & 1) == 1, right = (a == b) != odd && (b != t) == odd;\n"
                        "result = same && right && a == int[](ENTRIES) ? a[i] : -1;");
}

/* Gives 1, from both ends of an array that `between` finds filled. */
#define LARGE_ARRAY(length, between)                                                               \
   "uniform int zero;\n"                                                                           \
   "float one(int own) { float a[" #length "]; int last = a.length() - 1 - own;\n"                 \
   "   a[last] = 3.0 + own; a[own + zero] = 2.0 + own;\n" between                                  \
   "   return a[last + zero] - a[own] + a[own + 40]; }\n"

#define HEAD "#version 400 compatibility\n"

static void
draw_with_large_arrays(void *unused)
{
   struct target target = {.samples = 1, .width = 16, .height = 16};
   CHECK(target_open(&target), "no context");
   start_in_pixels(&target);

   use_new_program(
      HEAD LARGE_ARRAY(2000000, "") "void main() { gl_Position = ftransform(); gl_FrontColor = "
                                    "vec4(one(gl_VertexID & 3)); }",
      HEAD LARGE_ARRAY(400000,
                       "") "void main() { gl_FragColor = gl_Color * one(int(gl_FragCoord.x)); }");
   draw_box(0, 0, 8, 8, 0);
   CHECK_BOX(&target, 0, 0, 8, 8, WHITE, 0);

   use_new_pipeline((struct stages){
      HEAD "void main() {}",
      HEAD "layout(vertices = 32) out; out float shade[]; uniform int zero;\n"
           "void main() { float a[30000]; int own = gl_InvocationID;\n"
           "   a[29999 - own] = own; shade[gl_InvocationID] = own; barrier();\n"
           "   float other = shade[31 - own]; barrier();\n"
           "   shade[gl_InvocationID] = (a[29999 - own + zero] + other) / 31.0;\n"
           "   gl_TessLevelOuter = float[](1, 1, 1, 1); gl_TessLevelInner = float[](1, 1); }",
      HEAD "layout(quads) in; in float shade[];\n"
           "void main() { gl_Position = vec4(gl_TessCoord.xy * 2.0 - 1.0, 0, 1);\n"
           "   gl_FrontColor = vec4(shade[0] * shade[17] * shade[31]); }",
      .fragment = HEAD "void main() { gl_FragColor = gl_Color; }"});
   glDrawArrays(GL_PATCHES, 0, 9);
   CHECK_ALL(&target, WHITE, 0);

   const GLuint buffer = bind_new_storage(0, 1, NULL);
   use_new_compute(LARGE_ARRAY(
      300000,
      "barrier();") "layout(local_size_x = 20) in;\n"
                    "void main() { atomicAdd(data[0], uint(one(int(gl_LocalInvocationIndex)))); }");
   glDispatchCompute(2, 1, 1);
   CHECK(*read_storage(buffer) == 40, "the sum is %u", *read_storage(buffer));
   CHECK_ERROR((void)0, GL_NO_ERROR);
   target_close(&target);
}

TEST(large_arrays_work_at_any_width, ON_NOTHING)
{
   static const char *const settings[] = {"INKPIPE_LANES=4", "INKPIPE_LANES=8", "INKPIPE_LANES=16"};
   for (int i = 0; i < COUNT_OF(settings); i++)
      CHECK(child_run(settings[i], draw_with_large_arrays, NULL) == EXIT_SUCCESS, "%s",
            settings[i]);
}

static void
check_link_fails(GLenum stage, const char *source)
{
   const GLuint program = glCreateShaderProgramv(stage, 1, &source);
   GLint linked;
   char log[256] = "";
   glGetProgramiv(program, GL_LINK_STATUS, &linked);
   glGetProgramInfoLog(program, sizeof(log), NULL, log);
   CHECK(!linked && strstr(log, "64 MiB"), "the log has \"%s\" for\n%s", log, source);
   CHECK_ERROR(glDeleteProgram(program), GL_NO_ERROR);
}

TEST(arrays_beyond_the_limit_do_not_link, ON_FBO_1)
{
#define TOO_LARGE                                                                                  \
   STORAGE_HEAD                                                                                    \
   "void main() { dmat4 a[600000]; a[data[0]][0].x = 1; data[1] = uint(a[data[2]][0].x); }\n"
   check_link_fails(GL_VERTEX_SHADER, TOO_LARGE);
   check_link_fails(GL_FRAGMENT_SHADER, TOO_LARGE);
   check_link_fails(GL_COMPUTE_SHADER, TOO_LARGE "layout(local_size_x = 1) in;");
}
