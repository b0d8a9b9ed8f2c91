#include "page/document.h"

#include "sidecar.h"

#include "page.inc"

/* Takes a line, with its end, off the front of a text. */
static sc_slice take_line(const char **text) {
  sc_slice line = {*text, strcspn(*text, "\n")};
  line.length += line.bytes[line.length] == '\n';
  *text += line.length;
  return line;
}

/* The scripts become one module, in which they have no need to import from each other. So an import must fit
 * on one line, and no two scripts may declare the same name. */
static void add_files(sc_buffer *to, const char *extension) {
  for (size_t i = 0; i < SC_COUNT(builtins); i++) {
    if (!sc_ends_with(builtins[i].name, extension)) continue;
    for (const char *text = builtins[i].text; *text;) {
      sc_slice line = take_line(&text);
      if (!sc_starts_with(line.bytes, "import ")) sc_buffer_add(to, line.bytes, line.length);
    }
  }
}

/* With no '<', nothing can end the element or start a comment in it. JSON has one only inside a string. */
static void add_data(sc_buffer *to, sc_slice data) {
  for (size_t i = 0; i < data.length; i++) {
    if (data.bytes[i] == '<')
      sc_buffer_add_string(to, "\\u003c");
    else
      sc_push(to, data.bytes[i]);
  }
  sc_push(to, '\n');
}

void sc_write_document(sc_buffer *to, sc_slice data) {
  assert(sc_ends_with(builtins[0].name, ".html"));
  for (const char *text = builtins[0].text; *text;) {
    sc_slice line = take_line(&text);
    const char *content = line.bytes + strspn(line.bytes, " ");
    if (sc_starts_with(content, "/* styles */"))
      add_files(to, ".css");
    else if (sc_starts_with(content, "/* scripts */"))
      add_files(to, ".js");
    else if (sc_starts_with(content, "/* data */"))
      add_data(to, data);
    else
      sc_buffer_add(to, line.bytes, line.length);
  }
}
