/* SPDX-License-Identifier: MIT
 * Shaders made of random statements on a value `v`, or the fixed functions.
 */
#include "support/program.h"

#include <stdio.h>

#include "fuzz/fuzz.h"

#define SOURCE_SIZE 4096

/* Each keeps a value of about 1 finite. */
static const char *const arithmetic[] = {
   "v = sin(v.yzwx * 7.0) * 0.5 + cos(v * 40.0) * 0.5;",
   "v = pow(abs(v) + 0.01, k) * exp(-abs(v.wxyz));",
   "v = log2(abs(v) + 0.5) + atan(v.yxwz, k + 1.0);",
   "v = normalize(abs(v) + 0.1) / sqrt(k + 1.0) + inversesqrt(abs(v.zwxy) + 1.0);",
   "v = roundEven(floor(v * 16.0) * 0.5) / 8.0 + fract(v * 3.0);",
   "v = vec4(floatBitsToUint(ceil(v - 0.7) * trunc(v - 0.3)) >> 31u) * 0.5 + v * 0.5;",
   "v = mix(v, k, smoothstep(0.2, 0.8, v.yzwx)) + mod(v, 0.3);",
   "v = vec4(unpackHalf2x16(packHalf2x16(v.xy * 1e-4)) * 1e4, v.zw);",
   "v = vec4(ivec4(v * 999.0) / (ivec4(k * 9.0) | 1) % 77) / 77.0;",
   "v += table[int(v.x * 9.0) & 3];",
   "for (int i = 0; i < min(int(v.x * 5.0), 9); i++) v = fract(v.yzwx * 1.7 + k);",
   "if (v.y > 0.5) v = v.wzyx * k; else v = max(v, tanh(v.yxwz));",
   "v = vec4(fract(dvec4(v) * 1234.5lf) + sqrt(abs(dvec4(k)))) * 0.5;",
   "v = fract(v + given[int(v.x * 9.0) & 7]);",
};

static const char *const out_of_range[] = {
   "v += table[int(v.x * 1e6)];",
   "{ vec4 own[3] = vec4[3](v, k, -v); own[int(v.y * 4e3)] = k; v = own[0] + own[1]; }",
   "v = vec4(ivec4(v * 1e12) / ivec4(k));",
   "v = v / (k - k.yzwx) * 1e20;",
   "v += given[int(v.x * 1e6)]; counts[int(v.y * 1e9) | 4096] = 1u;",
   "v = vec4(uvec4(dvec4(v) * 1e10lf) & 255u) / 255.0;",
};

static const char *const for_fragments[] = {
   "if (fract(v.x * 5.0) < 0.2) discard;",
   "v += 4.0 * vec4(dFdx(gl_Color.rg), dFdy(gl_TexCoord[0].st));",
   "v = fract(v + gl_FragCoord * 0.01);",
   "v.xy *= gl_PointCoord;",
   "v = gl_FrontFacing ? v : v.wzyx;",
   "gl_FragDepth = gl_FragCoord.z * v.x;",
   "v = fract(v + float(gl_PrimitiveID) * 0.1);",
   "v = fract(v + gl_SamplePosition.xyxy * float(gl_SampleMaskIn[0]));",
   "v += interpolateAtOffset(gl_TexCoord[0], k.xy - 0.5) - interpolateAtCentroid(gl_TexCoord[0]);",
   "v += imageLoad(computed, ivec2(gl_FragCoord.xy) / 4);",
   "atomicAdd(counts[int(gl_FragCoord.x) & 63], uint(gl_FragCoord.y));",
};

#define PICK(statements) statements[random_int(0, COUNT_OF(statements) - 1)]

static const char *
sampler_suffix(const struct fuzz *f)
{
   switch (f->sampler_target) {
   case GL_TEXTURE_3D:
      return "3D";
   case GL_TEXTURE_CUBE_MAP:
      return "Cube";
   case GL_TEXTURE_2D_ARRAY:
      return "2DArray";
   default:
      return f->compares ? "2DShadow" : "2D";
   }
}

