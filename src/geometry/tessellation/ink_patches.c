/* SPDX-License-Identifier: MIT
 * Plans the rounds of a tessellated draw, and fills the store of patches.
 */
#include "geometry/tessellation/ink_patches.h"

#include "geometry/batch/ink_batch.h"
#include "geometry/vertex/ink_faces.h"
#include "geometry/vertex/ink_shade_vertices.h"

#define CONTROL_BATCH_VERTICES 1536

/* The records of one call of a control shader should stay in the cache. */
#define CONTROL_CALL_WORDS (1 << 13)

/* A discarded patch costs some time too. */
#define LEAST_COST 2

unsigned
ink_begin_patches(struct ink_patch_store *store, const struct ink_draw *draw)
{
   assert(draw->elements.patch_vertices >= 1 &&
          draw->elements.patch_vertices <= INK_MAX_PATCH_VERTICES);
   const struct ink_tessellation_stage *stage = &draw->pipeline->tessellation;
   const unsigned inputs = draw->elements.patch_vertices;
   store->vertices = stage->control ? stage->control_patch.invocations : inputs;
   store->record_words = ink_patch_row(&stage->evaluated, store->vertices);
   store->capacity = MIN2(INK_STORE_WORDS / store->record_words, INK_STORE_PATCHES);
   store->per_control_batch = MIN2(store->capacity / 8, CONTROL_BATCH_VERTICES / MAX2(inputs, 2));
   assert(store->per_control_batch > 0);
   store->count = store->next = store->part = 0;
   return ink_budget_for_faces(&draw->elements, store->per_control_batch);
}

uint64_t
ink_begin_patch_round(struct ink_patch_store *store)
{
   store->evaluates = store->next < store->count;
   if (!store->evaluates)
      store->count = store->next = 0;

   uint64_t cost = 0;
   for (uint32_t i = 0; i < store->count; i++)
      cost += store->costs[i];
   return cost;
}

static struct ink_patch_range
take_patches(struct ink_patch_store *store)
{
   assert(store->next < store->count && store->budget > 0);
   struct ink_patch_range range = {store, store->next, 1, store->part,
                                   DIV_ROUND_UP(store->costs[store->next], store->budget)};
   if (++store->part < range.parts)
      return range;

   store->part = 0;
   uint32_t cost = store->costs[store->next++];
   for (; store->next < store->count && (cost += store->costs[store->next]) <= store->budget;
        store->next++)
      range.count++;
   return range;
}

bool
ink_plan_patch_batch(struct ink_patch_store *store, struct ink_splitter *splitter,
                     struct ink_batch *batch, struct ink_piece *pieces)
{
   if (store->evaluates) {
      if (store->next < store->count)
         batch->patches = take_patches(store);
      return batch->patches.count > 0;
   }

   if (store->count + store->per_control_batch > store->capacity)
      return false;
   batch->piece_count = ink_next_batch(splitter, pieces);
   batch->patches = (struct ink_patch_range){store, store->count, ink_count_primitives(batch)};
   store->count += batch->patches.count;
   assert(store->count <= store->capacity);
   return batch->patches.count > 0;
}

/* A slot that the source lacks reads as 0. */
static void
copy_slots(uint32_t *to, uint64_t wanted, const uint32_t *from, uint64_t present)
{
   for (uint64_t rest = wanted | present; wanted; rest &= rest - 1) {
      const uint64_t slot = rest & -rest;
      if (wanted & present & slot)
         memcpy(to, from, 4 * sizeof(uint32_t));
      else if (wanted & slot)
         memset(to, 0, 4 * sizeof(uint32_t));
      to += wanted & slot ? 4 : 0;
      from += present & slot ? 4 : 0;
      wanted &= ~slot;
   }
}

static void
copy_record(uint32_t *to, const struct ink_patch_layout *wanted, const uint32_t *from,
            const struct ink_patch_layout *present, unsigned vertices)
{
   const unsigned to_row = ink_patch_row(wanted, 0), to_step = ink_patch_row_words(wanted);
   if (wanted->patch_slots == present->patch_slots &&
       wanted->vertex_slots == present->vertex_slots) {
      memcpy(to, from, sizeof(uint32_t) * (to_row + vertices * to_step));
      return;
   }

   const unsigned from_row = ink_patch_row(present, 0), from_step = ink_patch_row_words(present);
   memcpy(to, from, sizeof(uint32_t) * INK_PATCH_HEADER);
   copy_slots(&to[INK_PATCH_HEADER], wanted->patch_slots, &from[INK_PATCH_HEADER],
              present->patch_slots);
   for (unsigned i = 0; i < vertices; i++)
      copy_slots(&to[to_row + i * to_step], wanted->vertex_slots, &from[from_row + i * from_step],
                 present->vertex_slots);
}

