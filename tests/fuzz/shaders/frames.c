/* SPDX-License-Identifier: MIT
 * The fixed GLSL around a random shader. Each result of a stage before the rasterizer becomes a
 * point, in the pixel that has the result's number.
 */
#include "fuzz/shaders/glsl.h"

#define QUOTE(text)  #text
#define STRING(name) QUOTE(name)

/* clang-format off */
#define HEAD \
   "#version 460\n" \
   "#extension GL_ARB_gpu_shader_int64 : require\n" \
   "const ivec2 SIZE = ivec2(" STRING(RESULT_COLUMNS) ", " STRING(RESULT_ROWS) ");\n" \
   "#define CLIP(window) vec4((window) / vec2(SIZE) * 2.0 - 1.0, 0, 1)\n" \
   "#define PIXEL(number) CLIP(vec2((number) % SIZE.x, (number) / SIZE.x) + 0.5)\n"

#define ATTRIBUTES \
   "layout(location = 0) in ivec4 words;\n" \
   "layout(location = 1) in vec4 reals;\n"

#define PER_VERTEX "gl_PerVertex { vec4 gl_Position; float gl_PointSize; float gl_ClipDistance[4]; }"

#define VERTEX_INPUTS(count) \
   "in " PER_VERTEX " gl_in[" count "];\n" \
   "layout(location = 0) in ivec4 passed_words[];\n" \
   "layout(location = 2) in int passed_list[][4];\n"

#define POINT_OUTPUTS \
   "out " PER_VERTEX ";\n" \
   "layout(location = 0) flat out uvec4 result;\n"

#define PUT_POINT(number) "result = digest0; gl_Position = PIXEL(" number "); gl_PointSize = 1.0"

#define ON_A_LINE "layout(isolines, equal_spacing, point_mode) in;\n"

#define FRAGMENT_FRAME \
   "layout(location = 0) flat in ivec4 passed_words;\n" \
   "layout(location = 1) in vec4 passed_reals;\n" \
   "layout(location = 2) flat in int passed_list[4];\n" \
   "in float gl_ClipDistance[4];\n" \
   "layout(location = 0) out uvec4 result;\n" \
   "#define GROUP gl_PrimitiveID\n" \
   "#define ID (int(gl_FragCoord.y) * SIZE.x + int(gl_FragCoord.x))\n" \
   "#define EMIT() result = digest0\n"

static const char *const frames[STAGES] = {
   [STAGE_VERTEX] =
      ATTRIBUTES POINT_OUTPUTS
      "#define GROUP gl_VertexID\n"
      "#define MEMBER 0\n"
      "#define EMIT() " PUT_POINT("ID") "\n",
   [STAGE_CONTROL] =
      "layout(vertices = MEMBERS) out;\n"
      VERTEX_INPUTS("gl_MaxPatchVertices")
      "out " PER_VERTEX " gl_out[];\n"
      "layout(location = 0) out uvec4 results[];\n"
      "#define GROUP gl_PrimitiveID\n"
      "#define MEMBER gl_InvocationID\n"
      "#define EMIT() results[MEMBER] = digest0; \\\n"
      "   gl_TessLevelOuter[0] = 1.0; gl_TessLevelOuter[1] = float(MEMBERS - 1)\n",
   [STAGE_EVALUATION] =
      ON_A_LINE VERTEX_INPUTS("gl_MaxPatchVertices") POINT_OUTPUTS
      "#define GROUP gl_PrimitiveID\n"
      "#define MEMBER int(gl_TessCoord.x * float(MEMBERS - 1) + 0.5)\n"
      "#define EMIT() " PUT_POINT("ID") "\n",
   [STAGE_GEOMETRY] =
      "layout(points, max_vertices = " STRING(MAX_EMITS) ") out;\n"
      VERTEX_INPUTS("") POINT_OUTPUTS
      "int emitted = 0;\n"
      "#define GROUP gl_PrimitiveIDIn\n"
      "#define MEMBER gl_InvocationID\n"
      "#define EMIT() if (emitted < " STRING(MAX_EMITS) ") { \\\n"
      "   " PUT_POINT("ID * " STRING(MAX_EMITS) " + emitted") "; EmitVertex(); emitted++; }\n",
   [STAGE_POINTS] = FRAGMENT_FRAME,
   [STAGE_LINES] = FRAGMENT_FRAME,
   [STAGE_TRIANGLES] = FRAGMENT_FRAME,
   [STAGE_COMPUTE] =
      "layout(std430, binding = 0) buffer Results { uvec4 results[]; };\n"
      "#define GROUP int(gl_WorkGroupID.x)\n"
      "#define MEMBER int(gl_LocalInvocationIndex)\n"
      "#define EMIT() results[ID] = digest0\n",
};

