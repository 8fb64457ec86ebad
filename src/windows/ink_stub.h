/* SPDX-License-Identifier: MIT
 * Stubs stand in for a library's functions, so that Mesa does not depend on the library to load.
 *
 * A stub has the function's name, hidden, and jumps through a slot: a struct ink_stub_slot. At
 * first the slot leads to ink_bind_stub, which looks the function up, fills the slot and goes on
 * to it with the arguments untouched. Each stub has sections of its own, so that the linker drops
 * those that nothing calls. It is weak, because Mesa has its own copies of libwayland's newest
 * functions.
 */
#ifndef INK_STUB_H
#define INK_STUB_H

struct ink_stub_slot {
   void *target;
   char names[]; /* the library's, then the function's, each with its terminator */
};

/* Fills the slot, and returns its target. */
void *ink_fill_stub_slot(struct ink_stub_slot *slot);

/* clang-format off */
#define INK_ASM_FUNCTION(name, body)                                                               \
   ".pushsection .text." name ", \"ax\", %progbits\n"                                              \
   ".balign 16\n"                                                                                  \
   ".weak " name "\n"                                                                              \
   ".hidden " name "\n"                                                                            \
   ".type " name ", %function\n"                                                                   \
   name ":\n" body                                                                                 \
   ".size " name ", . - " name "\n"                                                                \
   ".popsection\n"

/* The slot's address goes in a register that the ABI leaves to code between caller and callee. */
#if defined(__x86_64__)
#define INK_JUMP_THROUGH(slot)                                                                     \
   "endbr64\n"                                                                                     \
   "leaq " slot "(%rip), %r11\n"                                                                   \
   "jmpq *(%r11)\n"
#elif defined(__aarch64__)
#define INK_JUMP_THROUGH(slot)                                                                     \
   "hint 34\n" /* bti c */                                                                         \
   "adrp x16, " slot "\n"                                                                          \
   "add x16, x16, :lo12:" slot "\n"                                                                \
   "ldr x17, [x16]\n"                                                                              \
   "br x17\n"
#endif

#define INK_STUB(library, name)                                                                    \
   __asm__(".pushsection .data." name ", \"aw\", %progbits\n"                                      \
           ".balign 8\n"                                                                           \
           ".Lslot_" name ": .quad ink_bind_stub\n"                                                \
           ".asciz \"" library "\", \"" name "\"\n"                                                \
           ".popsection\n"                                                                         \
           INK_ASM_FUNCTION(name, INK_JUMP_THROUGH(".Lslot_" name)))
/* clang-format on */

#endif
