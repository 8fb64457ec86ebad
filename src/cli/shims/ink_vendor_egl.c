/* SPDX-License-Identifier: MIT
 * libEGL_inkpipe, the only vendor that glvnd's EGL is told of.
 */
#define EGL_NO_X11
#include <glvnd/libeglabi.h>

#include "cli/shims/ink_vendor.h"

__attribute__((visibility("default"))) EGLBoolean
__egl_Main(uint32_t version, const __EGLapiExports *exports, __EGLvendorInfo *vendor,
           __EGLapiImports *imports)
{
   __PFNEGLMAINPROC mesa_main = ink_vendor_entry(INK_PART_EGL, __EGL_MAIN_PROTO_NAME);
   return mesa_main && mesa_main(version, exports, vendor, imports);
}
