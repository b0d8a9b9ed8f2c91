#include "syntax/parser.h"

/* A cold parse of a long list grows the stacks far beyond what edits need. */
static void release_stacks(sc_parser *parser) {
  sc_vector_free(&parser->slots);
  sc_vector_free(&parser->handles);
  sc_vector_free(&parser->frames);
  sc_vector_free(&parser->pieces);
}

void sc_tree_open(sc_tree *tree, const sc_grammar *grammar, const sc_file *file, sc_pool *pool,
                  sc_stats *stats) {
  *tree = (sc_tree){.grammar = grammar, .pool = pool, .stats = stats, .parser = sc_new(sc_parser)};
  sc_text_open(&tree->text, file);
  sc_parser *parser = tree->parser;
  parser->tree = tree;
  parser->grammar = grammar;
  sc_parser_reset(parser);
  while (sc_parser_read(parser).terminal != SC_EDGE) continue;
  sc_parser_finish(parser);
  release_stacks(parser);
}

void sc_tree_close(sc_tree *tree) {
  sc_node_free_all(tree, tree->root);
  sc_text_close(&tree->text);
  release_stacks(tree->parser);
  free(tree->parser);
}
