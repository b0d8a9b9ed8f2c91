/* Formulas as an align* environment of amsmath. */
#include "report/formula.h"

static void write_text(sc_buffer *to, const char *text) {
  sc_buffer_add_string(to, "\\text{");
  for (const char *at = text; *at; at++) {
    static const char *const spelt[] = {['\\'] = "backslash", ['^'] = "asciicircum", ['~'] = "asciitilde",
                                        ['<'] = "less",       ['>'] = "greater",     ['|'] = "bar"};
    unsigned char byte = (unsigned char)*at;
    if (byte < SC_COUNT(spelt) && spelt[byte])
      sc_buffer_format(to, "\\text%s{}", spelt[byte]);
    else
      sc_buffer_format(to, "%s%c", strchr("#$%&_{}", byte) ? "\\" : "",
                       byte < ' ' || byte == 0x7F ? ' ' : byte);
  }
  sc_push(to, '}');
}

static void write_input(const sc_listing *listing, size_t input, sc_buffer *to) {
  const char *name = sc_tape_input(listing->tape, input)->name->text;
  if (*name >= 'a' && *name <= 'z' && !name[1])
    sc_push(to, *name);
  else
    write_text(to, name);
}

static void write_term(const sc_listing *listing, size_t number, sc_buffer *to) {
  (void)listing;
  sc_buffer_format(to, "T_{%zu}", number);
}

static sc_binding write_constant(const sc_formula *constant, sc_buffer *to) {
  sc_buffer plain = {0};
  sc_write_constant(constant, &plain);
  const char *text = sc_buffer_string(&plain);
  int length = (int)strcspn(text, "/e");
  if (text[length] == '/')
    sc_buffer_format(to, "\\frac{%.*s}{%s}", length, text, text + length + 1);
  else if (text[length] == 'e')
    sc_buffer_format(to, "%.*s \\cdot 10^{%ld}", length, text, strtol(text + length + 1, NULL, 10));
  else
    sc_buffer_add_string(to, isinf(constant->value) ? "\\infty" : text);
  sc_vector_free(&plain);
  return SC_BINDS_AS_PRODUCT;
}

static const sc_notation latex = {
    .forms = {[SC_MULTIPLY] = "@02 \\cdot @12",
              [SC_DIVIDE] = "\\frac{@00}{@10}",
              [SC_MINIMUM] = "\\min\\left(@00, @10\\right)",
              [SC_MAXIMUM] = "\\max\\left(@00, @10\\right)",
              [SC_FORMULA_AT_MOST] = "\\Pr\\left[\\mathrm{Bin}\\left(@10, @00\\right) \\le @20\\right]",
              [SC_FORMULA_MORE_THAN] = "\\Pr\\left[\\mathrm{Bin}\\left(@10, @00\\right) > @20\\right]"},
    .brackets = {"\\left(", "\\right)"},
    .write_input = write_input,
    .write_term = write_term,
    .write_constant = write_constant,
    .divides_as_atom = true,
    .longest = 100,
    .longest_repeated = 30,
};

void sc_write_latex(sc_buffer *to, const sc_tape *tape) {
  static const char *const relations[] = {"", "<", "=", "\\le", ">", "\\ne", "\\ge"};
  static const char next_row[] = " \\\\\n";
  sc_listing listing = {.notation = &latex, .tape = tape};
  sc_listing_make(&listing);
  sc_buffer_add_string(to, "\\begin{align*}\n");
  sc_each (output, &tape->outputs) {
    write_text(to, output->name);
    sc_buffer_format(to, " &= %s%s", listing.texts[output->step], next_row);
  }
  for (size_t i = 0; i < listing.terms.count; i++) {
    write_term(&listing, i + 1, to);
    sc_buffer_format(to, " &= %s%s", listing.terms.items[i], next_row);
  }
  sc_each (guard, &tape->guards) {
    sc_tape_step step = tape->steps.items[*guard];
    sc_buffer_format(to, "\\text{provided } %s &%s %s%s", listing.texts[step.operands[0]],
                     relations[step.orders], listing.texts[step.operands[1]], next_row);
  }
  if (tape->outputs.count) to->count -= strlen(next_row);
  sc_buffer_add_string(to, "\n\\end{align*}\n");
  sc_listing_free(&listing);
}
