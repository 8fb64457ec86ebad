/* SPDX-License-Identifier: MIT
 * Random programs of Begin/End and display lists must draw what a model of GL's current values
 * says.
 *
 * A program is an array of steps. It is sent to GL directly, compiled, and compiled and executed.
 * The model follows the same steps, keeps the current values itself, and draws each primitive from
 * complete vertex arrays, which Mesa's code for Begin/End and lists never sees.
 */
#include <stdlib.h>
#include <string.h>

#include "support/immediate.h"
#include "support/program.h"

#define MAX_STEPS      200000
#define ELEMENTS       16
#define GENERIC_INDEX  6
#define INTEGER_INDEX  7
#define UNDEFINED_LIST 1000000

enum slot {
   COLOR,
   TEXCOORD,
   GENERIC,
   INTEGER,
   EMISSION,
   EDGE,
   SLOTS
};

/* What turns a vertex into a colour. */
enum shading {
   BY_SHADER,
   BY_COLOR,
   BY_EMISSION,
   BY_COLOR_MATERIAL
};

enum action {
   SET,     /* `size` components of `slot` */
   VERTEX,  /* of `size` components */
   ELEMENT, /* number `size` of the arrays, which hold positions and colours */
   BEGIN,   /* of mode `size` */
   END,
   RECTANGLE,
   DRAW_ARRAYS, /* of mode `size`, with positions alone */
   SHADE_MODEL,
   PUSH,
   POP,
   CALL, /* the next `size` steps are a list of their own */
   CALL_UNDEFINED,
};

struct step {
   enum action action;
   enum slot slot;
   int size;
   float value[4];
   GLuint list;
};

struct vertex {
   float position[4], slots[SLOTS][4];
   GLint integer[4];
   GLboolean edge;
};

static struct step *steps;
static int step_count;
static enum shading shading;
static float element_positions[ELEMENTS][2], element_colors[ELEMENTS][4];

static float
random_level(void)
{
   return (float)random_int(0, 60) / 255;
}

static struct step *
add(enum action action, int size)
{
   CHECK(step_count < MAX_STEPS, "the program is too long");
   steps[step_count] = (struct step){.action = action, .size = size};
   return &steps[step_count++];
}

static void
add_set(void)
{
   const enum slot slot = RANDOM_PICK(COLOR, COLOR, EDGE, shading >= BY_EMISSION ? EMISSION : COLOR,
                                      random_int(0, SLOTS - 1));
   struct step *step = add(SET, slot == EMISSION ? 4 : random_int(slot == COLOR ? 3 : 1, 4));
   const bool usual = one_in(3); /* lists drop calls that they take for redundant */
   step->slot = slot;
   for (int i = 0; i < 4; i++)
      step->value[i] = slot == INTEGER ? (float)random_int(0, 9) : usual ? 0.2f : random_level();
   if (slot == EDGE)
      step->value[0] = random_bool();
}

/* A long primitive stays in a small box. A short one repeats vertices, which a list may share. */
static void
add_vertex(bool is_long, int most_components)
{
   if (!is_long && one_in(12)) {
      add(ELEMENT, random_int(0, ELEMENTS - 1));
      return;
   }
   struct step *step = add(VERTEX, random_int(2, most_components));
   for (int i = 0; i < 2; i++)
      step->value[i] = is_long ? (float)random_int(40, 60) / 4 + (float)(step_count / 400 % 100)
                               : (float)random_int(0, 3) * 45 + 3.25f;
   step->value[3] = step->size == 4 && !is_long && one_in(4) ? 2 : 1;
}

static void
add_vertices(int count, int depth)
{
   const int rarity = count > 100 ? RANDOM_PICK(3, 5000) : RANDOM_PICK(2, 4, 20);
   const int most_components = random_int(2, 4);
   for (int i = 0; i <= count; i++) {
      while (one_in(rarity))
         add_set();
      if (depth < 3 && count < 100 && one_in(25)) {
         struct step *call = add(CALL, 0);
         add_vertices(random_int(0, 3), depth + 1);
         call->size = (int)(&steps[step_count] - call - 1);
      }
      if (i < count)
         add_vertex(count > 100, most_components);
   }
}

static void add_commands(int count, int depth);

