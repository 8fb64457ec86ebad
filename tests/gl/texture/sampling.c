/* SPDX-License-Identifier: MIT
 * Texture lookups against the reference, over targets, formats, filters and wrap modes.
 */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "support/child.h"
#include "support/immediate.h"
#include "support/lookups.h"
#include "support/program.h"

#define FORMATS         COUNT_OF(texture_formats)
#define TARGETS         COUNT_OF(texture_targets)
#define TARGET_2D       (&texture_targets[0])
#define BYTE_FORMATS    8
#define FIRST_OF_DEPTHS (FORMATS - 3)

struct trial {
   struct random_texture texture;
   struct lookups lookups;
};

/* GLSL lacks some forms for some samplers. */
static void
choose_form(struct trial *t)
{
   const struct ref_texture *ref = &t->texture.ref;
   enum lookup_form form = RANDOM_PICK(LOOKUP_PLAIN, LOOKUP_BIAS, LOOKUP_LOD, LOOKUP_GRADIENTS);
   const bool wide_shadow = ref->compare && ref->axes == 2 && (ref->is_array || ref->is_cube);
   if (((ref->is_rectangle || wide_shadow) && form != LOOKUP_GRADIENTS) ||
       (wide_shadow && ref->is_array && ref->is_cube))
      form = LOOKUP_PLAIN;

   t->lookups =
      (struct lookups){.form = form, .has_offset = !ref->is_cube && !wide_shadow && one_in(4)};
   for (int axis = 0; t->lookups.has_offset && axis < ref->axes; axis++)
      t->lookups.offset[axis] = random_int(-8, 7);
}

static void
random_operands(struct trial *t)
{
   lookups_choose_operands(&t->lookups, &t->texture.ref);
}

static struct ref_lookup
describe_lookup(const struct trial *t, int pixel)
{
   const struct ref_texture *ref = &t->texture.ref;
   const struct operands *o = &t->lookups.operands[pixel];
   const int coords = ref->is_cube ? 3 : ref->axes;
   struct ref_lookup lookup = {
      .layer = ref->is_array ? o->place[coords] : 0,
      .reference = o->reference,
      .has_lod = t->lookups.form == LOOKUP_LOD,
      .lod = o->lod,
      .bias = t->lookups.form == LOOKUP_BIAS ? o->lod : 0,
   };
   for (int axis = 0; axis < coords; axis++) {
      lookup.coords[axis] = o->place[axis];
      lookup.offset[axis] = t->lookups.offset[axis];
      lookup.gradients[0][axis] = o->gradients[0][axis];
      lookup.gradients[1][axis] = o->gradients[1][axis];
   }
   return lookup;
}

/* Widens a range to what the allowed errors in the level of detail and the position can give. */
static void
widen_range(const struct trial *t, int pixel, bool thoroughly, double low[4], double high[4])
{
   const struct ref_lookup lookup = describe_lookup(t, pixel);
   const int lods = thoroughly ? 14 : 1, nudges = thoroughly ? 16 : 1;
   for (int i = 0; i < lods * nudges; i++) {
      const int step = i / nudges, bits = i % nudges;
      struct ref_error error = {0};
      if (thoroughly) {
         error.lod = lookup.has_lod ? 0.002 * (step % 3 - 1) : 0.004 * (1 - step);
         error.probes = bits & 8 ? 0.003 : -0.003;
         for (int axis = 0; axis < 3; axis++)
            error.texels[axis] = bits >> axis & 1 ? 0.001 : -0.001;
      }
      double rgba[4];
      if (t->lookups.form == LOOKUP_GATHER)
         ref_gather(&t->texture.ref, &lookup, &error, t->lookups.component, rgba);
      else
         ref_sample(&t->texture.ref, &lookup, &error, rgba);
      for (int c = 0; c < 4; c++) {
         low[c] = fmin(low[c], rgba[c]);
         high[c] = fmax(high[c], rgba[c]);
      }
   }
}

static bool
is_within(const float got[4], const double low[4], const double high[4], double slack)
{
   for (int c = 0; c < 4; c++) {
      if (!(got[c] >= low[c] - slack && got[c] <= high[c] + slack))
         return false;
   }
   return true;
}

