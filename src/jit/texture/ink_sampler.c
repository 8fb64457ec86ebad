/* SPDX-License-Identifier: MIT
 * Gives each texture operation to our own sampler, or rewrites it into ones that gallivm does well.
 */
#include "jit/texture/ink_sampler.h"

#include "gallivm/lp_bld_sample.h"
#include "jit/ir/ink_ahead.h"
#include "jit/texture/ink_lookup_function.h"
#include "jit/texture/ink_plan.h"
#include "util/u_cpu_detect.h"

/* Their plans share the first-level cache with the queue and the texels. */
#define MOST_PLANNED 4

/* gallivm's gathers and filters are tuned up to 256 bits, and untried beyond. Its filters round
 * only where a vector fits a register, and would truncate elsewhere. */
static unsigned
widest_part(const struct lp_sampler_static_state *unit)
{
   /* With these, what gallivm gives a quad depends on the quad beside it. */
   const struct lp_static_sampler_state *state = &unit->sampler_state;
   if (state->aniso || state->min_img_filter != state->mag_img_filter)
      return 4;
   return util_get_cpu_caps()->has_avx2 ? 8 : 4;
}

static unsigned
with_field(unsigned key, unsigned mask, unsigned shift, unsigned value)
{
   return (key & ~mask) | value << shift;
}

static bool
has_given_lod(unsigned key)
{
   const unsigned control = (key & LP_SAMPLER_LOD_CONTROL_MASK) >> LP_SAMPLER_LOD_CONTROL_SHIFT;
   return control == LP_SAMPLER_LOD_EXPLICIT || control == LP_SAMPLER_LOD_DERIVATIVES;
}

/* Without quads nothing varies between neighbours, so the texture is magnified without bound. An
 * explicit level belongs to its own lane, whatever shares its quad.
 */
static void
settle_lod(const struct ink_sampler *sampler, struct lp_sampler_params *params)
{
   struct ink_builder *b = sampler->b;
   unsigned key = params->sample_key;
   unsigned op = (key & LP_SAMPLER_OP_TYPE_MASK) >> LP_SAMPLER_OP_TYPE_SHIFT;
   unsigned control = (key & LP_SAMPLER_LOD_CONTROL_MASK) >> LP_SAMPLER_LOD_CONTROL_SHIFT;
   unsigned property = (key & LP_SAMPLER_LOD_PROPERTY_MASK) >> LP_SAMPLER_LOD_PROPERTY_SHIFT;

   if (has_given_lod(key)) {
      if (property == LP_SAMPLER_LOD_PER_QUAD)
         property = LP_SAMPLER_LOD_PER_ELEMENT;
   } else if (op == LP_SAMPLER_OP_TEXTURE && !sampler->units.has_quads) {
      control = LP_SAMPLER_LOD_EXPLICIT;
      property = LP_SAMPLER_LOD_SCALAR;
      params->lod = ink_splat(b, ink_float(b, -1024));
   }

   key = with_field(key, LP_SAMPLER_LOD_CONTROL_MASK, LP_SAMPLER_LOD_CONTROL_SHIFT, control);
   params->sample_key =
      with_field(key, LP_SAMPLER_LOD_PROPERTY_MASK, LP_SAMPLER_LOD_PROPERTY_SHIFT, property);
}

static ink_value
part_of(struct ink_builder *b, ink_value value, unsigned first, unsigned width)
{
   return value && ink_width(value) > width ? ink_slice(b, value, first, width) : value;
}

static void
sample_part(const struct ink_sampler *sampler, struct lp_sampler_params params, unsigned first,
            unsigned width, ink_value *texel)
{
   struct ink_builder *b = sampler->b;
   ink_value coords[5], offsets[3];
   struct lp_derivatives derivatives = {0};
   const enum pipe_texture_target target =
      sampler->units.keys[params.texture_index].texture_state.target;
   const unsigned dimensions = ink_is_cube(target) ? 3 : texture_dims(target);

   for (unsigned i = 0; i < 5; i++)
      coords[i] = part_of(b, params.coords[i], first, width);
   for (unsigned i = 0; i < 3; i++)
      offsets[i] = part_of(b, params.offsets[i], first, width);
   for (unsigned i = 0; params.derivs && i < dimensions; i++) {
      derivatives.ddx[i] = part_of(b, params.derivs->ddx[i], first, width);
      derivatives.ddy[i] = part_of(b, params.derivs->ddy[i], first, width);
   }

   params.type.length = width;
   params.coords = coords;
   params.offsets = offsets;
   params.derivs = params.derivs ? &derivatives : NULL;
   params.lod = part_of(b, params.lod, first, width);
   params.exec_mask = part_of(b, params.exec_mask, first, width);
   params.texel = texel;

   /* gallivm takes the footprint from the quad, which says nothing about a level that is given. */
   const struct lp_build_sampler_soa *filter =
      has_given_lod(params.sample_key) ? sampler->isotropic : sampler->gallivm;
   filter->emit_tex_sample(filter, b->gallivm, &params);
}

