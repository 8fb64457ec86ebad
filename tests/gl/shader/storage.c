/* SPDX-License-Identifier: MIT
 * Storage buffers and atomics in a draw's stages: which invocations write, and who waits for them.
 */
#include <string.h>

#include "support/immediate.h"
#include "support/picture.h"
#include "support/program.h"
#include "support/storage.h"

#define VERTEX STORAGE_HEAD "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }"
#define COUNTS "atomicAdd(data[0], 1u);"
#define FLAT   STORAGE_HEAD "void main() { gl_FragColor = gl_Color; }"

static uint32_t
take_count(GLuint buffer)
{
   const uint32_t count = *read_storage(buffer);
   glBufferSubData(GL_COPY_READ_BUFFER, 0, 4, &(uint32_t){0});
   return count;
}

static void
draw_shapes(void)
{
   glPointSize(5);
   draw_point(10.5, 10.5);
   glLineWidth(3);
   draw_line(20, 10.5, 30, 10.5);
   draw_box(41, 3, 7, 9, 0);
}

enum {
   SHAPES_AREA = 25 + 30 + 63
};

TEST(each_fragment_counts_once_and_helpers_do_not, ON_SINGLE)
{
   static const char *const shaders[] = {
      STORAGE_HEAD "void main() { " COUNTS " gl_FragColor = gl_Color; }",
      STORAGE_HEAD "void main() { " COUNTS " }",
      STORAGE_HEAD "void main() { " COUNTS " gl_FragColor = dFdx(gl_FragCoord); }",
      STORAGE_HEAD "void main() { gl_FragColor = vec4(fwidth(float(atomicAdd(data[0], 1u)))); }",
      STORAGE_HEAD "void main() { " COUNTS " if (data[1] == 0u) discard; " COUNTS " }",
      STORAGE_HEAD "void main() { " COUNTS
                   " gl_FragColor = vec4(dFdy(float(sqrt(double(gl_FragCoord.y))))); }",
   };
   start_in_pixels(target);
   const GLuint buffer = bind_new_storage(0, 2, NULL);
   for (int i = 0; i < COUNT_OF(shaders); i++) {
      use_new_program(VERTEX, shaders[i]);
      draw_shapes();
      const uint32_t count = take_count(buffer);
      CHECK(count == SHAPES_AREA, "shader %d ran %u times", i, count);
   }
}

TEST(hidden_fragments_count_too, ON_SINGLE)
{
   start_in_pixels(target);
   const GLuint buffer = bind_new_storage(0, 1, NULL);
   use_new_program(VERTEX, STORAGE_HEAD "void main() { " COUNTS " gl_FragColor = gl_Color; }");
   glEnable(GL_DEPTH_TEST);
   draw_box(0, 0, target->width, target->height, 0.5);
   draw_box(0, 0, target->width, target->height, -0.5);
   draw_shapes();
   draw_box(0, 0, target->width, target->height, 0.7);
   clear_to(BLACK);
   const uint32_t count = take_count(buffer);
   CHECK(count == 3u * target->width * target->height + SHAPES_AREA, "%u ran", count);
}

TEST(only_the_vertices_that_are_named_run, ON_FBO_1)
{
   start_in_pixels(target);
   use_new_program(STORAGE_HEAD "void main() { data[gl_VertexID] = 1u; gl_Position = vec4(0); }",
                   FLAT);
   for (int discards = 0; discards < 2; discards++) {
      const GLuint buffer = bind_new_storage(0, 8, NULL);
      if (discards)
         glEnable(GL_RASTERIZER_DISCARD);
      glDrawElements(GL_TRIANGLES, 9, GL_UNSIGNED_BYTE, (uint8_t[]){1, 2, 6, 2, 6, 4, 4, 2, 1});
      CHECK(!memcmp(read_storage(buffer), (uint32_t[]){0, 1, 1, 0, 1, 0, 1, 0}, 32),
            "others ran, with discard %d", discards);
   }
}

TEST(the_highest_vertex_number_runs, ON_FBO_1)
{
   glBindBuffer(GL_DRAW_INDIRECT_BUFFER, bind_new_storage(0, 4, (uint32_t[]){1, 1, UINT32_MAX, 0}));
   const GLuint buffer = bind_new_storage(0, 1, NULL);
   use_new_program(STORAGE_HEAD "void main() { data[0] = gl_VertexID; gl_Position = vec4(0); }",
                   FLAT);
   glDrawArraysIndirect(GL_POINTS, NULL);
   CHECK(*read_storage(buffer) == UINT32_MAX, "it did not");
}

