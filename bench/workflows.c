/* The Mini workflows that are measured. */
#include "measure.h"

/* Each # is a call. */
static const struct {
  const char *text;
  size_t statements;
} forms[] = {{"#", 1},
             {"#", 1},
             {"#", 1},
             {"#", 1},
             {"#", 1},
             {"#", 1},
             {"if (0.3) then # else # # endif;", 4},
             {"retry 2 on timeout do # endretry;", 2},
             {"while (again) do # # endwhile;", 3},
             {"try # # catch error: # endtry;", 4},
             {"par # and # endpar;", 3}};

void write_mini(sc_buffer *text, sc_indices *calls, size_t statements, int ops) {
  sc_buffer_add_string(text, "param again = 0.2;\nrequire reliability >= 0.5;\n");
  for (int i = 0; i < ops; i++)
    sc_buffer_format(text,
                     "op op%02d { fail timeout: %de-9, fail error: %de-9, cost: %de-4, time: %de-2 };\n", i,
                     i + 1, 2 * i + 1, i + 1, i + 1);
  sc_buffer_add_string(text, "begin\n");
  for (size_t written = 0, form; written < statements; written += forms[form].statements) {
    form = roll(SC_COUNT(forms));
    for (const char *at = forms[form].text; *at; at++) {
      if (*at == '#') {
        sc_push(calls, (uint32_t)text->count);
        sc_buffer_format(text, "op%02zu();", roll((size_t)ops));
      } else {
        sc_push(text, *at);
      }
    }
    sc_push(text, '\n');
  }
  sc_buffer_add_string(text, "end\n");
}

char *call_another_op(sc_buffer *text, const sc_indices *calls) {
  char *name = text->items + calls->items[roll(calls->count)] + strlen("op");
  size_t other = ((size_t)(name[0] - '0') * 10 + (size_t)(name[1] - '0') + 1 + roll(OPS - 1)) % OPS;
  name[0] = (char)('0' + other / 10);
  name[1] = (char)('0' + other % 10);
  return name;
}
