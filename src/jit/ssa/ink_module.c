/* SPDX-License-Identifier: MIT
 * A module's memory, instructions and constants.
 */
#include "jit/ssa/ink_ssa.h"

#include "util/macros.h"
#include "util/ralloc.h"
#include "util/u_math.h"

#define XXH_INLINE_ALL
#include "util/xxhash.h"

/* Below the size from which malloc maps fresh pages for each request. */
#define CHUNK_BYTES (60 * 1024)

struct ink_value_entry {
   struct ink_instruction *value;
   uint32_t hash;
};

static bool
try_work(struct ink_module *module, bool (*work)(struct ink_module *, void *), void *data)
{
   if (setjmp(module->out_of_memory))
      return false;
   return work(module, data);
}

bool
ink_with_module(const char *name, bool (*work)(struct ink_module *module, void *data), void *data)
{
   void *owner = ralloc_context(NULL);
   struct ink_module module = {
      .name = name,
      .memory = owner ? linear_context_with_opts(owner, &(linear_opts){CHUNK_BYTES}) : NULL,
   };
   const bool done = module.memory && try_work(&module, work, data);
   ralloc_free(owner);
   return done;
}

void *
ink_allocate(struct ink_module *module, size_t size)
{
   void *memory = size <= INT32_MAX ? linear_zalloc_child(module->memory, MAX2(size, 1)) : NULL;
   if (!memory)
      longjmp(module->out_of_memory, 1);
   return memory;
}

void
ink_grow_buffer(struct ink_module *module, struct ink_buffer *buffer, size_t room)
{
   if (buffer->size + room <= buffer->capacity)
      return;

   buffer->capacity = MAX2(2 * buffer->capacity, buffer->size + room);
   uint8_t *bytes = ink_allocate(module, buffer->capacity);
   if (buffer->size)
      memcpy(bytes, buffer->bytes, buffer->size);
   buffer->bytes = bytes;
}

struct ink_instruction *
ink_new_instruction(struct ink_module *module, enum ink_operation operation, ink_type type,
                    struct ink_instruction *const *operands, unsigned count)
{
   assert(ink_type_bytes(type) <= INK_MOST_VECTOR_BYTES);
   struct ink_instruction *x = ink_allocate(module, sizeof(*x) + count * sizeof(void *));
   x->operation = operation;
   x->type = type;
   x->id = module->value_count++;
   x->count = count;
   for (unsigned i = 0; i < count; i++) {
      assert(operands[i]);
      x->operands[i] = operands[i];
   }
   return x;
}

void
ink_append(struct ink_block_node *block, struct ink_instruction *instruction)
{
   instruction->block = block;
   instruction->next = NULL;
   *(block->last ? &block->last->next : &block->first) = instruction;
   block->last = instruction;
}

static size_t
content_size(const struct ink_instruction *x)
{
   if (x->operation == INK_DATA)
      return x->number;
   return x->operation == INK_CONSTANT && x->bytes ? ink_type_bytes(x->type) : 0;
}

static uint32_t
hash_value(const struct ink_instruction *x)
{
   const uint64_t odd = UINT64_C(0x9e3779b97f4a7c15);
   uint64_t hash = ((uint64_t)x->number * odd) ^ x->operation ^ (uint32_t)x->type << 8;
   for (unsigned i = 0; i < x->count; i++)
      hash = (hash ^ hash >> 29) * odd + x->operands[i]->id;
   if (content_size(x))
      hash = XXH64(x->bytes, content_size(x), hash);
   return ((hash ^ hash >> 29) * odd) >> 32;
}

static bool
have_same_form(const struct ink_instruction *x, const struct ink_instruction *y)
{
   if (x->operation != y->operation || x->type != y->type || x->flags != y->flags ||
       x->number != y->number || x->count != y->count || content_size(x) != content_size(y))
      return false;
   for (unsigned i = 0; i < x->count; i++) {
      if (x->operands[i] != y->operands[i])
         return false;
   }
   return !content_size(x) || !memcmp(x->bytes, y->bytes, content_size(x));
}

static void
grow_table(struct ink_module *module, struct ink_value_table *table)
{
   const struct ink_value_table old = *table;
   table->size = MAX2(4 * old.size, 256);
   table->entries = INK_ALLOCATE(module, struct ink_value_entry, table->size);
   for (uint32_t i = 0; i < old.size; i++) {
      if (!old.entries[i].value)
         continue;
      uint32_t at = old.entries[i].hash;
      while (table->entries[at & (table->size - 1)].value)
         at++;
      table->entries[at & (table->size - 1)] = old.entries[i];
   }
}

struct ink_instruction **
ink_find_value(struct ink_module *module, struct ink_value_table *table,
               const struct ink_instruction *like)
{
   if (3 * table->count >= 2 * table->size)
      grow_table(module, table);

   const uint32_t hash = hash_value(like);
   for (uint32_t at = hash;; at++) {
      struct ink_value_entry *entry = &table->entries[at & (table->size - 1)];
      if (!entry->value) {
         entry->hash = hash;
         table->count++;
         return &entry->value;
      }
      if (entry->hash == hash && have_same_form(entry->value, like))
         return &entry->value;
   }
}

static struct ink_instruction *
intern(struct ink_module *module, const struct ink_instruction *like)
{
   struct ink_instruction **known = ink_find_value(module, &module->constants, like);
   if (!*known) {
      const size_t size = content_size(like);
      *known = ink_new_instruction(module, like->operation, like->type, NULL, 0);
      (*known)->number = like->number;
      if (size)
         (*known)->bytes = memcpy(ink_allocate(module, size), like->bytes, size);
   }
   return *known;
}

struct ink_instruction *
ink_uniform_constant(struct ink_module *module, ink_type type, int64_t bits)
{
   const unsigned size = ink_scalar_of(type) == INK_I1 ? 1 : 8 * ink_element_bytes(type);
   return intern(module, &(struct ink_instruction){
                            .operation = INK_CONSTANT,
                            .type = type,
                            .number = util_sign_extend(bits & BITFIELD64_MASK(size), size),
                         });
}

struct ink_instruction *
ink_constant_from_bytes(struct ink_module *module, ink_type type, const void *bytes)
{
   const size_t size = ink_element_bytes(type);
   if (memcmp(bytes, (const uint8_t *)bytes + size, ink_type_bytes(type) - size) != 0)
      return intern(module, &(struct ink_instruction){INK_CONSTANT, .type = type, .bytes = bytes});

   int64_t bits = 0;
   memcpy(&bits, bytes, size);
   return ink_uniform_constant(module, type, bits);
}

struct ink_instruction *
ink_data(struct ink_module *module, const void *bytes, size_t size)
{
   return intern(module, &(struct ink_instruction){INK_DATA, .type = INK_POINTER,
                                                   .number = (int64_t)size, .bytes = bytes});
}

unsigned
ink_module_size(const struct ink_module *module)
{
   unsigned size = 0;
   for (const struct ink_procedure *procedure = module->main; procedure;
        procedure = procedure->next)
      size += procedure->size;
   return size;
}
