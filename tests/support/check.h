/* SPDX-License-Identifier: MIT
 * How a test ends early: with a failure or a skip, and a reason.
 */
#ifndef TEST_CHECK_H
#define TEST_CHECK_H

#define EXIT_SKIP 77

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#define FAIL(...)             check_fail(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK(condition, ...) ((condition) ? (void)0 : FAIL(__VA_ARGS__))

/* Checks the error that GL holds after the call. */
#define CHECK_ERROR(call, error) ((call), check_error(__FILE__, __LINE__, #call, error))

_Noreturn void check_fail(const char *file, int line, const char *format, ...)
   __attribute__((format(printf, 3, 4)));
_Noreturn void skip(const char *format, ...) __attribute__((format(printf, 1, 2)));
void check_error(const char *file, int line, const char *call, unsigned expected);

/* Zeroed memory, or a failure. */
void *allocate(long count, long size);

#endif
