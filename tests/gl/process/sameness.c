/* SPDX-License-Identifier: MIT
 * The picture is the same, bit for bit, whatever the lanes, the threads, the orientation of the
 * target and the fast paths that are switched off.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "runtime/ink_cpu.h"
#include "runtime/ink_options.h"
#include "scene/scene.h"
#include "support/child.h"
#include "support/immediate.h"
#include "support/program.h"

static void
blend_over(struct scene *s)
{
   s->state.fragment.blend = true;
   s->state.fragment.blend_rgb = s->state.fragment.blend_alpha =
      (struct ref_blend_part){GL_FUNC_ADD, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA};
}

/* Off the grid and partly clipped, so that rounding has every chance to differ. */
static void
start(struct scene *s)
{
   scene_clear(s, 0x20304080, 0.9, 0);
   s->jitter = 0.5;
   s->z_spread = 1.2;
}

static void
draw_points(struct scene *s)
{
   start(s);
   s->state.fragment.depth_test = true;
   scene_scatter(s, 4000, 5, 1);
   scene_draw(s, GL_POINTS);

   blend_over(s);
   s->state.point.smooth = true;
   s->state.point.size = 9;
   s->state.point.attenuation[2] = 6;
   s->state.point.fade_threshold = 4;
   scene_scatter(s, 1500, 1, 0);
   scene_draw(s, GL_POINTS);
}

static void
draw_lines(struct scene *s)
{
   start(s);
   blend_over(s);
   scene_random_stipple(s);
   s->submission = SUBMIT_ELEMENTS;
   for (int kind = 0; kind < 3; kind++) {
      s->state.line.width = kind ? 2.7f : 1;
      s->state.line.smooth = kind == 2;
      scene_wander(s, kind == 1 ? 300 : 11000, 4);
      scene_wander(s, 20, 100);
      scene_draw(s, GL_LINE_LOOP);
   }
}

static void
draw_polygons(struct scene *s)
{
   start(s);
   blend_over(s);
   scene_random_planes(s, 1);
   s->state.fragment.depth_test = s->state.polygon.offset_fill = true;
   s->state.polygon.offset_factor = 1;
   s->state.polygon.mode[1] = GL_LINE;
   s->submission = SUBMIT_ELEMENTS;
   scene_wander(s, 11000, 6);
   scene_draw(s, GL_TRIANGLE_STRIP);
   scene_scatter(s, 20, 4, 70);
   scene_draw(s, GL_QUADS);
}

/* Sloping triangles, many deep, in draws that have much to hide behind. */
static void
draw_pile(struct scene *s)
{
   start(s);
   s->state.fragment.depth_test = true;
   s->state.polygon.offset_factor = -1;
   for (int i = 0; i < 12; i++) {
      s->state.polygon.offset_fill = i % 2;
      scene_scatter(s, i % 3 ? 300 : 40, 3, i % 3 ? 12 : 90);
      scene_submit(s, GL_TRIANGLES);
      s->count = 0;
      scene_apply_state(s);
   }
}

/* Leaves most tiles to the clear. */
static void
draw_little(struct scene *s)
{
   start(s);
   s->z_spread = 0;
   s->state.point.size = 6;
   scene_add(s, 20, 20);
   scene_draw(s, GL_POINTS);
}

static void
bind_noise(void)
{
   uint32_t texels[32 * 32];
   for (int i = 0; i < COUNT_OF(texels); i++)
      texels[i] = random_bits();
   bind_new_texture(GL_RGBA8, 32, 32, texels);
   glGenerateMipmap(GL_TEXTURE_2D);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
}

/* A fragment shader of its own, on vertices from the scene. */
static void
draw_shaded(struct scene *s, const char *fragment)
{
   bind_noise();
   start(s);
   s->state.point.sprite = s->state.fragment.depth_test = true;
   s->state.point.size = 7.3f;
   s->state.line.width = 3;
   scene_apply_state(s);
   use_new_program(NULL, fragment);
   for (int corners = 3; corners > 0; corners--) {
      scene_scatter(s, 80, corners, 35);
      scene_submit(s, corners == 3 ? GL_TRIANGLES : corners == 2 ? GL_LINES : GL_POINTS);
      s->count = 0;
   }
}