static void
print_trial(const struct trial *t)
{
   const struct ref_texture *ref = &t->texture.ref;
   const int *size = ref->levels[0].size;
   printf("%s on a sampler%s of format 0x%x, %dx%dx%d, levels %d to %d\n", t->lookups.call,
          t->texture.target->glsl, t->texture.format->name, size[0], size[1], size[2],
          ref->base_level, ref->max_level);
   printf("filters 0x%x 0x%x, wraps 0x%x 0x%x 0x%x, anisotropy %g, seamless %d, compare 0x%x, "
          "lod %g to %g with bias %g\n",
          ref->min_filter, ref->mag_filter, ref->wrap[0], ref->wrap[1], ref->wrap[2],
          ref->anisotropy, ref->seamless, ref->compare, ref->min_lod, ref->max_lod, ref->lod_bias);
}

/* Bytes have fixed-point weights, and so has every mix of two levels. */
static double
allowed_error(const struct random_texture *texture)
{
   const GLenum filter = texture->ref.min_filter;
   const bool has_bytes = texture->format < texture_formats + BYTE_FORMATS;
   const bool mixes_levels =
      filter == GL_NEAREST_MIPMAP_LINEAR || filter == GL_LINEAR_MIPMAP_LINEAR;
   return (has_bytes ? 0.5 + 0.5 * texture->ref.axes : 0.5) / 255 + (mixes_levels ? 1.0 / 256 : 0);
}

static void
check_results(const struct trial *t)
{
   const bool is_exact = t->lookups.form == LOOKUP_GATHER || t->texture.ref.reduction;
   const double slack = is_exact ? 2e-5 : allowed_error(&t->texture);
   for (int pixel = 0; pixel < LOOKUPS; pixel++) {
      const float *got = t->lookups.results[pixel], *place = t->lookups.operands[pixel].place;
      double low[] = {9, 9, 9, 9}, high[] = {-9, -9, -9, -9};
      widen_range(t, pixel, false, low, high);
      if (!is_within(got, low, high, slack))
         widen_range(t, pixel, true, low, high);
      if (is_within(got, low, high, slack))
         continue;
      print_trial(t);
      FAIL("lookup %d at %g %g %g %g gives %g %g %g %g, outside %g %g %g %g to %g %g %g %g", pixel,
           place[0], place[1], place[2], place[3], got[0], got[1], got[2], got[3], low[0], low[1],
           low[2], low[3], high[0], high[1], high[2], high[3]);
   }
}

static void
begin_trial(struct trial *t, const struct texture_target *target, int format)
{
   if (target->axes == 3 && texture_formats[format].kind == TEXEL_DEPTH)
      target = TARGET_2D;
   t->texture = random_texture_new(target, &texture_formats[format]);
   if (texture_formats[format].kind == TEXEL_DEPTH && !one_in(4))
      t->texture.ref.compare = GL_NEVER + random_int(0, 7);
   choose_form(t);
}

static void
run_trial(struct trial *t, int copies)
{
   random_texture_apply(&t->texture);
   lookups_use_program(&t->lookups, &t->texture, copies);
   lookups_run(&t->lookups);
}

static void
end_trial(struct trial *t, int copies)
{
   run_trial(t, copies);
   check_results(t);
   random_texture_free(&t->texture);
}

static void
try_at_random(const struct texture_target *target, int format)
{
   static struct trial t;
   begin_trial(&t, target, format);
   random_operands(&t);
   end_trial(&t, 1);
}

TEST(every_format_is_filtered, ON_FBO_1)
{
   lookups_start();
   for (int i = 0; i < FORMATS * test_rounds(); i++)
      try_at_random(&texture_targets[random_int(0, TARGETS - 1)], i % FORMATS);
}

TEST(every_target_is_filtered, ON_FBO_1)
{
   lookups_start();
   for (int i = 0; i < TARGETS * test_rounds(); i++) {
      try_at_random(&texture_targets[i % TARGETS], 0);
      try_at_random(&texture_targets[i % TARGETS], random_int(1, BYTE_FORMATS - 1));
      try_at_random(&texture_targets[i % TARGETS], random_int(FIRST_OF_DEPTHS, FORMATS - 1));
   }
}

