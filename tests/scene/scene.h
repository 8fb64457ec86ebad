/* SPDX-License-Identifier: MIT
 * Scenes: the same state and vertices go to GL and to the reference, and the pictures are compared.
 *
 * A case sets `state`, adds vertices and calls scene_draw(), as often as it likes.
 */
#ifndef TEST_SCENE_H
#define TEST_SCENE_H

#include "reference/ref.h"
#include "support/test.h"

/* How vertices reach GL, and what a vertex's `restart` becomes. */
enum submission {
   SUBMIT_ARRAYS,    /* glMultiDrawArrays */
   SUBMIT_ELEMENTS,  /* shuffled, with a restart index */
   SUBMIT_BEGIN_END, /* another glBegin */
   SUBMIT_LIST,      /* the same, in a display list */
   /* As SUBMIT_BEGIN_END, but an attribute first appears in the middle of a primitive. */
   SUBMIT_LATE_ATTRIBUTE,
};

struct scene {
   const struct target *target;
   struct ref_canvas canvas;
   struct ref_state state;

   /* How GL is to do what the state asks. */
   enum submission submission;
   int instances;
   int replaced_unit;     /* sprite coordinates come from this unit; from gl_PointCoord if < 0 */
   bool two_sided_colors; /* facing shows through gl_BackColor, not through gl_FrontFacing */

   /* How new vertices are made. */
   double grid;        /* they lie on multiples of this */
   double jitter;      /* and then move by up to this much */
   double overhang;    /* they lie up to this far outside the target */
   double z, slope[2]; /* a plane of normalized depth, through the target's centre */
   double z_spread;    /* if not 0, z is random up to this instead, and w is random too */
   int brightest;      /* level of a channel */

   struct ref_vertex *vertices;
   int count, capacity;

   /* Private. */
   GLuint buffers[2], programs[16];
   bool gl_only, check_each_draw;
   int draws;
};

#define SCENE_TEST(name, targets)                                                                  \
   static void name##_scene(struct scene *);                                                       \
   TEST(name, targets)                                                                             \
   {                                                                                               \
      scene_test(target, name##_scene);                                                            \
   }                                                                                               \
   static void name##_scene(struct scene *s)

/* scene.c */
void scene_test(const struct target *target, void (*draw)(struct scene *));
/* Draws through GL alone, for cases that judge the picture themselves. */
struct picture scene_picture(const struct target *target, unsigned seed,
                             void (*draw)(struct scene *));
void scene_clear(struct scene *s, uint32_t rgba, double depth, uint8_t stencil);
/* Draws the vertices added so far, and forgets them. */
void scene_draw(struct scene *s, GLenum mode);
/* The same, but leaves out a draw with a computed position or size too near a tie. */
void scene_draw_if_decidable(struct scene *s, GLenum mode);
/* Adds fragments up, so that one drawn twice shows. `source` is the factor for their colour. */
void scene_accumulate(struct scene *s, GLenum source);

/* scene_shapes.c; positions are window coordinates */
struct ref_vertex *scene_add(struct scene *s, double x, double y);
/* `clusters` times `each` vertices, those of a cluster within `reach` of a random place. */
void scene_scatter(struct scene *s, int clusters, int each, double reach);
/* A new run of vertices, each within `stride` of the one before. */
void scene_wander(struct scene *s, int count, double stride);
/* A new run of vertices, for a few convex polygons of any polygon mode and of either winding. */
void scene_polygons(struct scene *s, GLenum mode, double radius);
/* A size or a width that ties neither when rounded nor when snapped to sixteenths. */
float random_width(double from, double below);
struct ref_box random_box(const struct scene *s);
void scene_random_stipple(struct scene *s);
void scene_random_planes(struct scene *s, int count);

/* scene_fragments.c */
GLenum random_func(void);
void choose_alpha_test(struct ref_fragment_state *f, GLenum func);
void choose_depth(struct ref_fragment_state *f, GLenum func);
void choose_stencil(struct ref_fragment_state *f);
void choose_blend(struct ref_fragment_state *f);
void choose_color_mask(struct ref_fragment_state *f);

/* scene_state.c, scene_submit.c, scene_verify.c */
void scene_apply_state(struct scene *s);
void scene_submit(struct scene *s, GLenum mode);
bool scene_matches(const struct scene *s);
void scene_check_is_telling(const struct scene *s);
void scene_describe_draw(const struct scene *s, GLenum mode);

#endif
