/* SPDX-License-Identifier: MIT
 * The stand-ins. The dynamic loader prefers a program's own definitions to the C library's.
 */
#include "guest/faults.h"

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "support/check.h"

#define CALLER __builtin_return_address(0)

/* Farther apart than any 32-bit offset reaches. */
#define SLOT_SIZE (16UL << 30)
#define SLOTS     512

void *glibc_malloc(size_t size) __asm__("__libc_malloc");
void *glibc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *glibc_realloc(void *memory, size_t size) __asm__("__libc_realloc");
void *glibc_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");
void glibc_free(void *memory) __asm__("__libc_free");

static atomic_int seen, first_failure, failure_count, guarded, unusual;
static atomic_bool slot_taken[SLOTS];
static char *slots;
static bool threads_refused;

void
fail_allocations(int skipped, int count)
{
   seen = 0;
   first_failure = skipped;
   failure_count = count;
}

bool
stop_failing_allocations(void)
{
   failure_count = 0;
   return seen > first_failure;
}

int
unusual_requests(void)
{
   return unusual;
}

static void
note_request(const void *caller, size_t alignment, size_t size)
{
   if ((alignment > 4096 || size > 64 << 20) && is_driver_code(caller))
      unusual++;
}

static bool
fails(const void *caller)
{
   if (!failure_count || !is_driver_code(caller))
      return false;
   const int since_first = seen++ - first_failure;
   return since_first >= 0 && since_first < failure_count;
}

static char *
forbid(char *address, size_t size)
{
   const int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | (address ? MAP_FIXED : 0);
   address = mmap(address, size, PROT_NONE, flags, -1, 0);
   CHECK(address != MAP_FAILED, "cannot reserve addresses");
   return address;
}

void
guard_allocations(void)
{
   slots = forbid(NULL, SLOTS * SLOT_SIZE);
}

int
guarded_allocations(void)
{
   return guarded;
}

/* Blocks take turns in touching the forbidden page after them and the one before. */
static void *
allocate_guarded(size_t size)
{
   const size_t page = getpagesize(), whole = (size + page - 1) / page * page;
   for (int i = 0; i < SLOTS; i++) {
      if (atomic_exchange(&slot_taken[i], true))
         continue;
      char *start = slots + i * SLOT_SIZE + SLOT_SIZE / 2;
      CHECK(!mprotect(start, whole, PROT_READ | PROT_WRITE), "no memory");
      return guarded++ % 3 ? start + (whole - size) / 16 * 16 : start;
   }
   return glibc_calloc(1, size);
}

void
free(void *memory)
{
   const size_t slot = ((uintptr_t)memory - (uintptr_t)slots) / SLOT_SIZE;
   if (!slots || slot >= SLOTS) {
      glibc_free(memory);
      return;
   }
   forbid(slots + slot * SLOT_SIZE, SLOT_SIZE);
   slot_taken[slot] = false;
}

void *
calloc(size_t count, size_t size)
{
   note_request(CALLER, 0, count * size);
   if (fails(CALLER))
      return NULL;
   return slots && is_driver_code(CALLER) ? allocate_guarded(count * size)
                                          : glibc_calloc(count, size);
}

void *
malloc(size_t size)
{
   note_request(CALLER, 0, size);
   return fails(CALLER) ? NULL : glibc_malloc(size);
}

void *
realloc(void *memory, size_t size)
{
   return fails(CALLER) ? NULL : glibc_realloc(memory, size);
}

void *
aligned_alloc(size_t alignment, size_t size)
{
   note_request(CALLER, alignment, size);
   return fails(CALLER) ? NULL : glibc_memalign(alignment, size);
}

int
posix_memalign(void **result, size_t alignment, size_t size)
{
   note_request(CALLER, alignment, size);
   void *memory = fails(CALLER) ? NULL : glibc_memalign(alignment, size);
   if (memory)
      *result = memory;
   return memory ? 0 : ENOMEM;
}

/* Mesa is built with large files, which gives mmap this name. */
void *
mmap64(void *address, size_t size, int protection, int flags, int file, off64_t offset)
{
   return fails(CALLER) ? MAP_FAILED
                        : (void *)syscall(SYS_mmap, address, size, protection, flags, file, offset);
}

void
refuse_threads(void)
{
   threads_refused = true;
}

int
pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *),
               void *argument)
{
   __typeof__(pthread_create) *real = dlsym(RTLD_NEXT, "pthread_create");
   return threads_refused ? EAGAIN : real(thread, attributes, start, argument);
}
