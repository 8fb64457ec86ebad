/* SPDX-License-Identifier: MIT
 * The XCB objects that Mesa names. A stub cannot stand in for data, but libxcb accepts any object
 * with an extension's name.
 */
#include <xcb/xcbext.h>

xcb_extension_t xcb_dri3_id = {.name = "DRI3"};
xcb_extension_t xcb_present_id = {.name = "Present"};
xcb_extension_t xcb_xfixes_id = {.name = "XFIXES"};
