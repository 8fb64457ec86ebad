/* SPDX-License-Identifier: MIT
 * The features of GLSL that are not advertised, and that a program gets past the compiler only with
 * one of Mesa's overrides.
 */
#include "jit/shader/ink_support.h"

#include "jit/shader/ink_shader.h"

static bool
reads_unknown_system_value(const shader_info *info)
{
   static const gl_system_value known[] = {
      SYSTEM_VALUE_VERTEX_ID,
      SYSTEM_VALUE_INSTANCE_ID,
      SYSTEM_VALUE_BASE_VERTEX,
      SYSTEM_VALUE_BASE_INSTANCE,
      SYSTEM_VALUE_DRAW_ID,
      SYSTEM_VALUE_INVOCATION_ID,
      SYSTEM_VALUE_VERTICES_IN,
      SYSTEM_VALUE_TESS_COORD,
      SYSTEM_VALUE_TESS_LEVEL_OUTER,
      SYSTEM_VALUE_TESS_LEVEL_INNER,
      SYSTEM_VALUE_PRIMITIVE_ID,
      SYSTEM_VALUE_FRAG_COORD,
      SYSTEM_VALUE_POINT_COORD,
      SYSTEM_VALUE_FRONT_FACE,
      SYSTEM_VALUE_SAMPLE_MASK_IN,
      SYSTEM_VALUE_BARYCENTRIC_PERSP_PIXEL,
      SYSTEM_VALUE_BARYCENTRIC_PERSP_CENTROID,
      SYSTEM_VALUE_BARYCENTRIC_LINEAR_PIXEL,
      SYSTEM_VALUE_BARYCENTRIC_LINEAR_CENTROID,
   };
   unsigned count = 0;
   for (unsigned i = 0; i < ARRAY_SIZE(known); i++)
      count += BITSET_TEST(info->system_values_read, known[i]);
   return count < BITSET_COUNT(info->system_values_read);
}

/* The linker has lowered inputs by now. A centroid that is not the input's only place of
 * interpolation was asked for by a call.
 */
static bool
interpolates_explicitly(nir_shader *nir)
{
   uint64_t at_pixel = 0, at_centroid = 0;
   nir_foreach_block(block, nir_shader_get_entrypoint(nir)) {
      nir_foreach_instr(instr, block) {
         if (instr->type != nir_instr_type_intrinsic ||
             nir_instr_as_intrinsic(instr)->intrinsic != nir_intrinsic_load_interpolated_input)
            continue;

         nir_intrinsic_instr *load = nir_instr_as_intrinsic(instr);
         const nir_intrinsic_op place = nir_src_as_intrinsic(load->src[0])->intrinsic;
         const uint64_t slot =
            BITFIELD64_BIT(ink_varying_slot(nir_intrinsic_io_semantics(load).location));
         if (place == nir_intrinsic_load_barycentric_pixel)
            at_pixel |= slot;
         else if (place == nir_intrinsic_load_barycentric_centroid)
            at_centroid |= slot;
         else
            return true;
      }
   }
   return at_pixel & at_centroid;
}

static const char *
missing_for_stage(nir_shader *nir)
{
   const shader_info *info = &nir->info;
   switch (info->stage) {
   case MESA_SHADER_VERTEX:
   case MESA_SHADER_TESS_CTRL:
   case MESA_SHADER_TESS_EVAL:
   case MESA_SHADER_GEOMETRY:
      return NULL;
   case MESA_SHADER_FRAGMENT:
      return info->fs.uses_sample_qualifier || interpolates_explicitly(nir)
                ? "sample shading or interpolateAt"
             : info->fs.uses_fbfetch_output ? "framebuffer fetch"
                                            : NULL;
   default:
      return "compute shaders";
   }
}

const char *
ink_missing_feature(nir_shader *nir)
{
   const shader_info *info = &nir->info;
   nir_shader_gather_info(nir, nir_shader_get_entrypoint(nir));
   if (info->stage == MESA_SHADER_COMPUTE)
      return NULL;
   if (reads_unknown_system_value(info))
      return "one of the built-in inputs that this shader reads";

   return missing_for_stage(nir);
}
