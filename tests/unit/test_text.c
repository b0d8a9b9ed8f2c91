/* The text buffer, the differ and trails, against a plain array of bytes. */
#include "base/difference.h"
#include "base/trail.h"
#include "support.h"

static void add_random(dice *random, size_t count, sc_buffer *to) {
  static const char *const pieces[] = {"a", "bb", "word ", "\n", "\r", "\r\n", "é", "語", "😀"};
  for (size_t i = 0; i < count; i++) sc_buffer_add_string(to, PICK(random, pieces));
}

/* An offset inside a character, or between a CR and its LF, is moved back. */
static size_t boundary(sc_buffer *text, size_t offset) {
  const char *bytes = sc_buffer_string(text);
  while (offset > 0 &&
         ((bytes[offset] & 0xC0) == 0x80 || (bytes[offset] == '\n' && bytes[offset - 1] == '\r')))
    offset--;
  return offset;
}

static void check_position(sc_text *text, const char *bytes, size_t offset, sc_unit unit) {
  sc_position expected = {0, 0};
  size_t line_start = 0;
  for (size_t i = 0; i < offset; i++) {
    expected.column += unit == SC_BYTES || (bytes[i] & 0xC0) != 0x80;
    expected.column += unit == SC_UTF16_UNITS && sc_starts_with(bytes + i, "😀");
    if (bytes[i] != '\n' && (bytes[i] != '\r' || bytes[i + 1] == '\n')) continue;
    expected = (sc_position){expected.line + 1, 0};
    line_start = i + 1;
  }
  sc_position found = sc_text_position(text, (uint32_t)offset, unit);
  cr_assert(found.line == expected.line && found.column == expected.column);
  cr_assert_eq(sc_text_line_start(text, expected.line), line_start);
  cr_assert_eq(sc_text_offset(text, expected, unit), offset);
  expected.column++;
  if (unit != SC_CODE_POINTS && sc_starts_with(bytes + offset, "😀"))
    cr_assert_eq(sc_text_offset(text, expected, unit), offset);
  expected.column = 1000000;
  cr_assert_eq(sc_text_offset(text, expected, unit), offset + strcspn(bytes + offset, "\r\n"));
  cr_assert_eq(sc_text_offset(text, (sc_position){UINT32_MAX, 0}, unit), text->length);
}

Test(text, follows_edits_large_and_small) {
  dice random = {1};
  sc_buffer plain = {0}, inserted = {0};
  sc_text text;
  add_random(&random, 50000, &plain);
  sc_text_open(&text, &(sc_file){"text", plain.items, plain.count});
  for (size_t i = 0; i < seeds(1000); i++) {
    size_t size = roll(&random, 10) ? 4 : 30000, offset = boundary(&plain, roll(&random, plain.count + 1));
    size_t end = boundary(&plain, offset + roll(&random, SC_MIN(plain.count - offset, 2 * size) + 1));
    inserted.count = 0;
    add_random(&random, roll(&random, size), &inserted);
    sc_text_edit(&text, (sc_span){(uint32_t)offset, (uint32_t)(end - offset)}, sc_buffer_slice(&inserted));
    splice_text(&plain, offset, end - offset, sc_buffer_slice(&inserted));
    cr_assert(text.length == plain.count &&
              sc_slice_is(sc_text_view(&text, (sc_span){0, text.length}), sc_buffer_string(&plain)));
    size_t probe = boundary(&plain, roll(&random, plain.count + 1));
    check_position(&text, plain.items, probe, (sc_unit)(i % 3));
  }
  sc_text_close(&text);
  sc_vector_free(&plain);
  sc_vector_free(&inserted);
}

