/* SPDX-License-Identifier: MIT
 * The folders that a program has the dynamic loader search ahead of LD_LIBRARY_PATH.
 */
#ifndef INK_RPATH_H
#define INK_RPATH_H

/* Returns the DT_RPATH of the file at `path`, for the caller to free. NULL if it has none, if a
 * DT_RUNPATH cancels it, or if the file is no ELF file of this machine's word size.
 */
char *ink_rpath_read(const char *path);

#endif