TEST(a_geometry_shader_counts_its_primitives, ON_FBO_1)
{
   start_in_pixels(target);
   const GLuint buffer = bind_new_storage(0, 1, NULL);
   use_new_stages(VERTEX,
                  STORAGE_HEAD "layout(lines) in; layout(points, max_vertices = 1) out;\n"
                               "void main() { " COUNTS " gl_Position = vec4(0); EmitVertex(); }",
                  FLAT);
   glDrawArrays(GL_LINE_STRIP, 0, 5001);
   CHECK(take_count(buffer) == 5000, "another number ran");
}

TEST(atomic_counters_hand_out_each_number_once, ON_FBO_1)
{
   const int pixels = target->width * target->height;
   start_in_pixels(target);
   const GLuint counter = bind_new_storage(0, 4, NULL), buffer = bind_new_storage(0, pixels, NULL);
   glBindBufferRange(GL_ATOMIC_COUNTER_BUFFER, 2, counter, 4, 8);
   use_new_program(VERTEX,
                   STORAGE_HEAD "layout(binding = 2, offset = 4) uniform atomic_uint next;\n"
                                "void main() { data[atomicCounterIncrement(next)] += 1u; }");
   draw_box(0, 0, target->width, target->height, 0);
   CHECK(read_storage(counter)[2] == (uint32_t)pixels, "the counter is wrong");
   const uint32_t *got = read_storage(buffer);
   for (int i = 0; i < pixels; i++)
      CHECK(got[i] == 1, "%d was given %u times", i, got[i]);
}

TEST(every_atomic_operation_sees_all_invocations, ON_FBO_1)
{
   const GLuint buffer = bind_new_storage(0, 7, (uint32_t[]){0, ~0u, 0, ~0u, 0, 0, 0});
   const GLuint others = bind_new_storage(1, 3, NULL);
   use_new_compute(
      "layout(local_size_x = 50) in;\n"
      "layout(std430, binding = 1) buffer Others { int least, most; float sum; };\n"
      "void main() { uint i = gl_GlobalInvocationID.x, seen = 0u, was;\n"
      "   atomicAdd(data[i >> 20], i); atomicMin(data[1], i + 7u); atomicMax(data[2], i << 17);\n"
      "   atomicAnd(data[3], ~(1u << i %% 9u)); atomicOr(data[4], i); atomicXor(data[5], i + 1u);\n"
      "   do { was = seen; seen = atomicCompSwap(data[6], was, was + 2u); } while (seen != was);\n"
      "   atomicMin(least, 5 - int(i)); atomicMax(most, 5 - int(i)); atomicAdd(sum, 0.5); }");
   glDispatchCompute(400, 1, 1);
   const uint32_t wanted[] = {19999 * 10000, 7, 19999u << 17, ~511u, 32767, 20000, 40000};
   CHECK(!memcmp(read_storage(buffer), wanted, sizeof(wanted)), "an unsigned one is wrong");
   CHECK(!memcmp(read_storage(others), (int32_t[]){5 - 19999, 5, 0x461c4000}, 12), "one is wrong");
}

TEST(nothing_beyond_the_bound_range_is_touched, ON_FBO_1)
{
   static const char *const types[] = {"uint", "uvec2", "uvec4", "dvec4"};
   for (int t = 0; t < COUNT_OF(types); t++) {
      uint32_t words[64];
      memset(words, 0x11, sizeof(words));
      const GLuint victim = bind_new_storage(1, 64, words), buffer = bind_new_storage(0, 1, NULL);
      glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 1, victim, 64, 96);
      use_new_compute("#define T %s\n layout(local_size_x = 32) in;\n"
                      "layout(std430, binding = 1) buffer V { T v[]; };\n"
                      "layout(std430, binding = 2) buffer Unbound { uint u[]; };\n"
                      "void main() { int i = int(gl_GlobalInvocationID.x) - 32;\n"
                      "   if (i < 0 || i >= v.length()) {\n"
                      "      if (v[i] != T(0) || atomicAdd(u[i], 1u) != 0u) data[0] = 1u; }\n"
                      "   v[i] = T(0); u[i] = 1u; }",
                      types[t]);
      glDispatchCompute(4, 1, 1);
      CHECK(!*read_storage(buffer), "a load of %s gave more than zeros", types[t]);
      memset(words + 16, 0, 96);
      CHECK(!memcmp(read_storage(victim), words, sizeof(words)), "a store of %s strayed", types[t]);
   }
}