static void
draw_arithmetic(struct scene *s)
{
   draw_shaded(s, "void main() {\n"
                  "   vec4 c = gl_Color;\n"
                  "   for (float i = 0.0; i < gl_Color.a * 5.0; i++)\n"
                  "      c = abs(sin(c.yzwx * 3.0) / sqrt(c + 1.0));\n"
                  "   if (c.r < 0.1) discard;\n"
                  "   gl_FragColor = vec4(normalize(c.rgb), pow(c.a, 1.7));\n"
                  "}\n");
}

static void
draw_textured(struct scene *s)
{
   draw_shaded(s, "uniform sampler2D image;\n"
                  "void main() { gl_FragColor = texture2D(image, gl_Color.rg * 3.0); }\n");
}

static void
draw_derivatives(struct scene *s)
{
   draw_shaded(s, "void main() {\n"
                  "   gl_FragColor = 0.5 + 9.0 * vec4(dFdx(gl_Color.rg), dFdy(gl_Color.ba));\n"
                  "}\n");
}

/* Thin lines, short and long, which take derivatives without quads. */
static void
draw_lit_wires(struct scene *s)
{
   start(s);
   scene_apply_state(s);
   use_new_program(NULL, "void main() {\n"
                         "   vec3 c = gl_Color.rgb * 2.0;\n"
                         "   gl_FragColor = vec4(0.5 + 9.0 * dFdx(c), 9.0 * fwidth(c.g));\n"
                         "}\n");
   scene_wander(s, 600, 5);
   scene_wander(s, 30, 100);
   scene_submit(s, GL_LINE_STRIP);
}

/* One level, filtered, with coordinates that go past every edge. */
static void
draw_filtered(struct scene *s)
{
   static const struct {
      int width, height, base_level;
      GLenum format, wrap_s, wrap_t;
   } images[] = {
      {32, 16, 0, GL_RGBA8, GL_REPEAT, GL_REPEAT},
      {13, 7, 0, GL_RGBA8, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_EDGE},
      {13, 7, 0, GL_RGB8, GL_REPEAT, GL_CLAMP_TO_EDGE},
      {1, 9, 0, GL_RGBA8, GL_CLAMP_TO_EDGE, GL_REPEAT},
      {1, 1, 0, GL_RGBA8, GL_REPEAT, GL_REPEAT},
      {32, 32, 2, GL_RGBA8, GL_REPEAT, GL_CLAMP_TO_EDGE},
   };
   uint32_t texels[32 * 32];
   for (int i = 0; i < COUNT_OF(texels); i++)
      texels[i] = random_bits();

   start(s);
   scene_apply_state(s);
   use_new_program(NULL,
                   "uniform sampler2D image;\n"
                   "void main() { gl_FragColor = texture2D(image, gl_Color.rg * 5.0 - 2.0); }");
   for (int i = 0; i < COUNT_OF(images); i++) {
      bind_new_texture(images[i].format, images[i].width, images[i].height, texels);
      glGenerateMipmap(GL_TEXTURE_2D);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, images[i].base_level);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, (GLint)images[i].wrap_s);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, (GLint)images[i].wrap_t);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, i % 2 ? GL_ALPHA : GL_RED);
      scene_scatter(s, 12, 3, 45);
      scene_submit(s, GL_TRIANGLES);
      s->count = 0;
   }
}

/* From less than a pixel to more than a tile, with and without quads, and partly hidden. */
static void
draw_sprites(struct scene *s)
{
   static const char *const bodies[] = {
      "gl_FragColor = gl_Color * texel;",
      "if (texel.g < 0.3) discard; gl_FragColor = texel; gl_FragColor.r = gl_FragCoord.z;",
      "gl_FragColor = texel; gl_FragDepth = gl_FragCoord.z + 0.2 * texel.b;",
      "gl_FragColor = texture2D(image, gl_FragCoord.xy / 50.0 + texel.rg / 8.0);",
   };
   bind_noise();
   start(s);
   s->state.point.sprite = true;
   s->state.point.fade_threshold = 3;
   s->state.fragment.depth_test = true;
   blend_over(s);
   scene_apply_state(s);
   for (int i = 0; i < COUNT_OF(bodies); i++) {
      char fragment[256];
      snprintf(fragment, sizeof(fragment),
               "#version 120\nuniform sampler2D image;\n"
               "void main() { vec4 texel = texture2D(image, gl_PointCoord); %s }",
               bodies[i]);
      use_new_program(
         "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color;\n"
         "   gl_PointSize = 0.5 + 12.0 * gl_Color.r + 150.0 * pow(gl_Color.g, 40.0); }",
         fragment);
      glEnable(GL_PROGRAM_POINT_SIZE);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                      i % 2 ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
      scene_scatter(s, 300, 1, 0);
      scene_submit(s, GL_POINTS);
      s->count = 0;
   }
}

