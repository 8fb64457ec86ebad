/* SPDX-License-Identifier: MIT
 * What the driver tells the state tracker that it can do.
 */
#include "gallium/screen/ink_screen.h"

#include "abi/ink_texture.h"
#include "drm-uapi/drm.h"
#include "tile/ink_image.h"
#include "util/os_misc.h"
#include "util/u_screen.h"

static int
get_shader_param(struct pipe_screen *screen, enum pipe_shader_type stage, enum pipe_shader_cap cap)
{
   if (stage > PIPE_SHADER_COMPUTE)
      return 0;

   switch (cap) {
   case PIPE_SHADER_CAP_SUPPORTED_IRS:
      return 1 << PIPE_SHADER_IR_NIR | 1 << PIPE_SHADER_IR_TGSI;
   case PIPE_SHADER_CAP_INTEGERS:
   case PIPE_SHADER_CAP_CONT_SUPPORTED:
   case PIPE_SHADER_CAP_SUBROUTINES:
   case PIPE_SHADER_CAP_INDIRECT_TEMP_ADDR:
   case PIPE_SHADER_CAP_INDIRECT_CONST_ADDR:
   case PIPE_SHADER_CAP_TGSI_SQRT_SUPPORTED:
   case PIPE_SHADER_CAP_TGSI_ANY_INOUT_DECL_RANGE:
      return true;

   /* The driver has no such limits. These are the ones that programs know from llvmpipe. */
   case PIPE_SHADER_CAP_MAX_INSTRUCTIONS:
   case PIPE_SHADER_CAP_MAX_ALU_INSTRUCTIONS:
   case PIPE_SHADER_CAP_MAX_TEX_INSTRUCTIONS:
   case PIPE_SHADER_CAP_MAX_TEX_INDIRECTIONS:
      return 1 << 20;
   case PIPE_SHADER_CAP_MAX_CONTROL_FLOW_DEPTH:
      return 80;
   case PIPE_SHADER_CAP_MAX_TEMPS:
      return 4096;

   case PIPE_SHADER_CAP_MAX_INPUTS:
      return stage == PIPE_SHADER_VERTEX ? 16 : 32;
   case PIPE_SHADER_CAP_MAX_OUTPUTS:
      return 32;
   case PIPE_SHADER_CAP_MAX_CONST_BUFFER0_SIZE:
      return INK_MAX_UNIFORM_BYTES;
   case PIPE_SHADER_CAP_MAX_TEXTURE_SAMPLERS:
   case PIPE_SHADER_CAP_MAX_SAMPLER_VIEWS:
      return INK_MAX_TEXTURES;
   case PIPE_SHADER_CAP_MAX_CONST_BUFFERS:
      return INK_MAX_UNIFORM_BUFFERS;
   case PIPE_SHADER_CAP_MAX_SHADER_BUFFERS:
      return INK_MAX_STORAGE_BUFFERS;
   case PIPE_SHADER_CAP_MAX_SHADER_IMAGES:
      return INK_MAX_IMAGES;
   default: /* Among these is 16-bit arithmetic, which would be no quicker. */
      return 0;
   }
}

static int
answer(void *result, uint64_t value, int count)
{
   for (int i = 0; result && i < count; i++)
      ((uint64_t *)result)[i] = value;
   return count * (int)sizeof(value);
}

static int
get_compute_param(struct pipe_screen *screen, enum pipe_shader_ir ir, enum pipe_compute_cap cap,
                  void *result)
{
   switch (cap) {
   case PIPE_COMPUTE_CAP_MAX_GRID_SIZE:
      return answer(result, INK_MAX_GRID_SIZE, 3);
   case PIPE_COMPUTE_CAP_MAX_BLOCK_SIZE:
      return answer(result, INK_MAX_GROUP_SIZE, 3);
   case PIPE_COMPUTE_CAP_MAX_THREADS_PER_BLOCK:
   case PIPE_COMPUTE_CAP_MAX_VARIABLE_THREADS_PER_BLOCK:
      return answer(result, INK_MAX_GROUP_SIZE, 1);
   case PIPE_COMPUTE_CAP_MAX_LOCAL_SIZE:
      return answer(result, INK_MAX_SHARED_BYTES, 1);
   default:
      return 0;
   }
}

