/* SPDX-License-Identifier: MIT
 * Deals out the point and line workloads of a seed.
 *
 * The cases form a grid: each kind of primitive with each band of sizes or lengths. The grid and
 * its names are the same for every seed. The seed picks a value within the band, and deals the
 * other traits (order, zoom, state and shader) from decks. A deck gives each of its cards once
 * before it repeats one, so that no seed leaves a trait out or is much easier than another.
 */
#include "bench/generator.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "support/check.h"
#include "support/random.h"

/* A case has about this many fragments, where each primitive counts as some more. */
#define FRAGMENT_BUDGET         4e7
#define FRAGMENTS_PER_PRIMITIVE 40

#define MAX_CARDS 8

struct deck {
   int size, left;
   int cards[MAX_CARDS];
};

struct decks {
   struct deck order, zoom, state, shader, sprite_shader, stipple, width, sizes;
};

struct band {
   int least, most; /* pixels */
};

struct kind {
   const char *name;
   bool smooth, multisampled, sprites, wide, outlines;
};

struct shader {
   const char *name, *code;
   int texture_side;
   bool fixed_function;
   enum twin twin;
};

struct labels {
   char name[48], about[160];
};

static const struct band point_sizes[] = {{1, 1}, {2, 3}, {4, 8}, {9, 20}, {21, 64}};
static const struct band line_lengths[] = {{1, 3}, {3, 8}, {8, 30}, {30, 120}, {120, 600}};
static const struct band wide_widths[] = {{2, 3}, {2, 3}, {4, 6}, {7, 12}};
static const struct band any_widths[] = {{1, 1}, {1, 2}, {2, 3}, {3, 8}};

static const struct kind point_kinds[] = {
   {"aliased"},
   {"smooth", .smooth = true},
   {"multisampled", .multisampled = true},
   {"sprite", .sprites = true},
};

static const struct kind line_kinds[] = {
   {"thin"},
   {"wide", .wide = true},
   {"smooth", .smooth = true},
   {"multisampled", .multisampled = true},
   {"outline", .outlines = true},
};

static const struct shader shaders[] = {
   {"fixed functions", .fixed_function = true, .twin = TWIN_VERTEX_COLOR},
   {"one colour", "result = ink;", .twin = TWIN_ONE_COLOR},
   {"vertex colours", "", .twin = TWIN_VERTEX_COLOR},
   {"colour map", "result.rgb = texture(image, vec2(0.5 + 0.4 * place.z, 0.5)).rgb;", 64,
    .twin = TWIN_COLOR_MAP},
   {"fog",
    "float clear = exp(-pow(0.4 / gl_FragCoord.w, 2.0));"
    "result.rgb = mix(vec3(0.6, 0.6, 0.7), result.rgb, clear);",
    .twin = TWIN_FOG},
   {"discard", "if (fract(5.0 * (place.x + place.y)) > 0.7) discard;", .twin = TWIN_DISCARD},
   {"lit by derivatives",
    "vec3 along = normalize(dFdx(place) + dFdy(place) + 1e-6);"
    "float across = sqrt(max(1.0 - along.z * along.z, 0.0));"
    "result.rgb *= 0.6 + 0.25 * across + 0.15 * pow(across, 12.0);",
    .twin = TWIN_LIT},
};

#define FROM_CENTRE "vec2 q = 2.0 * gl_PointCoord - 1.0; float r2 = dot(q, q);"

static const struct shader sprite_shaders[] = {
   {"disc", FROM_CENTRE "if (r2 > 1.0) discard;"},
   {"ring with a smooth rim",
    FROM_CENTRE "float rim = fwidth(r2) + 0.01; result.rgb *= 1.0 - 0.5 * step(0.6, r2);"
                "result.a *= 1.0 - smoothstep(1.0, 1.0 + rim, r2);"},
   {"splat", FROM_CENTRE "result *= exp(-2.0 * r2);"},
   {"texture", "result *= texture(image, gl_PointCoord);", 32},
   {"sphere with depth",
    FROM_CENTRE "if (r2 > 1.0) discard; float z = sqrt(1.0 - r2);"
                "result.rgb *= 0.3 + 0.7 * max(dot(vec3(q, z), vec3(0.36, -0.48, 0.8)), 0.0);"
                "gl_FragDepth = gl_FragCoord.z - 0.002 * z;"},
};

static const struct {
   const char *name;
   bool depth_test, blend, additive;
} states[] = {
   {"opaque"},
   {"depth test", .depth_test = true},
   {"blended", .blend = true},
   {"additive", .blend = true, .additive = true},
   {"depth test, blended", .depth_test = true, .blend = true},
};

#define CASES                                                                                      \
   (COUNT_OF(point_kinds) * COUNT_OF(point_sizes) + COUNT_OF(line_kinds) * COUNT_OF(line_lengths))

/* A number below the deck's size. */
static int
deal(struct deck *deck)
{
   if (!deck->left) {
      for (; deck->left < deck->size; deck->left++)
         deck->cards[deck->left] = deck->left;
   }
   const int place = random_int(0, --deck->left), card = deck->cards[place];
   deck->cards[place] = deck->cards[deck->left];
   return card;
}

static struct decks
new_decks(void)
{
   return (struct decks){
      .order = {2},
      .zoom = {5},
      .state = {COUNT_OF(states)},
      .shader = {COUNT_OF(shaders)},
      .sprite_shader = {COUNT_OF(sprite_shaders)},
      .stipple = {6},
      .width = {COUNT_OF(any_widths)},
      .sizes = {3},
   };
}

