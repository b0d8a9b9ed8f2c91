#include "lang/prism/model.h"

#include "base/origin.h"

/* Formulas that use one another can double a term's size with each line. */
enum { MOST_TERMS = 4 * 1000 * 1000 };

void sc_model_free(sc_model *model) {
  sc_each (module, &model->modules) {
    sc_vector_free(&module->renamings);
    sc_vector_free(&module->variables);
    sc_vector_free(&module->commands);
  }
  sc_each (rewards, &model->rewards) sc_vector_free(&rewards->items);
  sc_each (meaning, &model->meanings) sc_drop(model->exact, (*meaning)->given);
  sc_each (term, &model->terms) sc_drop(model->exact, (*term)->number);
  sc_each (piece, &model->pieces) free(*piece);
  sc_vector_free(&model->modules);
  sc_vector_free(&model->rewards);
  sc_vector_free(&model->properties);
  sc_vector_free(&model->meanings);
  sc_vector_free(&model->variables);
  sc_vector_free(&model->commands);
  sc_vector_free(&model->partners);
  sc_vector_free(&model->terms);
  sc_vector_free(&model->pieces);
  sc_names_free(&model->names);
  sc_names_free(&model->keys);
}

void *sc_model_piece(sc_model *model, size_t size) {
  sc_push(&model->pieces, sc_zeroed(1, size));
  return *sc_last(&model->pieces);
}

sc_term *sc_term_new(sc_model *model, sc_term term) {
  uint64_t size = 1;
  term.depth = 1;
  term.is_query = term.kind >= SC_TERM_INITIAL;
  term.varies = term.is_query || term.kind == SC_TERM_VARIABLE;
  for (size_t i = 0; i < SC_MOST_OPERANDS && term.operands[i]; i++) {
    const sc_term *operand = term.operands[i];
    term.depth = (uint16_t)SC_MAX(term.depth, operand->depth + 1);
    term.is_query |= operand->is_query;
    term.varies |= operand->varies;
    size += operand->size;
  }
  term.size = term.varies ? (uint32_t)SC_MIN(size, MOST_TERMS + 1) : 1;
  if (term.depth > SC_DEEPEST_TERM) sc_model_too_deep(model, term.site);
  if (term.size > MOST_TERMS || model->terms.count > MOST_TERMS)
    sc_model_error(model, term.site, "too-large", "written out, the expressions have too many terms");
  sc_term *made = sc_model_piece(model, sizeof *made);
  *made = term;
  sc_push(&model->terms, made);
  return made;
}

sc_term *sc_term_of_whole(sc_model *model, sc_site site, sc_term_sort sort, int64_t value) {
  return sc_term_new(model, (sc_term){SC_TERM_LITERAL, sort, .is_known = true, .whole = value, .site = site});
}

void sc_model_error(sc_model *model, sc_site site, const char *code, const char *format, ...) {
  if (model->has_failed) return;
  sc_buffer message = {0};
  SC_FORMAT_ARGUMENTS(&message, format);
  sc_error(model->diagnostics, site.text, site.span, code, "%s", sc_buffer_string(&message));
  sc_vector_free(&message);
  model->has_failed = true;
}

sc_meaning *sc_model_declare(sc_model *model, sc_identifier declared, sc_meaning_kind kind) {
  sc_meaning *meaning = sc_model_piece(model, sizeof *meaning);
  *meaning = (sc_meaning){.kind = kind, .declared = declared};
  const sc_meaning *earlier = declared.name->meaning;
  if (earlier)
    sc_model_error(model, declared.site, "declared-twice", "'%s' has been declared before, at %s:%zu",
                   declared.name->text, earlier->declared.site.text->name,
                   sc_line_as_seen(earlier->declared.site.text, earlier->declared.site.span.offset));
  else
    declared.name->meaning = meaning;
  sc_push(&model->meanings, meaning);
  return meaning;
}

void sc_model_too_deep(sc_model *model, sc_site site) {
  sc_model_error(model, site, "too-large", "this is nested more than %d deep", SC_DEEPEST_TERM);
}