static void
write_lookup(FILE *source, const struct fuzz *f)
{
   const int size = f->sampler_target == GL_TEXTURE_2D && !f->compares ? 2 : 3;
   const bool can_fetch = !f->compares && f->sampler_target != GL_TEXTURE_CUBE_MAP;
   const char *place = random_bool() ? "gl_TexCoord[0]" : "v * 3.0 - 1.0";
   const int kind = random_int(0, 5);

   if (kind == 0)
      fprintf(source, "v += textureLod(image, vec%d(%s), v.z * 4.0);", size, place);
   else if (kind == 1 && can_fetch && f->odd)
      fprintf(source, "v += texelFetch(image, ivec%d((%s) * 1e3), int(v.w * 20.0) - 3);", size,
              place);
   else
      fprintf(source, "v += texture(image, vec%d(%s));", size, place);
}

static FILE *
begin_shader(char text[SOURCE_SIZE], const struct fuzz *f)
{
   FILE *source = fmemopen(text, SOURCE_SIZE, "w");
   CHECK(source, "no memory");
   fprintf(source,
           "#version 460 compatibility\n#extension GL_EXT_shader_framebuffer_fetch : require\n"
           "#extension GL_ARB_shader_viewport_layer_array : require\n"
           "layout(std430, binding = 0) buffer Counts { uint counts[]; };\n"
           "layout(std430, binding = 1) readonly buffer Given { vec4 given[]; };\n"
           "layout(rgba16, binding = 0) uniform image2D computed;\n"
           "uniform sampler%s image; uniform vec4 k, table[4];\n",
           sampler_suffix(f));
   return source;
}

static void
write_statements(FILE *source, const struct fuzz *f, bool is_fragment)
{
   for (int count = random_int(0, 3); count > 0; count--) {
      if (one_in(is_fragment ? 3 : 8))
         write_lookup(source, f);
      else if (is_fragment && one_in(3))
         fputs(PICK(for_fragments), source);
      else
         fputs(f->odd && one_in(4) ? PICK(out_of_range) : PICK(arithmetic), source);
      fputs("\n", source);
   }
}

/* For the last stage before the rasterizer. */
static const char *
viewport_statement(const struct fuzz *f)
{
   if (!one_in(4))
      return "";

   for (int i = 1; i < 4; i++) {
      float box[4];
      for (int c = 0; c < 4; c++)
         box[c] = fuzz_value(f, 0, c % 2 ? f->height : f->width);
      glViewportIndexedfv(i, box);
   }
   return f->odd ? "gl_ViewportIndex = int(gl_Position.x * 20.0);"
                 : "gl_ViewportIndex = int(gl_Position.x * 9.0) & 3;";
}

static void
write_control_shader(char text[SOURCE_SIZE], const struct fuzz *f)
{
   FILE *source = begin_shader(text, f);
   const int vertices = RANDOM_PICK(1, 3, 4, 7, 32);
   fprintf(source,
           "layout(vertices = %d) out;\n#define OWN gl_out[gl_InvocationID]\n"
           "void main() { int at = gl_InvocationID %s; vec4 v = gl_in[at].gl_FrontColor;\n"
           "   OWN.gl_Position = gl_in[at].gl_Position; OWN.gl_FrontColor = v;\n"
           "   OWN.gl_TexCoord[0] = gl_in[at].gl_TexCoord[0];\n",
           vertices, f->odd && one_in(4) ? "* 99999 - 7" : "% gl_PatchVerticesIn");
   for (int phase = random_int(0, 2); phase > 0; phase--) {
      fputs(f->odd && one_in(4) ? PICK(out_of_range) : PICK(arithmetic), source);
      fprintf(source, "barrier(); v += gl_out[(gl_InvocationID + 1) %% %d].gl_FrontColor;\n",
              vertices);
   }
   fputs("if (gl_InvocationID == 0) for (int i = 0; i < 4; i++)\n"
         "   gl_TessLevelOuter[i] = gl_TessLevelInner[i & 1] = v[i] * k[i] * 9.0; }\n",
         source);
   fclose(source);
}

