/* SPDX-License-Identifier: MIT
 * Compiles GLSL to SPIR-V with glslang, and edits a module's locations and bindings.
 */
#ifndef SPIRV_MODULE_H
#define SPIRV_MODULE_H

#include <stdbool.h>
#include <stdint.h>

#include "support/gl.h"

/* glslang numbers the uniforms that have no location from here on. */
#define FIRST_FREE_LOCATION 2048

enum storage_class {
   CLASS_UNIFORM_CONSTANT = 0,
   CLASS_INPUT = 1,
   CLASS_UNIFORM = 2,
   CLASS_OUTPUT = 3,
};

/* All of it points into the module. */
struct interface_variable {
   const char *name; /* for a block, its type's */
   enum storage_class storage;
   uint32_t *location, *binding;      /* or NULL */
   int length;                        /* 1 unless it is an array */
   bool is_storage_block, is_texture; /* the latter for images too */
};

struct module {
   uint32_t *words;
   int word_count, variable_count;
   struct interface_variable *variables;
};

/* False if glslang does not take the source, as with most of the compatibility profile. */
bool module_compile(struct module *module, GLenum stage, const char *source);

/* Drops the names, which a driver must not rely on. The variables are no longer valid. */
void module_strip(struct module *module);

void module_free(struct module *module);

#endif
