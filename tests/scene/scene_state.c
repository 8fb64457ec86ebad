/* SPDX-License-Identifier: MIT
 * Sets GL's state to the reference's, as far as each API has that state.
 */
#include <stdio.h>

#include "scene/scene.h"
#include "support/program.h"

static void
enable_if(GLenum capability, bool on)
{
   (on ? glEnable : glDisable)(capability);
}

static const char *
fragment_color(const struct scene *s, char *text, size_t size)
{
   if (s->state.paint == REF_PAINT_FACING && !s->two_sided_colors)
      return "gl_FrontFacing ? tint : tint.bgra";
   if (s->state.paint != REF_PAINT_SPRITE_COORD)
      return "tint";
   if (s->replaced_unit < 0)
      return "vec4(gl_PointCoord, tint.ba)";
   /* r and q must be 0 and 1. */
   snprintf(text, size, "vec4(0, 0, tint.ba) * gl_TexCoord[%d].q + vec4(gl_TexCoord[%d].stp, 0)",
            s->replaced_unit, s->replaced_unit);
   return text;
}

/* The vertex shader always writes a size; only the state says whether it counts. */
static GLuint
new_program(const struct scene *s)
{
   static const char *const vertex[] = {
      [API_COMPAT] = "#version 120\n"
                     "varying vec4 gl_TexCoord[8];\n"
                     "void main() {\n"
                     "   gl_Position = gl_Vertex;\n"
                     "   gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;\n"
                     "   gl_FrontColor = gl_Color;\n"
                     "   gl_BackColor = gl_Color.bgra;\n"
                     "   gl_PointSize = gl_MultiTexCoord0.x;\n"
                     "   for (int i = 0; i < 8; i++) gl_TexCoord[i] = vec4(0.3);\n"
                     "}\n",
      [API_CORE] = "#version 150\n"
                   "in vec4 position, color; in float size; out vec4 tint;\n"
                   "void main() { gl_Position = position; tint = color; gl_PointSize = size; }\n",
      [API_ES2] = "attribute vec4 position, color; attribute float size; varying vec4 tint;\n"
                  "void main() { gl_Position = position; tint = color; gl_PointSize = size; }\n",
   };
   static const char *const fragment_head[] = {
      [API_COMPAT] = "#version 120\n#define tint gl_Color\n#define result gl_FragColor\n",
      [API_CORE] = "#version 150\nin vec4 tint; out vec4 result;\n",
      [API_ES2] = "precision highp float; varying vec4 tint;\n#define result gl_FragColor\n",
   };
   char color[128], fragment[512];
   snprintf(fragment, sizeof(fragment), "%svoid main() { result = %s; }\n",
            fragment_head[s->target->api], fragment_color(s, color, sizeof(color)));
   return use_new_program(vertex[s->target->api], fragment);
}

static void
apply_program(struct scene *s)
{
   int slot = s->state.paint == REF_PAINT_SPRITE_COORD
                 ? 3 + s->replaced_unit
                 : s->state.paint == REF_PAINT_FACING && !s->two_sided_colors;
   if (s->state.program && !s->programs[slot])
      s->programs[slot] = new_program(s);
   glUseProgram(s->state.program ? s->programs[slot] : 0);
}

/* The two matrices cancel, so a vertex's object coordinates are its clip coordinates. */
static void
apply_matrices(float eye_scale)
{
   glMatrixMode(GL_PROJECTION);
   glLoadIdentity();
   glScalef(1 / eye_scale, 1 / eye_scale, 1 / eye_scale);
   glMatrixMode(GL_MODELVIEW);
   glLoadIdentity();
   glScalef(eye_scale, eye_scale, eye_scale);
}

static void
apply_every_api(const struct ref_state *state)
{
   const struct ref_fragment_state *f = &state->fragment;
   const struct ref_box *view = &state->viewport, *scissor = &state->scissor;
   glViewport(view->x, view->y, view->width, view->height);
   glScissor(scissor->x, scissor->y, scissor->width, scissor->height);
   enable_if(GL_SCISSOR_TEST, state->scissor_test);
   glLineWidth(state->line.width);

   glFrontFace(state->polygon.front_is_clockwise ? GL_CW : GL_CCW);
   enable_if(GL_CULL_FACE, state->polygon.cull != GL_NONE);
   glCullFace(state->polygon.cull != GL_NONE ? state->polygon.cull : GL_BACK);
   enable_if(GL_POLYGON_OFFSET_FILL, state->polygon.offset_fill);
   glPolygonOffset(state->polygon.offset_factor, state->polygon.offset_units);

   enable_if(GL_STENCIL_TEST, f->stencil_test);
   enable_if(GL_DEPTH_TEST, f->depth_test);
   glDepthFunc(f->depth_func);
   glDepthMask(f->depth_write);
   enable_if(GL_BLEND, f->blend);
   glBlendEquationSeparate(f->blend_rgb.equation, f->blend_alpha.equation);
   glBlendFuncSeparate(f->blend_rgb.source, f->blend_rgb.destination, f->blend_alpha.source,
                       f->blend_alpha.destination);
   glColorMask(f->color_mask[0], f->color_mask[1], f->color_mask[2], f->color_mask[3]);
}

