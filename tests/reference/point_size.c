/* SPDX-License-Identifier: MIT
 * The size of a point (3.3): attenuation, the user's limits, the implementation's, and fade.
 */
#include "reference/stages.h"

bool
ref_point_is_aliased(const struct ref_job *job)
{
   return !job->state->point.sprite && !job->state->point.smooth && !ref_multisampling(job);
}

static double
attenuation(const struct ref_point_state *point, const double clip[4])
{
   /* Mesa's own distance is the eye z as it stands, whatever w is. */
   double length =
      point->distance_is_z ? clip[2] : hypot(hypot(clip[0], clip[1]), clip[2]) / clip[3];
   double d = fabs(length * point->eye_scale);
   const float *k = point->attenuation;
   return 1 / sqrt(k[0] + k[1] * d + k[2] * d * d);
}

struct ref_point_size
ref_point_size(const struct ref_job *job, const struct ref_corner *corner)
{
   const struct ref_point_state *point = &job->state->point;
   const struct ref_device *device = &job->canvas->device;

   double size = point->source == REF_SIZE_FROM_STATE ? point->size : corner->size;
   if (!job->state->program)
      size *= attenuation(point, corner->clip);
   if (point->source != REF_SIZE_FROM_SHADER)
      size = ref_clamp(size, point->min, point->max);

   const float *range = ref_point_is_aliased(job) ? device->aliased_point : device->smooth_point;
   size = ref_clamp(size, range[0], range[1]);

   if (ref_multisampling(job) && size < point->fade_threshold)
      return (struct ref_point_size){point->fade_threshold, pow(size / point->fade_threshold, 2)};
   return (struct ref_point_size){size, 1};
}
