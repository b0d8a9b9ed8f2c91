/* Finds the events in JSON, whatever is round them: the answers of GetExecutionHistory and FilterLogEvents,
 * one event to a line, or what a query has made of those. In logs, an event may be a text inside a string. */
#include "base/hash.h"
#include "base/unicode.h"
#include "learn/json_reader.h"
#include "learn/remark.h"

/* Events are looked for no deeper than this, which bounds the recursion. */
enum { DEEPEST = 12 };

typedef struct harvest {
  sc_lesson *lesson;
  sc_stream *file;
  sc_json_reader of_file, of_message;
  sc_buffer scratch;
  uint64_t events;
  bool has_list; /* of events, if only an empty one */
  bool has_failed;
} harvest;

/* An object that may turn out to be an event. */
typedef struct draft {
  sc_event event;
  const sc_name *state, *error;
  bool has_type, has_id, has_previous, has_bad_id, has_timed_out, has_no_next;
} draft;

static const char *said(sc_json_reader *reader) { return sc_buffer_string(sc_json_said(reader)); }

static sc_slice said_name(harvest *self, sc_json_reader *reader) {
  sc_buffer *text = sc_json_said(reader);
  sc_decode_line(text);
  return sc_normalise(sc_buffer_slice(text), &self->scratch);
}

/* It is a number in a history, and a string in logs. */
static bool read_count(sc_json_reader *reader, uint32_t *count) {
  char *end;
  const char *text = said(reader);
  double number = strtod(text, &end);
  bool is_count = end > text && !*end && number >= 0 && number < UINT32_MAX && number == floor(number);
  if (is_count) *count = (uint32_t)number;
  return is_count;
}

/* ---- Keys ---- */

typedef enum key {
  OTHER,
  TYPE,
  ID,
  PREVIOUS,
  TIME,
  LOGGED_TIME,
  ARN,
  DETAILS,
  LOGGED_DETAILS,
  MESSAGE,
  EVENTS,
  PAYLOAD,
  NAME,
  ERROR,
  CAUSE,
  LENGTH
} key;

/* Some SDKs start each key with a capital. */
static key key_of(sc_json_reader *reader) {
  static const struct {
    const char *text;
    key key;
  } keys[] = {{"type", TYPE},
              {"id", ID},
              {"previousEventId", PREVIOUS},
              {"previous_event_id", PREVIOUS},
              {"timestamp", TIME},
              {"event_timestamp", LOGGED_TIME},
              {"execution_arn", ARN},
              {"details", LOGGED_DETAILS},
              {"message", MESSAGE},
              {"@message", MESSAGE},
              {"value", MESSAGE},
              {"events", EVENTS},
              {"input", PAYLOAD},
              {"output", PAYLOAD},
              {"name", NAME},
              {"error", ERROR},
              {"cause", CAUSE},
              {"length", LENGTH}};
  const char *text = said(reader);
  for (size_t i = 0; i < SC_COUNT(keys); i++)
    if ((*text | 0x20) == (*keys[i].text | 0x20) && strcmp(text + 1, keys[i].text + 1) == 0)
      return keys[i].key;
  return sc_ends_with(text, "EventDetails") ? DETAILS : OTHER;
}

/* ---- The fields of an event ---- */

static void read_detail(harvest *self, sc_json_reader *reader, draft *found, key what) {
  sc_subjects *subjects = &self->lesson->subjects;
  if (what == LENGTH) read_count(reader, &found->event.length);
  if (reader->last != SC_JSON_TOKEN_STRING) return;
  if (what == NAME) found->state = sc_subjects_name(subjects, said_name(self, reader));
  if (what == ERROR) found->error = sc_subjects_mode(subjects, said_name(self, reader));
  if (what == CAUSE) found->has_no_next = strstr(said(reader), "does not point to a next state") != NULL;
}

static void read_details(harvest *self, sc_json_reader *reader, draft *found, bool wants_digest) {
  while (sc_json_next(reader) == SC_JSON_TOKEN_KEY) {
    key what = key_of(reader);
    sc_json_next(reader);
    read_detail(self, reader, found, what);
    if (wants_digest)
      found->event.content += (uint32_t)sc_json_digest(reader);
    else
      sc_json_pass(reader);
  }
}

/* arn:PARTITION:states:REGION:ACCOUNT:execution:MACHINE[/LABEL]:NAME */
static sc_slice machine_in(const char *arn) {
  enum { PARTS_BEFORE = 6 };
  for (int i = 0; i < PARTS_BEFORE && *arn; i++) {
    arn += strcspn(arn, ":");
    arn += *arn == ':';
  }
  return (sc_slice){arn, strcspn(arn, ":/")};
}

static void read_arn(harvest *self, sc_event *event, const char *arn) {
  enum { LONGEST_NAME = 80 };
  sc_lesson *lesson = self->lesson;
  sc_slice machine = machine_in(arn);
  event->execution = XXH3_64bits(arn, strlen(arn)) | SC_FROM_LOGS;
  if (!machine.length || machine.length > LONGEST_NAME) return;
  if (!lesson->logged_machine) lesson->logged_machine = sc_copy_bytes(machine.bytes, machine.length);
  if (!sc_slice_is(machine, lesson->logged_machine))
    sc_remark(lesson, event->spot, "several-machines",
              "the logs have events of '%.*s' beside those of '%s', and states of the same name count as one",
              (int)machine.length, machine.bytes, lesson->logged_machine);
}

