/* SPDX-License-Identifier: MIT
 * Stacks for the driver's deep work: LLVM, NIR passes and generated code. A caller may be on a
 * small thread or a coroutine, so its stack is used only where it is known to have the room.
 */
#ifndef INK_STACK_H
#define INK_STACK_H

#include <stdbool.h>
#include <stddef.h>

/* Of each worker's stack, and of one that a caller borrows. Only the pages in use take memory. */
#define INK_STACK_BYTES (32u << 20)

/* The room that the driver needs by itself, and the most that a shader may add. */
#define INK_STACK_BASE_BYTES   (4u << 20)
#define INK_STACK_SHADER_BYTES (INK_STACK_BYTES - INK_STACK_BASE_BYTES)

/* From now on, every call leaves room for a shader that takes this much, up to that limit. */
void ink_stack_expect_shader(size_t bytes);

/* Calls the function on this thread, with enough stack. False, and no call, when memory runs out.
 */
bool ink_stack_call(void (*function)(void *data), void *data);

#endif
