/* SPDX-License-Identifier: MIT
 * Reads views and samplers: the properties that choose code, and those that the code reads.
 */
#include "gallium/program/ink_program.h"

#include "gallium/screen/ink_resource.h"
#include "util/format_rgb9e5.h"
#include "util/u_helpers.h"

static unsigned
view_levels(const struct pipe_sampler_view *view)
{
   if (view->texture->target == PIPE_BUFFER)
      return 1;
   const unsigned last = MIN2(view->u.tex.last_level, view->texture->last_level);
   return last + 1 - MIN2(view->u.tex.first_level, last);
}

static enum pipe_format
texel_format(const struct pipe_sampler_view *view)
{
   return ink_view(view)->decoded ? ink_decoded_format(view->format) : view->format;
}

static void
read_view(const struct pipe_sampler_view *view, struct ink_texture_key *key)
{
   const struct ink_decoded *decoded = ink_view(view)->decoded;
   const size_t size = decoded ? decoded->size : ink_resource(view->texture)->image.size;
   key->format = texel_format(view);
   key->target = view->target;
   key->samples = MAX2(view->texture->nr_samples, 1);
   key->swizzle[0] = view->swizzle_r;
   key->swizzle[1] = view->swizzle_g;
   key->swizzle[2] = view->swizzle_b;
   key->swizzle[3] = view->swizzle_a;
   key->has_levels = view_levels(view) > 1;
   key->is_compressed = decoded != NULL;
   key->is_large = view->target != PIPE_BUFFER && size > INT32_MAX;
}

static void
read_wraps(const struct pipe_sampler_state *sampler, const struct pipe_resource *texture,
           struct ink_texture_key *key)
{
   const unsigned wraps[] = {sampler->wrap_s, sampler->wrap_t, sampler->wrap_r};
   const unsigned sizes[] = {texture->width0, texture->height0, texture->depth0};
   key->unnormalized = sampler->unnormalized_coords;
   key->seamless = sampler->seamless_cube_map && ink_is_cube(key->target);
   for (unsigned axis = 0; !key->seamless && axis < ink_target_axes(key->target); axis++) {
      key->wrap[axis] = wraps[axis];
      if (wraps[axis] == PIPE_TEX_WRAP_REPEAT && util_is_power_of_two_nonzero(sizes[axis]))
         key->powers_of_two |= 1 << axis;
   }
}

/* Integers are never mixed. */
static void
read_filters(const struct pipe_sampler_state *sampler, struct ink_texture_key *key)
{
   const bool mixes = !util_format_is_pure_integer(key->format);
   if (key->has_levels && !key->unnormalized && sampler->min_mip_filter != PIPE_TEX_MIPFILTER_NONE)
      key->mip_filter = mixes ? sampler->min_mip_filter : PIPE_TEX_MIPFILTER_NEAREST;
   if (!mixes)
      return;

   key->min_filter = sampler->min_img_filter;
   key->mag_filter = sampler->mag_img_filter;
   key->anisotropy = sampler->max_anisotropy > 1 ? sampler->max_anisotropy : 0;
   key->reduction = sampler->reduction_mode;
   key->compares = sampler->compare_mode != PIPE_TEX_COMPARE_NONE &&
                   util_format_has_depth(util_format_description(key->format));
   key->compare_func = key->compares ? sampler->compare_func : 0;
}

void
ink_texture_key(const struct ink_shader_state *stage, unsigned unit, struct ink_texture_key *key)
{
   const struct pipe_sampler_view *view = stage->views[unit];
   const struct pipe_sampler_state *sampler = stage->samplers[unit];
   memset(key, 0, sizeof(*key));
   key->mip_filter = PIPE_TEX_MIPFILTER_NONE;
   if (!view)
      return;

   read_view(view, key);
   if (sampler && view->target != PIPE_BUFFER && key->samples == 1) {
      read_wraps(sampler, view->texture, key);
      read_filters(sampler, key);
   }
}

static void
describe_texel_buffer(const struct pipe_sampler_view *view, struct ink_texture *texture)
{
   const uint32_t offset = MIN2(view->u.buf.offset, view->texture->width0);
   const uint32_t size = MIN2(view->u.buf.size, view->texture->width0 - offset);
   static const uint8_t nothing[INK_WIDEST_ACCESS];
   texture->size[0] = MIN2(size / util_format_get_blocksize(view->format), INK_MAX_BUFFER_TEXELS);
   texture->base = texture->size[0] ? ink_resource(view->texture)->image.data + offset : nothing;
}

static void
set_entry(struct ink_level_table *table, unsigned level, uint64_t bytes)
{
   table->low[level] = (uint32_t)bytes;
   table->high[level] = bytes >> 32;
}

static void
describe_levels(const struct pipe_sampler_view *view, struct ink_texture *texture)
{
   const struct ink_image *image = &ink_resource(view->texture)->image;
   const struct ink_decoded *decoded = ink_view(view)->decoded;
   const bool is_volume = view->texture->target == PIPE_TEXTURE_3D;
   const unsigned first_layer = is_volume ? 0 : view->u.tex.first_layer;
   const unsigned first = view->u.tex.first_level;

   texture->base = decoded ? decoded->texels : image->data;
   texture->decoder = decoded ? &decoded->decoder : NULL;
   texture->size[0] = u_minify(image->width, first);
   texture->size[1] = u_minify(image->height, first);
   texture->size[2] =
      is_volume ? u_minify(view->texture->depth0, first) : view->u.tex.last_layer - first_layer + 1;
   texture->last_level = view_levels(view) - 1;
   for (unsigned i = 0; i <= texture->last_level; i++) {
      const struct ink_level *level = &(decoded ? decoded->levels : image->levels)[first + i];
      texture->row_strides[i] = level->row_stride;
      set_entry(&texture->layer_strides, i, level->layer_stride);
      set_entry(&texture->offsets, i, level->offset + first_layer * level->layer_stride);
   }
}