static void
add_command(int depth)
{
   const int kind = random_int(0, 19);
   if (kind < 9) {
      const bool is_long = step_count < MAX_STEPS / 2 && one_in(60);
      add(BEGIN, random_int(GL_POINTS, GL_POLYGON));
      add_vertices(is_long ? random_int(1000, 40000) : random_int(0, 9), depth);
      add(END, 0);
   } else if (kind < 13) {
      add_set();
   } else if (kind == 13) {
      add(one_in(3) ? CALL_UNDEFINED : RECTANGLE, random_int(0, 100));
   } else if (kind == 14) {
      add(DRAW_ARRAYS, random_int(GL_POINTS, GL_POLYGON));
   } else if (kind == 15) {
      add(SHADE_MODEL, RANDOM_PICK(GL_FLAT, GL_SMOOTH));
   } else if (depth < 3 && kind < 18) {
      add(PUSH, 0);
      add_commands(random_int(0, 3), depth + 1);
      add(POP, 0);
   } else if (depth < 3) {
      struct step *call = add(CALL, 0);
      add_commands(random_int(0, 3), depth + 1);
      call->size = (int)(&steps[step_count] - call - 1);
   }
}

static void
add_commands(int count, int depth)
{
   while (count--)
      add_command(depth);
}

static void
send_set(const struct step *step)
{
   const float *v = step->value;
   const GLint integers[4] = {(GLint)v[0], (GLint)v[1], (GLint)v[2], (GLint)v[3]};
   void (*const texcoord[])(const float *) = {glTexCoord1fv, glTexCoord2fv, glTexCoord3fv,
                                              glTexCoord4fv};
   void (*const generic[])(GLuint, const float *) = {glVertexAttrib1fv, glVertexAttrib2fv,
                                                     glVertexAttrib3fv, glVertexAttrib4fv};
   void (*const integer[])(GLuint, const GLint *) = {glVertexAttribI1iv, glVertexAttribI2iv,
                                                     glVertexAttribI3iv, glVertexAttribI4iv};
   if (step->slot == COLOR)
      (step->size == 3 ? glColor3fv : glColor4fv)(v);
   else if (step->slot == TEXCOORD)
      texcoord[step->size - 1](v);
   else if (step->slot == GENERIC)
      generic[step->size - 1](GENERIC_INDEX, v);
   else if (step->slot == INTEGER)
      integer[step->size - 1](INTEGER_INDEX, integers);
   else if (step->slot == EMISSION)
      glMaterialfv(GL_FRONT, GL_EMISSION, v);
   else
      glEdgeFlag(v[0] != 0);
}

static void
send_step(const struct step *step)
{
   void (*const vertex[])(const float *) = {glVertex2fv, glVertex3fv, glVertex4fv};
   switch (step->action) {
   case SET:
      send_set(step);
      break;
   case VERTEX:
      vertex[step->size - 2](step->value);
      break;
   case ELEMENT:
      glArrayElement(step->size);
      break;
   case BEGIN:
      glBegin(step->size);
      break;
   case END:
      glEnd();
      break;
   case RECTANGLE:
      glRecti(step->size, 20, step->size + 30, 50);
      break;
   case DRAW_ARRAYS:
      glDisableClientState(GL_COLOR_ARRAY);
      glDrawArrays(step->size, 0, 5);
      glEnableClientState(GL_COLOR_ARRAY);
      break;
   case SHADE_MODEL:
      glShadeModel(step->size);
      break;
   case PUSH:
      glPushAttrib(GL_CURRENT_BIT | GL_LIGHTING_BIT);
      break;
   case POP:
      glPopAttrib();
      break;
   case CALL:
   case CALL_UNDEFINED:
      glCallList(step->action == CALL ? step->list : UNDEFINED_LIST);
      break;
   }
}

static void
send(int first, int count)
{
   for (int i = first; i < first + count; i += steps[i].action == CALL ? steps[i].size + 1 : 1)
      send_step(&steps[i]);
}

static void
compile_called_lists(void)
{
   for (int i = 0; i < step_count; i++) {
      if (steps[i].action == CALL)
         steps[i].list = glGenLists(1);
   }
   for (int i = step_count - 1; i >= 0; i--) {
      if (steps[i].action == CALL) {
         glNewList(steps[i].list, GL_COMPILE);
         send(i + 1, steps[i].size);
         glEndList();
      }
   }
}

struct model {
   struct {
      float slots[SLOTS][4];
      GLenum shade_model;
   } stack[8], *now;
   struct vertex *vertices;
   int count;
   GLenum mode;
};

