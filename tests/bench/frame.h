/* SPDX-License-Identifier: MIT
 * A workload that is set up in the current context, ready to be drawn again and again.
 */
#ifndef BENCH_FRAME_H
#define BENCH_FRAME_H

#include "bench/model.h"

struct frame {
   const struct workload *workload;
   long count, per_draw; /* indices, or else vertices */
   long instances;
   int index_size;       /* 0 without indices */
   GLint *base_vertices; /* for each draw with 16-bit indices */
   GLint nudge;          /* the uniform that changes between small draws */

   /* For a frame that is code. */
   const struct target *target;
   double scale;
   GLuint programs[2], framebuffer;
   void *memory; /* freed with the frame */
};

/* frame.c */
struct frame frame_prepare(const struct workload *workload, const struct target *target,
                           double scale);
/* Clears, draws and finishes. */
void frame_draw(const struct frame *frame);
void frame_free(struct frame frame);

/* buffers.c */
/* Takes a random number. */
void write_color(uint8_t *to, const float position[3], float opacity);
void upload_vertices(const struct workload *workload, const struct model *model);
void upload_indices(struct frame *frame, const struct model *model);

/* state.c */
/* From the model to clip coordinates, column by column. */
void get_view_matrix(float view[16]);
void set_state(const struct workload *workload, const struct target *target);

/* shaders.c; takes its matrix from the fixed functions' state */
GLuint use_shaders(const struct workload *workload, const struct target *target);

#endif
