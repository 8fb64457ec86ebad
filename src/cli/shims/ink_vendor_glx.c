/* SPDX-License-Identifier: MIT
 * libGLX_inkpipe, the vendor that glvnd's GLX is told to use.
 *
 * When that vendor fails, glvnd takes the one that the X server names, and the program would render
 * on another driver. So where Mesa does not load, this stays the vendor, and offers nothing.
 */
#include <string.h>

#include <glvnd/libglxabi.h>

#include "cli/shims/ink_vendor.h"

/* Stands for every function whose result is NULL, None, False or void. */
static void *
refuse(void)
{
   return NULL;
}

static const char *
no_text(void)
{
   return "";
}

static int
no_attribute(void)
{
   return GLX_NO_EXTENSION;
}

static GLXFBConfig *
get_no_configs(Display *display, int screen, int *count)
{
   if (count)
      *count = 0;
   return NULL;
}

static GLXFBConfig *
choose_no_configs(Display *display, int screen, const int *attributes, int *count)
{
   return get_no_configs(display, screen, count);
}

static void *
find_refusal(const GLubyte *name)
{
   static const struct {
      const char *name;
      void *function;
   } others[] = {
      {"glXChooseFBConfig", choose_no_configs}, {"glXGetFBConfigs", get_no_configs},
      {"glXGetConfig", no_attribute},           {"glXGetFBConfigAttrib", no_attribute},
      {"glXGetClientString", no_text},          {"glXQueryServerString", no_text},
      {"glXQueryExtensionsString", no_text},
   };
   for (size_t i = 0; i < sizeof(others) / sizeof(*others); i++) {
      if (!strcmp((const char *)name, others[i].name))
         return others[i].function;
   }
   return refuse;
}

static Bool
claim_screen(Display *display, int screen)
{
   return True;
}

static void *
find_no_extension(const GLubyte *name)
{
   return NULL;
}

static void
ignore_index(const GLubyte *name, int index)
{
}

__attribute__((visibility("default"))) Bool
__glx_Main(uint32_t version, const __GLXapiExports *exports, __GLXvendorInfo *vendor,
           __GLXapiImports *imports)
{
   __PFNGLXMAINPROC mesa_main = ink_vendor_entry(INK_PART_GLX, __GLX_MAIN_PROTO_NAME);
   if (mesa_main)
      return mesa_main(version, exports, vendor, imports);
   if (GLX_VENDOR_ABI_GET_MAJOR_VERSION(version) != GLX_VENDOR_ABI_MAJOR_VERSION)
      return False;

   imports->isScreenSupported = claim_screen;
   imports->getProcAddress = find_refusal;
   imports->getDispatchAddress = find_no_extension;
   imports->setDispatchIndex = ignore_index;
   return True;
}