/* The lengths are those at which a new text gains a chunk or a level, and their neighbours. */
Test(text, opens_at_any_length_with_its_parts_in_any_order) {
  static const unsigned edges[] = {1, 896, 896 * 28, 896 * 28 * 2, 896 * 28 * 28};
  sc_buffer plain = {0};
  for (size_t i = 0; plain.count <= edges[SC_COUNT(edges) - 1]; i++) sc_buffer_format(&plain, "%08zu\r\n", i);
  for (size_t i = 0; i < 3 * SC_COUNT(edges); i++) {
    sc_file file = {"text", plain.items, edges[i / 3] - 1 + i % 3};
    sc_text text;
    for (size_t part = sc_text_prepare(&text, &file); part-- > 0;) sc_text_fill(&text, &file, part);
    sc_text_complete(&text);
    sc_slice all = sc_text_view(&text, (sc_span){0, text.length});
    cr_assert(all.length == file.length && (!all.length || memcmp(all.bytes, file.text, all.length) == 0));
    cr_assert_eq(sc_text_line(&text, text.length), (file.length + 1) / 10);
    sc_text_close(&text);
  }
  sc_vector_free(&plain);
}

Test(text, differences_are_right_and_small) {
  for (size_t seed = 0; seed < seeds(200); seed++) {
    dice random = {seed};
    sc_buffer before = {0}, after = {0};
    add_random(&random, roll(&random, 20000), &before);
    sc_buffer_add(&after, sc_buffer_string(&before), before.count);
    size_t changes = roll(&random, 6), touched = 0;
    for (size_t i = 0; i < changes; i++) {
      size_t offset = roll(&random, after.count + 1),
             removed = roll(&random, SC_MIN(after.count - offset, 20) + 1);
      splice_text(&after, offset, removed, sc_slice_of(roll(&random, 2) ? "something new" : ""));
    }
    sc_edits edits = sc_difference(sc_buffer_slice(&before), sc_buffer_slice(&after));
    sc_buffer result = {0};
    sc_buffer_add(&result, before.items, before.count);
    sc_each (edit, &edits) {
      splice_text(&result, edit->removed.offset, edit->removed.length, edit->inserted);
      touched += edit->removed.length + edit->inserted.length;
    }
    cr_assert_str_eq(sc_buffer_string(&result), sc_buffer_string(&after));
    cr_assert_leq(touched, 200 * changes);
    sc_vector_free(&edits);
    sc_vector_free(&before);
    sc_vector_free(&after);
    sc_vector_free(&result);
  }
}

Test(text, a_trail_leads_back) {
  for (size_t seed = 0; seed < seeds(200); seed++) {
    dice random = {seed};
    sc_buffer first = {0}, plain = {0}, inserted = {0};
    add_random(&random, roll(&random, 200), &first);
    sc_buffer_add(&plain, sc_buffer_string(&first), first.count);
    sc_text text;
    sc_trail trail = {0};
    sc_text_open(&text, &(sc_file){"text", sc_buffer_string(&plain), plain.count});
    for (size_t edits = roll(&random, 60); edits > 0; edits--) {
      size_t offset = roll(&random, plain.count + 1);
      sc_span removed = {(uint32_t)offset, (uint32_t)roll(&random, SC_MIN(plain.count - offset, 9) + 1)};
      inserted.count = 0;
      add_random(&random, roll(&random, 3), &inserted);
      sc_trail_note(&trail, &text, removed, inserted.count);
      sc_text_edit(&text, removed, sc_buffer_slice(&inserted));
      splice_text(&plain, offset, removed.length, sc_buffer_slice(&inserted));
    }
    for (uint32_t offset = 0, former = 0; offset < plain.count; former = ++offset)
      if (sc_trail_follow(&trail, &former))
        cr_assert_eq(plain.items[offset], sc_buffer_string(&first)[former]);
    for (size_t i = trail.sites.count; i-- > 0;) {
      sc_site *site = &trail.sites.items[i];
      splice_text(&plain, site->span.offset, site->span.length, sc_buffer_slice(&site->former));
    }
    cr_assert_str_eq(sc_buffer_string(&plain), sc_buffer_string(&first));
    sc_trail_clear(&trail);
    sc_text_close(&text);
    sc_vector_free(&first);
    sc_vector_free(&plain);
    sc_vector_free(&inserted);
  }
}
