/* SPDX-License-Identifier: MIT
 * What the stages of the reference hand to each other.
 */
#ifndef REF_STAGES_H
#define REF_STAGES_H

#include <math.h>

#include "reference/ref.h"

#define REF_SUBPIXELS 256
/* Nearer than this to an edge that is not on the subpixel grid, a sample may fall on either side.
 */
#define REF_EDGE_DOUBT (1.0 / REF_SUBPIXELS)
/* Single-precision interpolation is as good as moving the pixel by this much. */
#define REF_POSITION_NOISE (1.0 / 4096)
#define REF_DEPTH_NOISE    1e-6
/* With the rounding to 8 bits, this makes the 2/255 that smooth coverage is promised to. */
#define REF_COVERAGE_ERROR (1.4 / 255)

struct ref_corner {
   double clip[4], color[4], size;
   bool edge;
   bool from_clipping;
   /* Set by ref_project(). */
   int64_t x, y; /* in subpixels */
   double z;
};

struct ref_job {
   struct ref_canvas *canvas;
   const struct ref_state *state;
   bool rehearsal;   /* look for ties, and draw nothing */
   bool beside_view; /* the line counts for the stipple, and draws nothing */
   bool undecidable;
   bool back_face;
   struct ref_range depth_offset;
   double stipple_counter;
   double stipple_drift; /* how far a sum of rounded lengths may be from the counter */
};

struct ref_fragment {
   int x, y;
   unsigned covered, doubtful; /* masks of samples */
   bool discarded;
   struct ref_range color[4];
   struct ref_range depth[REF_MAX_SAMPLES];
};

/* Pixels with x0 <= x < x1 and y0 <= y < y1. */
struct ref_bounds {
   int x0, y0, x1, y1;
};

/* A segment in pixels: its start, its unit direction and its length. */
struct ref_frame {
   double x, y, ux, uy, length;
};

static inline double
ref_clamp(double value, double low, double high)
{
   return fmin(fmax(value, low), high);
}

static inline struct ref_range
ref_around(double value, double error)
{
   return (struct ref_range){value - error, value + error};
}

static inline struct ref_range
ref_union(struct ref_range a, struct ref_range b)
{
   return (struct ref_range){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static inline double
ref_pixels(int64_t subpixels)
{
   return (double)subpixels / REF_SUBPIXELS;
}

static inline bool
ref_multisampling(const struct ref_job *job)
{
   return job->state->multisample && job->canvas->device.samples > 1;
}

static inline unsigned
ref_all_samples(const struct ref_job *job)
{
   return (1u << job->canvas->device.samples) - 1;
}

/* window.c */
double ref_round(struct ref_job *job, double value, double doubt);
void ref_project(struct ref_job *job, struct ref_corner *corner, bool must_be_exact);
struct ref_bounds ref_drawable(const struct ref_job *job, bool within_viewport);
struct ref_bounds ref_narrow(struct ref_bounds bounds, double x0, double y0, double x1, double y1);
void ref_sample_point(const struct ref_job *job, int x, int y, int sample, double at[2]);
void ref_cover_sample(struct ref_fragment *fragment, int sample, double inside_by, double doubt);

/* clip.c */
bool ref_point_survives(const struct ref_state *state, const struct ref_corner *corner);
bool ref_clip_line(const struct ref_state *state, struct ref_corner ends[2]);
int ref_clip_polygon(const struct ref_state *state, struct ref_corner *corners, int count);

/* area.c */
#define REF_MAX_SMOOTH_CORNERS 32
double ref_polygon_area(const struct ref_corner *corners, int count, int x, int y);
double ref_disc_area(double x, double y, double radius);
double ref_rectangle_area(const struct ref_frame *frame, double from, double to, double width,
                          int x, int y);
void ref_cover_area(const struct ref_job *job, struct ref_fragment *fragment, double area,
                    double error);

/* point_size.c */
struct ref_point_size {
   double width, fade;
};
bool ref_point_is_aliased(const struct ref_job *job);
struct ref_point_size ref_point_size(const struct ref_job *job, const struct ref_corner *corner);

/* point_shape.c */
void ref_point(struct ref_job *job, struct ref_corner corner);

/* line.c, line_aliased.c, line_rectangle.c */
void ref_line(struct ref_job *job, struct ref_corner from, struct ref_corner to);
struct ref_frame ref_line_frame(const struct ref_corner ends[2]);
void ref_line_data(const struct ref_job *job, const struct ref_corner ends[2],
                   struct ref_fragment *fragment);
void ref_aliased_line(struct ref_job *job, const struct ref_corner ends[2]);
void ref_rectangle_line(struct ref_job *job, const struct ref_corner ends[2]);

/* stipple.c */
void ref_reset_stipple(struct ref_job *job);
bool ref_line_stipple_keeps(const struct ref_state *state, double counter);
bool ref_polygon_stipple_keeps(const struct ref_state *state, int x, int y);

/* polygon.c; `corners` has room for those that clipping adds */
#define REF_CLIP_ROOM (REF_MAX_PLANES + 2)
void ref_polygon(struct ref_job *job, struct ref_corner *corners, int count);

/* triangle.c */
void ref_triangle(struct ref_job *job, const struct ref_corner *a, const struct ref_corner *b,
                  const struct ref_corner *c);

void ref_smooth_polygon(struct ref_job *job, const struct ref_corner *corners, int count);

/* fragment.c, blend.c */
void ref_write_fragment(const struct ref_job *job, const struct ref_fragment *fragment);
struct ref_color ref_combine(const struct ref_fragment_state *state, struct ref_color source,
                             struct ref_color destination);

#endif
