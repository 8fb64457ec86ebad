/* SPDX-License-Identifier: MIT
 * Selects each value's form: which need no code of their own, because their users can do the work.
 *
 * x86's instructions read memory, add an index to an address, complement an operand and look only
 * at signs. The pass goes backwards, so a value's users have all said what they can take by the
 * time it is reached. If it is not made at its place, its operands must last as long as it does.
 */
#include "jit/baseline/ink_x86.h"

#include "util/u_math.h"

/* What a user can take in place of an operand in registers. */
enum {
   TAKES_ADDRESS = 1 << 0,
   TAKES_NARROW_INDEX = 1 << 1, /* in that address; each read extends it into a further register */
   TAKES_COMPLEMENT = 1 << 2,
   TAKES_SIGNS = 1 << 3,
   TAKES_FLAGS = 1 << 4,
   TAKES_PART = 1 << 5,
   TAKES_LOWEST_BIT = 1 << 6, /* x & -x and x & (x - 1) */
   TAKES_POINTEE = 1 << 7,    /* so no chain of lazy pointers can use up the registers */
   READS_ONCE = 1 << 8, /* for each element of its result; another thread may write in between */
};

static bool
changes_no_bit(const struct ink_instruction *x)
{
   if (x->operation != INK_BITCAST && x->operation != INK_CONVERT &&
       x->operation != INK_CONVERT_UNSIGNED)
      return false;

   const struct ink_instruction *source = x->operands[0];
   if (!source->block || ink_is_on_stack(source) ||
       ink_is_word(source->type) != ink_is_word(x->type))
      return false;
   if (x->operation == INK_BITCAST)
      return true;
   if (x->operation == INK_CONVERT_UNSIGNED && ink_is_word(x->type))
      return ink_type_bytes(source->type) <= ink_type_bytes(x->type);
   return ink_scalar_of(source->type) == INK_I1 && ink_scalar_of(x->type) == INK_I32;
}

/* So that a float that was loaded as an integer does not go through a general register. */
static void
load_as(struct ink_instruction *x, ink_type type)
{
   if (x->operation == INK_LOAD && x->uses == 1)
      x->type = type;
}

/* Such a cast leaves its block, and becomes another name for its source. A variable becomes a value
 * of the type that it holds.
 */
static void
drop_casts(struct ink_x86 *a, struct ink_block_node *block)
{
   for (struct ink_instruction **link = &block->first, *x; (x = *link);) {
      if (x->operation == INK_VARIABLE)
         x->type = x->number;
      if (x->operation == INK_BITCAST)
         load_as(x->operands[0], x->type);
      if (!changes_no_bit(x)) {
         ink_x86_choice(a, x)->value = x;
         link = &x->next;
         continue;
      }
      struct ink_instruction *source = ink_x86_choice(a, x->operands[0])->value;
      source->uses += x->uses - 1;
      x->id = source->id;
      x->block = source->block;
      *link = x->next;
   }
}

static bool
is_sign_test(const struct ink_instruction *x)
{
   return x->operation == INK_LT && ink_scalar_of(x->operands[0]->type) == INK_I32 &&
          ink_is_number(x->operands[1], 0);
}

/* AVX2 compares integers only for being equal and greater. */
static bool
ends_in_complement(const struct ink_instruction *x)
{
   return (x->operation == INK_NE || x->operation == INK_LE || x->operation == INK_GE) &&
          ink_scalar_of(x->operands[0]->type) == INK_I32;
}

static bool
could_be_inverted(const struct ink_x86 *a, const struct ink_instruction *operand)
{
   const struct ink_instruction *x = operand->block ? ink_x86_choice(a, operand)->value : operand;
   return ink_is_complement(x) || ends_in_complement(x);
}

static bool
isolates_lowest_bit(const struct ink_instruction *x, const struct ink_instruction *other)
{
   return (x->operation == INK_SUB && ink_is_number(x->operands[0], 0) &&
           x->operands[1] == other) ||
          (x->operation == INK_ADD && ink_is_number(x->operands[1], -1) && x->operands[0] == other);
}