/* In KiB. The device's memory is the process's, as far as its limit goes. */
static void
query_memory_info(struct pipe_screen *screen, struct pipe_memory_info *info)
{
   const uint64_t total = MIN2(ink_screen(screen)->memory_limit, (uint64_t)INT32_MAX << 10);
   uint64_t available = total - MIN2(ink_image_bytes_now(), total), in_system;
   if (os_get_available_system_memory(&in_system))
      available = MIN2(available, in_system);
   *info = (struct pipe_memory_info){total >> 10, available >> 10, total >> 10, available >> 10};
}

static void
set_point_and_line_caps(struct pipe_caps *caps, const struct ink_options *options)
{
   caps->ideal_points_and_lines = true;
   caps->whole_primitives = true;
   caps->point_distance_euclidean = !options->point_distance_z;

   caps->min_point_size = caps->min_line_width = 1;
   caps->min_point_size_aa = caps->min_line_width_aa = INK_SMOOTH_STEP;
   caps->point_size_granularity = caps->line_width_granularity = INK_SMOOTH_STEP;
   caps->max_point_size = caps->max_point_size_aa = INK_MAX_WIDTH;
   caps->max_line_width = caps->max_line_width_aa = INK_MAX_WIDTH;
   caps->rasterizer_subpixel_bits = caps->viewport_subpixel_bits = INK_SUBPIXEL_BITS;
}

static void
set_shader_caps(struct pipe_caps *caps)
{
   caps->glsl_feature_level = caps->glsl_feature_level_compatibility = 460;
   caps->essl_feature_level = 320;
   caps->max_varyings = 32;
   caps->constant_buffer_offset_alignment = 16;
   caps->packed_uniforms = caps->load_constbuf = true;
   caps->prefer_imm_arrays_as_constbuf = false; /* they go with the code, and not with each draw */
   caps->tgsi_texcoord = true;
   caps->vs_instanceid = true;
   caps->fragment_shader_texture_lod = caps->fragment_shader_derivatives = true;
   caps->fs_coord_origin_upper_left = caps->fs_coord_pixel_center_half_integer = true;
   caps->fs_position_is_sysval = caps->fs_point_is_sysval = caps->fs_face_is_integer_sysval = true;
   caps->shader_stencil_export = caps->fs_fine_derivative = true;
   caps->shader_group_vote = caps->shader_ballot = true;
   caps->doubles = caps->int64 = true;
   caps->gl_spirv = true;
   caps->shader_clock = true;
   caps->multiview = 2;

   /* The state tracker writes these into the shaders. */
   caps->flatshade = caps->two_sided_color = false;
   caps->clip_planes = 0;
   caps->vertex_color_unclamped = true;
}

static void
set_storage_caps(struct pipe_caps *caps)
{
   caps->compute = true;
   caps->shader_buffer_offset_alignment = 16;
   caps->max_shader_buffer_size = 1u << 30;
   caps->nir_images_as_deref = false;
   caps->image_load_formatted = caps->image_store_formatted = true;
   caps->image_atomic_float_add = caps->atomic_float_minmax = true;
   caps->shader_atomic_int64 = caps->fragment_shader_interlock = true;
   caps->resource_from_user_memory = caps->memobj = true;
   caps->robust_buffer_access_behavior = caps->device_reset_status_query = true;
}

static void
set_vertex_caps(struct pipe_caps *caps)
{
   caps->user_vertex_buffers = true;
   caps->max_vertex_buffers = PIPE_MAX_ATTRIBS;
   caps->vertex_element_instance_divisor = caps->start_instance = true;
   caps->draw_indirect = caps->multi_draw_indirect = caps->multi_draw_indirect_params = true;
   caps->primitive_restart = caps->primitive_restart_fixed_index = true;
   caps->depth_clip_disable = caps->clip_halfz = true;
   caps->polygon_offset_clamp = true;
   caps->vs_layer_viewport = caps->tes_layer_viewport = true;
   caps->max_viewports = PIPE_MAX_VIEWPORTS;
   caps->cull_distance = caps->draw_parameters = true;
   caps->max_shader_patch_varyings = 32;
   caps->max_geometry_output_vertices = INK_MAX_EMITTED;
   caps->max_geometry_total_output_components = 1024;
   caps->max_vertex_streams = PIPE_MAX_VERTEX_STREAMS;
   caps->query_so_overflow = true;
   caps->query_pipeline_statistics = caps->query_pipeline_statistics_single = true;
   caps->shader_array_components = true;
   caps->max_stream_output_buffers = PIPE_MAX_SO_BUFFERS;
   caps->max_stream_output_separate_components = 64;
   caps->stream_output_pause_resume = caps->stream_output_interleave_buffers = true;
}