/* Starts the records of some of the batch's patches. The vertex shader's rows go from `inputs` on.
 */
static void
start_records(const struct ink_batch *batch, uint32_t first, uint32_t count, uint32_t *records,
              size_t record_words, size_t inputs, size_t row_words)
{
   const struct ink_workspace *w = batch->workspace;
   const size_t vertices = batch->draw->elements.patch_vertices;
   const uint32_t *slots = &w->slots[first * vertices];

   memset(records, 0, sizeof(uint32_t) * count * record_words);
   for (size_t i = 0; i < count; i++) {
      uint32_t *record = &records[i * record_words];
      record[INK_PATCH_ID] = w->faces->ids[first + i];
      for (size_t v = 0; v < vertices; v++)
         memcpy(&record[inputs + v * row_words], &w->faces->inputs.varyings[*slots++ * row_words],
                sizeof(uint32_t) * row_words);
   }
}

static uint32_t *
stored_record(const struct ink_batch *batch, uint32_t patch)
{
   struct ink_patch_store *store = batch->patches.store;
   assert(patch < batch->patches.count);
   return &store->records[(size_t)(batch->patches.first + patch) * store->record_words];
}

static void
pass_patches_through(const struct ink_batch *batch)
{
   const struct ink_patch_layout *layout = &batch->draw->pipeline->tessellation.evaluated;
   const struct ink_vertex_input *input = batch->draw->input;
   start_records(batch, 0, batch->patches.count, stored_record(batch, 0),
                 batch->patches.store->record_words, ink_patch_row(layout, 0),
                 ink_patch_row_words(layout));
   for (uint32_t i = 0; i < batch->patches.count; i++)
      memcpy(stored_record(batch, i), input->default_levels, sizeof(input->default_levels));
}

static void
run_control_shader(const struct ink_batch *batch)
{
   const struct ink_draw *draw = batch->draw;
   const struct ink_tessellation_stage *stage = &draw->pipeline->tessellation;
   const struct ink_patch_interface *patch = &stage->control_patch;
   const unsigned inputs = ink_patch_row(&patch->outputs, patch->invocations);
   const unsigned row_words = ink_patch_row_words(&patch->inputs);
   struct ink_control_call call = {
      .bindings = &draw->input->bindings[PIPE_SHADER_TESS_CTRL],
      .records = batch->workspace->faces->rows,
      .record_words = inputs + draw->elements.patch_vertices * row_words,
      .input_vertices = draw->elements.patch_vertices,
   };
   const uint32_t at_once = MIN2(align(CONTROL_CALL_WORDS / call.record_words + 1, INK_MAX_LANES),
                                 ARRAY_SIZE(batch->workspace->faces->rows) / call.record_words);

   assert(at_once > 0);
   ink_add_statistic(batch, PIPE_STAT_QUERY_HS_INVOCATIONS, batch->patches.count);
   for (uint32_t first = 0; first < batch->patches.count; first += at_once) {
      call.count = MIN2(at_once, batch->patches.count - first);
      start_records(batch, first, call.count, call.records, call.record_words, inputs, row_words);
      ink_call_routine(stage->control, &call, draw->constants, call.bindings->textures, NULL,
                       draw->watch);
      if (ink_is_abandoned(draw->watch))
         return;

      for (size_t i = 0; i < call.count; i++)
         copy_record(stored_record(batch, first + i), &stage->evaluated,
                     &call.records[i * call.record_words], &patch->outputs, patch->invocations);
   }
}

static void
note_costs(const struct ink_batch *batch)
{
   const struct ink_domain *domain = &batch->draw->pipeline->tessellation.domain;
   uint32_t *costs = &batch->patches.store->costs[batch->patches.first];
   for (uint32_t i = 0; i < batch->patches.count; i++) {
      float levels[6];
      memcpy(levels, stored_record(batch, i), sizeof(levels));
      const uint32_t primitives = ink_most_primitives(domain, levels);
      costs[i] = MAX2(primitives * mesa_vertices_per_prim(domain->mode), LEAST_COST);
   }
}

void
ink_control_patches(struct ink_batch *batch)
{
   const struct ink_tessellation_stage *stage = &batch->draw->pipeline->tessellation;
   struct ink_face_workspace *faces = batch->workspace->faces;
   ink_shade_pieces(batch, (struct ink_vertex_stage){stage->vertices, &faces->inputs});
   if (ink_is_abandoned(batch->draw->watch))
      return;

   uint32_t *id = faces->ids;
   for (unsigned i = 0; i < batch->piece_count; i++) {
      for (uint32_t patch = 0; patch < batch->pieces[i].faces; patch++)
         *id++ = batch->pieces[i].first_id + patch;
   }

   if (stage->control)
      run_control_shader(batch);
   else
      pass_patches_through(batch);
   if (!ink_is_abandoned(batch->draw->watch))
      note_costs(batch);
}
