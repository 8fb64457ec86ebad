/* SPDX-License-Identifier: MIT
 * Objects that contexts share across threads, and buffers that stay mapped while they are used.
 */
#include <pthread.h>
#include <string.h>

#include "support/immediate.h"
#include "support/program.h"

#define THREADS 3
#define ROUNDS  40
#define SIDE    200

static uint32_t
color_of(int thread, int round)
{
   return (uint32_t)(thread + 1) << 24 | (uint32_t)round << 16 | BLUE;
}

/* In each round every thread draws into its own texture, and then samples its neighbour's. */
struct relay {
   EGLContext first;
   pthread_barrier_t barrier;
   GLuint textures[THREADS];
   GLsync drawn[THREADS];
};

struct runner {
   struct relay *relay;
   int number;
};

static void *
run_relay(void *argument)
{
   const struct runner *runner = argument;
   struct relay *relay = runner->relay;
   const int self = runner->number, neighbour = (self + 1) % THREADS;
   struct target target = {
      .samples = 1, .width = SIDE, .height = SIDE, .shares_with = relay->first};
   CHECK(target_open(&target), "no shared context");
   start_in_pixels(&target);
   const GLuint own = bind_new_framebuffer();
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, relay->textures[self], 0);

   for (int round = 0; round < ROUNDS; round++) {
      glBindFramebuffer(GL_FRAMEBUFFER, own);
      glDisable(GL_TEXTURE_2D);
      set_color(color_of(self, round));
      if (round % 2)
         clear_to(color_of(self, round));
      else
         draw_box(0, 0, SIDE, SIDE, 0);
      relay->drawn[self] = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
      glFlush();
      pthread_barrier_wait(&relay->barrier);

      glWaitSync(relay->drawn[neighbour], 0, GL_TIMEOUT_IGNORED);
      glDeleteSync(relay->drawn[neighbour]);
      glBindFramebuffer(GL_FRAMEBUFFER, target.framebuffer);
      glBindTexture(GL_TEXTURE_2D, relay->textures[neighbour]);
      glEnable(GL_TEXTURE_2D);
      set_color(WHITE);
      draw_box(0, 0, SIDE, SIDE, 0);
      CHECK_ALL(&target, color_of(neighbour, round), 0);
      pthread_barrier_wait(&relay->barrier);
   }
   target_close(&target);
   return NULL;
}

TEST(threads_sample_what_other_threads_drew, ON_FBO_1)
{
   struct relay relay = {.first = target->context};
   pthread_barrier_init(&relay.barrier, NULL, THREADS);
   for (int i = 0; i < THREADS; i++)
      relay.textures[i] = bind_new_texture(GL_RGBA8, SIDE, SIDE, NULL);
   glFinish();

   pthread_t threads[THREADS];
   struct runner runners[THREADS];
   for (int i = 0; i < THREADS; i++) {
      runners[i] = (struct runner){&relay, i};
      CHECK(!pthread_create(&threads[i], NULL, run_relay, &runners[i]), "no thread");
   }
   for (int i = 0; i < THREADS; i++)
      pthread_join(threads[i], NULL);
   pthread_barrier_destroy(&relay.barrier);
}

TEST(a_program_outlives_the_context_that_made_it, ON_FBO_1)
{
   struct target maker = {.samples = 1, .width = 9, .height = 9, .shares_with = target->context};
   CHECK(target_open(&maker), "no shared context");
   const GLuint program = use_new_program(NULL, "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
   draw_box(-1, -1, 2, 2, 0);

   target_make_current(target);
   glUseProgram(program);
   draw_box(-1, -1, 1, 2, 0);
   target_close(&maker);
   target_make_current(target);
   draw_box(0, -1, 1, 2, 0);
   glUseProgram(0);
   glDeleteProgram(program);
   CHECK_ALL(target, GREEN, 0);
}

struct dot {
   float x, y;
   uint8_t rgba[4];
};

static void
point_to_dots(void)
{
   glVertexPointer(2, GL_FLOAT, sizeof(struct dot), NULL);
   glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(struct dot), (void *)offsetof(struct dot, rgba));
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnableClientState(GL_COLOR_ARRAY);
}

static struct dot
dot_for(int round)
{
   return (struct dot){round + 0.5f, 0.5f, {1, round, 255, 255}};
}

