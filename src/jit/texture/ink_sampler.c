/* SPDX-License-Identifier: MIT
 * Turns a texture instruction into a lookup, with only the operands that matter to it. All lookups
 * of one kind share a subroutine.
 */
#include "jit/texture/ink_sampler.h"

#include "jit/ir/ink_call.h"
#include "jit/ir/ink_memory.h"
#include "jit/texture/ink_cube.h"
#include "jit/texture/ink_detail.h"
#include "jit/texture/ink_filter.h"
#include "jit/texture/ink_gather.h"
#include "jit/texture/ink_texel_fetch.h"

/* Without quads nothing varies between neighbours, so the texture is magnified without bound. */
#define LOD_OF_A_CONSTANT (-1024)

/* The texture decides which operands are read. One that the instruction lacks reads as 0. */
static ink_value
floats(struct ink_builder *b, ink_value x)
{
   return ink_splat(b, x ? ink_as_float(b, x) : ink_float(b, 0));
}

static ink_value
ints(struct ink_builder *b, ink_value x)
{
   return ink_splat(b, x ? ink_as_int(b, x) : ink_int(b, 0));
}

static bool
has_layers(const struct ink_lookup *lookup)
{
   const enum pipe_texture_target target = lookup->key.unit.target;
   return target == PIPE_TEXTURE_1D_ARRAY || target == PIPE_TEXTURE_2D_ARRAY ||
          target == PIPE_TEXTURE_CUBE_ARRAY;
}

static unsigned
coord_count(const struct ink_lookup *lookup)
{
   return ink_is_cube(lookup->key.unit.target) ? 3 : ink_lookup_axes(lookup);
}

static void
read_place(struct ink_builder *b, const struct ink_tex_sources *sources, struct ink_lookup *lookup)
{
   const ink_value *coords = sources->of[nir_tex_src_coord];
   const ink_value *offsets = sources->of[nir_tex_src_offset];
   ink_value (*const typed)(struct ink_builder *, ink_value) =
      lookup->key.kind == INK_LOOKUP_FETCH ? ints : floats;

   for (unsigned i = 0; i < coord_count(lookup); i++) {
      lookup->coords[i] = typed(b, coords[i]);
      lookup->offsets[i] = offsets[i] ? ints(b, offsets[i]) : NULL;
   }
   if (has_layers(lookup))
      lookup->layer = typed(b, coords[coord_count(lookup)]);
}

/* Gives each lane the value of a corner of its quad: its own, with some bits cleared and set. */
static ink_value
corner(struct ink_builder *b, ink_value x, int cleared, int set)
{
   int picks[INK_MAX_LANES];
   for (int lane = 0; lane < (int)b->lanes; lane++)
      picks[lane] = (lane & ~cleared) | set;
   return ink_shuffle(b, x, NULL, picks, b->lanes);
}

/* A quad shares its gradients. On a cube each pixel projects them for itself anyway, and so takes
 * those of its own row and column, as dFdx and dFdy do.
 */
static ink_value
implicit_gradient(struct ink_builder *b, const struct ink_lookup *lookup, ink_value coord,
                  int along)
{
   const int step = 1 << along, cleared = ink_is_cube(lookup->key.unit.target) ? step : 3;
   return ink_sub(b, corner(b, coord, cleared, step), corner(b, coord, cleared, 0));
}

/* A lane that has discarded its fragment may still lend a result to its quad's derivatives. */
static ink_value
live_lanes(struct ink_builder *b, ink_value mask, bool has_quads)
{
   mask = ink_splat(b, ink_convert(b, mask, b->i32));
   for (int distance = 1; has_quads && distance <= 2; distance++) {
      int picks[INK_MAX_LANES];
      for (int lane = 0; lane < (int)b->lanes; lane++)
         picks[lane] = lane ^ distance;
      mask = ink_or(b, mask, ink_shuffle(b, mask, NULL, picks, b->lanes));
   }
   return mask;
}