static void
model_vertex(struct model *model, float x, float y, float w)
{
   struct vertex *vertex = &model->vertices[model->count++];
   *vertex = (struct vertex){.position = {x, y, 0, w}, .edge = model->now->slots[EDGE][0] != 0};
   memcpy(vertex->slots, model->now->slots, sizeof(vertex->slots));
   for (int i = 0; i < 4; i++)
      vertex->integer[i] = (GLint)vertex->slots[INTEGER][i];
   if (shading == BY_COLOR_MATERIAL)
      memcpy(vertex->slots[EMISSION], vertex->slots[COLOR], sizeof(vertex->slots[COLOR]));
   vertex->slots[EMISSION][3] = 1; /* the diffuse material's alpha */
}

static void
model_draw(struct model *model, GLenum mode)
{
   glShadeModel(model->now->shade_model);
   glDrawArrays(mode, 0, model->count);
   model->count = 0;
}

static void
model_step(struct model *model, const struct step *step)
{
   const int size = step->size;
   if (step->action == SET) {
      for (int i = 0; i < 4; i++)
         model->now->slots[step->slot][i] = i < size ? step->value[i] : (float)(i == 3);
   } else if (step->action == VERTEX) {
      model_vertex(model, step->value[0], step->value[1], step->value[3]);
   } else if (step->action == ELEMENT) {
      memcpy(model->now->slots[COLOR], element_colors[size], sizeof(element_colors[0]));
      model_vertex(model, element_positions[size][0], element_positions[size][1], 1);
   } else if (step->action == BEGIN) {
      model->mode = size;
   } else if (step->action == END) {
      model_draw(model, model->mode);
   } else if (step->action == RECTANGLE) {
      for (int i = 0; i < 4; i++)
         model_vertex(model, (float)(size + 30 * (i == 1 || i == 2)), i < 2 ? 20 : 50, 1);
      model_draw(model, GL_QUADS);
   } else if (step->action == DRAW_ARRAYS) {
      for (int i = 0; i < 5; i++)
         model_vertex(model, element_positions[i][0], element_positions[i][1], 1);
      model_draw(model, size);
   } else if (step->action == SHADE_MODEL) {
      model->now->shade_model = size;
   } else if (step->action == PUSH) {
      model->now[1] = model->now[0];
      model->now++;
   } else if (step->action == POP) {
      model->now--;
   }
}

static void
draw_model(void)
{
   struct model model = {.vertices = allocate(step_count + 5, sizeof(struct vertex))};
   const struct vertex *v = model.vertices;
   model.now = model.stack;

   glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
   glVertexPointer(4, GL_FLOAT, sizeof(*v), v->position);
   glColorPointer(4, GL_FLOAT, sizeof(*v), v->slots[shading >= BY_EMISSION ? EMISSION : COLOR]);
   glTexCoordPointer(4, GL_FLOAT, sizeof(*v), v->slots[TEXCOORD]);
   glVertexAttribPointer(GENERIC_INDEX, 4, GL_FLOAT, false, sizeof(*v), v->slots[GENERIC]);
   glVertexAttribIPointer(INTEGER_INDEX, 4, GL_INT, sizeof(*v), v->integer);
   glEdgeFlagPointer(sizeof(*v), &v->edge);
   glEnableClientState(GL_TEXTURE_COORD_ARRAY);
   glEnableClientState(GL_EDGE_FLAG_ARRAY);
   glEnableVertexAttribArray(GENERIC_INDEX);
   glEnableVertexAttribArray(INTEGER_INDEX);

   for (int i = 0; i < step_count; i++)
      model_step(&model, &steps[i]);
   glPopClientAttrib();
   free(model.vertices);
}

/* Returns how many steps come before the part that goes in a list, and sets how many it has. */
static int
make_program(int *listed)
{
   step_count = 0;
   add(SHADE_MODEL, RANDOM_PICK(GL_FLAT, GL_SMOOTH));
   for (enum slot slot = 0; slot < SLOTS; slot++) {
      struct step *step = add(SET, 4);
      step->slot = slot;
      for (int i = 0; i < 4; i++)
         step->value[i] = slot == INTEGER ? (float)i + 2 : random_level();
   }
   const int before = step_count;
   add_commands(random_int(1, 10), 0);
   *listed = step_count - before;

   /* This shows the current values that the list leaves behind. */
   add(RECTANGLE, 200);
   return before;
}

static void
check_way(const struct target *target, struct picture wanted, const char *way, int program)
{
   struct picture got = picture_read(target);
   CHECK_SAME(got, wanted, "program %d of %d steps, %s", program, step_count, way);
   picture_free(got);
   clear_to(BLACK);
}

