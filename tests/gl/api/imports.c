/* SPDX-License-Identifier: MIT
 * Memory that the driver does not own. Each piece ends where a page does, and what follows cannot
 * be read: a guard page after pinned memory, and the end of a file otherwise.
 */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support/immediate.h"
#include "support/program.h"
#include "support/storage.h"
#include "support/test.h"

#define GET(type, name) ((type)eglGetProcAddress(name))
#define FOURCC(text)    ((text)[0] | (text)[1] << 8 | (text)[2] << 16 | (text)[3] << 24)

#define FILE_BYTES 65536
#define TRIPLES    12

static float *
pin_triples(GLuint *buffer)
{
   const size_t page = sysconf(_SC_PAGESIZE), size = sizeof(float[TRIPLES][3]);
   uint8_t *pages =
      mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   CHECK(pages != MAP_FAILED && !mprotect(pages + page, page, PROT_NONE), "no guard page");
   float *numbers = (float *)(pages + page - size);
   for (int i = 0; i < 3 * TRIPLES; i++)
      numbers[i] = (float)i;

   glGenBuffers(1, buffer);
   glBindBuffer(GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD, *buffer);
   CHECK_ERROR(glBufferData(GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD, size, numbers, GL_STREAM_DRAW),
               GL_NO_ERROR);
   return numbers;
}

TEST(pinned_memory_is_read_to_its_last_byte_and_no_further, ON_FBO_1)
{
   GLuint pinned, texture;
   float *numbers = pin_triples(&pinned);
   glBindBuffer(GL_ARRAY_BUFFER, pinned);
   glVertexAttribPointer(ATTRIBUTE_POSITION, 3, GL_FLOAT, GL_FALSE, 0, NULL);
   glEnableVertexAttribArray(ATTRIBUTE_POSITION);
   glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, pinned);
   glBindBufferBase(GL_UNIFORM_BUFFER, 0, pinned);
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_BUFFER, texture);
   glTexBuffer(GL_TEXTURE_BUFFER, GL_RGB32F, pinned);
   use_new_program(STORAGE_HEAD
                   "in vec3 position; uniform samplerBuffer texels;\n"
                   "struct Triple { float v[3]; };\n"
                   "layout(std430, binding = 1) buffer Pinned { Triple triples[]; };\n"
                   "layout(std140) uniform Block { vec4 fours[9]; };\n"
                   "void main() { Triple t = triples[gl_VertexID];\n"
                   "   vec3 all = position + texelFetch(texels, gl_VertexID).rgb +\n"
                   "      vec3(t.v[0], t.v[1], t.v[2]);\n"
                   "   data[gl_VertexID] = uint(all.x + all.y + all.z + fours[8].w); }",
                   NULL);
   glEnable(GL_RASTERIZER_DISCARD);

   for (int round = 0; round < 2; round++) {
      const GLuint sums = bind_new_storage(0, TRIPLES, NULL);
      glDrawArrays(GL_POINTS, 0, TRIPLES);
      for (size_t i = 0; i < TRIPLES; i++) {
         const float wanted = 3 * (numbers[3 * i] + numbers[3 * i + 1] + numbers[3 * i + 2]) +
                              numbers[3 * TRIPLES - 1];
         CHECK(read_storage(sums)[i] == wanted, "triple %zu is wrong in round %d", i, round);
      }
      numbers[3 * TRIPLES - 1] = 1000;
   }
}

TEST(pixels_are_read_into_pinned_memory, ON_FBO_1)
{
   GLuint pinned;
   const float *numbers = pin_triples(&pinned);
   clear_to(GREEN);
   glBindBuffer(GL_PIXEL_PACK_BUFFER, pinned);
   glReadPixels(0, 0, TRIPLES, 1, GL_RGB, GL_FLOAT, NULL);
   glFinish();
   for (int i = 0; i < 3 * TRIPLES; i++)
      CHECK(numbers[i] == (i % 3 == 1), "number %d is %g", i, numbers[i]);
}

static uint8_t *
map_new_file(int *file)
{
   *file = memfd_create("import", 0);
   CHECK(*file >= 0 && !ftruncate(*file, FILE_BYTES), "no file");
   uint8_t *memory = mmap(NULL, FILE_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, *file, 0);
   CHECK(memory != MAP_FAILED, "no mapping");
   return memory;
}

/* Samples what the file holds, and then draws into the file, around a byte that must stay. */
static void
check_both_ways(const struct target *target, GLuint texture, uint8_t *first, int width, int height,
                int stride)
{
   for (ptrdiff_t y = 0; y < height; y++)
      memset(first + y * stride, 0x40, 4L * width);
   first[-1] = 77;
   start_in_pixels(target);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
   glEnable(GL_TEXTURE_2D);
   draw_box(0, 0, 100, 100, 0);
   CHECK_BOX(target, 0, 0, 100, 100, 0x40404040, 0);
   glDisable(GL_TEXTURE_2D);

   bind_new_framebuffer();
   glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
   clear_to(0x20202020);
   draw_box(3, 2, 1000, 1000, 0);
   glFlush();
   for (int i = 0; i < width * height; i++) {
      const int x = i % width, y = i / width;
      CHECK(first[y * stride + 4 * x + 3] == (x >= 3 && y >= 2 ? 0xff : 0x20), "at %d, %d", x, y);
   }
   CHECK(first[-1] == 77, "a byte before the image has changed");
}