/* Returns the mode of what it makes. */
static GLenum
write_evaluation_shader(char text[SOURCE_SIZE], const struct fuzz *f, bool is_last)
{
   static const char *const domains[] = {"isolines", "triangles", "quads, cw"};
   static const char *const spacings[] = {"equal", "fractional_even", "fractional_odd"};
   const int domain = random_int(0, 2);
   const bool points = one_in(4);

   FILE *source = begin_shader(text, f);
   fprintf(
      source,
      "layout(%s, %s_spacing%s) in;\n"
      "void main() { vec3 t = gl_TessCoord; int last = gl_PatchVerticesIn - 1;\n"
      "   gl_Position = mix(gl_in[0].gl_Position, gl_in[last].gl_Position, t.x) + k * t.y * 0.1;\n"
      "   gl_ClipVertex = gl_Position; gl_PointSize = 2.0;\n"
      "   vec4 v = gl_in[last / 2].gl_FrontColor; gl_TexCoord[0] = gl_in[0].gl_TexCoord[0];\n",
      domains[domain], PICK(spacings), points ? ", point_mode" : "");
   write_statements(source, f, false);
   fprintf(source, "gl_FrontColor = v; %s }\n", is_last ? viewport_statement(f) : "");
   fclose(source);

   float levels[4];
   for (int i = 0; i < 4; i++)
      levels[i] = fuzz_value(f, 0, 9);
   glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, levels);
   glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, levels + 1);
   glPatchParameteri(GL_PATCH_VERTICES, RANDOM_PICK(2, 3, 4, 16, 32));
   return points ? GL_POINTS : domain ? GL_TRIANGLES : GL_LINES;
}

static void
write_geometry_shader(char text[SOURCE_SIZE], const struct fuzz *f, GLenum mode)
{
   static const char *const outputs[] = {"points", "line_strip", "triangle_strip"};
   const char *input = mode == GL_POINTS                 ? "points"
                       : mode <= GL_LINE_STRIP           ? "lines"
                       : mode <= GL_TRIANGLE_FAN         ? "triangles"
                       : mode <= GL_LINE_STRIP_ADJACENCY ? "lines_adjacency"
                                                         : "triangles_adjacency";
   FILE *source = begin_shader(text, f);
   const char *output = PICK(outputs), *viewport = viewport_statement(f);
   if (one_in(3))
      fputs("layout(invocations = 3) in;\n", source);
   fprintf(
      source,
      "layout(%s) in; layout(%s, max_vertices = 6) out;\n"
      "void main() { for (int i = 0; i < %d; i++) {\n"
      "   int at = i %% gl_in.length();\n"
      "   gl_Position = gl_in[at].gl_Position + 0.05 * table[i & 3];\n"
      "   gl_ClipVertex = gl_Position; gl_PointSize = 3.0; gl_PrimitiveID = gl_PrimitiveIDIn;\n"
      "   gl_FrontColor = gl_in[at].gl_FrontColor; gl_TexCoord[0] = gl_in[at].gl_TexCoord[0];\n"
      "   %s EmitVertex();\n"
      "   if (gl_in[at].gl_FrontColor.r > 0.8) EndPrimitive();\n"
      "} }\n",
      input, output, random_int(1, f->odd ? 9 : 6), viewport);
   fclose(source);
}

static void
set_uniforms(const struct fuzz *f, GLuint program)
{
   float values[5 * 4];
   for (int i = 0; i < COUNT_OF(values); i++)
      values[i] = fuzz_value(f, 0.1, 1);
   glUniform4fv(glGetUniformLocation(program, "k"), 1, values);
   glUniform4fv(glGetUniformLocation(program, "table"), 4, values + 4);
}

