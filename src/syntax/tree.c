/* A cold parse. Its own thread goes through the text from the start, while any others parse stretches from
 * the end backwards. Where they meet, it joins theirs. */
#include <stdatomic.h>

#include "base/thread.h"
#include "syntax/stretch.h"

typedef struct plan {
  const sc_tree *tree;
  const sc_file *file;
  sc_text text; /* that the tree is to have in the end */
  sc_stretch *stretches;
  size_t count;
  atomic_size_t claimed, claimed_from_end;
} plan;

typedef struct assistant {
  plan *plan;
  sc_thread thread;
  sc_pool pool;
  sc_stats stats;
} assistant;

/* A cold parse of a long list grows the stacks far beyond what edits need. */
static void release_stacks(sc_parser *parser) {
  sc_vector_free(&parser->slots);
  sc_vector_free(&parser->handles);
  sc_vector_free(&parser->frames);
  sc_vector_free(&parser->pieces);
}

/* A line is the likeliest to start with a token. */
static void cut(plan *self, size_t size) {
  const sc_file *file = self->file;
  self->stretches = sc_new_array(sc_stretch, file->length / size + 1);
  for (size_t start = 0, end; start < file->length; start = end) {
    end = SC_MIN(start + size, file->length);
    const char *line_end = memchr(file->text + end, '\n', SC_MIN(size / 4, file->length - end));
    if (line_end) end = (size_t)(line_end - file->text);
    self->stretches[self->count++].span = sc_span_between((uint32_t)start, (uint32_t)end);
  }
}

static bool claim_stretch(plan *self) { return self->claimed++ < self->count; }

static void *assist(void *argument) {
  assistant *self = argument;
  plan *shared = self->plan;
  sc_stats stats = {0};
  sc_pool pool = {.starts_large = shared->file->length > SC_HUGE_PAGE};
  sc_tree tree = {.grammar = shared->tree->grammar,
                  .pool = &pool,
                  .stats = &stats,
                  .text = sc_text_in_one_piece(shared->file)};
  sc_parser parser = {.tree = &tree, .grammar = tree.grammar};
  tree.parser = &parser;
  while (claim_stretch(shared))
    sc_stretch_parse(&shared->stretches[shared->count - ++shared->claimed_from_end], &parser);
  release_stacks(&parser);
  self->pool = pool;
  self->stats = stats;
  return NULL;
}

static void dismiss(assistant *self, sc_tree *tree) {
  sc_thread_wait(self->thread);
  sc_pool_adopt(tree->pool, &self->pool);
  tree->stats->tokens_lexed += self->stats.tokens_lexed;
  tree->stats->nodes_built += self->stats.nodes_built;
  tree->stats->nodes += self->stats.nodes;
}

/* Returns false if it has taken the edge of the text. */
static bool parse_in_stretches(sc_tree *tree, plan *self, sc_crew_size crew) {
  assistant *assistants = sc_new_array(assistant, crew.threads);
  size_t hired = 0, next = 0;
  for (; hired + 1 < SC_MIN(crew.threads, self->count); hired++) {
    assistants[hired].plan = self;
    assistants[hired].thread = sc_thread_start(assist, &assistants[hired]);
  }
  sc_text_open(&self->text, self->file);
  bool goes_on = true;
  for (; !crew.only_joins && claim_stretch(self); next++)
    goes_on = goes_on && sc_parser_read_to(tree->parser, sc_span_end(self->stretches[next].span));
  while (hired) dismiss(&assistants[--hired], tree);
  for (; next < self->count; next++) goes_on = sc_stretch_join(&self->stretches[next], tree->parser, goes_on);
  free(assistants);
  free(self->stretches);
  return goes_on;
}

void sc_tree_open_on(sc_tree *tree, const sc_grammar *grammar, const sc_file *file, sc_pool *pool,
                     sc_stats *stats, sc_crew_size crew) {
  *tree = (sc_tree){.grammar = grammar,
                    .pool = pool,
                    .stats = stats,
                    .text = sc_text_in_one_piece(file),
                    .parser = sc_new(sc_parser)};
  *tree->parser = (sc_parser){.tree = tree, .grammar = grammar};
  sc_parser_reset(tree->parser);
  plan self = {.tree = tree, .file = file};
  bool is_shared = crew.threads > 1 && file->length > 2 * crew.stretch;
  if (is_shared) cut(&self, crew.stretch);
  if (!is_shared || parse_in_stretches(tree, &self, crew)) sc_parser_read_to(tree->parser, UINT32_MAX);
  sc_parser_finish(tree->parser);
  release_stacks(tree->parser);
  if (!is_shared) sc_text_open(&self.text, file);
  tree->text = self.text;
}

void sc_tree_open(sc_tree *tree, const sc_grammar *grammar, const sc_file *file, sc_pool *pool,
                  sc_stats *stats) {
  sc_tree_open_on(tree, grammar, file, pool, stats, (sc_crew_size){grammar->threads, SC_STRETCH, false});
}

void sc_tree_close(sc_tree *tree) {
  sc_node_free_all(tree, tree->root);
  sc_text_close(&tree->text);
  release_stacks(tree->parser);
  free(tree->parser);
}
