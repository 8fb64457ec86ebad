/* SPDX-License-Identifier: MIT
 * What scenes keep alive stays within the documented bound, though the program never flushes.
 */
#include <stdlib.h>
#include <string.h>

#include "support/immediate.h"
#include "support/process.h"
#include "support/program.h"

#define BOUND_KIB (256L * 1024)
#define SIDE      1024
#define IMAGES    100 /* of 4 MiB */

static uint32_t *
white_image(void)
{
   return memset(allocate((long)SIDE * SIDE, 4), 0xff, 4L * SIDE * SIDE);
}

static void
draw_and_delete_texture(int x, uint32_t *image)
{
   const GLuint texture = bind_new_texture(GL_RGBA8, SIDE, SIDE, image);
   glEnable(GL_TEXTURE_2D);
   draw_box(x, 0, 1, 1, 0);
   glDeleteTextures(1, &texture);
}

static void
draw_pixels(int x, uint32_t *image)
{
   image[0] = WHITE - (x << 8); /* Mesa would reuse the texture of an equal image. */
   glWindowPos2i(x, 0);
   glPixelZoom(1.0f / SIDE, 1.0f / SIDE);
   glDrawPixels(SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, image);
}

static void
draw_from_orphaned_buffer(int x, uint32_t *image)
{
   if (!x) {
      use_new_program(NULL, "#version 150 compatibility\n uniform samplerBuffer texels;\n"
                            "void main() { gl_FragColor = texelFetch(texels, 9); }");
      glBindBuffer(GL_TEXTURE_BUFFER, 1);
   }
   glBufferData(GL_TEXTURE_BUFFER, 4L * SIDE * SIDE + 4L * x - 4L * IMAGES, image, GL_STREAM_DRAW);
   glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, 1);
   draw_box(x, 0, 1, 1, 0);
   glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, 0);
}

static void
stream(const struct target *target, void (*draw)(int x, uint32_t *image))
{
   uint32_t *image = white_image();
   start_in_pixels(target);
   const long peak = process_status("VmHWM");
   for (int x = 0; x < IMAGES; x++)
      draw(x, image);
   CHECK_BOX(target, 0, 0, IMAGES, 1, WHITE, 0);
   free(image);
   check_peak_growth(peak, BOUND_KIB);
}

TEST(deleted_textures_do_not_pile_up, ON_FBO_1)
{
   stream(target, draw_and_delete_texture);
}

TEST(drawn_pixels_do_not_pile_up, ON_FBO_1)
{
   stream(target, draw_pixels);
}

TEST(orphaned_buffers_do_not_pile_up, ON_FBO_1)
{
   stream(target, draw_from_orphaned_buffer);
}

TEST(draws_that_rasterize_nothing_do_not_pile_up, ON_FBO_1)
{
   use_new_program("#version 130\n uniform vec4 table[900];\n"
                   "void main() { gl_Position = table[gl_VertexID]; }",
                   "#version 130\n uniform vec4 table[900];\n"
                   "void main() { gl_FragColor = table[int(gl_FragCoord.x)]; }");
   const int draws = 25000;
   GLuint query, generated;
   glGenQueries(1, &query);
   glBeginQuery(GL_PRIMITIVES_GENERATED, query);
   glEnable(GL_RASTERIZER_DISCARD);

   const long peak = process_status("VmHWM");
   for (int i = 0; i < draws; i++) {
      glUniform4f(0, (float)i, 0, 0, 1);
      glDrawArrays(GL_POINTS, 0, 1);
   }
   glEndQuery(GL_PRIMITIVES_GENERATED);
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &generated);
   CHECK(generated == (GLuint)draws, "%u points were generated", generated);
   check_peak_growth(peak, BOUND_KIB);
}