/* Leaves a scene unfinished that stores these words. */
static GLuint
store_from_fragments(const void *words, int count)
{
   const GLuint buffer = bind_new_storage(0, count, NULL);
   bind_new_storage(1, count, words);
   use_new_program(VERTEX, STORAGE_HEAD
                   "layout(std430, binding = 1) buffer From { uint from[]; };\n"
                   "void main() { int x = int(gl_FragCoord.x); data[x] = from[x]; discard; }");
   draw_box(0, 0, count, 1, 0);
   glMemoryBarrier(GL_ALL_BARRIER_BITS & ~GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT);
   return buffer;
}

TEST(a_draw_waits_for_what_fragments_store, ON_FBO_1)
{
   start_in_pixels(target);
   const float corners[] = {0, 0, 0, 0, 20, 0, 20, 20, 0, 20}, green[] = {0, 1, 0, 1};
   for (int late = 0; late < 4; late++) {
      const void *contents[] = {corners, (uint32_t[]){1, 2, 3, 4}, (uint32_t[]){4, 1, 0, 0, 0},
                                green};
      const int counts[] = {10, 4, 5, 4};
      GLuint buffers[4];
      clear_to(BLACK);
      for (int i = 0; i < 4; i++)
         buffers[i] = bind_new_storage(0, counts[i], contents[i]);
      buffers[late] = store_from_fragments(contents[late], counts[late]);

      use_new_program(VERTEX, STORAGE_HEAD "layout(binding = 0) uniform U { vec4 color; };\n"
                                           "void main() { gl_FragColor = color; }");
      glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
      glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
      glBindBuffer(GL_DRAW_INDIRECT_BUFFER, buffers[2]);
      glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffers[3]);
      glVertexPointer(2, GL_FLOAT, 0, NULL);
      glEnableClientState(GL_VERTEX_ARRAY);
      glDrawElementsIndirect(GL_TRIANGLE_FAN, GL_UNSIGNED_INT, NULL);
      CHECK(target_shows(target, 0, 0, 20, 20, GREEN, 0), "buffer %d was read early", late);
   }
}

TEST(a_store_waits_for_the_fragments_that_load, ON_FBO_1)
{
   start_in_pixels(target);
   for (int computes = 0; computes < 2; computes++) {
      bind_new_storage(0, 1, &(uint32_t){1});
      use_new_program(VERTEX, STORAGE_HEAD
                      "void main() { gl_FragColor = vec4(data[0]) + 1e-9 * gl_FragCoord; }");
      draw_box(0, 0, target->width, target->height, 0);
      glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
      if (computes) {
         use_new_compute("layout(local_size_x = 1) in; void main() { data[0] = 0u; }");
         glDispatchCompute(1, 1, 1);
      } else {
         use_new_program(
            VERTEX, STORAGE_HEAD
            "void main() { if (gl_FragCoord.xy == vec2(0.5)) data[0] = 0u; discard; }");
         draw_box(0, 0, target->width, target->height, 0);
      }
      CHECK_ALL(target, WHITE, 0);
   }
}

TEST(a_store_is_kept_for_an_atomic_or_a_discard, ON_FBO_1)
{
   const GLuint buffer = bind_new_storage(0, 3, NULL);
   start_in_pixels(target);
   use_new_program(NULL,
                   STORAGE_HEAD "void main() { data[0] = 6u; data[1] = atomicOr(data[0], 1u);\n"
                                "   data[0] = 9u; data[2] = 4u;\n"
                                "   if (gl_FragCoord.x < 5.0) discard; data[2] = 5u; }");
   draw_point(0.5, 0.5);
   const uint32_t *got = read_storage(buffer);
   CHECK(got[0] == 9 && got[1] == 6 && got[2] == 4, "the words are %u, %u and %u", got[0], got[1],
         got[2]);
}