static void
apply_all_but_es1(const struct ref_fragment_state *f)
{
   for (int i = 0; i < 2; i++) {
      const struct ref_stencil_face *face = &f->stencil[i];
      GLenum side = i ? GL_BACK : GL_FRONT;
      glStencilFuncSeparate(side, face->func, face->reference, face->value_mask);
      glStencilOpSeparate(side, face->on_fail, face->on_depth_fail, face->on_pass);
      glStencilMaskSeparate(side, face->write_mask);
   }
   const uint8_t *k = f->blend_color;
   glBlendColor(k[0] / 255.0, k[1] / 255.0, k[2] / 255.0, k[3] / 255.0);
}

static void
apply_all_but_es2(const struct ref_state *state)
{
   enable_if(GL_MULTISAMPLE, state->multisample);
   glPointSize(state->point.size);
   glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, state->point.fade_threshold);
   enable_if(GL_LINE_SMOOTH, state->line.smooth);
   enable_if(GL_COLOR_LOGIC_OP, state->fragment.logic);
   glLogicOp(state->fragment.logic_op);
}

static void
apply_fixed_functions(const struct ref_state *state)
{
   apply_matrices(state->point.eye_scale);
   glShadeModel(state->flat ? GL_FLAT : GL_SMOOTH);
   glPointParameterf(GL_POINT_SIZE_MIN, state->point.min);
   glPointParameterf(GL_POINT_SIZE_MAX, state->point.max);
   glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, state->point.attenuation);
   enable_if(GL_POINT_SMOOTH, state->point.smooth);
   enable_if(GL_POINT_SPRITE, state->point.sprite);
   enable_if(GL_ALPHA_TEST, state->fragment.alpha_test);
   glAlphaFunc(state->fragment.alpha_func, state->fragment.alpha_reference / 255.0f);
}

static void
apply_desktop(const struct ref_state *state)
{
   enable_if(GL_VERTEX_PROGRAM_POINT_SIZE, state->point.source == REF_SIZE_FROM_SHADER);
   glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN,
                     state->point.origin_lower_left ? GL_LOWER_LEFT : GL_UPPER_LEFT);
   enable_if(GL_POLYGON_SMOOTH, state->polygon.smooth);
   enable_if(GL_POLYGON_OFFSET_POINT, state->polygon.offset_point);
   enable_if(GL_POLYGON_OFFSET_LINE, state->polygon.offset_line);
}

static void
apply_compat(const struct scene *s)
{
   const struct ref_state *state = &s->state;
   for (int i = 0; i < REF_MAX_PLANES; i++) {
      enable_if(GL_CLIP_PLANE0 + i, i < state->plane_count);
      glClipPlane(GL_CLIP_PLANE0 + i, state->planes[i]);
   }
   for (int unit = 7; unit >= 0; unit--) {
      glActiveTexture(GL_TEXTURE0 + unit);
      glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, unit == s->replaced_unit);
   }
   enable_if(GL_VERTEX_PROGRAM_TWO_SIDE, s->two_sided_colors);
   enable_if(GL_LINE_STIPPLE, state->line.stipple);
   glLineStipple(state->line.factor, state->line.pattern);
   glPolygonMode(GL_FRONT, state->polygon.mode[0]);
   glPolygonMode(GL_BACK, state->polygon.mode[1]);
   enable_if(GL_POLYGON_STIPPLE, state->polygon.stipple);
   if (state->polygon.stipple)
      glPolygonStipple(state->polygon.pattern[0]);
}

void
scene_apply_state(struct scene *s)
{
   enum api api = s->target->api;
   apply_every_api(&s->state);
   if (api != API_ES1) {
      apply_all_but_es1(&s->state.fragment);
      apply_program(s);
   }
   if (api != API_ES2)
      apply_all_but_es2(&s->state);
   if (api == API_COMPAT || api == API_ES1)
      apply_fixed_functions(&s->state);
   if (api == API_COMPAT || api == API_CORE)
      apply_desktop(&s->state);
   if (api == API_COMPAT)
      apply_compat(s);
   check_error(__FILE__, __LINE__, "setting the scene's state", GL_NO_ERROR);
}
