/* SPDX-License-Identifier: MIT
 * The first tier for any CPU: a list of steps, most of which call a kernel on values in memory.
 */
#include <alloca.h>
#include <stdatomic.h>

#include "jit/baseline/ink_frame.h"
#include "util/u_math.h"

enum action {
   KERNEL,
   COPY,
   LOCATE,   /* gives the address of x itself */
   INDEX_32, /* x + y * count */
   INDEX_64,
   LOAD, /* z is an offset */
   STORE,
   ATOMIC, /* count is the operation */
   ATOMIC_64,
   FENCE,
   CALL,   /* count is the number of a step, here and in the jumps */
   CALL_C, /* with the arguments in the transfer area */
   JUMP,
   JUMP_UNLESS,
   RETURN,
};

/* A place is an offset in the frame, or else the complement of one in the pool. */
struct step {
   ink_kernel kernel;
   enum action action;
   uint32_t count; /* of elements or bytes */
   int32_t result, x, y, z;
};

struct program {
   uint32_t frame_size, transfer_stride;
   const uint8_t *pool;
   struct step steps[];
};

static inline uint8_t *
locate(const struct program *program, uint8_t *frame, int32_t place)
{
   return place >= 0 ? frame + place : (uint8_t *)program->pool + ~place;
}

static inline uint8_t *
pointer_in(const uint8_t *place)
{
   uint8_t *pointer;
   memcpy((void *)&pointer, place, sizeof(pointer));
   return pointer;
}

/* The usual sizes need no call. */
static inline void
copy(void *to, const void *from, uint32_t bytes)
{
   if (bytes == 4)
      memcpy(to, from, 4);
   else if (bytes == 16)
      memcpy(to, from, 16);
   else
      memcpy(to, from, bytes);
}

#ifdef __SANITIZE_THREAD__
void AnnotateIgnoreReadsBegin(const char *file, int line);
void AnnotateIgnoreReadsEnd(const char *file, int line);
#endif

/* Idle lanes load from a shader's buffers too, where another tile may be storing, and drop the
 * result. A suppression would miss such a load once its stack has left the sanitizer's history.
 */
