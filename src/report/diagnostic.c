/* order.mini:3:3: error[unknown-name]: no op or proc is called 'chrage'; did you mean 'charge'?
 *     3 |   chrage();
 *       |   ^~~~~~~~ */
#include "report/report.h"

void sc_write_diagnostic(sc_page *page, const sc_diagnostic *diagnostic) {
  sc_style style = diagnostic->severity == SC_ERROR ? SC_RED : SC_YELLOW;
  sc_page_format(page, SC_BOLD, "%s:", diagnostic->file);
  if (diagnostic->line) sc_page_format(page, SC_BOLD, "%zu:%zu:", diagnostic->line, diagnostic->column);
  sc_page_format(page, style, " %s[%s]:", sc_severity_name(diagnostic->severity), diagnostic->code);
  sc_page_format(page, SC_PLAIN, " %s", diagnostic->message);
  sc_page_end_line(page);
  if (!diagnostic->line) return;

  sc_slice line = sc_slice_of(diagnostic->excerpt);
  sc_page_format(page, SC_FAINT, "%8zu | ", diagnostic->line);
  sc_page_add(page, SC_PLAIN, line);
  sc_page_end_line(page);

  size_t start = SC_MIN(diagnostic->offset - diagnostic->excerpt_offset, line.length);
  size_t width =
      sc_display_width((sc_slice){line.bytes + start, SC_MIN(diagnostic->length, line.length - start)});
  sc_buffer caret = {0};
  do sc_push(&caret, caret.count ? '~' : '^');
  while (caret.count < width);
  sc_page_format(page, SC_FAINT, "%8s | ", "");
  sc_page_pad(page, sc_display_width((sc_slice){line.bytes, start}));
  sc_page_add(page, style, sc_buffer_slice(&caret));
  sc_page_end_line(page);
  sc_vector_free(&caret);
}

void sc_write_diagnostics(sc_page *page, const sc_diagnostics *diagnostics) {
  sc_each (diagnostic, &diagnostics->list) sc_write_diagnostic(page, diagnostic);
  for (sc_severity severity = SC_ERROR; severity <= SC_WARNING; severity++) {
    if (!diagnostics->is_cut_short[severity]) continue;
    sc_page_format(page, SC_BOLD, "Any further %ss are left out", sc_severity_name(severity));
    if (sc_diagnostics_full(diagnostics, severity))
      sc_page_format(page, SC_BOLD, ": the limit is %d", SC_DIAGNOSTIC_LIMIT);
    sc_page_format(page, SC_BOLD, ".");
    sc_page_end_line(page);
  }
}
