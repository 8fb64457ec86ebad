/* SPDX-License-Identifier: MIT
 * The file that gives glvnd the absolute path of our EGL vendor library. An install can be moved
 * and may be read-only, so the file is written when it is needed, in a folder of the user's.
 */
#ifndef INK_VENDOR_FILE_H
#define INK_VENDOR_FILE_H

/* Returns the file's path for the caller to free, or NULL if no folder can be written. */
char *ink_vendor_file_write(const char *library);

#endif
