/* SPDX-License-Identifier: MIT
 * Compute shaders: their built-in inputs, shared memory, barriers, and dispatches of all sizes.
 */
#include <stdlib.h>

#include "support/child.h"
#include "support/immediate.h"
#include "support/picture.h"
#include "support/storage.h"

#define RECORD_IDS                                                                                 \
   "uint pack(uvec3 v) { return v.x | v.y << 11 | v.z << 22; }\n"                                  \
   "void main() { uvec3 n = gl_NumWorkGroups * SIZE, p = gl_GlobalInvocationID;\n"                 \
   "   uint at = 3u * ((p.z * n.y + p.y) * n.x + p.x);\n"                                          \
   "   data[at] += pack(gl_LocalInvocationID); data[at + 1u] += pack(gl_WorkGroupID);\n"           \
   "   data[at + 2u] += 1u + gl_LocalInvocationIndex; }"

static void
check_ids(GLuint buffer, const unsigned size[3], const unsigned grid[3])
{
   const uint32_t *got = read_storage(buffer);
   for (unsigned z = 0; z < size[2] * grid[2]; z++) {
      for (unsigned y = 0; y < size[1] * grid[1]; y++) {
         for (unsigned x = 0; x < size[0] * grid[0]; x++, got += 3) {
            const unsigned local[] = {x % size[0], y % size[1], z % size[2]};
            CHECK(got[0] == (local[0] | local[1] << 11 | local[2] << 22) &&
                     got[1] == (x / size[0] | y / size[1] << 11 | z / size[2] << 22) &&
                     got[2] == 1 + (local[2] * size[1] + local[1]) * size[0] + local[0],
                  "at %u, %u, %u with groups of %u x %u x %u: %x %x %u", x, y, z, size[0], size[1],
                  size[2], got[0], got[1], got[2]);
         }
      }
   }
   CHECK(*got == 0, "an invocation too many has run");
}

static const unsigned sizes[][3] = {{1, 1, 1},  {3, 1, 1}, {2, 3, 2},    {1, 5, 1},
                                    {16, 2, 3}, {4, 4, 1}, {1024, 1, 1}, {7, 11, 13}};
static const unsigned grid[3] = {5, 3, 2};

static GLuint
bind_room_for_ids(const unsigned size[3])
{
   return bind_new_storage(0, (int)(3 * size[0] * size[1] * size[2] * 30 + 1), NULL);
}

TEST(each_invocation_runs_once_with_its_own_ids, ON_FBO_1)
{
   for (int i = 0; i < COUNT_OF(sizes); i++) {
      const GLuint buffer = bind_room_for_ids(sizes[i]);
      use_new_compute("layout(local_size_x = %u, local_size_y = %u, local_size_z = %u) in;\n"
                      "#define SIZE gl_WorkGroupSize\n" RECORD_IDS,
                      sizes[i][0], sizes[i][1], sizes[i][2]);
      glDispatchCompute(grid[0], grid[1], grid[2]);
      check_ids(buffer, sizes[i], grid);
   }
}

TEST(the_dispatch_may_give_the_size_of_a_group, ON_FBO_1)
{
   const PFNGLDISPATCHCOMPUTEGROUPSIZEARBPROC dispatch =
      (PFNGLDISPATCHCOMPUTEGROUPSIZEARBPROC)eglGetProcAddress("glDispatchComputeGroupSizeARB");
   use_new_compute(
      "layout(local_size_variable) in;\n#define SIZE gl_LocalGroupSizeARB\n" RECORD_IDS);
   for (int i = 0; i < 5; i++) {
      const GLuint buffer = bind_room_for_ids(sizes[i]);
      dispatch(grid[0], grid[1], grid[2], sizes[i][0], sizes[i][1], sizes[i][2]);
      check_ids(buffer, sizes[i], grid);
   }
}

