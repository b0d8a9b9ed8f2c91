/* Workflow commands of GitHub Actions: ::error file=order.mini,line=5,title=sidecar (requirement)::the
 * message */
#include "report/review.h"

static void add_escaped(sc_buffer *to, const char *text, const char *special) {
  for (; *text; text += *text != '\0') {
    sc_page plain = {*to, false};
    size_t length = strcspn(text, special);
    sc_page_add(&plain, SC_PLAIN, (sc_slice){text, length});
    *to = plain.text;
    text += length;
    if (*text) sc_buffer_format(to, "%%%02X", *text);
  }
}

static void add_command(sc_buffer *to, const sc_remark *remark) {
  static const char *const commands[] = {"error", "warning", "notice"};
  sc_buffer_format(to, "::%s file=", commands[remark->level]);
  add_escaped(to, sc_without_dot(remark->file), "%\r\n:,");
  if (remark->line) sc_buffer_format(to, ",line=%zu", remark->line);
  if (remark->column) sc_buffer_format(to, ",col=%zu", remark->column);
  sc_buffer_format(to, ",title=sidecar (%s)::", remark->code);
  add_escaped(to, remark->message, "%\r\n");
  sc_push(to, '\n');
}

void sc_write_github(sc_buffer *to, const sc_review *review) {
  sc_each (outcome, review) {
    sc_remarks remarks = sc_remarks_on(outcome);
    sc_each (remark, &remarks) add_command(to, remark);
    sc_remarks_free(&remarks);
  }
}
