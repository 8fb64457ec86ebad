/* SPDX-License-Identifier: MIT
 * The entry point through which Mesa's loaders create the driver.
 */
#ifndef INK_PUBLIC_H
#define INK_PUBLIC_H

#ifdef __cplusplus
extern "C" {
#endif

struct pipe_screen;
struct sw_winsys;

struct pipe_screen *ink_create_screen(struct sw_winsys *winsys);

#ifdef __cplusplus
}
#endif

#endif
