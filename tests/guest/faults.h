/* SPDX-License-Identifier: MIT
 * Stands in for the C library's allocator and for pthread_create, to make the driver's calls fail.
 * Calls from Mesa and from LLVM pass through, since neither survives a failure.
 */
#ifndef GUEST_FAULTS_H
#define GUEST_FAULTS_H

#include <stdbool.h>

/* Call this once the driver's library is loaded. */
void faults_find_driver(void);
bool is_driver_code(const void *address);

/* Lets `skipped` of the driver's allocations succeed, and then fails `count` of them. */
void fail_allocations(int skipped, int count);
/* Returns whether any has failed. */
bool stop_failing_allocations(void);

/* From now on, the driver's resources and tables lie between gigabytes of forbidden pages. */
void guard_allocations(void);
int guarded_allocations(void);

/* How often the driver has asked the heap for more than a page's alignment, or than 64 MiB. */
int unusual_requests(void);

void refuse_threads(void);

#endif