/* Short shaders with blending, whose blocks are listed before they are merged. */
static void
draw_markers(struct scene *s)
{
   static const char *const bodies[] = {
      "if (r > 0.5) discard; gl_FragColor = vec4(gl_Color.rgb, 1.0 - r);",
      "gl_FragColor = gl_Color * r; gl_FragDepth = gl_FragCoord.z + 0.2 * r;",
      "gl_FragColor = vec4(gl_Color.rg, fwidth(r), 0.6);",
   };
   start(s);
   s->state.point.sprite = true;
   s->state.fragment.depth_test = true;
   blend_over(s);
   scene_apply_state(s);
   for (int i = 0; i < COUNT_OF(bodies); i++) {
      char fragment[256];
      snprintf(fragment, sizeof(fragment),
               "#version 120\nvoid main() { float r = length(gl_PointCoord - 0.5); %s }",
               bodies[i]);
      use_new_program(
         "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color;\n"
         "   gl_PointSize = 0.5 + 12.0 * gl_Color.r + 150.0 * pow(gl_Color.g, 40.0); }",
         fragment);
      glEnable(GL_PROGRAM_POINT_SIZE);
      scene_scatter(s, 300, 1, 0);
      scene_submit(s, GL_POINTS);
      s->count = 0;
   }
}

/* Colours and exponents that each stay the same in some places. */
static void
draw_gamma(struct scene *s)
{
   start(s);
   scene_apply_state(s);
   use_new_program(NULL,
                   "void main() { vec3 steps = floor(gl_Color.rgb * 4.0) / 3.0, sum = vec3(0);\n"
                   "   for (float i = 0.0; i < gl_Color.a * 3.0; i++)\n"
                   "      sum += pow(steps, vec3(2.2 - floor(i / 2.0)));\n"
                   "   gl_FragColor = vec4(pow(sum / 3.0, vec3(0.45)), 1); }");
   scene_scatter(s, 30, 3, 90);
   scene_submit(s, GL_TRIANGLES);
   s->count = 0;
   scene_scatter(s, 200, 3, 6);
   scene_submit(s, GL_TRIANGLES);
}

/* Runs of draws between which only the matrix changes; some are more than one batch holds. */
static void
draw_in_pieces(struct scene *s)
{
   static const GLenum modes[][2] = {
      {GL_POINTS, GL_POINTS}, {GL_LINES, GL_LINE_LOOP}, {GL_TRIANGLE_FAN, GL_QUADS}};
   start(s);
   blend_over(s);
   scene_apply_state(s);
   for (int run = 0; run < 2 * COUNT_OF(modes); run++) {
      glShadeModel(run % 2 ? GL_FLAT : GL_SMOOTH);
      s->submission = run % 2 ? SUBMIT_ELEMENTS : SUBMIT_ARRAYS;
      for (int i = 0; i < (run % 2 ? 20 : 900); i++) {
         glTranslatef(i % 2 ? 0.01f : -0.01f, 0, 0);
         scene_wander(s, 4 * random_int(1, 5), 6);
         scene_submit(s, modes[run / 2][i % 2]);
         s->count = 0;
      }
   }
}

