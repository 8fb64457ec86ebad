/* SPDX-License-Identifier: MIT
 * Atomic operations on 64 bits, in buffers and in shared memory.
 */
#include <stdio.h>
#include <string.h>

#include "support/program.h"
#include "support/storage.h"
#include "support/test.h"

#define GROUPS 300
#define SIZE   37

enum {
   SUM,
   LEAST,
   MOST,
   SIGNED_LEAST,
   BITS,
   SWAPPED,
   RETURNED,
   RESULTS
};

static uint64_t
operand_of(uint64_t id)
{
   return (id + 1) * UINT64_C(0x9e3779b97f4a7c15);
}

/* A swap in a loop adds 2^32 + 1, and what a counter returns is summed. */
static void
use_program_on(const char *memory, const char *end)
{
   char source[2048];
   snprintf(source, sizeof(source),
            "#version 450\n#extension GL_ARB_gpu_shader_int64 : require\n"
            "#extension GL_NV_shader_atomic_int64 : require\n layout(local_size_x = %d) in;\n"
            "layout(std430, binding = 0) buffer B { uint64_t b[8]; int64_t sb; };\n"
            "shared uint64_t s[8]; shared int64_t ss;\n#define M %s\n#define SIGNED s%s\n"
            "void main() { uint i = gl_LocalInvocationIndex;\n"
            "   if (i < 8u) s[i] = b[i]; ss = 0l; barrier();\n"
            "   uint64_t x = uint64_t(gl_GlobalInvocationID.x + 1u) * 0x9e3779b97f4a7c15ul;\n"
            "   atomicAdd(M[0], x); atomicMin(M[1], x); atomicMax(M[2], x);\n"
            "   atomicMin(SIGNED, int64_t(x)); atomicXor(M[4], x);\n"
            "   uint64_t seen = 0ul, old;\n"
            "   do { old = seen; seen = atomicCompSwap(M[5], old, old + 0x100000001ul); }\n"
            "   while (seen != old);\n"
            "   atomicAdd(M[6], atomicAdd(M[7], 0x100000000ul)); barrier(); %s }",
            SIZE, memory, memory, end);
   use_new_pipeline((struct stages){.compute = source});
}

static void
check_results(int groups)
{
   uint64_t wanted[9] = {[LEAST] = UINT64_MAX}, got[9];
   const GLuint buffer = bind_new_storage(0, 2 * COUNT_OF(wanted), wanted);
   glDispatchCompute(groups, 1, 1);
   memcpy(got, read_storage(buffer), sizeof(got));
   got[SIGNED_LEAST] = got[8];

   for (uint64_t id = 0; id < (uint64_t)groups * SIZE; id++) {
      const uint64_t x = operand_of(id);
      wanted[SUM] += x;
      wanted[LEAST] = x < wanted[LEAST] ? x : wanted[LEAST];
      wanted[MOST] = x > wanted[MOST] ? x : wanted[MOST];
      wanted[SIGNED_LEAST] = (int64_t)x < (int64_t)wanted[SIGNED_LEAST] ? x : wanted[SIGNED_LEAST];
      wanted[BITS] ^= x;
      wanted[SWAPPED] += UINT64_C(0x100000001);
      wanted[RETURNED] += id << 32;
   }
   for (int i = 0; i < RESULTS; i++)
      CHECK(got[i] == wanted[i], "result %d is %lx, not %lx", i, got[i], wanted[i]);
}

TEST(in_a_buffer_that_all_groups_share, ON_FBO_1)
{
   use_program_on("b", "");
   check_results(GROUPS);
}

TEST(in_shared_memory, ON_FBO_1)
{
   use_program_on("s", "if (i < 8u) b[i] = s[i]; sb = ss;");
   check_results(1);
}

TEST(one_that_reaches_past_the_buffer_changes_nothing, ON_FBO_1)
{
   use_new_pipeline((struct stages){
      .compute = "#version 450\n#extension GL_ARB_gpu_shader_int64 : require\n"
                 "#extension GL_NV_shader_atomic_int64 : require\n layout(local_size_x = 4) in;\n"
                 "layout(std430, binding = 0) buffer B { uint64_t b[]; };\n"
                 "void main() { atomicExchange(b[gl_LocalInvocationIndex], ~0ul); }"});
   const GLuint buffer = bind_new_storage(0, 8, NULL);
   glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, buffer, 0, 5 * sizeof(uint32_t));
   glDispatchCompute(1, 1, 1);
   const uint32_t *words = read_storage(buffer);
   for (int i = 0; i < 8; i++)
      CHECK(words[i] == (i < 4 ? UINT32_MAX : 0), "word %d is %x", i, words[i]);
}
