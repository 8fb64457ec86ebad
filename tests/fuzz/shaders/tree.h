/* SPDX-License-Identifier: MIT
 * A random shader as a tree, with its inputs.
 *
 * The tree is printed as GLSL for the driver, and interpreted by a scalar model. Every shader has
 * one right result, whatever a compiler does to it: indices and shifts are in range, shared memory
 * has no races, and floats have so few significant bits that no order of operations rounds.
 *
 * Invocations come in groups of `members`. A group is a work group, a patch or an input primitive.
 * Each invocation folds its variables into a digest of four words, which is its result.
 */
#ifndef FUZZ_TREE_H
#define FUZZ_TREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/check.h"

/* Results are pixels of a target of this size, or as many vectors in a buffer. */
#define RESULT_COLUMNS 40
#define RESULT_ROWS    20
#define RESULT_COUNT   (RESULT_COLUMNS * RESULT_ROWS)

#define MAX_MEMBERS  70
#define MAX_EMITS    4 /* results of one invocation of a geometry shader */
#define MAX_OPERANDS 4
#define MAX_TURNS    8
#define TEXTURES     2

enum base {
   BOOL,
   INT,
   UINT,
   INT64,
   UINT64,
   FLOAT,
   DOUBLE,
   BASES
};

struct type {
   enum base base;
   int width;
};

/* An integer is extended to 64 bits as its type says. */
union scalar {
   int64_t i;
   uint64_t u;
   double f;
};

struct value {
   union scalar c[4];
};

/* Of a float or a double: it is a multiple of 2^-fraction, and at most 2^whole in size. */
struct range {
   int whole, fraction;
};

enum storage {
   STORAGE_PRIVATE,
   STORAGE_PARAMETER,
   STORAGE_CONSTANT,
   STORAGE_PREDECLARED, /* an input or a built-in output, which the stage's frame declares */
   STORAGE_UNIFORM,
   STORAGE_UNIFORM_BLOCK,
   STORAGE_BUFFER,
   STORAGE_COUNTER,
   STORAGE_SHARED,
   STORAGE_OUTPUT,
   STORAGE_PATCH_OUTPUT,
};

/* Who has a copy of a variable. */
enum extent {
   PER_MEMBER, /* each invocation, while it runs */
   PER_INVOCATION,
   PER_GROUP,
   PER_DRAW,
};

/* How GLSL holds what the model sees as a flat array. */
enum shape {
   SHAPE_SINGLE,
   SHAPE_ARRAY,
   SHAPE_NESTED,
   SHAPE_STRUCTS,
   SHAPE_VECTOR,
   SHAPE_MATRIX,
};

/* What the generator may do with a variable. */
enum role {
   ROLE_HIDDEN,
   ROLE_READ,
   ROLE_WRITE,
   ROLE_EXCHANGE, /* each member writes its own element, and reads others between barriers */
   ROLE_TOTAL,    /* takes one commutative atomic operation, and is read only after the draw */
};

enum variation {
   UNIFORM, /* dynamically uniform */
   STEADY,  /* an invocation's own, and the same at every turn of a loop */
   CHANGING,
};

enum atomic {
   ATOMIC_ADD,
   ATOMIC_MIN,
   ATOMIC_MAX,
   ATOMIC_AND,
   ATOMIC_OR,
   ATOMIC_XOR,
   ATOMIC_EXCHANGE, /* the first whose order matters */
   ATOMIC_COMPARE_SWAP,
   ATOMICS
};

struct variable {
   char name[16];
   char access[64]; /* GLSL, with $0 for the index */
   struct type type;
   int length;
   enum storage storage;
   enum extent extent;
   enum shape shape;
   int binding;                  /* or location */
   const struct function *owner; /* NULL for a global */
   struct value *initial;        /* of every copy, or NULL; copies PER_MEMBER start alike */

   enum role role;
   enum variation variation;
   enum atomic atomic;
   bool is_used;
};

/* clang-format off */
enum op {
   OP_CONSTANT, OP_READ, OP_LOOKUP, OP_SWIZZLE, OP_CONVERT,
   /* These mix components. */
   OP_VECTOR2, OP_VECTOR3, OP_VECTOR4, OP_COMPONENT, OP_DOT, OP_ANY, OP_ALL, OP_PACK, OP_UNPACK,
   OP_DOUBLE_BITS,
   /* These work on each component. */
   OP_ADD, OP_SUBTRACT, OP_MULTIPLY, OP_NEGATE, OP_MIN, OP_MAX, OP_CHOOSE, OP_SELECT,
   OP_LESS, OP_AT_LEAST, OP_EQUAL, OP_UNEQUAL, OP_BOTH, OP_EITHER, OP_NOT,
   OP_DIVIDE, OP_REMAINDER, OP_AND, OP_OR, OP_XOR, OP_COMPLEMENT, OP_LEFT, OP_RIGHT,
   OP_INTEGER_ABS, OP_SIGN, OP_HIGH_PRODUCT, OP_BIT_COUNT, OP_LOWEST_BIT, OP_HIGHEST_BIT,
   OP_REVERSE, OP_EXTRACT, OP_INSERT, OP_FLOAT_BITS,
   OP_ABS, OP_FLOOR, OP_CEIL, OP_TRUNC, OP_ROUND, OP_FRACT, OP_MOD, OP_STEP, OP_FMA, OP_MIX,
   OPS
};
/* clang-format on */