static unsigned
offers_of_and(const struct ink_x86 *a, const struct ink_instruction *user, unsigned operand)
{
   if (ink_type_width(user->type))
      return operand && could_be_inverted(a, user->operands[0]) ? 0 : TAKES_COMPLEMENT;
   if (user->type != INK_I32)
      return 0;
   if (operand)
      return isolates_lowest_bit(user->operands[1], user->operands[0]) ? TAKES_LOWEST_BIT : 0;
   return ink_is_number(user->operands[1], 1) ? TAKES_FLAGS : 0;
}

static unsigned
offers_of(const struct ink_x86 *a, const struct ink_instruction *user, unsigned operand)
{
   const bool is_vector = ink_type_width(user->operands[operand]->type);
   switch (user->operation) {
   case INK_LOAD:
      return TAKES_ADDRESS | (ink_type_bytes(user->type) < INK_PIECE ? TAKES_NARROW_INDEX : 0);
   case INK_STORE:
   case INK_PREFETCH:
      return operand ? READS_ONCE | TAKES_PART : TAKES_ADDRESS | TAKES_NARROW_INDEX;
   case INK_BRANCH:
      return TAKES_FLAGS;
   case INK_SELECT:
      if (operand)
         return READS_ONCE;
      if (ink_is_word(user->type))
         return TAKES_FLAGS;
      return is_vector && ink_element_bytes(user->type) == 4 ? TAKES_COMPLEMENT | TAKES_SIGNS : 0;
   case INK_MASK_BITS:
      return TAKES_COMPLEMENT | TAKES_SIGNS;
   case INK_AND:
      return READS_ONCE | offers_of_and(a, user, operand);
   case INK_MIN:
   case INK_MAX:
   case INK_UMIN:
   case INK_UMAX:
      return ink_element_bytes(user->type) < 8 ? READS_ONCE : 0;
   default:
      return user->operation < INK_ADDRESS ? READS_ONCE : 0;
   }
}

static bool
can_be_lazy(struct ink_x86 *a, const struct ink_instruction *x)
{
   const struct ink_x86_choice *choice = ink_x86_choice(a, x);
   const struct ink_instruction *pointer = x->operands[0];
   if ((x->operation == INK_LOAD && !ink_x86_has_plain_size(x->type)) ||
       ink_deadline(&a->writes, x) <= ink_home(&a->frame, x)->last)
      return false;
   if (ink_is_on_stack(pointer) || pointer->operation == INK_DATA)
      return true;

   /* Any other pointer takes a register for as long as the value is needed. */
   if (choice->leaves_loop || (choice->refused & TAKES_POINTEE))
      return false;
   if (ink_is_on_stack(ink_base_of(x->operands[0])))
      return true;
   return x->uses == 1 && ((x->flags & INK_FIXED) || !(choice->refused & READS_ONCE));
}

static bool
fits_an_operand(const struct ink_instruction *address, unsigned offers)
{
   const struct ink_instruction *index = address->operands[1];
   return (offers & TAKES_ADDRESS) && index->block &&
          (index->type == INK_I64 || (address->uses == 1 && (offers & TAKES_NARROW_INDEX))) &&
          address->number <= 8 && util_is_power_of_two_nonzero(address->number);
}

/* Whether a shuffle only takes 4, 8 or 16 aligned bytes from its first source, which is a vector.
 */
static bool
takes_part(const struct ink_instruction *x)
{
   const unsigned count = ink_type_elements(x->type), first = ink_pick(x, 0);
   const unsigned bytes = ink_type_bytes(x->type);
   bool is_part = (bytes == 4 || bytes == 8 || bytes == 16) &&
                  ink_type_width(x->operands[0]->type) && first < INK_PICK_SECOND &&
                  first % count == 0;
   for (unsigned i = 1; is_part && i < count; i++)
      is_part = ink_pick(x, i) == first + i;
   return is_part;
}

