/* SPDX-License-Identifier: MIT
 * The gallery's points: their shapes, and the ways in which they get a size.
 */
#include "cli/gallery/ink_drawing.h"

#include <math.h>
#include <stddef.h>

#define GOLDEN_ANGLE 2.399963229728653
#define SPRITE_SIZE  64

/* A sunflower's seeds, which grow outwards and fall anywhere within their pixels. */
static void
draw_seeds(int count, double zoom, double smallest, double largest)
{
   double center_x = INK_PANEL_WIDTH / zoom / 2, center_y = INK_PANEL_HEIGHT / zoom / 2;
   for (int i = 0; i < count; i++) {
      double out = (i + 0.5) / count, radius = pow(out, 0.62), angle = i * GOLDEN_ANGLE;
      glPointSize((float)(smallest + (largest - smallest) * radius));
      ink_ramp_color(out);
      glBegin(GL_POINTS);
      glVertex2d(center_x + (center_x - largest * 0.7) * radius * cos(angle),
                 center_y + (center_y - largest * 0.7) * radius * sin(angle));
      glEnd();
   }
}

static void
draw_plain(void)
{
   draw_seeds(90, 3, 0.5, 6);
}

static void
draw_smooth(void)
{
   glEnable(GL_POINT_SMOOTH);
   draw_plain();
}

static GLuint
bind_star_texture(void)
{
   GLubyte alpha[SPRITE_SIZE][SPRITE_SIZE];
   for (int row = 0; row < SPRITE_SIZE; row++) {
      for (int column = 0; column < SPRITE_SIZE; column++) {
         double x = (column + 0.5) * 2 / SPRITE_SIZE - 1, y = (row + 0.5) * 2 / SPRITE_SIZE - 1;
         double outline = 0.55 + 0.42 * pow(0.5 + 0.5 * cos(5 * atan2(x, -y)), 1.5);
         alpha[row][column] = (GLubyte)(255 * fmin(fmax((outline - hypot(x, y)) * 16, 0), 1));
      }
   }

   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
   glTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA8, SPRITE_SIZE, SPRITE_SIZE, 0, GL_ALPHA,
                GL_UNSIGNED_BYTE, alpha);
   glGenerateMipmap(GL_TEXTURE_2D);
   return texture;
}

static void
draw_sprites(void)
{
   GLuint texture = bind_star_texture();
   glEnable(GL_TEXTURE_2D);
   glEnable(GL_POINT_SPRITE);
   glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
   draw_seeds(90, 1, 6, 25);
   glDeleteTextures(1, &texture);
}

/* Rolling ground, from far to near; sizes fall as 1 / distance. */
static void
draw_ground(void)
{
   glMatrixMode(GL_PROJECTION);
   glLoadIdentity();
   glFrustum(-0.6, 0.6, -0.72, 0.08, 1, 40);
   glPointSize(40);
   glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (const GLfloat[]){0, 0, 1});

   glBegin(GL_POINTS);
   for (int row = 48; row >= 0; row--) {
      double z = 2.5 + row * 0.45;
      for (int column = -36; column <= 36; column++) {
         double x = column * 0.42;
         ink_ramp_color(1 - sqrt(row / 48.0));
         glVertex3d(x, -2.3 + 0.3 * sin(x * 0.9 + 1) * cos(z * 0.5), -z);
      }
   }
   glEnd();
}

static void
draw_attenuated(void)
{
   glEnable(GL_POINT_SMOOTH);
   draw_ground();
}

static void
draw_clamped(void)
{
   glPointParameterf(GL_POINT_SIZE_MIN, 3);
   glPointParameterf(GL_POINT_SIZE_MAX, 5);
   draw_attenuated();
}

static void
draw_faded(void)
{
   glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 8);
   draw_ground();
}

static void
attach_shader(GLuint program, GLenum stage, const char *source)
{
   GLuint shader = glCreateShader(stage);
   glShaderSource(shader, 1, &source, NULL);
   glCompileShader(shader);
   glAttachShader(program, shader);
   glDeleteShader(shader);
}

/* If this fails to link, using it raises a GL error, which the canvas reports. */
static GLuint
create_sphere_program(void)
{
   GLuint program = glCreateProgram();
   attach_shader(program, GL_VERTEX_SHADER,
                 "#version 120\n"
                 "void main() {\n"
                 "   gl_Position = ftransform();\n"
                 "   gl_FrontColor = gl_Color;\n"
                 "   gl_PointSize = 21.0 + 0.25 * gl_Vertex.z;\n"
                 "}\n");
   attach_shader(program, GL_FRAGMENT_SHADER,
                 "#version 120\n"
                 "void main() {\n"
                 "   vec2 p = 2.0 * gl_PointCoord - 1.0;\n"
                 "   if (dot(p, p) > 1.0) discard;\n"
                 "   vec3 normal = vec3(p, sqrt(1.0 - dot(p, p)));\n"
                 "   float light = max(dot(normal, vec3(-0.4, -0.5, 0.768)), 0.0);\n"
                 "   vec3 color = gl_Color.rgb * (0.2 + 0.8 * light) + 0.5 * pow(light, 30.0);\n"
                 "   gl_FragColor = vec4(color, 1.0);\n"
                 "}\n");
   glLinkProgram(program);
   return program;
}

static void
draw_spheres(void)
{
   GLuint program = create_sphere_program();
   glUseProgram(program);
   glEnable(GL_VERTEX_PROGRAM_POINT_SIZE);
   glEnable(GL_POINT_SPRITE);
   glEnable(GL_DEPTH_TEST);

   const int count = 72;
   glBegin(GL_POINTS);
   for (int i = 0; i < count; i++) {
      double t = 2 * M_PI * i / count, radius = 2 + cos(3 * t);
      ink_ramp_color(0.5 - 0.5 * cos(t));
      glVertex3d(132 + 42 * radius * cos(2 * t), 96 + 27 * radius * sin(2 * t), 24 * sin(3 * t));
   }
   glEnd();
   glUseProgram(0);
   glDeleteProgram(program);
}

const struct ink_panel ink_point_panels[] = {
   {"Aliased points", "Whole squares, sizes 1 to 6", 3, 0, draw_plain},
   {"Smooth points", "Coverage as alpha", 3, 0, draw_smooth},
   {"Multisampled points", "Discs on 4 samples", 3, 4, draw_plain},
   {"Sprites", "A mipmapped texture, COORD_REPLACE", 1, 0, draw_sprites},
   {"Attenuation", "Size falls with distance", 1, 0, draw_attenuated},
   {"Clamps", "The same, held between 3 and 5", 1, 0, draw_clamped},
   {"Fade", "Below size 8, alpha falls instead", 1, 4, draw_faded},
   {"Shaded points", "gl_PointSize and gl_PointCoord", 1, 0, draw_spheres},
   {NULL, NULL, 0, 0, NULL},
};