TEST(every_target_takes_minima_and_maxima, ON_FBO_1)
{
   static struct trial t;
   lookups_start();
   for (int i = 0; i < 2 * TARGETS * test_rounds(); i++) {
      begin_trial(&t, &texture_targets[i % TARGETS],
                  random_bool() ? 0 : random_int(1, FORMATS - 1));
      t.texture.ref.reduction = i / TARGETS % 2 ? GL_MAX : GL_MIN;
      random_operands(&t);
      end_trial(&t, 1);
   }
}

TEST(every_format_is_gathered, ON_FBO_1)
{
   static struct trial t;
   lookups_start();
   for (int i = 0; i < FORMATS * test_rounds(); i++) {
      begin_trial(&t, &texture_targets[RANDOM_PICK(0, 0, 3, 5, 6, 7)], i % FORMATS);
      t.lookups.form = LOOKUP_GATHER;
      t.lookups.component = t.texture.ref.compare ? 0 : random_int(0, 3);
      random_operands(&t);
      end_trial(&t, 1);
   }
}

/* The second result is checked against the gradients, and the first against the second. */
static void
check_lods(const struct trial *t)
{
   const struct ref_texture *ref = &t->texture.ref;
   const GLenum filter = ref->min_filter;
   for (int pixel = 0; pixel < LOOKUPS; pixel++) {
      const struct ref_lookup lookup = describe_lookup(t, pixel);
      const double ideal = ref_lod(ref, &lookup),
                   *got = (double[]){t->lookups.results[pixel][0], t->lookups.results[pixel][1]};
      double level = fmin(fmax(got[1], ref->min_lod), ref->max_lod);
      level = fmin(fmax(level, 0), ref->max_level - ref->base_level);
      if (filter == GL_NEAREST || filter == GL_LINEAR)
         level = 0;
      else if (filter == GL_NEAREST_MIPMAP_NEAREST || filter == GL_LINEAR_MIPMAP_NEAREST)
         level = ceil(level + 0.5) - 1;

      /* The coordinates' differences are too coarse for a tiny gradient. */
      if (got[0] == level && (fabs(got[1] - ideal) < 0.06 || ideal < ref->lod_bias - 4))
         continue;
      print_trial(t);
      FAIL("query %d gives %g and %g, not %g and %g", pixel, got[0], got[1], level, ideal);
   }
}

TEST(the_level_of_detail_is_queried, ON_FBO_1)
{
   static struct trial t;
   lookups_start();
   for (int i = 0; i < TARGETS * test_rounds(); i++) {
      begin_trial(&t, &texture_targets[i % TARGETS == 3 ? 0 : i % TARGETS], 0);
      t.texture.ref.anisotropy = 1;
      t.lookups = (struct lookups){.form = LOOKUP_QUERY_LOD};
      random_operands(&t);
      run_trial(&t, 1);
      check_lods(&t);
      random_texture_free(&t.texture);
   }
}

TEST(a_cube_takes_the_gradients_that_dfdx_gives, ON_FBO_1)
{
   glBindTexture(GL_TEXTURE_CUBE_MAP, 1);
   glTexStorage2D(GL_TEXTURE_CUBE_MAP, 8, GL_R8, 128, 128);
   for (int level = 0; level < 8; level++)
      glClearTexImage(1, level, GL_RED, GL_FLOAT, &(float){(float)(level % 2)});
   use_new_program(NULL, "#version 130\n uniform samplerCube image;\n"
                         "void main() {\n"
                         "   vec3 v = vec3(sin(gl_FragCoord.xy * gl_FragCoord.yx / 900.0), 0.7);\n"
                         "   vec4 given = textureGrad(image, v, dFdx(v), dFdy(v));\n"
                         "   gl_FragColor = vec4(equal(texture(image, v), given));\n"
                         "}\n");
   draw_box(-1, -1, 2, 2, 0);
   CHECK_ALL(target, WHITE, 0);
}

TEST(a_shader_may_make_many_lookups, ON_FBO_1)
{
   static struct trial t;
   lookups_start();
   begin_trial(&t, TARGET_2D, 0);
   random_operands(&t);
   end_trial(&t, 24);
}

