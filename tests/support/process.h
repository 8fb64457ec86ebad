/* SPDX-License-Identifier: MIT
 * What this process holds, as Linux reports it.
 */
#ifndef TEST_PROCESS_H
#define TEST_PROCESS_H

/* A number from /proc/self/status, such as "Threads", or "VmHWM" in KiB. */
long process_status(const char *field);

/* Fails if "VmHWM" has grown by the bound or more. Both are in KiB. */
void check_peak_growth(long earlier_peak, long bound);

/* Counts the driver's workers. Each of them must block the signals in the mask, bit 0 for 1. */
int process_workers(unsigned long blocked);

int process_open_files(void);

#endif