/* OpenGL 4.6, section 8.14.2. */
static union pipe_color_union
clamp_border(enum pipe_format format, union pipe_color_union color)
{
   switch (format) {
   case PIPE_FORMAT_Z16_UNORM:
   case PIPE_FORMAT_Z24X8_UNORM:
   case PIPE_FORMAT_Z24_UNORM_S8_UINT:
      return util_clamp_color(PIPE_FORMAT_R16_UNORM, &color);
   case PIPE_FORMAT_S8_UINT:
   case PIPE_FORMAT_X24S8_UINT:
   case PIPE_FORMAT_X32_S8X24_UINT:
      return util_clamp_color(PIPE_FORMAT_R8_UINT, &color);
   case PIPE_FORMAT_R11G11B10_FLOAT:
   case PIPE_FORMAT_R9G9B9E5_FLOAT:
      for (unsigned c = 0; c < 3; c++)
         color.f[c] =
            CLAMP(color.f[c], 0, format == PIPE_FORMAT_R9G9B9E5_FLOAT ? MAX_RGB9E5 : INFINITY);
      return color;
   default:
      return util_clamp_color(format, &color);
   }
}

void
ink_describe_texture(const struct ink_shader_state *stage, unsigned unit,
                     struct ink_texture *texture)
{
   const struct pipe_sampler_view *view = stage->views[unit];
   const struct pipe_sampler_state *sampler = stage->samplers[unit];
   *texture = (struct ink_texture){0};
   if (!view)
      return;

   if (view->texture->target == PIPE_BUFFER)
      describe_texel_buffer(view, texture);
   else
      describe_levels(view, texture);
   if (!sampler)
      return;

   texture->min_lod = sampler->min_lod;
   texture->max_lod = sampler->max_lod;
   texture->lod_bias = sampler->lod_bias;
   if (memcmp(sampler->border_color.ui, texture->border.ui, sizeof(texture->border.ui)) != 0)
      texture->border = clamp_border(texel_format(view), sampler->border_color);
}

void
ink_image_keys(const struct ink_shader_state *stage, struct ink_image_key keys[INK_MAX_IMAGES])
{
   u_foreach_bit64(i, stage->shader->storage.images) {
      struct pipe_resource *resource = stage->images[i].resource;
      keys[i].format = stage->images[i].format;
      keys[i].is_large = resource && ink_resource(resource)->image.size > UINT32_MAX;
   }
}

static bool
image_overlaps(const struct pipe_image_view *image, const struct pipe_surface *surface)
{
   return surface && image->resource == surface->texture &&
          image->u.tex.level == surface->u.tex.level &&
          image->u.tex.first_layer <= surface->u.tex.last_layer &&
          surface->u.tex.first_layer <= image->u.tex.last_layer;
}

static bool
overlap(const struct pipe_sampler_view *view, const struct pipe_surface *surface)
{
   if (view->texture != surface->texture)
      return false;

   const bool shares_layers = view->texture->target == PIPE_TEXTURE_3D ||
                              (view->u.tex.first_layer <= surface->u.tex.last_layer &&
                               surface->u.tex.first_layer <= view->u.tex.last_layer);
   return shares_layers && view->u.tex.first_level <= surface->u.tex.level &&
          surface->u.tex.level <= view->u.tex.last_level;
}

static bool
reaches_other_images(const struct ink_shader_state *stage, unsigned unit,
                     const struct pipe_surface *surface)
{
   const struct pipe_sampler_view *view = stage->views[unit];
   const bool has_mipmaps = view_levels(view) > 1 && stage->samplers[unit] &&
                            stage->samplers[unit]->min_mip_filter != PIPE_TEX_MIPFILTER_NONE;
   const unsigned layers = view->texture->target == PIPE_TEXTURE_3D
                              ? u_minify(view->texture->depth0, surface->u.tex.level)
                              : view->u.tex.last_layer - view->u.tex.first_layer + 1;
   return has_mipmaps || view->u.tex.first_level < surface->u.tex.level ||
          layers > surface->u.tex.last_layer - surface->u.tex.first_layer + 1u;
}

struct ink_sampled_attachments
ink_sampled_attachments(const struct ink_state *state)
{
   const struct ink_shader_state *stage = &state->stages[PIPE_SHADER_FRAGMENT];
   struct ink_sampled_attachments sampled = {0};
   for (unsigned i = 0; i < INK_ATTACHMENTS; i++) {
      const struct pipe_surface *surface = ink_attached_surface(&state->framebuffer, i);
      for (unsigned unit = 0; surface && unit < stage->shader->textures; unit++) {
         if (stage->views[unit] && overlap(stage->views[unit], surface))
            *(reaches_other_images(stage, unit, surface) ? &sampled.perhaps : &sampled.surely) |=
               1 << i;
      }
      u_foreach_bit64(image, stage->shader->storage.images)
         sampled.surely |= image_overlaps(&stage->images[image], surface) << i;
   }
   return sampled;
}
