/* SPDX-License-Identifier: MIT
 * Runs glslangValidator, and finds the interface of the module that it makes.
 */
#include "spirv/module.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/check.h"

/* From the SPIR-V specification, sections 2.3 and 3. */
enum {
   BOUND_WORD = 3,
   HEADER_WORDS = 5,

   OP_NAME = 5,
   OP_MEMBER_NAME = 6,
   OP_TYPE_IMAGE = 25,
   OP_TYPE_SAMPLED_IMAGE = 27,
   OP_TYPE_ARRAY = 28,
   OP_TYPE_POINTER = 32,
   OP_CONSTANT = 43,
   OP_VARIABLE = 59,
   OP_DECORATE = 71,

   DECORATION_BLOCK = 2,
   DECORATION_BUFFER_BLOCK = 3,
   DECORATION_LOCATION = 30,
   DECORATION_BINDING = 33,
};

/* What the module has said of an id so far. */
struct id {
   const char *name;
   uint32_t *location, *binding;
   uint32_t innermost; /* of a pointer or an array: the type that is neither */
   uint32_t number;    /* a constant's value, or the length of an array or of one pointed to */
   uint32_t block_kind;
   bool is_texture;
};

/* Old names that mean the same in the core profile. */
static const struct {
   const char *name, *definition;
} old_names[] = {
   {"gl_Vertex", "old_vertex\nlayout(location = 0) in vec4 old_vertex;"},
   {"gl_FragColor", "old_color\nlayout(location = 0) out vec4 old_color;"},
   {"attribute", "in"},
   {"texture2D", "texture"},
   {"texture2DLod", "textureLod"},
};

static void
write_as_core(FILE *out, GLenum stage, const char *source)
{
   fprintf(out, "#version 460\n#define varying %s\n", stage == GL_VERTEX_SHADER ? "out" : "in");
   for (int i = 0; i < COUNT_OF(old_names); i++) {
      if (strstr(source, old_names[i].name))
         fprintf(out, "#define %s %s\n", old_names[i].name, old_names[i].definition);
   }
   const char *version = strstr(source, "#version");
   fputs(version ? strchrnul(version, '\n') : source, out);
}

static int
stage_number(GLenum stage)
{
   static const GLenum stages[] = {GL_VERTEX_SHADER,          GL_TESS_CONTROL_SHADER,
                                   GL_TESS_EVALUATION_SHADER, GL_GEOMETRY_SHADER,
                                   GL_FRAGMENT_SHADER,        GL_COMPUTE_SHADER};
   int number = 0;
   while (stages[number] != stage)
      number++;
   return number;
}

static bool
run_glslang(GLenum stage, const char *source, int output)
{
   static const char *const names[] = {"vert", "tesc", "tese", "geom", "frag", "comp"};
   const int number = stage_number(stage);
   char command[256];
   snprintf(command, sizeof(command),
            "LD_PRELOAD= glslangValidator -G --auto-map-locations --auto-map-bindings "
            "--uniform-base %d -o /dev/fd/%d --stdin -S %s >/dev/null",
            FIRST_FREE_LOCATION + number * 400, output, names[number]);
   FILE *input = popen(command, "w");
   CHECK(input, "cannot start a shell");
   write_as_core(input, stage, source);
   const int status = pclose(input);
   CHECK(WEXITSTATUS(status) != 127, "glslangValidator is missing; `ci/setup test` installs it");
   return status == 0;
}

static void
add_variable(struct module *module, const struct id *ids, const uint32_t *instruction)
{
   const struct id *pointer = &ids[instruction[1]], *type = &ids[pointer->innermost];
   const struct id *variable = &ids[instruction[2]];
   const char *name = type->block_kind ? type->name : variable->name;
   if (name && instruction[3] <= CLASS_OUTPUT) {
      module->variables[module->variable_count++] = (struct interface_variable){
         name,
         instruction[3],
         variable->location,
         variable->binding,
         .length = pointer->number ? (int)pointer->number : 1,
         .is_storage_block = type->block_kind == DECORATION_BUFFER_BLOCK,
         .is_texture = type->is_texture,
      };
   }
}

static void
note_instruction(struct module *module, struct id *ids, uint32_t *w)
{
   const unsigned op = w[0] & 0xffff;
   if (op == OP_NAME) {
      ids[w[1]].name = (const char *)&w[2];
   } else if (op == OP_DECORATE && w[2] == DECORATION_LOCATION) {
      ids[w[1]].location = &w[3];
   } else if (op == OP_DECORATE && w[2] == DECORATION_BINDING) {
      ids[w[1]].binding = &w[3];
   } else if (op == OP_DECORATE && (w[2] == DECORATION_BLOCK || w[2] == DECORATION_BUFFER_BLOCK)) {
      ids[w[1]].block_kind = w[2];
   } else if (op == OP_TYPE_IMAGE || op == OP_TYPE_SAMPLED_IMAGE) {
      ids[w[1]].is_texture = true;
   } else if (op == OP_CONSTANT) {
      ids[w[2]].number = w[3];
   } else if (op == OP_TYPE_ARRAY || op == OP_TYPE_POINTER) {
      const uint32_t inner = w[op == OP_TYPE_ARRAY ? 2 : 3];
      ids[w[1]].innermost = ids[inner].innermost ? ids[inner].innermost : inner;
      ids[w[1]].number = ids[w[3]].number;
   } else if (op == OP_VARIABLE) {
      add_variable(module, ids, w);
   }
}

static void
find_variables(struct module *module)
{
   struct id *ids = allocate(module->words[BOUND_WORD], sizeof(*ids));
   module->variables = allocate(module->words[BOUND_WORD], sizeof(*module->variables));
   for (int at = HEADER_WORDS; at < module->word_count; at += (int)(module->words[at] >> 16))
      note_instruction(module, ids, &module->words[at]);
   free(ids);
}

bool
module_compile(struct module *module, GLenum stage, const char *source)
{
   *module = (struct module){0};
   const int file = memfd_create("module", 0);
   CHECK(file >= 0, "cannot make a file");
   const bool compiled = run_glslang(stage, source, file);
   if (compiled) {
      const off_t size = lseek(file, 0, SEEK_END);
      module->word_count = (int)(size / 4);
      module->words = allocate(size, 1);
      CHECK(pread(file, module->words, size, 0) == size, "cannot read the module");
      find_variables(module);
   }
   close(file);
   return compiled;
}

void
module_strip(struct module *module)
{
   int kept = HEADER_WORDS;
   for (int at = HEADER_WORDS, length; at < module->word_count; at += length) {
      const unsigned op = module->words[at] & 0xffff;
      length = (int)(module->words[at] >> 16);
      if (op != OP_NAME && op != OP_MEMBER_NAME) {
         memmove(&module->words[kept], &module->words[at], length * sizeof(uint32_t));
         kept += length;
      }
   }
   module->word_count = kept;
   module->variable_count = 0;
}

void
module_free(struct module *module)
{
   free(module->words);
   free(module->variables);
}