static EGLImage
import_dma_buf(int file, const char *format, int width, int height, int stride, int offset)
{
   const EGLAttrib attributes[] = {EGL_WIDTH,
                                   width,
                                   EGL_HEIGHT,
                                   height,
                                   EGL_LINUX_DRM_FOURCC_EXT,
                                   FOURCC(format),
                                   EGL_DMA_BUF_PLANE0_FD_EXT,
                                   file,
                                   EGL_DMA_BUF_PLANE0_OFFSET_EXT,
                                   offset,
                                   EGL_DMA_BUF_PLANE0_PITCH_EXT,
                                   stride,
                                   EGL_NONE};
   return eglCreateImage(eglGetCurrentDisplay(), EGL_NO_CONTEXT, EGL_LINUX_DMA_BUF_EXT, NULL,
                         attributes);
}

TEST(a_dma_buf_is_sampled_and_drawn_into, ON_FBO_1)
{
   enum {
      WIDTH = 53,
      HEIGHT = 41,
      STRIDE = 4 * (WIDTH + 2),
      OFFSET = FILE_BYTES - STRIDE * (HEIGHT - 1) - 4 * WIDTH
   };
   int file;
   uint8_t *memory = map_new_file(&file);
   CHECK(!import_dma_buf(file, "AB24", WIDTH, HEIGHT, STRIDE, OFFSET + 4), "it is past the end");
   CHECK(!import_dma_buf(file, "AB24", WIDTH, HEIGHT, 4 * WIDTH - 4, 0), "its rows overlap");
   EGLImage image = import_dma_buf(file, "AB24", WIDTH, HEIGHT, STRIDE, OFFSET);
   CHECK(image && !close(file), "no image");

   const GLuint texture = bind_new_texture(GL_RGBA8, 1, 1, NULL);
   GET(PFNGLEGLIMAGETARGETTEXSTORAGEEXTPROC, "glEGLImageTargetTexStorageEXT")(GL_TEXTURE_2D, image,
                                                                              NULL);
   check_both_ways(target, texture, memory + OFFSET, WIDTH, HEIGHT, STRIDE);
}

TEST(the_only_modifier_is_linear, ON_FBO_1)
{
   EGLuint64KHR modifiers[2] = {1, 1};
   EGLint count = 0;
   GET(PFNEGLQUERYDMABUFMODIFIERSEXTPROC, "eglQueryDmaBufModifiersEXT")(
      eglGetCurrentDisplay(), FOURCC("XR24"), 2, modifiers, NULL, &count);
   CHECK(count == 1 && modifiers[0] == 0, "there are %d modifiers", count);
}

TEST(a_memory_object_holds_textures_and_buffers, ON_FBO_1)
{
   enum {
      WIDTH = 48,
      HEIGHT = 30,
      OFFSET = FILE_BYTES - 4 * WIDTH * HEIGHT
   };
   int file;
   uint8_t *memory = map_new_file(&file);
   GLuint object, texture, buffers[2];
   GET(PFNGLCREATEMEMORYOBJECTSEXTPROC, "glCreateMemoryObjectsEXT")(1, &object);
   GET(PFNGLIMPORTMEMORYFDEXTPROC, "glImportMemoryFdEXT")(object, FILE_BYTES,
                                                          GL_HANDLE_TYPE_OPAQUE_FD_EXT, file);

   PFNGLNAMEDBUFFERSTORAGEMEMEXTPROC place_buffer =
      GET(PFNGLNAMEDBUFFERSTORAGEMEMEXTPROC, "glNamedBufferStorageMemEXT");
   glCreateBuffers(2, buffers);
   place_buffer(buffers[0], 64, object, FILE_BYTES - 48);
   CHECK(glGetError(), "a buffer reaches past the end");
   CHECK_ERROR(place_buffer(buffers[1], 64, object, 128), GL_NO_ERROR);
   glClearNamedBufferData(buffers[1], GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE, "x");
   CHECK(!memory[127] && memory[128] == 'x' && memory[191] == 'x' && !memory[192], "not cleared");

   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   GET(PFNGLTEXSTORAGEMEM2DEXTPROC, "glTexStorageMem2DEXT")(GL_TEXTURE_2D, 1, GL_RGBA8, WIDTH,
                                                            HEIGHT, object, OFFSET);
   GET(PFNGLDELETEMEMORYOBJECTSEXTPROC, "glDeleteMemoryObjectsEXT")(1, &object);
   check_both_ways(target, texture, memory + OFFSET, WIDTH, HEIGHT, 4 * WIDTH);
}
