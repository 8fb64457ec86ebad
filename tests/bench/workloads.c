/* SPDX-License-Identifier: MIT
 * The fixed workloads. A variation is named BASE+CHANGE, and differs from BASE in that alone.
 */
#include "bench/workload.h"

/* clang-format off */
#define DRAW(figure_, mode_, vertices_) \
   .figure = FIGURE_##figure_, .mode = GL_##mode_, .vertices = (vertices_)
#define SEGMENTS(count, pixels) DRAW(SEGMENTS, LINES, 2 * (count)), .length = (pixels)

#define CLOUD     DRAW(CUBE, POINTS, 3e6), .depth_test = true
#define SCAN      DRAW(SURFACE, POINTS, 1.5e6), .depth_test = true, .size = 3
#define SERIES    DRAW(SIGNAL, LINE_STRIP, 1.5e6)
#define WIREFRAME DRAW(SURFACE, LINES, 2.5e5), .depth_test = true
#define EDGES     SEGMENTS(4e4, 300), .opacity = 0.25f
#define WIDE      SEGMENTS(1.5e5, 30), .size = 5
#define MESH      DRAW(SURFACE, TRIANGLES, 3e5), .depth_test = true

#define VARY(base, change, ...) {"variations", base "+" change, "", __VA_ARGS__}
/* For what changes the work on a vertex... */
#define VARY_VERTICES(change, ...) \
   VARY("cloud", change, CLOUD, __VA_ARGS__), VARY("series", change, SERIES, __VA_ARGS__)
/* ...and for what changes the work on a pixel. */
#define VARY_PIXELS(change, ...) \
   VARY("cloud", change, CLOUD, __VA_ARGS__), VARY("scan", change, SCAN, __VA_ARGS__), \
   VARY("wireframe", change, WIREFRAME, __VA_ARGS__), VARY("edges", change, EDGES, __VA_ARGS__)

#define LOOK_UP .texture_side = 512, .fragment_code = "result *= texture(image, place.xy);"
#define READ_POINT_COORD .fragment_code = "result.rg *= 0.5 + 0.5 * gl_PointCoord;"
#define MORE_VARYINGS \
   .vertex_code = "for (int i = 0; i < 8; i++) more[i] = fract(p.xyzx * float(i + 1) + color);", \
   .fragment_code = "for (int i = 0; i < 8; i++) result = mix(result, more[i], 0.05);"
#define LIGHT_BY_SLOPE \
   .fragment_code = "vec3 along = normalize(dFdx(place) + dFdy(place) + 1e-9);" \
                    "result.rgb *= 1.0 - 0.5 * abs(along.z);"
#define MOVE_INSTANCES .vertex_code = "p += 0.5 * instance_offset();"

const struct workload fixed_workloads[] = {
   {"other", "mesh", "an unlit grid of small triangles", MESH},
   {"other", "fill", "large, blended, textured triangles", DRAW(CUBE, TRIANGLES, 450),
    .opacity = 0.5f, LOOK_UP},
   {"other", "small-draws", "10,000 draws of four lines", SEGMENTS(4e4, 20), .per_draw = 8},

   {"variations", "cloud", "one-pixel points in no order", CLOUD},
   {"variations", "scan", "three-pixel points, row by row", SCAN},
   {"variations", "series", "one dense line strip", SERIES},
   {"variations", "wireframe", "an indexed grid of lines", WIREFRAME},
   {"variations", "edges", "long blended lines", EDGES},
   {"variations", "wide", "five-pixel lines", WIDE},
   {"variations", "stippled", "stippled lines", SEGMENTS(8e4, 80), .fixed_function = true,
    .stippled = true, .twin = TWIN_VERTEX_COLOR},
   {"variations", "particles", "attenuated, textured sprites", DRAW(CUBE, POINTS, 4e5),
    .fixed_function = true, .size = 14, .attenuated = true, .sprites = true, .texture_side = 16,
    .opacity = 0.15f, .additive = true, .twin = TWIN_SPRITE_TEXTURE},
   {"variations", "faded", "attenuated points that fade", DRAW(CUBE, POINTS, 4e5),
    .fixed_function = true, .size = 4, .attenuated = true, .faded = true, .opacity = 1,
    .samples = 4, .twin = TWIN_VERTEX_COLOR},

   VARY_PIXELS("texture", LOOK_UP),
   VARY_PIXELS("mipmaps", LOOK_UP, .mipmaps = true),
   VARY_PIXELS("discard", .fragment_code = "if (fract(8.0 * place.x) < 0.25) discard;"),
   VARY_PIXELS("depth-write", .fragment_code = "gl_FragDepth = 0.9 * gl_FragCoord.z;"),
   VARY_PIXELS("fog", .fragment_code = "result.rgb *= exp(-0.3 / gl_FragCoord.w);"),
   VARY_PIXELS("scissor", .scissor = true),
   VARY_PIXELS("varyings", MORE_VARYINGS),
   VARY_PIXELS("zoom", .zoom = 6),
   VARY_PIXELS("uniform-color", .fragment_code = "result = ink;"),
   VARY_PIXELS("float16", .half_float_target = true),
   VARY_PIXELS("8-samples", .samples = 8),
   VARY_VERTICES("shorts", .layout = LAYOUT_SHORTS),
   VARY_VERTICES("halves", .layout = LAYOUT_HALVES),
   VARY_VERTICES("separate", .layout = LAYOUT_SEPARATE),
   VARY("scan", "shuffled", SCAN, .shuffled = true),
   VARY("wireframe", "shuffled", WIREFRAME, .shuffled = true),
   VARY("mesh", "shuffled", MESH, .shuffled = true),
   VARY("wireframe", "16-bit", WIREFRAME, .short_indices = true),
   VARY("mesh", "16-bit", MESH, .short_indices = true),
   VARY("wireframe", "restart", DRAW(SURFACE, LINE_STRIP, 2.5e5), .depth_test = true),
   VARY("cloud", "instances", CLOUD, .per_instance = 1000, MOVE_INSTANCES),
   VARY("cloud", "tiny-instances", CLOUD, .per_instance = 8, MOVE_INSTANCES),
   VARY("wide", "instances", WIDE, .per_instance = 200, MOVE_INSTANCES),
   VARY("cloud", "1px-sprites", CLOUD, READ_POINT_COORD),
   VARY("cloud", "2px-sprites", CLOUD, .size = 2, READ_POINT_COORD),
   VARY("wireframe", "lit", WIREFRAME, LIGHT_BY_SLOPE),
   VARY("wide", "lit", WIDE, LIGHT_BY_SLOPE),
   VARY("wide", "geometry-shader", WIDE, .widened_by_shader = true),
   {0},
};
/* clang-format on */