static enum ink_x86_form
choose_form(struct ink_x86 *a, const struct ink_instruction *x)
{
   const struct ink_x86_choice *choice = ink_x86_choice(a, x);
   const unsigned offers = ~choice->refused;
   if (ink_is_read(x))
      return can_be_lazy(a, x) ? INK_LAZY : INK_MADE;
   if (!ink_is_word(x->type) && ends_in_complement(x))
      return offers & TAKES_COMPLEMENT ? INK_INVERTED : INK_MADE;
   if (choice->leaves_loop)
      return INK_MADE;

   bool folds;
   if (x->operation == INK_ADDRESS)
      folds = fits_an_operand(x, offers);
   else if (x->operation == INK_SHUFFLE)
      folds = (offers & TAKES_PART) && takes_part(x);
   else if (x->operation == INK_ADD || x->operation == INK_SUB)
      folds = offers & TAKES_LOWEST_BIT;
   else if (ink_is_word(x->type))
      folds = (offers & TAKES_FLAGS) && ink_is_comparison(x->operation) &&
              ink_is_word(x->operands[0]->type) && ink_type_bytes(x->operands[0]->type) >= 4;
   else
      folds = ink_is_complement(x) ? offers & TAKES_COMPLEMENT
                                   : is_sign_test(x) && (offers & TAKES_SIGNS);
   return folds ? INK_FOLDED : INK_MADE;
}

static void
note_use(struct ink_x86 *a, const struct ink_instruction *user, unsigned operand, uint32_t position,
         struct ink_x86_use *use)
{
   const struct ink_instruction *x = user->operands[operand];
   struct ink_x86_choice *choice = ink_x86_choice(a, x);
   const enum ink_x86_form form = ink_x86_form(a, user);
   choice->refused |= form == INK_FOLDED ? UINT16_MAX
                      : form == INK_LAZY ? ~offers_of(a, user, operand)
                                         : ~(offers_of(a, user, operand) | TAKES_POINTEE);
   choice->leaves_loop |= user->block->loop != x->block->loop;
   *use = (struct ink_x86_use){choice->uses, position};
   choice->uses = use;
}

void
ink_x86_select(struct ink_x86 *a, const struct ink_procedure *procedure)
{
   struct ink_frame *frame = &a->frame;
   INK_FOR_EACH_BLOCK(procedure, block)
      drop_casts(a, block);
   ink_frame_number(frame, procedure);
   ink_start_at_end(&a->writes);

   size_t operands = 0;
   for (uint32_t position = 0; position < frame->starts[procedure->block_count]; position++)
      operands += frame->all[position]->count;
   struct ink_x86_use *uses = INK_ALLOCATE(frame->module, struct ink_x86_use, operands);

   for (uint32_t position = frame->starts[procedure->block_count]; position-- > 0;) {
      const struct ink_instruction *x = frame->all[position];
      struct ink_x86_choice *choice = ink_x86_choice(a, x);
      if (x->operation >= INK_SET)
         ink_note_effect(&a->writes, x, position);
      else if (x->operation >= INK_ADD)
         choice->form = choose_form(a, x);

      const bool is_put_off = choice->form == INK_LAZY || choice->form == INK_FOLDED;
      for (unsigned i = 0; i < x->count; i++) {
         if (!x->operands[i]->block)
            continue;
         note_use(a, x, i, is_put_off ? choice->uses->position : position, uses++);
         ink_frame_note_use(frame, x->operands[i], x->block,
                            is_put_off ? ink_home(frame, x)->last : position);
      }
   }
}

struct ink_x86_mask
ink_x86_mask(const struct ink_x86 *a, struct ink_instruction *operand)
{
   if (ink_x86_form(a, operand) != INK_FOLDED)
      return (struct ink_x86_mask){operand, ink_x86_form(a, operand) == INK_INVERTED};
   const struct ink_instruction *x = ink_x86_choice(a, operand)->value;
   return (struct ink_x86_mask){x->operands[0], ink_is_complement(x), is_sign_test(x)};
}