static void
set_texture_caps(struct pipe_caps *caps)
{
   caps->max_texture_2d_size = INK_MAX_TARGET_SIZE;
   caps->max_texture_cube_levels = util_logbase2(INK_MAX_TARGET_SIZE) + 1;
   caps->max_texture_3d_levels = caps->max_texture_cube_levels;
   caps->max_texture_array_layers = 2048;
   caps->max_texture_mb = INT32_MAX; /* can_create_resource() decides */
   caps->max_texture_lod_bias = 16;
   caps->anisotropic_filter = true;
   caps->max_texture_anisotropy = 16;
   caps->npot_textures = caps->texture_swizzle = true;
   caps->texture_mirror_clamp = caps->texture_mirror_clamp_to_edge = true;
   caps->seamless_cube_map = caps->seamless_cube_map_per_texture = true;
   caps->texture_float_linear = caps->texture_half_float_linear = true;
   caps->texture_multisample = true;
   caps->texture_buffer_objects = true;
   caps->texture_buffer_offset_alignment = 16;
   caps->max_texel_buffer_elements = INK_MAX_BUFFER_TEXELS;
   caps->texture_barrier = true;
   caps->cube_map_array = caps->sampler_view_target = true;
   caps->copy_between_compressed_and_plain_formats = true;
   caps->texture_query_lod = caps->texture_query_samples = caps->texture_shadow_lod = true;
   caps->sampler_reduction_minmax = true;
   caps->max_texture_gather_components = 4;
   caps->tgsi_tg4_component_in_swizzle = true;
   caps->min_texture_gather_offset = caps->min_texel_offset = -32;
   caps->max_texture_gather_offset = caps->max_texel_offset = 31;

   /* Converting on the CPU beats compiling a blit to do it. */
   caps->texture_transfer_modes = PIPE_TEXTURE_TRANSFER_DEFAULT;
}

static void
set_target_caps(struct pipe_caps *caps)
{
   caps->max_render_targets = PIPE_MAX_COLOR_BUFS;
   caps->max_dual_source_render_targets = 1;
   caps->mixed_framebuffer_sizes = caps->framebuffer_no_attachment = true;
   caps->mixed_color_depth_bits = true;
   caps->blend_equation_separate = caps->indep_blend_enable = caps->indep_blend_func = true;
   caps->dithering = false;
   caps->alpha_to_coverage_dither_control = true;
   caps->sample_shading = caps->post_depth_coverage = true;
   caps->fbfetch = PIPE_MAX_COLOR_BUFS;
   caps->fbfetch_coherent = caps->fbfetch_zs = true;
   caps->occlusion_query = caps->conditional_render = caps->conditional_render_inverted = true;
   caps->query_time_elapsed = caps->query_timestamp = true;
   caps->timer_resolution = 1;
   caps->query_buffer_object = true;
}

void
ink_init_caps(struct ink_screen *screen)
{
   struct pipe_caps *caps = (struct pipe_caps *)&screen->base.caps;
   screen->base.get_shader_param = get_shader_param;
   screen->base.get_compute_param = get_compute_param;
   u_init_pipe_screen_caps(&screen->base, 0);

   caps->dmabuf |= DRM_PRIME_CAP_IMPORT;

   /* Without this, as on a device that has no PRIME, GBM makes buffers that EGL cannot draw in. */
   if (screen->winsys->get_fd)
      caps->dmabuf |= DRM_PRIME_CAP_EXPORT;

   uint64_t memory;
   if (os_get_total_physical_memory(&memory))
      caps->video_memory = memory >> 20;
   caps->uma = caps->query_memory_info = true;
   screen->base.query_memory_info = query_memory_info;

   set_point_and_line_caps(caps, &screen->options);
   set_shader_caps(caps);
   set_storage_caps(caps);
   set_vertex_caps(caps);
   set_texture_caps(caps);
   set_target_caps(caps);
}