static inline void
interpret_load(void *result, const void *from, uint32_t bytes)
{
#ifdef __SANITIZE_THREAD__
   AnnotateIgnoreReadsBegin(__FILE__, __LINE__);
#endif
   copy(result, from, bytes);
#ifdef __SANITIZE_THREAD__
   AnnotateIgnoreReadsEnd(__FILE__, __LINE__);
#endif
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type. */
#define DEFINE_ATOMIC(name, type)                                                                  \
   static void name(enum ink_operation operation, void *result, void *address, const void *y,      \
                    const void *z)                                                                 \
   {                                                                                               \
      _Atomic(type) *word = address;                                                               \
      type old = operation == INK_ATOMIC_LOAD ? atomic_load(word) : *(const type *)y;              \
      if (operation == INK_ATOMIC_ADD)                                                             \
         old = atomic_fetch_add(word, old);                                                        \
      else if (operation == INK_ATOMIC_EXCHANGE)                                                   \
         old = atomic_exchange(word, old);                                                         \
      else if (operation == INK_ATOMIC_COMPARE_EXCHANGE)                                           \
         atomic_compare_exchange_strong(word, &old, *(const type *)z);                             \
      *(type *)result = old;                                                                       \
   }
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_ATOMIC(atomic_32, uint32_t)
DEFINE_ATOMIC(atomic_64, uint64_t)

/* Every argument goes in a register of its own, whose upper bits a narrower parameter ignores. */
static uint32_t
call_c(const struct program *program, const uint8_t *frame, const uint8_t *function)
{
   uint32_t (*callee)(uint64_t, uint64_t, uint64_t, uint64_t);
   uint64_t arguments[4];
   memcpy((void *)&callee, function, sizeof(callee));
   for (size_t i = 0; i < ARRAY_SIZE(arguments); i++)
      memcpy(&arguments[i], frame + INK_FRAME_ALIGNMENT + i * program->transfer_stride, 8);
   return callee(arguments[0], arguments[1], arguments[2], arguments[3]);
}

/* An address may be worked out for a lane that will not use it, and so point anywhere. */
static inline void
set_address(uint8_t *result, const uint8_t *base, int64_t index, uint32_t scale)
{
   *(uint64_t *)result = *(const uint64_t *)base + (uint64_t)index * scale;
}

static inline uint8_t *
accessed(const uint8_t *place, int32_t offset)
{
   uint64_t sum;
   set_address((uint8_t *)&sum, place, offset, 1);
   return pointer_in((const uint8_t *)&sum);
}

static void
run_steps(const struct program *program, uint8_t *frame, const struct step *next)
{
   for (;;) {
      const struct step *step = next++;
      uint8_t *result = frame + step->result;
      const uint8_t *x = locate(program, frame, step->x), *y = locate(program, frame, step->y);
      if (likely(step->kernel)) {
         step->kernel(result, x, y, locate(program, frame, step->z), step->count);
         continue;
      }

      switch (step->action) {
      case COPY:
         copy(result, x, step->count);
         break;
      case LOCATE:
         memcpy(result, (const void *)&x, sizeof(x));
         break;
      case INDEX_32:
         set_address(result, x, *(const int32_t *)y, step->count);
         break;
      case INDEX_64:
         set_address(result, x, *(const int64_t *)y, step->count);
         break;
      case LOAD:
         interpret_load(result, accessed(x, step->z), step->count);
         break;
      case STORE:
         copy(accessed(x, step->z), y, step->count);
         break;
      case ATOMIC:
         atomic_32(step->count, result, pointer_in(x), y, locate(program, frame, step->z));
         break;
      case ATOMIC_64:
         atomic_64(step->count, result, pointer_in(x), y, locate(program, frame, step->z));
         break;
      case FENCE:
         __sync_synchronize();
         break;
      case CALL:
         run_steps(program, frame, &program->steps[step->count]);
         break;
      case CALL_C:
         *(uint32_t *)result = call_c(program, frame, x);
         break;
      case JUMP:
         next = &program->steps[step->count];
         break;
      case JUMP_UNLESS:
         next = *(const int32_t *)x ? next : &program->steps[step->count];
         break;
      default:
         return;
      }
   }
}

static uint32_t
interpret(const void *call, const struct ink_constants *constants, const void *vertex_textures,
          const void *fragment_textures, struct ink_watch *watch, const void *memory)
{
   const struct program *program = memory;
   const void *arguments[] = {call, constants, vertex_textures, fragment_textures, watch};
   uint8_t *frame = alloca(program->frame_size), *transfer = frame + INK_FRAME_ALIGNMENT;
   for (size_t i = 0; i < ARRAY_SIZE(arguments); i++)
      memcpy(transfer + i * program->transfer_stride, (const void *)&arguments[i], sizeof(void *));

   run_steps(program, frame, program->steps);
   return *(const uint32_t *)transfer;
}

struct listing {
   struct ink_frame frame;
   struct ink_buffer steps;
   uint32_t *procedure_starts;
};

static uint32_t
step_count(const struct listing *listing)
{
   return listing->steps.size / sizeof(struct step);
}

static void
add_step(struct listing *listing, struct step step)
{
   ink_grow_buffer(listing->frame.module, &listing->steps, sizeof(step));
   memcpy(listing->steps.bytes + listing->steps.size, &step, sizeof(step));
   listing->steps.size += sizeof(step);
}

static int32_t
place_of(struct listing *listing, struct ink_instruction *x)
{
   struct ink_frame *frame = &listing->frame;
   if (x->operation == INK_DATA) {
      /* The pool's address is not known yet, so data's gets a slot of its own each time. */
      const int32_t slot = (int32_t)(frame->size = align(frame->size, 8));
      frame->size += 8;
      add_step(
         listing,
         (struct step){.action = LOCATE, .result = slot, .x = ~(int32_t)ink_pool_offset(frame, x)});
      return slot;
   }
   return x->block ? (int32_t)ink_slot(frame, x) : ~(int32_t)ink_pool_offset(frame, x);
}

static void
add_copy(struct listing *listing, uint32_t to, int32_t from, uint32_t bytes)
{
   add_step(listing, (struct step){NULL, COPY, bytes, (int32_t)to, from});
}

static void
transfer(struct listing *listing, struct ink_instruction *const *values, unsigned count)
{
   for (unsigned i = 0; i < count; i++)
      add_copy(listing, ink_transfer_offset(&listing->frame, i), place_of(listing, values[i]),
               ink_type_bytes(values[i]->type));
}

/* A step with the instruction's result and its first operands. */
static struct step
step_for(struct listing *listing, struct ink_instruction *x, enum action action, uint32_t count)
{
   struct step step = {.action = action, .count = count};
   step.result = x->type == INK_VOID ? 0 : place_of(listing, x);
   step.x = x->count > 0 ? place_of(listing, x->operands[0]) : 0;
   step.y = x->count > 1 ? place_of(listing, x->operands[1]) : step.x;
   step.z = x->count > 2 ? place_of(listing, x->operands[2]) : step.x;
   return step;
}

static void
list_access(struct listing *listing, struct ink_instruction *x)
{
   const bool loads = x->operation == INK_LOAD;
   struct step step = step_for(listing, x, loads ? LOAD : STORE,
                               ink_type_bytes((loads ? x : x->operands[1])->type));
   step.z = (int32_t)x->number;
   add_step(listing, step);
}

/* A jump holds a block's id, and a call a procedure's, until their steps are known. */
static void
list_exit(struct listing *listing, struct ink_instruction *x)
{
   struct ink_block_node *const *targets = x->block->targets;
   if (x->operation == INK_RETURN) {
      transfer(listing, x->operands, x->count);
      add_step(listing, (struct step){.action = RETURN});
      return;
   }
   if (x->operation == INK_BRANCH)
      add_step(listing, step_for(listing, x, JUMP_UNLESS, targets[1]->id));
   if (targets[0]->id != x->block->id + 1)
      add_step(listing, (struct step){.action = JUMP, .count = targets[0]->id});
}

static void
list_arithmetic(struct listing *listing, struct ink_instruction *x)
{
   if (x->operation == INK_BUILD) {
      const unsigned size = ink_element_bytes(x->type);
      for (unsigned i = 0; i < x->count; i++)
         add_copy(listing, place_of(listing, x) + i * size, place_of(listing, x->operands[i]),
                  size);
      return;
   }
   struct step step = step_for(listing, x, KERNEL, 0);
   step.kernel = ink_find_kernel(x, &step.count);
   assert(step.kernel);
   add_step(listing, step);
}

static void
list_instruction(struct listing *listing, struct ink_instruction *x)
{
   struct ink_frame *frame = &listing->frame;
   switch (x->operation) {
   case INK_PARAMETER:
   case INK_RESULT:
      add_copy(listing, place_of(listing, x), (int32_t)ink_transfer_offset(frame, x->number),
               ink_type_bytes(x->type));
      break;
   case INK_VARIABLE:
   case INK_STACK:
      add_step(listing, (struct step){.action = LOCATE,
                                      .result = place_of(listing, x),
                                      .x = (int32_t)ink_home(frame, x)->storage});
      break;
   case INK_GET:
      add_copy(listing, place_of(listing, x), (int32_t)ink_home(frame, x->operands[0])->storage,
               ink_type_bytes(x->type));
      break;
   case INK_SET:
      add_copy(listing, ink_home(frame, x->operands[0])->storage, place_of(listing, x->operands[1]),
               ink_type_bytes(x->operands[1]->type));
      break;
   case INK_ADDRESS:
      add_step(listing, step_for(listing, x, x->operands[1]->type == INK_I32 ? INDEX_32 : INDEX_64,
                                 x->number));
      break;
   case INK_LOAD:
   case INK_STORE:
      list_access(listing, x);
      break;
   case INK_ATOMIC_LOAD:
   case INK_ATOMIC_ADD:
   case INK_ATOMIC_EXCHANGE:
   case INK_ATOMIC_COMPARE_EXCHANGE:
      add_step(listing,
               step_for(listing, x, x->type == INK_I32 ? ATOMIC : ATOMIC_64, x->operation));
      break;
   case INK_FENCE:
      add_step(listing, (struct step){.action = FENCE});
      break;
   case INK_PREFETCH:
   case INK_COMPILER_FENCE:
      break;
   case INK_CALL:
      transfer(listing, x->operands, x->count);
      add_step(listing, (struct step){.action = CALL, .count = x->callee->id});
      break;
   case INK_CALL_C:
      transfer(listing, x->operands + 1, x->count - 1);
      add_step(listing, step_for(listing, x, CALL_C, 0));
      break;
   case INK_JUMP:
   case INK_BRANCH:
   case INK_RETURN:
      list_exit(listing, x);
      break;
   default:
      list_arithmetic(listing, x);
      break;
   }
}

static void
note_uses(struct ink_frame *frame, const struct ink_procedure *procedure)
{
   for (uint32_t position = 0; position < procedure->size; position++) {
      const struct ink_instruction *x = frame->all[position];
      for (unsigned i = 0; i < x->count; i++) {
         if (x->operands[i]->block)
            ink_frame_note_use(frame, x->operands[i], x->block, position);
      }
   }
}

static void
list_procedure(struct listing *listing, const struct ink_procedure *procedure)
{
   uint32_t *starts = INK_ALLOCATE(listing->frame.module, uint32_t, procedure->block_count);
   listing->procedure_starts[procedure->id] = step_count(listing);
   ink_frame_number(&listing->frame, procedure);
   note_uses(&listing->frame, procedure);
   ink_frame_enter(&listing->frame, procedure);
   INK_FOR_EACH_BLOCK(procedure, block) {
      starts[block->id] = step_count(listing);
      INK_FOR_EACH_INSTRUCTION(block, x) {
         list_instruction(listing, x);
         ink_frame_move_on(&listing->frame);
      }
   }

   struct step *steps = (struct step *)listing->steps.bytes;
   for (uint32_t i = starts[0]; i < step_count(listing); i++) {
      if (steps[i].action == JUMP || steps[i].action == JUMP_UNLESS)
         steps[i].count = starts[steps[i].count];
   }
}

struct ink_executable
ink_make_interpreted(struct ink_module *module)
{
   struct listing listing = {.procedure_starts =
                                INK_ALLOCATE(module, uint32_t, module->procedure_count)};
   ink_frame_init(&listing.frame, module);
   for (const struct ink_procedure *p = module->main; p; p = p->next)
      list_procedure(&listing, p);

   const size_t pool_start = align(sizeof(struct program) + listing.steps.size, 16);
   struct ink_executable executable = ink_map_executable(pool_start + listing.frame.pool.size);
   struct program *program = executable.memory;
   if (!program)
      return executable;

   program->frame_size = listing.frame.size;
   program->transfer_stride = listing.frame.transfer_stride;
   program->pool =
      memcpy((uint8_t *)program + pool_start, listing.frame.pool.bytes, listing.frame.pool.size);
   memcpy(program->steps, listing.steps.bytes, listing.steps.size);
   for (uint32_t i = 0; i < step_count(&listing); i++) {
      if (program->steps[i].action == CALL)
         program->steps[i].count = listing.procedure_starts[program->steps[i].count];
   }
   executable.function = interpret;
   return executable;
}
