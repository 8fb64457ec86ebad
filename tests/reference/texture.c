/* SPDX-License-Identifier: MIT
 * Sections 8.13, 8.14, 8.15 and 8.23 of OpenGL 4.6, GL_CLAMP from its compatibility profile,
 * EXT_texture_mirror_clamp and ARB_texture_filter_minmax.
 */
#include "reference/texture.h"

#include <math.h>

#define BORDER (-1)

/* A lookup on its way to the texels. */
struct sampling {
   const struct ref_texture *texture;
   const struct ref_error *error;
   struct ref_lookup lookup;
   int face;
};

/* Table 8.19: for each face, the vectors that give sc, tc and ma. */
static const int faces[6][3][3] = {
   {{0, 0, -1}, {0, -1, 0}, {1, 0, 0}}, {{0, 0, 1}, {0, -1, 0}, {-1, 0, 0}},
   {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}},   {{1, 0, 0}, {0, 0, -1}, {0, -1, 0}},
   {{1, 0, 0}, {0, -1, 0}, {0, 0, 1}},  {{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}},
};

static double
clamp(double x, double low, double high)
{
   return fmin(fmax(x, low), high);
}

static double
dot(const int a[3], const double b[3])
{
   return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static int
face_of(const double direction[3])
{
   int best = 0;
   for (int face = 1; face < 6; face++) {
      if (dot(faces[face][2], direction) >= dot(faces[best][2], direction))
         best = face;
   }
   return best;
}

static double
on_face(int face, int axis, const double direction[3])
{
   return (dot(faces[face][axis], direction) / dot(faces[face][2], direction) + 1) / 2;
}

static void
project(struct sampling *s)
{
   const struct ref_lookup given = s->lookup;
   s->face = face_of(given.coords);
   const int(*face)[3] = faces[s->face];
   const double major = dot(face[2], given.coords);
   for (int axis = 0; axis < 2; axis++) {
      s->lookup.coords[axis] = on_face(s->face, axis, given.coords);
      for (int along = 0; along < 2; along++) {
         const double *d = given.gradients[along];
         s->lookup.gradients[along][axis] =
            (dot(face[axis], d) * major - dot(face[axis], given.coords) * dot(face[2], d)) /
            (2 * major * major);
      }
   }
}

static int
mirror(int i)
{
   return i >= 0 ? i : -(1 + i);
}

/* Table 8.20. */
static int
wrap(GLenum mode, int i, int size, bool linear)
{
   switch (mode) {
   case GL_REPEAT:
      return (i % size + size) % size;
   case GL_MIRRORED_REPEAT:
      return size - 1 - mirror(wrap(GL_REPEAT, i, 2 * size, linear) - size);
   case GL_MIRROR_CLAMP_TO_EDGE:
      return (int)clamp(mirror(i), 0, size - 1);
   case GL_MIRROR_CLAMP_EXT:
      return wrap(GL_CLAMP, mirror(i), size, linear);
   case GL_MIRROR_CLAMP_TO_BORDER_EXT:
      return wrap(GL_CLAMP_TO_BORDER, mirror(i), size, linear);
   case GL_CLAMP:
      return wrap(linear ? GL_CLAMP_TO_BORDER : GL_CLAMP_TO_EDGE, i, size, linear);
   case GL_CLAMP_TO_BORDER:
      return i < 0 || i >= size ? BORDER : i;
   default:
      return (int)clamp(i, 0, size - 1);
   }
}

const float *
ref_texel(const struct ref_level *level, const int at[3])
{
   return level->texels[(at[2] * level->size[1] + at[1]) * level->size[0] + at[0]];
}

static bool
passes(GLenum function, double reference, double depth)
{
   const unsigned outcome = reference < depth ? 1 : reference == depth ? 2 : 4;
   return (function - GL_NEVER) & outcome;
}

static void
add_value(const struct sampling *s, const float texel[4], double weight, double sum[4])
{
   const struct ref_texture *t = s->texture;
   const double reference =
      t->is_fixed_point ? clamp(s->lookup.reference, 0, 1) : s->lookup.reference;
   for (int c = 0; c < 4 && weight > 0; c++) {
      const double value = t->compare ? (double)passes(t->compare, reference, texel[0]) : texel[c];
      sum[c] = t->reduction == GL_MIN   ? fmin(sum[c], value)
               : t->reduction == GL_MAX ? fmax(sum[c], value)
                                        : sum[c] + weight * value;
   }
}

static void
add_stored(const struct sampling *s, const struct ref_level *level, int face, const int index[3],
           double weight, double sum[4])
{
   const struct ref_texture *t = s->texture;
   int at[3] = {index[0], index[1], index[2]};
   if (t->is_array || t->is_cube) {
      const int per_layer = t->is_cube ? 6 : 1, layers = level->size[t->axes] / per_layer;
      at[t->axes] = (int)clamp(rint(s->lookup.layer), 0, layers - 1) * per_layer + face;
   }
   const bool outside = at[0] == BORDER || at[1] == BORDER || at[2] == BORDER;
   add_value(s, outside ? t->border : ref_texel(level, at), weight, sum);
}

/* A texel beyond the face is the one that the direction of its centre points to. */
static void
add_seamless(const struct sampling *s, const struct ref_level *level, int i, int j, double weight,
             double sum[4])
{
   const int size = level->size[0];
   const int near_i = (int)clamp(i, 0, size - 1), near_j = (int)clamp(j, 0, size - 1);
   if (i != near_i && j != near_j) {
      add_seamless(s, level, near_i, j, weight / 3, sum);
      add_seamless(s, level, i, near_j, weight / 3, sum);
      add_seamless(s, level, near_i, near_j, weight / 3, sum);
      return;
   }

   const int(*own)[3] = faces[s->face];
   double direction[3];
   for (int c = 0; c < 3; c++)
      direction[c] =
         own[0][c] * (2 * i + 1 - size) + own[1][c] * (2 * j + 1 - size) + own[2][c] * size;
   const int face = face_of(direction);
   const int at[3] = {(int)(on_face(face, 0, direction) * size),
                      (int)(on_face(face, 1, direction) * size)};
   add_stored(s, level, face, at, weight, sum);
}

/* Finds one of a filter's texels, and returns its weight. */
static double
find_corner(const struct sampling *s, const struct ref_level *level, const double coords[3],
            bool linear, int corner, int at[3])
{
   const struct ref_texture *t = s->texture;
   const bool seamless = t->is_cube && t->seamless;
   double weight = 1;
   for (int axis = 0; axis < t->axes; axis++) {
      const int size = level->size[axis], second = corner >> axis & 1;
      double u = coords[axis] * (t->is_rectangle ? 1 : size) + s->lookup.offset[axis] +
                 s->error->texels[axis];
      if (seamless || t->wrap[axis] == GL_CLAMP)
         u = clamp(u, 0, size);
      else if (t->wrap[axis] == GL_MIRROR_CLAMP_EXT)
         u = clamp(u, -size, size);
      u -= linear ? 0.5 : 0;
      if (linear)
         weight *= second ? u - floor(u) : 1 - (u - floor(u));
      at[axis] = (int)floor(u) + second;
      if (!(seamless && linear))
         at[axis] = wrap(seamless ? GL_CLAMP_TO_EDGE : t->wrap[axis], at[axis], size, linear);
   }
   return weight;
}

static void
add_corner(const struct sampling *s, const struct ref_level *level, const int at[3], bool linear,
           double weight, double sum[4])
{
   if (s->texture->is_cube && s->texture->seamless && linear)
      add_seamless(s, level, at[0], at[1], weight, sum);
   else
      add_stored(s, level, s->face, at, weight, sum);
}

static void
add_filtered(const struct sampling *s, const struct ref_level *level, const double coords[3],
             bool linear, double weight, double sum[4])
{
   for (int corner = 0; corner < (linear ? 1 << s->texture->axes : 1); corner++) {
      int at[3] = {0};
      const double share = find_corner(s, level, coords, linear, corner, at);
      add_corner(s, level, at, linear, weight * share, sum);
   }
}

static void
add_levels(const struct sampling *s, const double coords[3], double lod, int probes, double sum[4])
{
   const struct ref_texture *t = s->texture;
   const struct ref_level *levels = &t->levels[t->base_level];
   const GLenum filter = lod <= 0 && probes == 1 ? t->mag_filter : t->min_filter;
   const bool linear = filter == GL_LINEAR || filter == GL_LINEAR_MIPMAP_NEAREST ||
                       filter == GL_LINEAR_MIPMAP_LINEAR;

   lod =
      filter == GL_NEAREST || filter == GL_LINEAR ? 0 : clamp(lod, 0, t->max_level - t->base_level);
   if (filter == GL_NEAREST_MIPMAP_NEAREST || filter == GL_LINEAR_MIPMAP_NEAREST)
      lod = ceil(lod + 0.5) - 1;
   else if (probes > 1)
      lod = floor(lod) + clamp(4 * (lod - floor(lod)) - 1.5, 0, 1);

   /* The smallest share counts in full here, and inkpipe rounds shares to 8 bits. */
   if (t->reduction && fabs(lod - rint(lod)) < 0.003)
      lod = rint(lod);

   const double weight = 1.0 / probes;
   const int level = (int)lod;
   add_filtered(s, &levels[level], coords, linear, weight * (1 - (lod - level)), sum);
   if (lod > level)
      add_filtered(s, &levels[level + 1], coords, linear, weight * (lod - level), sum);
}

static double
scale_factor(const struct sampling *s, int along)
{
   const struct ref_texture *t = s->texture;
   double length = 0;
   for (int axis = 0; axis < t->axes; axis++) {
      const int size = t->is_rectangle ? 1 : t->levels[t->base_level].size[axis];
      length = hypot(length, s->lookup.gradients[along][axis] * size);
   }
   return length;
}

double
ref_lod(const struct ref_texture *texture, const struct ref_lookup *lookup)
{
   struct sampling s = {.texture = texture, .lookup = *lookup};
   if (texture->is_cube)
      project(&s);
   return log2(fmax(scale_factor(&s, 0), scale_factor(&s, 1))) + texture->lod_bias;
}

/* The specification leaves the anisotropic filter open. This is the scheme that it suggests, with
 * inkpipe's number of probes, at equal distances, and its short transition between levels.
 */
void
ref_sample(const struct ref_texture *texture, const struct ref_lookup *lookup,
           const struct ref_error *error, double rgba[4])
{
   struct sampling s = {texture, error, *lookup, 0};
   if (texture->is_cube)
      project(&s);

   const int major = scale_factor(&s, 0) <= scale_factor(&s, 1);
   const double longer = scale_factor(&s, major), shorter = scale_factor(&s, !major);
   const double wanted = fmin(longer / shorter - 0.25, longer) + error->probes;
   const int probes = lookup->has_lod ? 1 : (int)ceil(clamp(wanted, 1, texture->anisotropy));

   double lod = (lookup->has_lod ? lookup->lod : log2(longer / probes)) + error->lod;
   lod = clamp(lod + clamp(texture->lod_bias + lookup->bias, -16, 16), texture->min_lod,
               texture->max_lod);

   for (int c = 0; c < 4; c++)
      rgba[c] = texture->reduction ? NAN : 0;
   for (int i = 0; i < probes; i++) {
      double coords[3] = {0};
      for (int axis = 0; axis < texture->axes; axis++) {
         coords[axis] =
            s.lookup.coords[axis] + ((i + 0.5) / probes - 0.5) * s.lookup.gradients[major][axis];
         coords[axis] = texture->is_cube ? clamp(coords[axis], 0, 1) : coords[axis];
      }
      add_levels(&s, coords, lod, probes, rgba);
   }
}

void
ref_gather(const struct ref_texture *texture, const struct ref_lookup *lookup,
           const struct ref_error *error, int component, double result[4])
{
   static const int corners[] = {2, 3, 1, 0};
   struct ref_texture plain = *texture;
   plain.reduction = 0;
   struct sampling s = {&plain, error, *lookup, 0};
   if (texture->is_cube)
      project(&s);

   const struct ref_level *level = &texture->levels[texture->base_level];
   for (int i = 0; i < 4; i++) {
      int at[3] = {0};
      double rgba[4] = {0};
      find_corner(&s, level, s.lookup.coords, true, corners[i], at);
      add_corner(&s, level, at, true, 1, rgba);
      result[i] = rgba[component];
   }
}