static double
pick_within(struct band band, bool whole)
{
   return whole ? random_int(band.least, band.most) : random_scale(band.least, band.most);
}

static __attribute__((format(printf, 2, 3))) void
describe(struct labels *labels, const char *format, ...)
{
   const size_t used = strlen(labels->about);
   va_list arguments;
   va_start(arguments, format);
   vsnprintf(labels->about + used, sizeof(labels->about) - used, format, arguments);
   va_end(arguments);
}

static struct workload
start_case(const char *family, const struct kind *kind, struct band band, struct labels *labels)
{
   snprintf(labels->name, sizeof(labels->name), "%s-%s-%dto%d", kind->name, family, band.least,
            band.most);
   labels->about[0] = '\0';
   return (struct workload){
      .family = family,
      .name = labels->name,
      .about = labels->about,
      .seed = random_bits(),
      .figure = FIGURE_TRAILS,
      .smooth = kind->smooth,
      .sprites = kind->sprites,
      .classic_points = !kind->sprites,
      .outlines = kind->outlines,
      .samples = kind->multisampled ? 4 : 1,
   };
}

static void
deal_common_traits(struct workload *w, struct decks *decks, struct labels *labels)
{
   w->along_curves = deal(&decks->order);
   describe(labels, w->along_curves ? ", along curves" : ", in no order");

   if (!deal(&decks->zoom)) {
      w->zoom = random_scale(2, 5);
      describe(labels, ", zoom %.1f", w->zoom);
   }

   const int state = deal(&decks->state);
   w->depth_test = states[state].depth_test;
   w->additive = states[state].additive;
   if (states[state].blend)
      w->opacity = w->additive ? random_real(0.05, 0.2) : random_real(0.3, 0.9);
   else if (w->smooth)
      w->opacity = 1; /* smoothing shows only through blending */
   describe(labels, ", %s", states[state].name);

   const struct shader *shader =
      w->sprites ? &sprite_shaders[deal(&decks->sprite_shader)] : &shaders[deal(&decks->shader)];
   w->fixed_function = shader->fixed_function;
   w->fragment_code = shader->code;
   w->twin = shader->twin;
   w->texture_side = shader->texture_side;
   describe(labels, ", %s", shader->name);
}

static double
primitives_in_budget(const struct workload *w, double fragments_each)
{
   const double weight = w->smooth || w->samples > 1 ? 2 : 1;
   return FRAGMENT_BUDGET / (weight * (FRAGMENTS_PER_PRIMITIVE + fragments_each));
}

static struct workload
point_case(const struct kind *kind, struct band band, struct decks *decks, struct labels *labels)
{
   struct workload w = start_case("points", kind, band, labels);
   w.mode = GL_POINTS;
   w.size = pick_within(band, !kind->smooth && !kind->multisampled && !kind->sprites);
   w.length = 0.7 * w.size;
   describe(labels, "size %.3g", w.size);
   deal_common_traits(&w, decks, labels);

   if (!w.fixed_function && band.least > 1 && !deal(&decks->sizes)) {
      w.sizes_vary = true;
      describe(labels, ", sizes vary");
   }
   w.vertices = primitives_in_budget(&w, w.size * w.size);
   return w;
}

static struct workload
line_case(const struct kind *kind, struct band band, struct decks *decks, struct labels *labels)
{
   struct workload w = start_case("lines", kind, band, labels);
   w.length = pick_within(band, false);
   w.size = 1;
   if (kind->wide)
      w.size = pick_within(wide_widths[deal(&decks->width)], true);
   else if (kind->smooth || kind->multisampled || kind->outlines)
      w.size = pick_within(any_widths[deal(&decks->width)], kind->outlines);
   describe(labels, "length %.3g, width %.3g", w.length, w.size);
   deal_common_traits(&w, decks, labels);

   w.stippled = !deal(&decks->stipple);
   if (w.stippled)
      describe(labels, ", stippled");

   /* Thin lines use a rasterizer's blocks badly, so they count as wider than they are. */
   const double lines = primitives_in_budget(&w, (w.length + 1) * (w.size + 3));
   if (kind->outlines) {
      w.mode = w.along_curves ? GL_TRIANGLE_STRIP : GL_TRIANGLES;
      w.vertices = w.along_curves ? lines / 3 : lines;
   } else {
      w.mode = w.along_curves ? GL_LINE_STRIP : GL_LINES;
      w.vertices = w.along_curves ? lines : 2 * lines;
   }
   return w;
}

const struct workload *
generate_workloads(unsigned seed)
{
   static struct workload cases[CASES + 1];
   static struct labels labels[CASES];
   int count = 0;
   random_seed(seed);

   struct decks decks = new_decks();
   for (int kind = 0; kind < COUNT_OF(point_kinds); kind++) {
      for (int band = 0; band < COUNT_OF(point_sizes); band++, count++)
         cases[count] = point_case(&point_kinds[kind], point_sizes[band], &decks, &labels[count]);
   }

   decks = new_decks();
   for (int kind = 0; kind < COUNT_OF(line_kinds); kind++) {
      for (int band = 0; band < COUNT_OF(line_lengths); band++, count++)
         cases[count] = line_case(&line_kinds[kind], line_lengths[band], &decks, &labels[count]);
   }
   return cases;
}