/* Has the loop ahead find the texels, if it can know the operands. */
static void
try_to_plan(struct ink_sampler *sampler, struct ink_lookup *lookup)
{
   struct ink_builder *b = sampler->b;
   struct ink_lookup first_half;
   memcpy(&first_half, lookup, sizeof(first_half));
   first_half.key.only_plans = true;
   first_half.reference = lookup->reference ? ink_splat(b, ink_float(b, 0)) : NULL;
   if (!ink_unit_needs_lod(&lookup->key.unit))
      first_half.live = ink_splat(b, ink_int(b, -1));
   if (!ink_has_loop_ahead(b) || sampler->planned == MOST_PLANNED || !ink_can_plan(lookup) ||
       !ink_copy_ahead(b, first_half.operands, INK_LOOKUP_OPERANDS))
      return;

   const struct ink_handover plan = ink_make_handover(b, ink_plan_size(lookup));
   first_half.plan = plan.ahead;
   lookup->plan = plan.main;
   sampler->planned++;

   ink_value unused[4];
   unsigned inlined = 0;
   ink_label resume = ink_go_ahead(b);
   ink_call_lookup(b, &first_half, &inlined, unused);
   ink_come_back(b, resume);
}

static void
emit_sample(const struct lp_build_sampler_soa *base, struct gallivm_state *gallivm,
            const struct lp_sampler_params *asked)
{
   struct ink_sampler *sampler = (struct ink_sampler *)base;
   struct ink_builder *b = sampler->b;
   const struct lp_sampler_static_state *unit = &sampler->units.keys[asked->texture_index];

   if (unit->texture_state.format == PIPE_FORMAT_NONE) {
      for (unsigned c = 0; c < 4; c++)
         asked->texel[c] = ink_splat(b, ink_float(b, 0));
      return;
   }

   struct ink_lookup lookup;
   if (ink_read_lookup(b, &sampler->units, asked, &lookup)) {
      try_to_plan(sampler, &lookup);
      ink_call_lookup(b, &lookup, &sampler->inlined, asked->texel);
      return;
   }

   struct lp_sampler_params params = *asked;
   ink_value coords[5];
   memcpy(coords, asked->coords, sizeof(coords));
   params.coords = coords;
   settle_lod(sampler, &params);

   /* A NaN or an infinity would pick the wrong face, and a place far outside it. */
   for (unsigned i = 0; ink_is_cube(unit->texture_state.target) && i < 3; i++)
      coords[i] = ink_clamp(b, coords[i], -1e30, 1e30);

   if (params.sample_key & LP_SAMPLER_FETCH_MS) {
      const unsigned samples = ink_unit_samples(unit);
      coords[0] = ink_mad(b, coords[0], samples, ink_and(b, params.ms_index, samples - 1));
      params.sample_key &= ~LP_SAMPLER_FETCH_MS;
      params.ms_index = NULL;
   }

   const unsigned width = MIN2(params.type.length, widest_part(unit)),
                  count = params.type.length / width;
   ink_value texels[INK_MAX_LANES / 4][5] = {0};
   for (unsigned part = 0; part < count; part++)
      sample_part(sampler, params, part * width, width, texels[part]);

   for (unsigned c = 0; c < 4; c++) {
      ink_value parts[INK_MAX_LANES / 4] = {0};
      for (unsigned part = 0; part < count; part++)
         parts[part] = texels[part][c];
      asked->texel[c] = ink_join(b, parts, count);
   }
}

static void
emit_size_query(const struct lp_build_sampler_soa *base, struct gallivm_state *gallivm,
                const struct lp_sampler_size_query_params *asked)
{
   const struct ink_sampler *sampler = (const struct ink_sampler *)base;
   struct ink_builder *b = sampler->b;
   const unsigned samples = ink_unit_samples(&sampler->units.keys[asked->texture_unit]);

   if (asked->samples_only) {
      asked->sizes_out[0] = ink_splat(b, ink_int(b, samples));
      return;
   }

   struct lp_sampler_size_query_params params = *asked;
   params.ms = false;
   sampler->gallivm->emit_size_query(sampler->gallivm, gallivm, &params);
   params.sizes_out[0] = ink_ushr(b, params.sizes_out[0], util_logbase2(samples));
}

/* gallivm's structure of resources, with only as many entries as the shader has units. */
static ink_type
resources_type(struct ink_builder *b, unsigned units)
{
   ink_type members[LP_JIT_RES_COUNT];
   LLVMGetStructElementTypes(lp_build_jit_resources_type(b->gallivm), members);
   for (unsigned i = 0; i < LP_JIT_RES_COUNT; i++) {
      const bool used = i == LP_JIT_RES_TEXTURES || i == LP_JIT_RES_SAMPLERS;
      members[i] = LLVMArrayType(LLVMGetElementType(members[i]), used ? units : 0);
   }
   return LLVMStructTypeInContext(b->gallivm->context, members, LP_JIT_RES_COUNT, false);
}

bool
ink_sampler_init(struct ink_sampler *sampler, struct ink_builder *b, struct ink_units units)
{
   *sampler = (struct ink_sampler){
      .base = {.emit_tex_sample = emit_sample, .emit_size_query = emit_size_query},
      .gallivm = lp_bld_llvm_sampler_soa_create(units.keys, units.count),
      .b = b,
      .units = units,
      .resources_type = resources_type(b, units.count),
   };
   for (unsigned unit = 0; unit < units.count; unit++) {
      sampler->isotropic_keys[unit] = units.keys[unit];
      sampler->isotropic_keys[unit].sampler_state.aniso = 0;
   }
   sampler->isotropic = lp_bld_llvm_sampler_soa_create(sampler->isotropic_keys, units.count);
   return sampler->gallivm && sampler->isotropic;
}

void
ink_sampler_finish(struct ink_sampler *sampler)
{
   lp_bld_llvm_sampler_soa_destroy(sampler->gallivm);
   lp_bld_llvm_sampler_soa_destroy(sampler->isotropic);
}
