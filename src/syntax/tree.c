/* A cold parse. Its own thread goes through the text from the start, while any others parse stretches from
 * the end backwards. Where they meet, it joins theirs, and meanwhile they copy the text. */
#include <stdatomic.h>

#include "base/thread.h"
#include "syntax/stretch.h"

enum { STRETCH = 128 << 10 };

/* Tasks that the tree's own thread takes from the front, and its assistants from the back. */
typedef struct tasks {
  size_t count, front;
  atomic_size_t claimed, back;
} tasks;

typedef struct assistant {
  struct crew *crew;
  sc_thread thread;
  sc_pool pool;
  sc_stats stats;
} assistant;

typedef struct crew {
  sc_tree *tree;
  const sc_file *file;
  sc_text text; /* that the tree is to have in the end */
  sc_stretch *stretches;
  tasks parsing, copying;
  atomic_size_t handed_in; /* the stretches that assistants have finished */
  assistant *assistants;
  size_t hired;
} crew;

static bool take_first(tasks *self, size_t *task) {
  if (self->claimed++ >= self->count) return false;
  *task = self->front++;
  return true;
}

static bool take_last(tasks *self, size_t *task) {
  if (self->claimed++ >= self->count) return false;
  *task = self->count - ++self->back;
  return true;
}

/* Whether each thread's share of the tree is likely to fill a huge page. */
static bool is_large(const sc_file *file) { return file->length > SC_HUGE_PAGE; }

/* A cold parse of a long list grows the stacks far beyond what edits need. */
static void release_stacks(sc_parser *parser) {
  sc_vector_free(&parser->slots);
  sc_vector_free(&parser->handles);
  sc_vector_free(&parser->frames);
  sc_vector_free(&parser->pieces);
}

static void *assist(void *argument) {
  assistant *self = argument;
  crew *shared = self->crew;
  sc_stats stats = {0};
  sc_pool pool = {.starts_large = is_large(shared->file)};
  sc_tree tree = {.grammar = shared->tree->grammar,
                  .pool = &pool,
                  .stats = &stats,
                  .text = sc_text_in_one_piece(shared->file)};
  sc_parser parser = {.tree = &tree, .grammar = tree.grammar};
  tree.parser = &parser;
  for (size_t task; take_last(&shared->parsing, &task); shared->handed_in++)
    sc_stretch_parse(&shared->stretches[task], &parser);
  release_stacks(&parser);
  for (size_t task; take_last(&shared->copying, &task);) sc_text_fill(&shared->text, shared->file, task);
  self->pool = pool;
  self->stats = stats;
  return NULL;
}

static void cut(crew *self, size_t size) {
  size_t length = self->file->length;
  self->stretches = sc_new_array(sc_stretch, length / size + 1);
  for (size_t start = 0; start < length; start += size)
    self->stretches[self->parsing.count++].span =
        (sc_span){(uint32_t)start, (uint32_t)SC_MIN(size, length - start)};
}

static void hire(crew *self, size_t count) {
  self->assistants = sc_new_array(assistant, count);
  for (; self->hired < count; self->hired++) {
    assistant *each = &self->assistants[self->hired];
    each->crew = self;
    each->thread = sc_thread_start(assist, each);
  }
}

static void dismiss(crew *self) {
  sc_stats *stats = self->tree->stats;
  while (self->hired) {
    assistant *each = &self->assistants[--self->hired];
    sc_thread_wait(each->thread);
    sc_pool_adopt(self->tree->pool, &each->pool);
    stats->tokens_lexed += each->stats.tokens_lexed;
    stats->nodes_built += each->stats.nodes_built;
    stats->nodes += each->stats.nodes;
  }
}

static bool copy_a_part(crew *self) {
  size_t task;
  if (!take_first(&self->copying, &task)) return false;
  sc_text_fill(&self->text, self->file, task);
  return true;
}

static void finish(sc_parser *parser, bool goes_on) {
  if (goes_on) sc_parser_read_to(parser, UINT32_MAX);
  sc_parser_finish(parser);
  release_stacks(parser);
}

static void parse_together(sc_tree *tree, const sc_file *file, sc_crew_size size) {
  crew self = {.tree = tree, .file = file};
  self.copying.count = sc_text_prepare(&self.text, file);
  cut(&self, size.stretch);
  hire(&self, SC_MIN(size.threads, self.parsing.count) - 1);
  bool goes_on = true;
  for (size_t task; !size.only_joins && take_first(&self.parsing, &task);)
    goes_on = goes_on && sc_parser_read_to(tree->parser, sc_span_end(self.stretches[task].span));
  while (self.parsing.front + self.handed_in < self.parsing.count)
    if (!copy_a_part(&self)) dismiss(&self);
  for (size_t i = self.parsing.front; i < self.parsing.count; i++)
    goes_on = sc_stretch_join(&self.stretches[i], tree->parser, goes_on);
  finish(tree->parser, goes_on);
  while (copy_a_part(&self)) continue;
  dismiss(&self);
  sc_text_complete(&self.text);
  tree->text = self.text;
  free(self.assistants);
  free(self.stretches);
}

void sc_tree_open_on(sc_tree *tree, const sc_grammar *grammar, const sc_file *file, sc_pool *pool,
                     sc_stats *stats, sc_crew_size size) {
  *tree = (sc_tree){.grammar = grammar,
                    .pool = pool,
                    .stats = stats,
                    .text = sc_text_in_one_piece(file),
                    .parser = sc_new(sc_parser)};
  *tree->parser = (sc_parser){.tree = tree, .grammar = grammar};
  sc_parser_reset(tree->parser);
  pool->starts_large |= is_large(file);
  if (!size.stretch) size.stretch = STRETCH;
  if (size.threads > 1 && file->length > 2 * size.stretch) {
    parse_together(tree, file, size);
  } else {
    finish(tree->parser, true);
    sc_text_open(&tree->text, file);
  }
}

void sc_tree_open(sc_tree *tree, const sc_grammar *grammar, const sc_file *file, sc_pool *pool,
                  sc_stats *stats) {
  sc_tree_open_on(tree, grammar, file, pool, stats, (sc_crew_size){.threads = grammar->threads});
}

void sc_tree_close(sc_tree *tree) {
  sc_node_free_all(tree, tree->root);
  sc_text_close(&tree->text);
  release_stacks(tree->parser);
  free(tree->parser);
}