/* On a target too large for the cache, shrunk to fit the album. */
static void
draw_large(struct scene *s)
{
   enum {
      SIZE = 1101
   };
   bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 1, SIZE + 1, SIZE);
   start(s);
   scene_apply_state(s);
   glViewport(0, 0, SIZE + 1, SIZE);
   scene_scatter(s, 40, 3, 90);
   scene_submit(s, GL_TRIANGLES);

   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, s->target->framebuffer);
   glBlitFramebuffer(0, 0, SIZE + 1, SIZE, 0, 0, TEST_WIDTH, TEST_HEIGHT, GL_COLOR_BUFFER_BIT,
                     GL_NEAREST);
   glBindFramebuffer(GL_FRAMEBUFFER, s->target->framebuffer);
}

/* So much lies in one tile that the later scenes get smaller ones. */
static void
draw_crowded(struct scene *s)
{
   scene_accumulate(s, GL_SRC_ALPHA);
   s->state.fragment.blend_rgb.destination = GL_ONE_MINUS_SRC_ALPHA;
   s->state.point.size = 20;
   s->instances = 1200;
   for (int round = 0; round < 3; round++) {
      for (int i = 0; i < 30; i++)
         scene_add(s, random_real(10, 54), random_real(10, 54));
      scene_draw(s, GL_POINTS);
      glFinish();
   }
}

/* With no edge flags, and nothing to clip. */
static void
draw_wireframe(struct scene *s)
{
   start_in_pixels(s->target);
   glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
   glBegin(GL_TRIANGLES);
   for (int i = 0; i < 3 * 60; i++) {
      set_color(random_bits());
      const double x = random_real(0, TEST_WIDTH), y = random_real(0, TEST_HEIGHT);
      glVertex2d(x, y);
   }
   glEnd();
}

/* Depth alone, and then colours where it is equal. */
static void
draw_with_prepass(struct scene *s)
{
   start(s);
   s->state.fragment.depth_test = true;
   scene_apply_state(s);
   for (int size = 90; size > 1; size /= 10) {
      scene_scatter(s, 2000 / size, 3, size);
      glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
      glDepthFunc(GL_LESS);
      scene_submit(s, GL_TRIANGLES);
      glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
      glDepthFunc(GL_EQUAL);
      scene_submit(s, GL_TRIANGLES);
      s->count = 0;
   }
}

/* Large triangles, with a texture that changes between their draws. */
static void
draw_with_uploads(struct scene *s)
{
   bind_noise();
   start(s);
   blend_over(s);
   scene_apply_state(s);
   use_new_program(NULL, "uniform sampler2D image;\n"
                         "void main() { gl_FragColor = texture2D(image, gl_Color.rg); }\n");
   for (int i = 0; i < 6; i++) {
      scene_scatter(s, 4, 3, 200);
      scene_submit(s, GL_TRIANGLES);
      s->count = 0;
      uint32_t texels[16 * 16];
      for (int j = 0; j < COUNT_OF(texels); j++)
         texels[j] = random_bits();
      glTexSubImage2D(GL_TEXTURE_2D, 0, 3 * i, 8, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE, texels);
   }
}

/* An opaque box hides some tiles wholly, and others in part. */
static void
draw_painted_over(struct scene *s)
{
   start(s);
   scene_scatter(s, 100, 3, 30);
   scene_draw(s, GL_TRIANGLES);
   s->z_spread = 0;
   for (int i = 0; i < 4; i++)
      scene_add(s, i == 1 || i == 2 ? 200 : -5, i < 2 ? -5 : TEST_HEIGHT + 5);
   scene_draw(s, GL_QUADS);
}

static const struct {
   const char *name;
   void (*draw)(struct scene *);
   int samples;
} scenes[] = {
   {"points", draw_points, 1},
   {"points", draw_points, 8},
   {"lines", draw_lines, 1},
   {"lines", draw_lines, 4},
   {"polygons", draw_polygons, 1},
   {"polygons", draw_polygons, 8},
   {"little", draw_little, 4},
   {"arithmetic", draw_arithmetic, 1},
   {"textured", draw_textured, 1},
   {"derivatives", draw_derivatives, 1},
   {"lit wires", draw_lit_wires, 1},
   {"lit wires", draw_lit_wires, 4},
   {"filtered", draw_filtered, 1},
   {"large", draw_large, 1},
   {"crowded", draw_crowded, 1},
   {"pile", draw_pile, 1},
   {"pile", draw_pile, 4},
   {"sprites", draw_sprites, 1},
   {"sprites", draw_sprites, 4},
   {"sprites", draw_sprites, 8},
   {"markers", draw_markers, 1},
   {"markers", draw_markers, 4},
   {"gamma", draw_gamma, 1},
   {"pieces", draw_in_pieces, 1},
   {"wireframe", draw_wireframe, 1},
   {"prepass", draw_with_prepass, 1},
   {"painted over", draw_painted_over, 1},
   {"uploads", draw_with_uploads, 1},
   {"uploads", draw_with_uploads, 4},
};

