/* SPDX-License-Identifier: MIT
 * An image that is read while it is attached shows all that came before, and nothing that follows.
 */
#include "support/immediate.h"

#define SIDE 512
#define PART 64
#define FAR  (SIDE - 2 * PART)

static GLuint
draw_into_new_texture(struct target *canvas)
{
   *canvas = (struct target){.samples = 1, .width = SIDE, .height = SIDE};
   const GLuint texture = bind_new_texture(GL_RGBA8, SIDE, SIDE, NULL);
   canvas->framebuffer = bind_new_framebuffer();
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
   glViewport(0, 0, SIDE, SIDE);
   start_in_pixels(canvas);
   clear_to(RED);
   CHECK_ALL(canvas, RED, 0);
   return texture;
}

/* Each of these carries the colour of one corner to the opposite one. */
static void
blit_scaled(int from, int to)
{
   glBlitFramebuffer(from, from, from + PART / 2, from + PART / 2, to, to, to + PART, to + PART,
                     GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

static void
blit_plain(int from, int to)
{
   glBlitFramebuffer(from, from, from + PART, from + PART, to, to, to + PART, to + PART,
                     GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

static void
copy_pixels(int from, int to)
{
   glWindowPos2i(to, to);
   glCopyPixels(from, from, PART, PART, GL_COLOR);
}

static void
copy_to_texture(int from, int to)
{
   glCopyTexSubImage2D(GL_TEXTURE_2D, 0, to, to, from, from, PART, PART);
}

static void
sample(int from, int to)
{
   glEnable(GL_TEXTURE_2D);
   set_color(WHITE);
   glTexCoord2d((from + 9.5) / SIDE, (from + 9.5) / SIDE);
   glRecti(to, to, to + PART, to + PART);
   glDisable(GL_TEXTURE_2D);
}

static void
sample_after_a_barrier(int from, int to)
{
   glTextureBarrier();
   sample(from, to);
}

static void
paint(int corner, uint32_t color)
{
   set_color(color);
   draw_box(corner, corner, PART, PART, 0);
}

static void
check_reader(void (*carry)(int, int), int from, int to)
{
   struct target canvas;
   draw_into_new_texture(&canvas);

   clear_to(GREEN);
   carry(from, to);
   CHECK_ALL(&canvas, GREEN, 0);

   clear_to(BLUE);
   glFlush();
   carry(from, to);
   CHECK_ALL(&canvas, BLUE, 0);

   paint(from, RED);
   carry(from, to);
   paint(from, GREEN);
   CHECK_BOX(&canvas, to, to, PART, PART, RED, 0);
   CHECK_BOX(&canvas, from, from, PART, PART, GREEN, 0);
}

TEST(every_reader_sees_earlier_clears_and_draws, ON_FBO_1)
{
   void (*const readers[])(int, int) = {blit_scaled,     blit_plain, copy_pixels,
                                        copy_to_texture, sample,     sample_after_a_barrier};
   for (int i = 0; i < COUNT_OF(readers); i++) {
      check_reader(readers[i], 0, FAR);
      check_reader(readers[i], FAR, 0);
   }
   glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
}

TEST(a_cleared_depth_texture_is_sampled_while_it_is_tested, ON_FBO_1)
{
   struct target canvas;
   draw_into_new_texture(&canvas);
   const GLuint depth = bind_new_texture(GL_RGBA8, 1, 1, NULL);
   glTexStorage2D(GL_TEXTURE_2D, 1, GL_DEPTH_COMPONENT24, SIDE, SIDE);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, depth, 0);
   glClearDepth(0.8);
   glClear(GL_DEPTH_BUFFER_BIT);

   glEnable(GL_DEPTH_TEST);
   glDepthMask(GL_FALSE);
   sample(0, FAR);
   CHECK_BOX(&canvas, FAR, FAR, PART, PART, 0xccccccff, 0);
   glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
}