enum lookup {
   LOOKUP_FETCH,
   LOOKUP_SIZE,
   LOOKUP_LOD,
   LOOKUP_GRADIENT,
   LOOKUP_IMPLICIT,
   LOOKUP_OFFSET, /* this one and those after it are not for volumes */
   LOOKUP_GATHER,
   LOOKUPS
};

enum texture_kind {
   TEXTURE_FLAT,
   TEXTURE_LAYERS,
   TEXTURE_VOLUME,
   TEXTURE_KINDS
};

/* An array of one or two samplers. */
struct texture {
   int number, elements, levels, format;
   enum texture_kind kind;
   bool repeats, is_used;
};

struct expression {
   enum op op;
   struct type type;
   struct range range;
   struct expression *operands[MAX_OPERANDS];

   struct value constant;
   struct variable *variable; /* OP_READ; the operand is the index, unless SHAPE_SINGLE */
   struct texture *texture;   /* OP_LOOKUP; the operands are place, level, element and offset */
   enum lookup lookup;
   int swizzle[4];
};

enum statement_kind {
   ASSIGN,     /* target = values[0] */
   ATOMIC,     /* target, if any, = atomic(place, values...) */
   CALL,       /* target = callee(values..., place), where place is inout */
   DERIVATIVE, /* target = the derivative of values[0] along the axis `number` */
   IF,         /* values[0] chooses between the bodies */
   FOR,        /* loops count in target, up to values[0] */
   WHILE,
   DO,
   SWITCH, /* the body is a list of CASE */
   CASE,   /* `number`, or the default if that is negative */
   BREAK,
   CONTINUE,
   RETURN,
   DISCARD,
   BARRIER,
   EMIT,
};

struct statement {
   enum statement_kind kind;
   struct expression *target, *place, *values[2];
   struct statement *bodies[2], *next;
   struct function *callee;
   enum atomic atomic;
   int number;
};

/* Any but main takes two values and an inout parameter, and returns a value. */
struct function {
   int number;
   struct variable *parameters[3];
   struct statement *body;
   struct expression *result;
   bool is_used;
};

enum stage {
   STAGE_VERTEX,
   STAGE_CONTROL,
   STAGE_EVALUATION,
   STAGE_GEOMETRY,
   STAGE_POINTS, /* this one and the next two are fragment shaders */
   STAGE_LINES,
   STAGE_TRIANGLES,
   STAGE_COMPUTE,
   STAGES
};

struct vertex {
   int32_t words[4];
   float reals[4];
   float place[3]; /* for a fragment shader: window coordinates, and a point's size */
};

struct shader {
   enum stage stage;
   int groups, members;
   int corners; /* vertices in a group */
   struct vertex vertices[RESULT_COUNT];

   /* For a fragment shader, each group is a primitive in a square cell of the target. */
   int cell_side, sizes[RESULT_COUNT];

   bool synchronizes; /* it may have barriers or derivatives */
   struct texture textures[TEXTURES];
   struct variable *digest, *member;
   struct function functions[4], *main; /* main is the last */

   int variable_count, expression_count, statement_count;
   struct variable variables[256];
   struct expression expressions[16384];
   struct statement statements[1024];
};

extern const char *const stage_names[STAGES];

static inline bool
is_real(enum base base)
{
   return base >= FLOAT;
}

static inline bool
is_signed(enum base base)
{
   return base == INT || base == INT64;
}

static inline int
bits_of(enum base base)
{
   return base == INT64 || base == UINT64 || base == DOUBLE ? 64 : 32;
}

static inline bool
same_type(struct type a, struct type b)
{
   return a.base == b.base && a.width == b.width;
}

static inline bool
is_fragment(const struct shader *shader)
{
   return shader->stage >= STAGE_POINTS && shader->stage <= STAGE_TRIANGLES;
}

int copy_count(const struct shader *shader, enum extent extent);

/* Whether the primitive of a group covers a pixel. */
bool group_covers(const struct shader *shader, int group, int x, int y);

/* Sets `is_used` on what main can reach, and clears it on the rest. */
void mark_used(struct shader *shader);

void free_shader(struct shader *shader);

#endif