#define ALL_SCENES ((1u << COUNT_OF(scenes)) - 1)

struct album {
   bool window;
   uint32_t chosen; /* the scenes to draw, a bit each */
   uint8_t pixels[COUNT_OF(scenes)][TEST_WIDTH * TEST_HEIGHT][4];

   /* What the driver printed during each. */
   char log[COUNT_OF(scenes)][2048];
   int log_lines[COUNT_OF(scenes)];
};

static void
draw_scene(struct album *album, int i)
{
   struct target target = {.window = album->window,
                           .samples = scenes[i].samples,
                           .width = TEST_WIDTH,
                           .height = TEST_HEIGHT};
   if (!target_open(&target))
      skip("the driver offers no %s", target_name(&target));
   struct picture picture = scene_picture(&target, test_seed() + i, scenes[i].draw);
   CHECK(memcmp(picture.pixels, picture.pixels + 1, sizeof(album->pixels[i]) - 4),
         "scene '%s' is blank", scenes[i].name);
   memcpy(album->pixels[i], picture.pixels, sizeof(album->pixels[i]));
   picture_free(picture);
   target_close(&target);
}

/* Each scene has a context of its own, and so its own statistics. */
static void
draw_scene_with_log(struct album *album, int i)
{
   FILE *log = tmpfile();
   CHECK(log && dup2(fileno(log), STDERR_FILENO) >= 0, "cannot redirect stderr");
   draw_scene(album, i);
   fflush(stderr);

   CHECK(pread(fileno(log), album->log[i], sizeof(album->log[i]) - 1, 0) >= 0, "no log");
   CHECK(!fseek(log, 0, SEEK_SET), "no log");
   for (int c; (c = fgetc(log)) != EOF;)
      album->log_lines[i] += c == '\n';
   fclose(log);
}

static void
draw_album(void *argument)
{
   struct album *album = argument;
   const char *flags = getenv("INKPIPE_DEBUG");
   const bool keeps_log = flags && strstr(flags, "stats");
   for (int i = 0; i < COUNT_OF(scenes); i++) {
      if (album->chosen >> i & 1)
         (keeps_log ? draw_scene_with_log : draw_scene)(album, i);
   }
}

static struct album *
album_with(const char *settings, bool window, uint32_t chosen)
{
   struct album *album = child_shared_memory(sizeof(*album));
   album->window = window;
   album->chosen = chosen;
   int status = child_run(settings, draw_album, album);
   if (status == EXIT_SKIP)
      skip("no pictures with %s", settings);
   CHECK(status == EXIT_SUCCESS, "no pictures with %s", settings);
   return album;
}

/* Counts the scenes of the second album that differ from the first's. */
static int
count_differences(struct album *usual, struct album *other, const char *settings)
{
   int differences = 0;
   for (int i = 0; i < COUNT_OF(scenes); i++) {
      struct picture wanted = {TEST_WIDTH, TEST_HEIGHT, usual->pixels[i]};
      struct picture got = {TEST_WIDTH, TEST_HEIGHT, other->pixels[i]};
      if ((other->chosen >> i & 1) && !picture_within(got, wanted, wanted)) {
         printf("scene '%s' at %d samples differs %s%s\n", scenes[i].name, scenes[i].samples,
                other->window ? "on a window" : "with ", settings);
         differences++;
      }
   }
   return differences;
}

/* From the pictures on a framebuffer object with the inherited options. */
static int
differences_with(const char *settings, bool window)
{
   static struct album *usual;
   usual = usual ? usual : album_with("", false, ALL_SCENES);
   return count_differences(usual, album_with(settings, window, ALL_SCENES), settings);
}