/* Each invocation has a texel of its own, or none, and takes values from its neighbours. */
void
fuzz_dispatch(const struct fuzz *f)
{
   char text[SOURCE_SIZE];
   FILE *source = begin_shader(text, f);
   const int width = RANDOM_PICK(1, 3, 8, 16, 21), height = random_int(1, 9);
   fprintf(source,
           "layout(local_size_x = %d, local_size_y = %d) in; shared vec4 s[%d];\n"
           "void main() { ivec2 p = ivec2(gl_GlobalInvocationID) - 2;\n"
           "   uint own = gl_LocalInvocationIndex; vec4 v = fract(vec4(p, p.yx) * k);\n",
           width, height, width * height);
   for (int phase = random_int(1, 3); phase > 0; phase--) {
      fputs(f->odd && one_in(4) ? PICK(out_of_range) : PICK(arithmetic), source);
      const char *bound = f->odd && one_in(4) ? "* 999u" : "% s.length()";
      fprintf(source,
              "for (uint turn = gl_WorkGroupID.x %% %du; turn > 0u; turn--) {\n"
              "   s[own] = v; barrier(); v = mix(v, s[(own + turn) %s], 0.5); barrier(); }\n",
              random_int(1, 4), bound);
   }
   fputs("imageStore(computed, p, v); atomicAdd(counts[own & 63u], packUnorm4x8(v)); }", source);
   fclose(source);

   const GLuint program = glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &(const char *){text});
   GLint linked = GL_FALSE;
   glGetProgramiv(program, GL_LINK_STATUS, &linked);
   CHECK(linked, "this does not link:\n%s", text);
   glUseProgram(program);
   set_uniforms(f, program);
   const int rows = random_int(1, 12);
   glDispatchCompute(random_int(0, 30), rows, 1);
   glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

void
fuzz_program(const struct fuzz *f, GLenum mode)
{
   if (one_in(4) && mode != GL_PATCHES) {
      glUseProgram(0);
      if (f->sampler_target != GL_TEXTURE_2D_ARRAY && random_bool())
         glEnable(f->sampler_target);
      return;
   }

   char vertex[SOURCE_SIZE], geometry[SOURCE_SIZE], fragment[SOURCE_SIZE];
   const bool has_geometry = one_in(6) && (mode < GL_QUADS || mode > GL_POLYGON);
   FILE *source = begin_shader(vertex, f);
   fputs("void main() { vec4 v = gl_Color; gl_TexCoord[0] = gl_MultiTexCoord0;\n", source);
   write_statements(source, f, false);
   fputs("gl_FrontColor = v; gl_PointSize = gl_MultiTexCoord0.x * 6.0;\n"
         "gl_ClipVertex = gl_Position = gl_Vertex + 0.1 * float(gl_InstanceID);\n",
         source);
   fprintf(source, "%s }\n", has_geometry || mode == GL_PATCHES ? "" : viewport_statement(f));
   fclose(source);

   source = begin_shader(fragment, f);
   const bool fetches = one_in(8);
   fprintf(source, "%s %s void main() { vec4 v = gl_Color;\n", fetches ? "inout vec4 pixel;" : "",
           one_in(8) ? "layout(early_fragment_tests) in;" : "");
   write_statements(source, f, true);
   fputs(fetches ? "pixel = mix(pixel.yzwx, v, 0.5); }\n" : "gl_FragColor = v; }\n", source);
   fclose(source);

   char control[SOURCE_SIZE], evaluation[SOURCE_SIZE];
   struct stages stages = {vertex, .geometry = has_geometry ? geometry : NULL,
                           .fragment = fragment};
   if (mode == GL_PATCHES) {
      mode = write_evaluation_shader(evaluation, f, !has_geometry);
      write_control_shader(control, f);
      stages.evaluation = evaluation;
      stages.control = one_in(3) ? NULL : control;
   }
   if (has_geometry)
      write_geometry_shader(geometry, f, mode);
   set_uniforms(f, use_new_pipeline(stages));
}
