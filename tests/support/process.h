/* SPDX-License-Identifier: MIT
 * What this process holds, as Linux reports it.
 */
#ifndef TEST_PROCESS_H
#define TEST_PROCESS_H

/* A number from /proc/self/status, such as "Threads", or "VmHWM" in KiB. */
long process_status(const char *field);

/* Counts the driver's workers. Each of them must block the signals in the mask, bit 0 for 1. */
int process_workers(unsigned long blocked);

int process_open_files(void);

#endif