static void
read_detail(struct ink_builder *b, const struct ink_tex_sources *sources, struct ink_lookup *lookup)
{
   const ink_value *given[] = {sources->of[nir_tex_src_ddx], sources->of[nir_tex_src_ddy]};
   ink_value lod = sources->of[nir_tex_src_lod][0], bias = sources->of[nir_tex_src_bias][0];
   if (lod || (!given[0][0] && !lookup->key.has_quads)) {
      lookup->lod = floats(b, lod ? lod : ink_float(b, LOD_OF_A_CONSTANT));
      return;
   }

   lookup->bias = bias ? floats(b, bias) : NULL;
   for (unsigned i = 0; i < coord_count(lookup); i++) {
      for (int along = 0; along < 2; along++) {
         lookup->gradients[along][i] = given[0][0]
                                          ? floats(b, given[along][i])
                                          : implicit_gradient(b, lookup, lookup->coords[i], along);
      }
   }
}

static void
read_fetch(struct ink_builder *b, const struct ink_tex_sources *sources, struct ink_lookup *lookup)
{
   ink_value lod = sources->of[nir_tex_src_lod][0], sample = sources->of[nir_tex_src_ms_index][0];
   if (sample)
      lookup->sample = ints(b, sample);
   else if (lod && lookup->key.unit.target != PIPE_BUFFER && !ink_is_zero(ints(b, lod)))
      lookup->lod = ints(b, lod);
}

static void
read_operands(struct ink_builder *b, const struct ink_tex_sources *sources, ink_value mask,
              struct ink_lookup *lookup)
{
   const enum ink_lookup_kind kind = lookup->key.kind;
   read_place(b, sources, lookup);
   if (kind == INK_LOOKUP_FETCH) {
      read_fetch(b, sources, lookup);
      return;
   }

   if (sources->of[nir_tex_src_comparator][0] && lookup->key.unit.compares)
      lookup->reference = floats(b, sources->of[nir_tex_src_comparator][0]);
   if (kind == INK_LOOKUP_GATHER)
      return;

   lookup->live = live_lanes(b, mask, lookup->key.has_quads);
   if (kind == INK_LOOKUP_QUERY_LOD || ink_unit_needs_lod(&lookup->key.unit))
      read_detail(b, sources, lookup);
}

/* Fetching and gathering ignore the sampler's filters. */
static void
choose_kind(const nir_tex_instr *tex, struct ink_lookup_key *key)
{
   struct ink_texture_key *unit = &key->unit;
   if (tex->op == nir_texop_txf || tex->op == nir_texop_txf_ms) {
      key->kind = INK_LOOKUP_FETCH;
      unit->min_filter = unit->mag_filter = PIPE_TEX_FILTER_NEAREST;
      unit->mip_filter = PIPE_TEX_MIPFILTER_NONE;
      unit->target = ink_is_cube(unit->target) ? PIPE_TEXTURE_2D_ARRAY : unit->target;
   } else if (tex->op == nir_texop_tg4) {
      key->kind = INK_LOOKUP_GATHER;
      key->component = tex->component;
      unit->min_filter = unit->mag_filter = PIPE_TEX_FILTER_LINEAR;
   } else {
      key->kind = tex->op == nir_texop_lod ? INK_LOOKUP_QUERY_LOD : INK_LOOKUP_FILTER;
   }
}

/* GL binds a view of the shader's type of sampler. Any other must still be safe to read. */
static bool
suits_view(const struct ink_lookup *lookup)
{
   return ink_lookup_format(lookup) != PIPE_FORMAT_NONE &&
          (lookup->key.unit.target != PIPE_BUFFER || lookup->key.kind == INK_LOOKUP_FETCH) &&
          (lookup->key.kind != INK_LOOKUP_GATHER || ink_lookup_axes(lookup) == 2);
}