/* Rows of texel centres, some of which run over the edges. */
static void
operands_at_own_size(struct trial *t)
{
   const int *size = t->texture.ref.levels[t->texture.ref.base_level].size;
   const int shift[] = {random_int(-3, 3), random_int(-3, 3)};
   for (int pixel = 0; pixel < LOOKUPS; pixel++) {
      const int at[] = {pixel % LOOKUP_SIDE, pixel / LOOKUP_SIDE};
      struct operands *o = &t->lookups.operands[pixel];
      for (int axis = 0; axis < 2; axis++) {
         o->place[axis] = (float)((at[axis] + shift[axis] + 0.5) / size[axis]);
         o->gradients[axis][axis] = 1.0f / (float)size[axis];
      }
   }
}

TEST(a_texture_at_its_own_size_shows_its_texels, ON_FBO_1)
{
   static struct trial t;
   lookups_start();
   for (int i = 0; i < 2 * BYTE_FORMATS; i++) {
      begin_trial(&t, TARGET_2D, i / 2);
      t.texture.ref.min_filter = i % 2 ? GL_LINEAR : GL_NEAREST;
      operands_at_own_size(&t);
      end_trial(&t, 1);
   }
}

static void
check_fetches(const struct trial *t)
{
   const struct ref_texture *ref = &t->texture.ref;
   for (int pixel = 0; pixel < LOOKUPS; pixel++) {
      const struct operands *o = &t->lookups.operands[pixel];
      const int number = ref->base_level + (int)o->lod;
      bool exists = number >= ref->base_level && number <= ref->max_level;
      int at[3];
      for (int axis = 0; exists && axis < 3; axis++) {
         at[axis] = (int)o->place[axis] + t->lookups.offset[axis];
         exists = at[axis] >= 0 && at[axis] < ref->levels[number].size[axis];
      }
      for (int c = 0; c < (exists ? 4 : 3); c++) {
         const float wanted = exists ? ref_texel(&ref->levels[number], at)[c] : 0;
         if (fabsf(t->lookups.results[pixel][c] - wanted) < 2e-5)
            continue;
         print_trial(t);
         FAIL("fetch %d gives %g in channel %d, not %g", pixel, t->lookups.results[pixel][c], c,
              wanted);
      }
   }
}

TEST(a_fetch_gives_its_texel_or_zero, ON_FBO_1)
{
   static struct trial t;
   lookups_start();
   for (int format = 0; format < FORMATS; format++) {
      struct ref_texture *ref = &t.texture.ref;
      begin_trial(&t, &texture_targets[random_int(0, TARGETS - 3)], format);
      ref->compare = 0;
      ref->min_filter = ref->is_rectangle ? GL_NEAREST : GL_NEAREST_MIPMAP_NEAREST;
      t.lookups.form = LOOKUP_FETCH;
      for (int pixel = 0; pixel < LOOKUPS; pixel++) {
         struct operands *o = &t.lookups.operands[pixel];
         const bool in_row = pixel < LOOKUPS / 2;
         o->lod = ref->is_rectangle || in_row ? 0 : (float)random_int(-1, 3);
         for (int axis = 0; axis < ref->axes + ref->is_array; axis++)
            o->place[axis] = (float)(!in_row ? random_int(-1, 6)
                                     : axis  ? pixel / LOOKUP_SIDE
                                             : pixel % LOOKUP_SIDE);
      }
      run_trial(&t, 1);
      check_fetches(&t);
      random_texture_free(&t.texture);
   }
}

TEST(filters_keep_black_and_white_exact, ON_FBO_1)
{
   static const GLenum formats[] = {GL_RGBA8, GL_SRGB8_ALPHA8, GL_RGBA16, GL_RGBA16F};
   static struct trial t = {.texture = {.target = TARGET_2D, .ref.axes = 2}};
   uint32_t texels[8 * 8];
   for (int i = 0; i < COUNT_OF(texels); i++)
      texels[i] = GREEN;
   t.texture.ref.levels[0] = (struct ref_level){{8, 8, 1}, NULL};
   lookups_start();
   lookups_use_program(&t.lookups, &t.texture, 1);
   random_operands(&t);
   for (int i = 0; i < COUNT_OF(formats); i++) {
      bind_new_texture(formats[i], 8, 8, texels);
      glGenerateMipmap(GL_TEXTURE_2D);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
      glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, 16);
      lookups_run(&t.lookups);
      for (int pixel = 0; pixel < LOOKUPS; pixel++) {
         const float *got = t.lookups.results[pixel];
         CHECK(got[0] == 0 && got[1] == 1 && got[2] == 0 && got[3] == 1,
               "format 0x%x gives %.9g %.9g %.9g %.9g", formats[i], got[0], got[1], got[2], got[3]);
      }
   }
}

