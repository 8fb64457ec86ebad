/* SPDX-License-Identifier: MIT
 * Keeps the state tracker's callbacks for errors and debug output, and raises GL_OUT_OF_MEMORY.
 */
#include "gallium/context/ink_context.h"

#include "util/log.h"

void
ink_report_no_memory(struct ink_context *context, const char *what)
{
   ink_queue_report_no_memory(&context->queue, what);
}

void
ink_report_refusal(struct ink_context *context, const char *what)
{
   if (what != context->last_refusal)
      mesa_loge("leaving out %s", what);
   context->last_refusal = what;
   ink_report_no_memory(context, what);
}

void *
ink_new_object(struct pipe_context *context, const void *model, size_t size)
{
   void *object = ink_alloc_vital(size);
   if (!object)
      ink_report_no_memory(ink_context(context), "a state object");
   return object && model ? memcpy(object, model, size) : object;
}

static void
set_out_of_memory_callback(struct pipe_context *context, void (*callback)(void *, const char *),
                           void *data)
{
   ink_context(context)->queue.on_no_memory = callback;
   ink_context(context)->queue.on_no_memory_data = data;
}

static void
set_debug_callback(struct pipe_context *context, const struct util_debug_callback *callback)
{
   ink_context(context)->queue.debug_output =
      callback ? *callback : (struct util_debug_callback){0};
}

/* A draw that the watchdog has ended counts as a reset (KHR_robustness), which is reported once. */
static enum pipe_reset_status
get_reset_status(struct pipe_context *base)
{
   struct ink_context *context = ink_context(base);
   const uint64_t reported = context->last_reset;
   context->last_reset = context->queue.watchdog.latest_abandoned;
   return context->last_reset == reported ? PIPE_NO_RESET : PIPE_GUILTY_CONTEXT_RESET;
}

static void
set_namer(struct pipe_context *context, const struct pipe_namer *namer)
{
   ink_context(context)->queue.names.namer = *namer;
}

void
ink_init_report_functions(struct pipe_context *context)
{
   context->get_device_reset_status = get_reset_status;
   context->set_out_of_memory_callback = set_out_of_memory_callback;
   context->set_debug_callback = set_debug_callback;
   context->set_namer = set_namer;
}