static void
emit_lookup(struct ink_builder *b, const void *data, ink_value *parameters, ink_value *result)
{
   struct ink_lookup lookup = *(const struct ink_lookup *)data;
   memcpy(lookup.operands, parameters, sizeof(lookup.operands));
   switch ((enum ink_lookup_kind)lookup.key.kind) {
   case INK_LOOKUP_FILTER:
      ink_filter(b, &lookup, result);
      break;
   case INK_LOOKUP_FETCH:
      ink_color_to_rgba(b, &lookup, ink_fetch_texel(b, &lookup), result);
      break;
   case INK_LOOKUP_GATHER:
      ink_gather_texels(b, &lookup, result);
      break;
   case INK_LOOKUP_QUERY_LOD:
      if (ink_is_cube(lookup.key.unit.target))
         ink_project_to_face(b, &lookup);
      ink_query_lod(b, &lookup, result);
      result[2] = result[3] = floats(b, NULL);
      break;
   }
}

static void
call_lookup(struct ink_builder *b, const struct ink_lookup *lookup, ink_value result[4])
{
   const struct ink_subroutine subroutine = {
      .key = &lookup->key,
      .key_size = sizeof(lookup->key),
      .emit = emit_lookup,
      .data = lookup,
      .operands = INK_LOOKUP_OPERANDS,
      .results = 4,
   };
   ink_call_subroutine(b, &subroutine, lookup->operands, result);
}

/* A level that does not exist has the size 0. `level` may be NULL. */
static void
query_size(struct ink_builder *b, const struct ink_lookup *lookup, ink_value level,
           ink_value result[4])
{
   const unsigned axes = ink_lookup_axes(lookup);
   for (unsigned axis = 0; axis < axes; axis++)
      result[axis] = ink_texture_size(b, lookup, axis);
   if (has_layers(lookup))
      result[axes] =
         ink_div(b, ink_texture_size(b, lookup, 2), ink_is_cube(lookup->key.unit.target) ? 6 : 1);
   if (!level || ink_is_zero(level) || lookup->key.unit.target == PIPE_BUFFER)
      return;

   ink_value number = ink_umin(b, ink_as_int(b, level), ink_last_level(b, lookup));
   ink_value exists = ink_eq(b, number, ink_as_int(b, level));
   for (unsigned i = 0; i < axes + has_layers(lookup); i++) {
      ink_value size = i < axes ? ink_max(b, ink_ushr(b, result[i], number), 1) : result[i];
      result[i] = ink_select(b, exists, size, 0);
   }
}

static void
query(struct ink_builder *b, const struct ink_lookup *lookup, nir_texop op, ink_value level,
      ink_value result[4])
{
   for (unsigned c = 0; c < 4; c++)
      result[c] = ink_int(b, 0);
   if (ink_lookup_format(lookup) == PIPE_FORMAT_NONE)
      return;

   if (op == nir_texop_txs)
      query_size(b, lookup, level, result);
   else if (op == nir_texop_query_levels)
      result[0] = ink_add(b, ink_last_level(b, lookup), 1);
   else
      result[0] = ink_int(b, lookup->key.unit.samples);
}

void
ink_emit_tex(struct ink_builder *b, struct ink_sampler *sampler, const nir_tex_instr *tex,
             const struct ink_tex_sources *sources, ink_value mask, ink_value result[4])
{
   assert(!sources->of[nir_tex_src_projector][0] && !sources->of[nir_tex_src_texture_offset][0]);
   struct ink_lookup lookup;
   memset(&lookup, 0, sizeof(lookup));
   if (tex->texture_index < sampler->count)
      memcpy(&lookup.key.unit, &sampler->keys[tex->texture_index], sizeof(lookup.key.unit));
   lookup.key.has_quads = sampler->has_quads;
   lookup.key.shortcuts = sampler->shortcuts;
   lookup.texture =
      ink_offset(b, sampler->descriptors, tex->texture_index * sizeof(struct ink_texture));

   if (tex->op == nir_texop_txs || tex->op == nir_texop_query_levels ||
       tex->op == nir_texop_texture_samples) {
      query(b, &lookup, tex->op, sources->of[nir_tex_src_lod][0], result);
      return;
   }

   choose_kind(tex, &lookup.key);
   if (!suits_view(&lookup)) {
      for (unsigned c = 0; c < 4; c++)
         result[c] = floats(b, NULL);
      return;
   }
   read_operands(b, sources, mask, &lookup);
   call_lookup(b, &lookup, result);
}