static void
check_dots(const struct target *target)
{
   for (int round = 0; round < ROUNDS; round++)
      CHECK_PIXEL(target, round, 0, color_of(0, round), 0);
}

static void
bind_new_buffer(GLenum binding)
{
   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBuffer(binding, buffer);
}

static void *
map_new_buffer_for_good(GLenum binding, GLsizeiptr size)
{
   const GLbitfield access =
      GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
   bind_new_buffer(binding);
   glBufferStorage(binding, size, NULL, access);
   return glMapBufferRange(binding, 0, size, access);
}

static void
wait_for_a_fence(void)
{
   GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
   glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, GL_TIMEOUT_IGNORED);
   glDeleteSync(fence);
}

TEST(unsynchronised_maps_append_vertices, ON_FBO_1)
{
   start_in_pixels(target);
   bind_new_buffer(GL_ARRAY_BUFFER);
   glBufferData(GL_ARRAY_BUFFER, ROUNDS * sizeof(struct dot), NULL, GL_STREAM_DRAW);
   point_to_dots();
   for (int round = 0; round < ROUNDS; round++) {
      struct dot *dot = glMapBufferRange(GL_ARRAY_BUFFER, round * (long)sizeof(*dot), sizeof(*dot),
                                         GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT);
      *dot = dot_for(round);
      glUnmapBuffer(GL_ARRAY_BUFFER);
      glDrawArrays(GL_POINTS, round, 1);
   }
   check_dots(target);
}

TEST(persistent_maps_feed_vertices_and_uniforms, ON_FBO_1)
{
   start_in_pixels(target);
   struct dot *dot = map_new_buffer_for_good(GL_ARRAY_BUFFER, sizeof(*dot));
   point_to_dots();
   use_new_program(NULL, "#version 150 compatibility\n uniform block { float green; };"
                         "void main() { gl_FragColor = vec4(gl_Color.r, green, 1, 1); }");
   float *green = map_new_buffer_for_good(GL_UNIFORM_BUFFER, 16);
   GLint uniforms;
   glGetIntegerv(GL_UNIFORM_BUFFER_BINDING, &uniforms);
   glBindBufferBase(GL_UNIFORM_BUFFER, 0, uniforms);

   for (int round = 0; round < ROUNDS; round++) {
      *dot = dot_for(round);
      *green = round / 255.0f;
      glDrawArrays(GL_POINTS, 0, 1);
      wait_for_a_fence();
   }
   check_dots(target);
}

TEST(a_persistent_map_receives_pixels, ON_SINGLE)
{
   const uint32_t *pixel = map_new_buffer_for_good(GL_PIXEL_PACK_BUFFER, sizeof(*pixel));
   for (int round = 0; round < ROUNDS; round++) {
      clear_to(color_of(0, round));
      glReadPixels(round, round, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, NULL);
      wait_for_a_fence();
      CHECK(*pixel == color_of(0, round), "the map shows %08x in round %d", *pixel, round);
   }
}

/* Each change turns the picture from red to green, and each rebinding names what is bound. */
struct shared_objects {
   GLuint program, buffers[3], texture, sampler;
   void (*change)(const struct shared_objects *);
   EGLContext first;
};

enum {
   UNIFORM_BUFFER,
   GREEN_BUFFER,
   VERTEX_BUFFER
};

static const float red[] = {1, 0, 0, 1}, green[] = {0, 1, 0, 1};

static void
change_uniform(const struct shared_objects *objects)
{
   glProgramUniform4fv(objects->program, 1, 1, green);
}

static void
change_sampler_uniform(const struct shared_objects *objects)
{
   glProgramUniform1i(objects->program, 2, 1);
}

static void
change_block_binding(const struct shared_objects *objects)
{
   glUniformBlockBinding(objects->program, 0, GREEN_BUFFER);
}

static void
rebind_program(const struct shared_objects *objects)
{
   glUseProgram(objects->program);
}

static void
change_uniform_storage(const struct shared_objects *objects)
{
   glNamedBufferData(objects->buffers[UNIFORM_BUFFER], 32, (float[8]){0, 1, 0, 1}, GL_STATIC_DRAW);
}

static void
rebind_uniform_buffer(const struct shared_objects *objects)
{
   glBindBufferBase(GL_UNIFORM_BUFFER, 0, objects->buffers[UNIFORM_BUFFER]);
}

