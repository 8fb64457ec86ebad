/* SPDX-License-Identifier: MIT
 * Random state for the per-fragment operations.
 */
#include "scene/scene.h"

GLenum
random_func(void)
{
   return GL_NEVER + random_int(0, 7);
}

void
choose_depth(struct ref_fragment_state *f, GLenum func)
{
   f->depth_test = true;
   f->depth_func = func;
   f->depth_write = random_int(0, 3) > 0;
}

static GLenum
random_stencil_op(void)
{
   return RANDOM_PICK(GL_KEEP, GL_ZERO, GL_REPLACE, GL_INCR, GL_DECR, GL_INCR_WRAP, GL_DECR_WRAP,
                      GL_INVERT);
}

void
choose_stencil(struct ref_fragment_state *f)
{
   f->stencil_test = true;
   for (int i = 0; i < 2; i++) {
      struct ref_stencil_face *face = &f->stencil[i];
      face->func = random_func();
      face->on_fail = random_stencil_op();
      face->on_depth_fail = random_stencil_op();
      face->on_pass = random_stencil_op();
      face->reference = RANDOM_PICK(0, 1, 2, 3, 254, 255);
      face->value_mask = RANDOM_PICK(255, 255, 3, 0xf1);
      face->write_mask = RANDOM_PICK(255, 255, 0x0f, 0x82);
   }
}

void
choose_alpha_test(struct ref_fragment_state *f, GLenum func)
{
   f->alpha_test = true;
   f->alpha_func = func;
   f->alpha_reference = random_int(1, 4) * 51;
}

static struct ref_blend_part
random_blend_part(void)
{
   static const GLenum factors[] = {GL_ZERO,      GL_SRC_COLOR,      GL_SRC_ALPHA,     GL_DST_COLOR,
                                    GL_DST_ALPHA, GL_CONSTANT_COLOR, GL_CONSTANT_ALPHA};
   struct ref_blend_part part;
   part.equation = RANDOM_PICK(GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_SUBTRACT,
                               GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX);
   /* One more than a factor is one minus it. */
   int source = random_int(0, 14), destination = random_int(0, 13);
   part.source = source == 14 ? GL_SRC_ALPHA_SATURATE : factors[source / 2] + source % 2;
   part.destination = factors[destination / 2] + destination % 2;
   return part;
}

void
choose_blend(struct ref_fragment_state *f)
{
   f->blend = true;
   f->blend_rgb = random_blend_part();
   f->blend_alpha = random_bool() ? f->blend_rgb : random_blend_part();
   for (int c = 0; c < 4; c++)
      f->blend_color[c] = random_int(0, 255);
}

void
choose_color_mask(struct ref_fragment_state *f)
{
   for (int c = 0; c < 4; c++)
      f->color_mask[c] = random_int(0, 2) > 0;
}