TEST(one_dispatch_may_write_the_grid_of_the_next, ON_FBO_1)
{
   const GLuint counts = bind_new_storage(0, 4, NULL);
   use_new_compute("layout(local_size_x = 1) in;\n"
                   "void main() { data[1] = 5u; data[2] = 3u; data[3] = 2u; }");
   glDispatchCompute(1, 1, 1);
   glMemoryBarrier(GL_COMMAND_BARRIER_BIT);

   const GLuint buffer = bind_room_for_ids(sizes[1]);
   use_new_compute("layout(local_size_x = 3) in;\n#define SIZE gl_WorkGroupSize\n" RECORD_IDS);
   glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, counts);
   glDispatchComputeIndirect(0);
   glDispatchComputeIndirect(4);
   check_ids(buffer, sizes[1], grid);
}

TEST(groups_sum_in_their_own_shared_memory, ON_FBO_1)
{
   static const int group_sizes[] = {1, 2, 5, 8, 24, 64, 1000};
   enum {
      GROUPS = 77
   };
   for (int i = 0; i < COUNT_OF(group_sizes); i++) {
      const unsigned n = group_sizes[i];
      const GLuint buffer = bind_new_storage(0, 2 * GROUPS, NULL);
      use_new_compute(
         "layout(local_size_x = %u) in; shared uint part[%u], most; uniform uint start = 512u;\n"
         "void main() { uint i = gl_LocalInvocationIndex; part[i] = gl_GlobalInvocationID.x;\n"
         "   if (i == 0u) most = 0u;\n barrier(); atomicMax(most, part[i]);\n"
         "   for (uint step = start; step > 0u; step /= 2u) { barrier();\n"
         "      if (i < step && i + step < gl_WorkGroupSize.x) part[i] += part[i + step]; }\n"
         "   if (i == 0u) { data[2u * gl_WorkGroupID.x] = part[0];\n"
         "                  data[2u * gl_WorkGroupID.x + 1u] = most; } }",
         n, n);
      glDispatchCompute(GROUPS, 1, 1);
      const uint32_t *got = read_storage(buffer);
      for (unsigned g = 0; g < GROUPS; g++, got += 2) {
         CHECK(got[0] == g * n * n + n * (n - 1) / 2 && got[1] == g * n + n - 1,
               "group %u of size %u has %u and %u", g, n, got[0], got[1]);
      }
   }
}

TEST(a_group_may_wait_for_an_earlier_one, ON_FBO_1)
{
   enum {
      GROUPS = 3000
   };
   const GLuint buffer = bind_new_storage(0, GROUPS + 1, NULL);
   use_new_compute("layout(local_size_x = 32) in; shared uint count;\n"
                   "void main() { uint g = gl_WorkGroupID.x, before = 0u;\n"
                   "   count = 0u; barrier(); atomicAdd(count, 1u); barrier();\n"
                   "   if (gl_LocalInvocationIndex > 0u) return;\n"
                   "   while (g > 0u && before == 0u) before = atomicOr(data[g - 1u], 0u);\n"
                   "   atomicExchange(data[g], before + count); }");
   glDispatchCompute(GROUPS, 1, 1);
   CHECK(read_storage(buffer)[GROUPS - 1] == 32 * GROUPS, "the sum is wrong");
}

TEST(a_dispatch_samples_what_was_drawn, ON_FBO_1)
{
   const GLuint texture = bind_new_texture(GL_RGBA8, 8, 8, NULL);
   bind_new_framebuffer();
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
   clear_to(BLUE);

   const GLuint buffer = bind_new_storage(0, 1, NULL);
   use_new_compute("layout(local_size_x = 1) in; uniform sampler2D t;\n"
                   "void main() { data[0] = uint(dot(texture(t, vec2(0.5)), vec4(1, 2, 4, 8))); }");
   glDispatchCompute(1, 1, 1);
   CHECK(*read_storage(buffer) == 12, "it saw another colour");
}