static void read_field(harvest *self, sc_json_reader *reader, draft *found, key what) {
  sc_event *event = &found->event;
  found->has_type |= what == TYPE;
  found->has_id |= what == ID;
  found->has_previous |= what == PREVIOUS;
  if (what == TYPE) found->has_timed_out = sc_event_read_type(event, said(reader));
  if (what == ID) found->has_bad_id |= !read_count(reader, &event->id);
  if (what == PREVIOUS)
    found->has_bad_id |= !read_count(reader, &event->previous) && strcmp(said(reader), "null") != 0;
  if (what == LOGGED_TIME || (what == TIME && isnan(event->time)))
    event->time = sc_read_timestamp(said(reader), what == LOGGED_TIME);
  if (what == ARN) read_arn(self, event, said(reader));
}

/* AWS reports a Choice that no rule matches as States.Runtime. */
static const sc_name *name_of(sc_subjects *subjects, const draft *found) {
  sc_event_kind kind = found->event.kind;
  if (kind == SC_EVENT_ENTERED) return found->state;
  if (kind == SC_EVENT_RUN_FAILED && found->has_no_next)
    return sc_subjects_mode(subjects, sc_slice_of("States.NoChoiceMatched"));
  if (found->error) return found->error;
  return found->has_timed_out ? sc_subjects_mode(subjects, sc_slice_of("States.Timeout")) : NULL;
}

static void report(harvest *self, const char *code, const char *message) {
  sc_stream *file = self->file;
  size_t line = sc_stream_locate(file);
  sc_data_place place = {line, file->column + 1, {file->text.items, file->text.count}, file->taken};
  sc_data_error(self->lesson, &self->lesson->diagnostics, place, code, "%s", message);
  self->has_failed = true;
}

static void keep(harvest *self, draft *found) {
  sc_lesson *lesson = self->lesson;
  sc_event *event = &found->event;
  if (!found->has_type || !found->has_id || !(event->kind || found->has_previous) || self->has_failed) return;
  if (found->has_bad_id) {
    report(self, "bad-data", "the event that ends here has an id that is no whole number");
    return;
  }
  self->events++;
  if (!lesson->is_of_machine) return;
  event->name = name_of(&lesson->subjects, found);
  lesson->has_events = true;
  lesson->has_logs |= event->execution != 0;
  if (!event->execution) sc_histories_assign(&lesson->histories, event);
  sc_spool_add(&lesson->spool, event);
}

/* ---- The search ---- */

static void search(harvest *self, sc_json_reader *reader, size_t depth);

/* Other things than Step Functions may write to a log group, so a message need not be JSON. */
static void search_message(harvest *self, sc_slice text, size_t depth) {
  if (!text.length || *text.bytes != '{') return;
  sc_stream stream = sc_stream_over(text);
  sc_json_reader *reader = &self->of_message;
  sc_json_reader_restart(reader, &stream);
  sc_json_next(reader);
  search(self, reader, depth);
  if (reader->fault)
    sc_remark(self->lesson, sc_spot_at(self->lesson, sc_stream_locate(self->file)), "stray-data",
              "a message is passed over, since it is broken JSON");
  reader->stream = NULL;
}

static void search_object(harvest *self, sc_json_reader *reader, size_t depth) {
  draft found = {.event = {.time = NAN,
                           .spot = sc_spot_at(self->lesson, sc_stream_locate(self->file)),
                           .length = SC_UNKNOWN_LENGTH}};
  while (sc_json_next(reader) == SC_JSON_TOKEN_KEY) {
    key what = key_of(reader);
    sc_json_token value = sc_json_next(reader);
    self->has_list |= what == EVENTS && value == SC_JSON_TOKEN_ARRAY;
    if (value == SC_JSON_TOKEN_OBJECT && (what == DETAILS || what == LOGGED_DETAILS))
      read_details(self, reader, &found, what == DETAILS);
    else if (what == PAYLOAD)
      sc_json_pass(reader);
    else if (value == SC_JSON_TOKEN_OBJECT || value == SC_JSON_TOKEN_ARRAY || what == MESSAGE)
      search(self, reader, depth + 1);
    else
      read_field(self, reader, &found, what);
  }
  if (!reader->fault) keep(self, &found);
}

static void search_array(harvest *self, sc_json_reader *reader, size_t depth) {
  uint64_t before = self->events;
  while (sc_json_next(reader) > SC_JSON_TOKEN_CLOSER) search(self, reader, depth + 1);
  if (self->events > before) sc_histories_interrupt(&self->lesson->histories);
}

/* Goes through the value that the last token starts. */
static void search(harvest *self, sc_json_reader *reader, size_t depth) {
  if (depth > DEEPEST)
    sc_json_pass(reader);
  else if (reader->last == SC_JSON_TOKEN_OBJECT)
    search_object(self, reader, depth);
  else if (reader->last == SC_JSON_TOKEN_ARRAY)
    search_array(self, reader, depth);
  else if (reader->last == SC_JSON_TOKEN_STRING && reader == &self->of_file)
    search_message(self, sc_buffer_slice(sc_json_said(reader)), depth);
}

const char *sc_read_events(sc_lesson *lesson, sc_stream *stream, sc_expectation expectation) {
  harvest self = {lesson, stream, .of_file.stream = stream};
  while (!self.has_failed && sc_json_next(&self.of_file)) search(&self, &self.of_file, 0);
  sc_histories_interrupt(&lesson->histories);
  if (self.of_file.fault && (self.events || expectation != SC_ANYTHING))
    report(&self, "syntax", self.of_file.fault);
  sc_json_reader_free(&self.of_file);
  sc_json_reader_free(&self.of_message);
  sc_vector_free(&self.scratch);
  if (self.has_failed) return NULL;
  if (self.events && !lesson->is_of_machine)
    return "it has events, and the workflow is no state machine; give a CSV";
  return self.events || self.has_list ? NULL : "it is JSON, but has no event of Step Functions";
}