#define PASSING_VERTEX_SHADER(position) \
   HEAD ATTRIBUTES \
   "layout(location = 2) in vec3 place;\n" \
   "out " PER_VERTEX ";\n" \
   "layout(location = 0) flat out ivec4 passed_words;\n" \
   "layout(location = 1) out vec4 passed_reals;\n" \
   "layout(location = 2) flat out int passed_list[4];\n" \
   "void main() {\n" \
   "   gl_Position = " position "; gl_PointSize = place.z;\n" \
   "   passed_words = words; passed_reals = reals;\n" \
   "   for (int i = 0; i < 4; i++) {\n" \
   "      passed_list[i] = words[i]; gl_ClipDistance[i] = reals[i] + 65.0; }\n" \
   "}\n"

static const char passing_evaluation_shader[] =
   HEAD ON_A_LINE POINT_OUTPUTS
   "layout(location = 0) in uvec4 results[];\n"
   "void main() {\n"
   "   int member = int(gl_TessCoord.x * float(gl_PatchVerticesIn - 1) + 0.5);\n"
   "   uvec4 digest0 = results[member];\n"
   "   " PUT_POINT("gl_PrimitiveID * gl_PatchVerticesIn + member") ";\n"
   "}\n";

static const char passing_fragment_shader[] =
   HEAD
   "layout(location = 0) flat in uvec4 result;\n"
   "layout(location = 0) out uvec4 color;\n"
   "void main() { color = result; }\n";

static const char high_products[] =
   "int high_product(int a, int b) { int high, low; imulExtended(a, b, high, low); return high; }\n"
   "uint high_product(uint a, uint b) { uint high, low; umulExtended(a, b, high, low); return high; }\n";
/* clang-format on */

static bool
exchanges_through_buffer(const struct shader *shader)
{
   for (int i = 0; i < shader->variable_count; i++) {
      const struct variable *v = &shader->variables[i];
      if (v->is_used && v->role == ROLE_EXCHANGE && v->storage == STORAGE_BUFFER)
         return true;
   }
   return false;
}

static void
print_frame(FILE *out, const struct shader *shader)
{
   static const char *const primitives[] = {"points", "lines", "triangles"};
   fputs(HEAD, out);
   if (!is_fragment(shader))
      fprintf(out, "#define MEMBERS %d\n#define ID (GROUP * MEMBERS + MEMBER)\n", shader->members);
   if (shader->stage == STAGE_GEOMETRY)
      fprintf(out, "layout(%s, invocations = MEMBERS) in;\n", primitives[shader->corners - 1]);
   if (shader->stage == STAGE_COMPUTE) {
      const int rows = shader->members % 3 ? 1 : 3;
      fprintf(out, "layout(local_size_x = %d, local_size_y = %d) in;\n", shader->members / rows,
              rows);
   }
   fputs(frames[shader->stage], out);
   fprintf(out, "#define BARRIER() %sbarrier()\n",
           exchanges_through_buffer(shader) ? "memoryBarrierBuffer(); " : "");
   fprintf(out, "%s\n", high_products);
}

char *
shader_source(struct shader *shader)
{
   char *text;
   size_t length;
   FILE *out = open_memstream(&text, &length);
   CHECK(out, "no memory");
   mark_used(shader);
   print_frame(out, shader);
   print_tree(out, shader);
   fclose(out);
   return text;
}

struct stages
pipeline_around(const struct shader *shader, const char *source)
{
   struct stages stages = {PASSING_VERTEX_SHADER("reals"), .fragment = passing_fragment_shader};
   switch (shader->stage) {
   case STAGE_VERTEX:
      stages.vertex = source;
      return stages;
   case STAGE_CONTROL:
      stages.control = source;
      stages.evaluation = passing_evaluation_shader;
      return stages;
   case STAGE_EVALUATION:
      stages.evaluation = source;
      return stages;
   case STAGE_GEOMETRY:
      stages.geometry = source;
      return stages;
   case STAGE_COMPUTE:
      return (struct stages){.compute = source};
   default:
      return (struct stages){PASSING_VERTEX_SHADER("CLIP(place.xy)"), .fragment = source};
   }
}
