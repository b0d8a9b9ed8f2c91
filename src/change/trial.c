#include "change/trial.h"

/* Solving a scope takes about as long for so many of its nodes as evaluating one does. */
enum { NODES_TO_AN_EVALUATION = 16 };

/* A change that has been made, and what its text had there. */
typedef struct step {
  const sc_change *change;
  sc_buffer former;
} step;

typedef SC_VECTOR(step) steps;

/* From the end of each text to its start, so that no edit moves one that is yet to be made. What is inserted
 * at one offset goes before what is replaced there. Settings keep their order. */
static int compare(const void *left, const void *right) {
  const sc_change *a = ((const step *)left)->change, *b = ((const step *)right)->change;
  if (!a->source || !b->source)
    return a->source || b->source ? SC_ORDER(!a->source, !b->source) : SC_ORDER(a, b);
  if (a->removed.offset != b->removed.offset) return SC_ORDER(b->removed.offset, a->removed.offset);
  return a->removed.length != b->removed.length ? SC_ORDER(b->removed.length, a->removed.length)
                                                : SC_ORDER(b, a);
}

static steps make(sc_workflow *workflow, const sc_changes *changes, const sc_indices *chosen) {
  steps made = {0};
  sc_each (index, chosen) sc_push(&made, (step){.change = &changes->items[*index]});
  sc_sort(&made, compare);
  for (size_t i = 0; i < made.count; i++) {
    const sc_change *change = made.items[i].change;
    if (change->kind == SC_SETS) {
      sc_workflow_set(workflow, change->subject, change->inserted);
      continue;
    }
    sc_text_copy(&change->source->tree.text, change->removed, &made.items[i].former);
    if (sc_source_edit(change->source, change->removed.offset, change->removed.length, change->inserted,
                       strlen(change->inserted)))
      continue;
    sc_vector_free(&made.items[i].former); /* the text would be too long */
    made.count = i;
  }
  return made;
}

static void finish(sc_workflow *workflow, steps *made, bool keeps) {
  while (made->count) {
    step last = sc_pop(made);
    const sc_change *change = last.change;
    if (!keeps && change->kind == SC_SETS) sc_workflow_set(workflow, change->subject, NULL);
    if (!keeps && change->kind != SC_SETS)
      sc_source_edit(change->source, change->removed.offset, strlen(change->inserted), last.former.items,
                     last.former.count);
    sc_vector_free(&last.former);
  }
  sc_vector_free(made);
}

bool sc_lay_groundwork(sc_workflow *workflow, sc_changes *changes, const sc_indices *chosen) {
  steps made = make(workflow, changes, chosen);
  bool is_sound = made.count == chosen->count && !sc_report_has_errors(sc_workflow_analyse(workflow));
  for (size_t i = 0; is_sound && i < workflow->sources.count; i++) {
    size_t added = 0;
    sc_each (each, &made)
      added += each->change->source == workflow->sources.items[i] ? strlen(each->change->inserted) : 0;
    sc_each (change, changes)
      change->removed.offset += change->source == workflow->sources.items[i] ? (uint32_t)added : 0;
  }
  finish(workflow, &made, is_sound);
  return is_sound;
}

bool sc_try_changes(sc_workflow *workflow, const sc_changes *changes, const sc_indices *chosen,
                    sc_report *results, size_t *work) {
  steps made = make(workflow, changes, chosen);
  const sc_report *report = sc_workflow_analyse(workflow);
  bool is_sound = made.count == chosen->count && !sc_report_has_errors(report);
  *work += report->stats.nodes_built + report->stats.nodes_evaluated +
           (workflow->asl ? report->stats.nodes / NODES_TO_AN_EVALUATION : 0);
  if (is_sound) sc_report_copy_results(results, &results->results, &report->results);
  finish(workflow, &made, false);
  return is_sound;
}