static void
change_vertex_storage(const struct shared_objects *objects)
{
   glNamedBufferData(objects->buffers[VERTEX_BUFFER], 32, (float[8]){0, 1, 0, 1}, GL_STATIC_DRAW);
}

static void
rebind_vertex_buffer(const struct shared_objects *objects)
{
   glBindVertexBuffer(1, objects->buffers[VERTEX_BUFFER], 0, 0);
}

static void
change_sampler(const struct shared_objects *objects)
{
   glSamplerParameteri(objects->sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
}

static void
rebind_sampler(const struct shared_objects *objects)
{
   glBindSampler(0, objects->sampler);
}

static void
change_texture(const struct shared_objects *objects)
{
   glTextureParameteriv(objects->texture, GL_TEXTURE_SWIZZLE_RGBA,
                        (GLint[]){GL_ZERO, GL_ONE, GL_ZERO, GL_ONE});
}

static void
rebind_texture(const struct shared_objects *objects)
{
   glBindTextureUnit(0, objects->texture);
}

/* On a thread of its own, so that the first context stays current. */
static void *
change_in_another_context(void *argument)
{
   const struct shared_objects *objects = argument;
   struct target other = {.samples = 1, .width = 9, .height = 9, .shares_with = objects->first};
   CHECK(target_open(&other), "no shared context");
   objects->change(objects);
   glFinish();
   target_close(&other);
   return NULL;
}

static void
bind_red_objects(struct shared_objects *objects)
{
   objects->program = use_new_program(
      "#version 460\n layout(location = 1) in vec4 given; out vec4 passed;\n"
      "void main() { passed = given;\n"
      "   gl_Position = vec4(4 * (gl_VertexID & 1) - 1, 2 * (gl_VertexID & 2) - 1, 0, 1); }",
      "#version 460\n in vec4 passed; out vec4 color; layout(location = 1) uniform vec4 plain;\n"
      "layout(location = 2) uniform sampler2D image; uniform Block { vec4 member; };\n"
      "void main() { float g = passed.g + plain.g + member.g + texture(image, vec2(1.25, 0)).g;\n"
      "   color = vec4(1 - g, g, 0, 1); }");

   glCreateBuffers(3, objects->buffers);
   for (int i = 0; i < 3; i++) {
      glNamedBufferData(objects->buffers[i], 16, i == GREEN_BUFFER ? green : red, GL_STATIC_DRAW);
      glBindBufferBase(GL_UNIFORM_BUFFER, i, objects->buffers[i]);
   }
   rebind_vertex_buffer(objects);
   glEnableVertexAttribArray(1);

   glActiveTexture(GL_TEXTURE1);
   bind_new_texture(GL_RGBA8, 1, 1, (uint32_t[]){GREEN});
   glActiveTexture(GL_TEXTURE0);
   objects->texture = bind_new_texture(GL_RGBA8, 2, 1, (uint32_t[]){RED, GREEN});
   glCreateSamplers(1, &objects->sampler);
   glSamplerParameteri(objects->sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glSamplerParameteri(objects->sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
   rebind_sampler(objects);
}

TEST(binding_again_shows_what_another_context_changed, ON_FBO_1)
{
   void (*const steps[][2])(const struct shared_objects *) = {
      {change_uniform, rebind_program},
      {change_sampler_uniform, rebind_program},
      {change_block_binding, rebind_program},
      {change_uniform_storage, rebind_uniform_buffer},
      {change_vertex_storage, rebind_vertex_buffer},
      {change_sampler, rebind_sampler},
      {change_texture, rebind_texture},
   };
   for (int i = 0; i < COUNT_OF(steps); i++) {
      struct shared_objects objects = {.change = steps[i][0], .first = target->context};
      bind_red_objects(&objects);
      glDrawArrays(GL_TRIANGLES, 0, 3);
      CHECK_ALL(target, RED, 0);

      pthread_t thread;
      CHECK(!pthread_create(&thread, NULL, change_in_another_context, &objects), "no thread");
      pthread_join(thread, NULL);
      steps[i][1](&objects);
      glDrawArrays(GL_TRIANGLES, 0, 3);
      CHECK(target_shows(target, 0, 0, target->width, target->height, GREEN, 0), "change %d", i);
   }
}
