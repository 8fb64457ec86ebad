/* SPDX-License-Identifier: MIT
 * A library with nothing in it; stage.py gives each copy a name and one dependency.
 */
typedef int ink_nothing;