TEST(a_failed_condition_skips_a_dispatch, ON_FBO_1)
{
   const GLuint buffer = bind_new_storage(0, 1, NULL);
   use_new_compute("layout(local_size_x = 1) in; void main() { data[0]++; }");
   GLuint query;
   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);
   glEndQuery(GL_SAMPLES_PASSED);
   glBeginConditionalRender(query, GL_QUERY_WAIT);
   glDispatchCompute(1, 1, 1);
   glEndConditionalRender();
   glDispatchCompute(1, 1, 1);
   CHECK(*read_storage(buffer) == 1, "it ran another number of times");
}

TEST(wild_indices_and_barriers_harm_nothing_else, ON_FBO_1)
{
   const GLuint buffer = bind_new_storage(0, 2, NULL);
   use_new_compute(
      "layout(local_size_x = 20) in; shared uvec4 s[3]; uniform uint big = 0x0badf00du;\n"
      "void main() { uint i = gl_GlobalInvocationID.x, own[5] = uint[](i, i, i, i, i);\n"
      "   own[i * big] = i; s[i * big] = uvec4(i); atomicAdd(s[big].x, 1u);\n"
      "   for (uint k = 0u; k < i %% 7u; k++) barrier();\n"
      "   atomicAdd(data[0], 1u); atomicOr(data[1], own[i + big] + s[i - big].y); }");
   glDispatchCompute(50, 1, 1);
   CHECK(*read_storage(buffer) == 1000, "not all invocations ended");
}

TEST(a_huge_dispatch_is_refused, ON_FBO_1)
{
   const GLuint buffer = bind_new_storage(0, 3, (uint32_t[]){UINT32_MAX, UINT32_MAX, UINT32_MAX});
   use_new_compute("layout(local_size_x = 64) in; void main() { data[0] = 0u; }");
   CHECK_ERROR(glDispatchCompute(65535, 65535, 65535), GL_OUT_OF_MEMORY);
   glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, buffer);
   CHECK_ERROR(glDispatchComputeIndirect(0), GL_OUT_OF_MEMORY);
   CHECK(*read_storage(buffer) == UINT32_MAX, "some of it ran");
}

static void
dispatch_endlessly(void *body)
{
   static const EGLint robust[] = {EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE,
                                   EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                                   EGL_LOSE_CONTEXT_ON_RESET, EGL_NONE};
   struct target target = {.samples = 1, .width = 8, .height = 8};
   CHECK(target_open(&target), "no context");
   EGLDisplay display = eglGetCurrentDisplay();
   EGLContext context = eglCreateContext(display, NULL, EGL_NO_CONTEXT, robust);
   CHECK(context && eglMakeCurrent(display, NULL, NULL, context), "no robust context");

   bind_new_storage(0, 2, NULL);
   use_new_compute("layout(local_size_x = 40) in; void main() { while (data[0] == 0u) { %s } }",
                   (const char *)body);
   CHECK(glGetGraphicsResetStatus() == GL_NO_ERROR, "a reset comes early");
   CHECK_ERROR(glDispatchCompute(100000, 1, 1), GL_OUT_OF_MEMORY);
   CHECK(glGetGraphicsResetStatus() == GL_GUILTY_CONTEXT_RESET, "no reset is reported");
   for (int asked = 0; glGetGraphicsResetStatus() != GL_NO_ERROR; asked++)
      CHECK(asked < 9, "the reset does not end");
   CHECK_ERROR(glDispatchCompute(1, 1, 1), GL_CONTEXT_LOST);
}

TEST(an_endless_dispatch_resets_a_robust_context, ON_NOTHING)
{
   char plain[] = "atomicAdd(data[1], 1u);", with_barrier[] = "atomicAdd(data[1], 1u); barrier();";
   CHECK(child_run("INKPIPE_WATCHDOG=0.05", dispatch_endlessly, plain) == EXIT_SUCCESS &&
            child_run("INKPIPE_WATCHDOG=0.05", dispatch_endlessly, with_barrier) == EXIT_SUCCESS,
         "it failed");
}
