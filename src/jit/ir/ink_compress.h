/* SPDX-License-Identifier: MIT
 * Moves chosen lanes to the front of a vector, and back. It needs ink_permutes_natively().
 */
#ifndef INK_COMPRESS_H
#define INK_COMPRESS_H

#include "jit/ir/ink_builder.h"

/* `bits` is a scalar with a bit for each chosen lane. The other lanes of the result may hold
 * anything. A scalar, or NULL, stays as it is.
 */
ink_value ink_compress(struct ink_builder *b, ink_value x, ink_value bits);
ink_value ink_expand(struct ink_builder *b, ink_value x, ink_value bits);

#endif
