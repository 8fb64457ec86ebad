/* SPDX-License-Identifier: MIT
 * Where the first tier keeps values. Constants are in a pool beside the code. Everything else is in
 * one frame on the stack, which all procedures share, since none calls itself. Arguments and
 * results pass through its transfer area.
 */
#ifndef INK_FRAME_H
#define INK_FRAME_H

#include "abi/ink_routine.h"
#include "jit/ssa/ink_ssa.h"

/* Of the frame, and of the pool. Either may be read this far beyond a value. */
#define INK_FRAME_ALIGNMENT 64

/* A position counts the instructions of a procedure, in the order of its blocks. */
struct ink_home {
   uint32_t slot;    /* 0 until the value needs one */
   uint32_t storage; /* what a variable or some stack words are the address of */
   uint32_t last;    /* the position after which the value is dead */
   const struct ink_instruction *next_dying;
   uint8_t registers[INK_MOST_VECTOR_BYTES / 32];
};

struct ink_frame {
   struct ink_module *module;
   struct ink_home *homes; /* by id */
   uint32_t home_count;    /* a constant that is made later has none */
   uint32_t size;          /* so far; the first INK_FRAME_ALIGNMENT bytes are the back end's */
   uint32_t transfer_stride;
   struct ink_buffer pool;

   uint32_t position;
   struct ink_instruction **all;         /* by position */
   uint32_t *starts;                     /* of the blocks, and then the procedure's end */
   const struct ink_instruction **dying; /* a list for each position */
   struct ink_buffer free_slots[6];      /* of 8, 16, ... 256 bytes */
};

void ink_frame_init(struct ink_frame *frame, struct ink_module *module);

/* A back end numbers a procedure's instructions, and notes where its code will need each value. It
 * then enters the procedure, goes through the instructions in order, and moves on after each.
 */
void ink_frame_number(struct ink_frame *frame, const struct ink_procedure *procedure);
void ink_frame_note_use(struct ink_frame *frame, const struct ink_instruction *value,
                        const struct ink_block_node *user, uint32_t position);
void ink_frame_enter(struct ink_frame *frame, const struct ink_procedure *procedure);
void ink_frame_move_on(struct ink_frame *frame);

static inline struct ink_home *
ink_home(const struct ink_frame *frame, const struct ink_instruction *x)
{
   assert(x->id < frame->home_count);
   return &frame->homes[x->id];
}

/* A word's slot has 8 bytes; another's has a power of two, and at least 16. */
uint32_t ink_slot(struct ink_frame *frame, const struct ink_instruction *x);

/* A constant's bytes, with a word extended by zeros; or the bytes that data is the address of. */
uint32_t ink_pool_offset(struct ink_frame *frame, struct ink_instruction *x);

static inline uint32_t
ink_transfer_offset(const struct ink_frame *frame, unsigned place)
{
   return INK_FRAME_ALIGNMENT + place * frame->transfer_stride;
}

struct ink_executable ink_make_interpreted(struct ink_module *module);

#endif
