/* SPDX-License-Identifier: MIT
 * A read stays on its side of a barrier, an atomic operation or a write that may reach it.
 */
#include <stdio.h>

#include "support/immediate.h"
#include "support/program.h"
#include "support/storage.h"

#define RING 32

/* Each invocation takes its neighbour's number from a ring, which READ and WRITE reach. */
#define PASS_ROUND_RING                                                                            \
   "   WRITE(i, i); memoryBarrier(); barrier();\n"                                                 \
   "   uint passed = READ((i + 1u) %% 32u) * 3u;\n"                                                \
   "   %s\n"                                                                                       \
   "   WRITE(i, passed); memoryBarrier(); barrier();\n"                                            \
   "   data[i] = READ(i);\n"

static const char *const waits[] = {"barrier();", "memoryBarrier(); barrier();",
                                    "barrier(); memoryBarrier();", "barrier(); barrier();"};

static void
check_ring(GLuint buffer, const char *memory, const char *wait)
{
   const uint32_t *got = read_storage(buffer);
   for (unsigned i = 0; i < RING; i++)
      CHECK(got[i] == (i + 1) % RING * 3, "word %u is %u after %s\n%s", i, got[i], wait, memory);
}

TEST(a_read_stays_before_a_barrier_in_a_work_group, ON_FBO_1)
{
   static const char *const memories[] = {
      "shared uint ring[32];\n#define READ(i) ring[i]\n#define WRITE(i, v) ring[i] = v\n",
      "layout(binding = 1, std430) coherent buffer Ring { uint ring[]; };\n"
      "#define READ(i) ring[i]\n#define WRITE(i, v) ring[i] = v\n",
      "layout(r32ui) coherent uniform uimage2D ring;\n"
      "#define READ(i) imageLoad(ring, ivec2(i, 0)).x\n"
      "#define WRITE(i, v) imageStore(ring, ivec2(i, 0), uvec4(v))\n"};
   GLuint image;
   glCreateTextures(GL_TEXTURE_2D, 1, &image);
   glTextureStorage2D(image, 1, GL_R32UI, RING, 1);
   glBindImageTexture(0, image, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
   bind_new_storage(1, RING, NULL);

   for (int m = 0; m < COUNT_OF(memories); m++) {
      for (int w = 0; w < COUNT_OF(waits); w++) {
         const GLuint buffer = bind_new_storage(0, RING, NULL);
         use_new_compute("layout(local_size_x = 32) in;\n%s"
                         "void main() { uint i = gl_LocalInvocationIndex;\n" PASS_ROUND_RING "}",
                         memories[m], waits[w]);
         glDispatchCompute(1, 1, 1);
         check_ring(buffer, memories[m], waits[w]);
      }
   }
}

TEST(a_read_stays_before_a_barrier_in_a_patch, ON_FBO_1)
{
   static const char *const memories[] = {
      "out uint ring[];\n#define READ(i) ring[i]\n#define WRITE(i, v) ring[gl_InvocationID] = v\n",
      "patch out uint ring[32];\n#define READ(i) ring[i]\n#define WRITE(i, v) ring[i] = v\n"};
   glPatchParameteri(GL_PATCH_VERTICES, 1);

   for (int m = 0; m < COUNT_OF(memories); m++) {
      for (int w = 0; w < COUNT_OF(waits); w++) {
         char control[2048];
         snprintf(control, sizeof(control),
                  STORAGE_HEAD "layout(vertices = 32) out;\n%s"
                               "void main() { uint i = gl_InvocationID;\n" PASS_ROUND_RING "}",
                  memories[m], waits[w]);
         const GLuint buffer = bind_new_storage(0, RING, NULL);
         use_new_pipeline((struct stages){
            .vertex = STORAGE_HEAD "void main() {}",
            .control = control,
            .evaluation = STORAGE_HEAD "layout(quads) in; void main() { gl_Position = vec4(0); }"});
         glDrawArrays(GL_PATCHES, 0, 1);
         check_ring(buffer, memories[m], waits[w]);
      }
   }
}

TEST(a_read_stays_before_a_write_that_reaches_it, ON_FBO_1)
{
   static const char *const writes[] = {"same[0] = 9u;", "atomicAdd(same[0], 9u);",
                                        "atomicExchange(data[0], 9u);", "overwrite();"};
   for (int i = 0; i < COUNT_OF(writes); i++) {
      const GLuint buffer = bind_new_storage(0, 2, (uint32_t[]){5, 0});
      glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, buffer);
      use_new_compute("layout(local_size_x = 1) in;\n"
                      "layout(binding = 1, std430) buffer Same { uint same[]; };\n"
                      "void overwrite() { data[0] = 9u; }\n"
                      "void main() { uint old = data[0] + 1u; %s same[1] = old; }",
                      writes[i]);
      glDispatchCompute(1, 1, 1);
      const uint32_t got = read_storage(buffer)[1];
      CHECK(got == 6, "%u after %s", got, writes[i]);
   }
}