TEST(same_in_every_tier_at_every_lane_and_thread_count, ON_NOTHING)
{
   static const char *const tiers[] = {"tier1", "tier2", "tier1,interpret",
                                       "tier2", "tier1", "tier2"};
   int differences = 0;
   for (int i = 0; i < COUNT_OF(tiers); i++) {
      char settings[80];
      snprintf(settings, sizeof(settings), "INKPIPE_LANES=%d;INKPIPE_THREADS=%d;INKPIPE_DEBUG=%s",
               4 << i / 2, i % 2 * 3, tiers[i]);
      differences += differences_with(settings, false);
   }
   CHECK(!differences, "%d pictures differ", differences);
}

TEST(same_on_a_window, ON_NOTHING)
{
   CHECK(!differences_with("", true), "the orientation shows");
}

/* Some of the fast paths exist only in compiled code, with 8 lanes or with several threads. */
static struct album *
album_with_flags(const char *flags, uint32_t chosen)
{
   char settings[128];
   snprintf(settings, sizeof(settings),
            "INKPIPE_LANES=8;INKPIPE_THREADS=3;INKPIPE_DEBUG=tier2,stats,%s", flags);
   return album_with(settings, false, chosen);
}

/* The scenes whose statistics have a line for this route or path, a bit each. */
static uint32_t
scenes_using(const struct album *album, const char *kind, const char *name)
{
   char words[64];
   snprintf(words, sizeof(words), " %s %s ", kind, name);
   uint32_t users = 0;
   for (int i = 0; i < COUNT_OF(scenes); i++)
      users |= (uint32_t)(strstr(album->log[i], words) != NULL) << i;
   return users;
}

static void
check_routes_are_taken(const struct album *album)
{
   static const char *const routes[] = {"points",     "smooth_points",   "lines",
                                        "wide_lines", "triangles",       "depth_only",
                                        "deferred",   "large_triangles", "large_depth"};
   for (int i = 0; i < COUNT_OF(routes); i++)
      CHECK(scenes_using(album, "route", routes[i]), "no scene takes the route %s", routes[i]);
}

/* The disk cache has tests of its own, and packing needs AVX2. */
static bool
is_fast_path_here(uint32_t flag)
{
   const char *name = ink_debug_flag_name(flag);
   return name && !strncmp(name, "no", 2) && flag != INK_DEBUG_NO_CACHE &&
          (flag != INK_DEBUG_NO_PACKING || ink_cpu_lanes() >= 8);
}

TEST(each_fast_path_runs_and_changes_no_pixel, ON_NOTHING)
{
   struct album *usual = album_with_flags("", ALL_SCENES);
   check_routes_are_taken(usual);

   int faults = 0, paths = 0;
   for (uint32_t flag = 1; flag; flag <<= 1) {
      if (!is_fast_path_here(flag))
         continue;

      const char *name = ink_debug_flag_name(flag), *path = name + strlen("no");
      const uint32_t users = scenes_using(usual, "path", path);
      struct album *other = album_with_flags(name, users);
      if (!users || scenes_using(other, "path", path)) {
         printf("the path %s %s\n", path, users ? "runs though it is off" : "never runs");
         faults++;
      }
      faults += count_differences(usual, other, name);
      paths++;
   }
   CHECK(paths && !faults, "%d faults in %d fast paths", faults, paths);
}

/* The statistics only show that a key allows these paths. The code generator has the last word. */
TEST(the_samplers_fast_paths_change_its_code, ON_NOTHING)
{
   int scene = 0;
   while (scenes[scene].draw != draw_filtered)
      scene++;

   const int usual = album_with_flags("tier1,ir", 1u << scene)->log_lines[scene];
   const int whole = album_with_flags("tier1,ir,nofission", 1u << scene)->log_lines[scene];
   const int plain =
      album_with_flags("tier1,ir,nofission,notexelpairs", 1u << scene)->log_lines[scene];
   const int noise = 20; /* the statistics' own lines differ too */
   CHECK(abs(usual - whole) > noise, "no loop is split");
   CHECK(abs(whole - plain) > noise, "no texels are loaded in pairs");
}