static bool
same_results(float (*a)[4], float (*b)[4], int pixel)
{
   return digest_bytes(a[pixel], sizeof(a[pixel])) == digest_bytes(b[pixel], sizeof(b[pixel]));
}

/* Wild operands must also stay inside the texture, or this would crash. */
TEST(a_lookup_ignores_the_pixels_beside_it, ON_FBO_1)
{
   static const float wild[] = {NAN,      -NAN, INFINITY, -INFINITY, FLT_MAX,
                                -FLT_MAX, 3e9f, -7e6f,    0,         -0.0f};
   static struct trial t;
   static float before[LOOKUPS][4];
   lookups_start();
   for (int i = 0; i < 3 * TARGETS * test_rounds(); i++) {
      begin_trial(&t, &texture_targets[i % TARGETS],
                  random_bool() ? 0 : random_int(0, FIRST_OF_DEPTHS - 1));
      t.lookups.form = t.lookups.form == LOOKUP_LOD ? LOOKUP_LOD : LOOKUP_GRADIENTS;
      random_operands(&t);
      run_trial(&t, 1);
      memcpy(before, t.lookups.results, sizeof(before));

      for (int pixel = 0; pixel < LOOKUPS; pixel++) {
         struct operands *o = &t.lookups.operands[pixel];
         float *const vectors[] = {o->place, o->gradients[0], o->gradients[1]};
         for (int k = 0; pixel % 3 && k < 13; k++) {
            if (one_in(3))
               *(k < 12 ? &vectors[k / 4][k % 4] : &o->lod) =
                  wild[random_int(0, COUNT_OF(wild) - 1)];
         }
      }
      lookups_run(&t.lookups);
      for (int pixel = 0; pixel < LOOKUPS; pixel += 3) {
         if (same_results(before, t.lookups.results, pixel))
            continue;
         print_trial(&t);
         FAIL("lookup %d changed with its neighbours", pixel);
      }
      random_texture_free(&t.texture);
   }
}

#define COMPARED_TRIALS (2 * TARGETS + 4)

static void
digest_trials(void *argument)
{
   static struct trial t;
   uint32_t *digests = argument;
   struct target target = {.samples = 1, .width = 1, .height = 1};
   CHECK(target_open(&target), "no context");
   random_seed(test_seed());
   lookups_start();
   for (int i = 0; i < COMPARED_TRIALS; i++) {
      if (i < 2 * TARGETS) {
         begin_trial(&t, &texture_targets[i / 2],
                     random_int(0, (i % 2 ? FORMATS : BYTE_FORMATS) - 1));
         random_operands(&t);
      } else {
         begin_trial(&t, TARGET_2D, i % 4);
         t.texture.ref.min_filter = t.texture.ref.mag_filter;
         operands_at_own_size(&t);
      }
      run_trial(&t, 1);
      digests[i] = digest_bytes(t.lookups.results, sizeof(t.lookups.results));
      random_texture_free(&t.texture);
   }
   target_close(&target);
}

/* A float target shows every bit. SSE2 takes the portable forms. */
TEST(lookups_give_the_same_bits_in_every_way, ON_NOTHING)
{
   static const char *const settings[] = {
      "INKPIPE_LANES=8;INKPIPE_DEBUG=tier2",
      "INKPIPE_LANES=4;INKPIPE_DEBUG=notexelpairs",
      "INKPIPE_LANES=16;INKPIPE_DEBUG=nocache",
      "INKPIPE_LANES=16;INKPIPE_DEBUG=tier2",
      "INKPIPE_LANES=8;INKPIPE_DEBUG=nocache;GALLIUM_OVERRIDE_CPU_CAPS=sse2",
   };
   uint32_t(*digests)[COMPARED_TRIALS] = child_shared_memory(COUNT_OF(settings) * sizeof(*digests));
   for (int way = 0; way < COUNT_OF(settings); way++) {
      CHECK(!child_run(settings[way], digest_trials, digests[way]), "no results with %s",
            settings[way]);
      for (int i = 0; i < COMPARED_TRIALS; i++)
         CHECK(digests[way][i] == digests[0][i], "trial %d differs with %s", i, settings[way]);
   }
}