static void
check_program(const struct target *target, int program)
{
   int listed;
   const int before = make_program(&listed);
   const GLenum polygon_mode = RANDOM_PICK(GL_FILL, GL_LINE);
   glPolygonMode(GL_FRONT_AND_BACK, polygon_mode);
   glDisable(GL_LIGHTING);
   draw_model();
   struct picture wanted = picture_read(target);
   clear_to(BLACK);

   if (shading >= BY_EMISSION)
      glEnable(GL_LIGHTING);
   const GLuint list = glGenLists(1);
   compile_called_lists();
   send(0, step_count);
   check_way(target, wanted, "sent directly", program);

   for (int execute = 0; execute < 2; execute++) {
      send(0, before);
      glNewList(list, execute ? GL_COMPILE_AND_EXECUTE : GL_COMPILE);
      send(before, listed);
      glEndList();
      if (execute) {
         send(before + listed, 1);
         check_way(target, wanted, "compiled and executed", program);
         send(0, before);
      }
      glCallList(list);
      send(before + listed, 1);
      check_way(target, wanted, execute ? "called after its execution" : "called", program);
   }
   glDeleteLists(list, step_count);
   picture_free(wanted);
}

static void
check_programs(const struct target *target, enum shading chosen)
{
   shading = chosen;
   steps = allocate(MAX_STEPS, sizeof(*steps));
   for (int i = 0; i < ELEMENTS; i++) {
      for (int c = 0; c < 4; c++) {
         element_positions[i][c % 2] = (float)random_int(8, 560) / 4;
         element_colors[i][c] = random_level();
      }
   }
   glVertexPointer(2, GL_FLOAT, 0, element_positions);
   glColorPointer(4, GL_FLOAT, 0, element_colors);
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnableClientState(GL_COLOR_ARRAY);

   /* No later primitive hides an earlier one, and no sum saturates. */
   start_in_pixels(target);
   glEnable(GL_COLOR_LOGIC_OP);
   glLogicOp(GL_XOR);
   glEnable(GL_LINE_STIPPLE);
   glLineStipple(1, 0x3f5b);
   glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){0, 0, 0, 1});

   for (int program = 0; program < 200 * test_rounds(); program++)
      check_program(target, program);
   free(steps);
}

TEST(random_lists_with_a_shader, ON_FBO_1)
{
   use_new_program("#version 330 compatibility\n"
                   "layout(location = 6) in vec4 generic;\n"
                   "layout(location = 7) in ivec4 integer;\n"
                   "void main() {\n"
                   "   gl_Position = ftransform();\n"
                   "   gl_FrontColor = 0.3 * (gl_Color + gl_MultiTexCoord0.wxyz + generic.zwxy) +\n"
                   "                   vec4(integer.yzwx) / 64.0;\n"
                   "}",
                   NULL);
   check_programs(target, BY_SHADER);
}

TEST(random_lists_with_colors, ON_FBO_1)
{
   check_programs(target, BY_COLOR);
}

TEST(random_lists_with_materials, ON_FBO_1)
{
   check_programs(target, BY_EMISSION);
}

TEST(random_lists_with_color_material, ON_FBO_1)
{
   glColorMaterial(GL_FRONT, GL_EMISSION);
   glEnable(GL_COLOR_MATERIAL);
   check_programs(target, BY_COLOR_MATERIAL);
}

TEST(a_late_color_leaves_earlier_vertices_alone, ON_FBO_1)
{
   start_in_pixels(target);
   set_color(RED);
   glNewList(1, GL_COMPILE_AND_EXECUTE);
   glBegin(GL_TRIANGLES);
   glVertex2i(0, 0);
   glVertex2i(100, 0);
   set_color(BLUE);
   glVertex2i(0, 100);
   glEnd();
   CHECK_PIXEL(target, 10, 0, RED, 2); /* reading is not compiled */
   glEndList();

   set_color(GREEN);
   glCallList(1);
   CHECK_PIXEL(target, 10, 0, GREEN, 2);
}

TEST(a_primitive_may_span_lists, ON_FBO_1)
{
   start_in_pixels(target);
   glNewList(1, GL_COMPILE);
   glBegin(GL_QUADS);
   glVertex2i(0, 0);
   glVertex2i(20, 0);
   glEndList();
   glNewList(2, GL_COMPILE);
   glVertex2i(20, 20);
   glVertex2i(0, 20);
   glEnd();
   glEndList();

   set_color(GREEN);
   glCallList(1);
   glCallList(2);
   CHECK_BOX(target, 0, 0, 20, 20, GREEN, 0);
}
