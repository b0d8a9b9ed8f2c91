/* Fails each allocation of a run in turn: ours, Bison's, uthash's, GMP's and the C library's. The process
 * forks at each one. The child gets NULL, and must abort or come to the same results as the parent. */
#include <criterion/criterion.h>
#include <errno.h>
#include <sidecar.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif

/* AddressSanitizer has a malloc of its own, and makes a fork twenty times as slow. */
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(SANITIZED)

enum { ABORTED = 70, WRONG, SECONDS_TO_END = 10 };

typedef struct transcript {
  char text[4096];
} transcript;

static _Thread_local bool is_armed; /* Criterion has threads of its own */
static bool is_child;
static size_t allocations, aborts;
static int child_errors;  /* a file, for what a child prints */
static char verdict[512]; /* on the first child that has ended badly */

/* ---- Failing ---- */

static void end_aborted(int number) {
  (void)number;
  _exit(ABORTED);
}

/* A failed assertion and a corrupt heap abort too, but they say so. */
static void judge(int status) {
  char said[256] = "";
  ssize_t length = pread(child_errors, said, sizeof said - 1, 0);
  bool is_quiet = length == 0 || strncmp(said, "GNU MP: Cannot", strlen("GNU MP: Cannot")) == 0;
  bool has_aborted = WIFEXITED(status) && WEXITSTATUS(status) == ABORTED;
  aborts += has_aborted;
  if (!is_quiet || (status && !has_aborted) || (length && ftruncate(child_errors, 0)))
    (void)snprintf(verdict, sizeof verdict, "without allocation %zu, the status is %#x: %s", allocations,
                   status, said);
}

static bool fork_to_fail(void) {
  is_armed = false;
  allocations++;
  pid_t child = fork();
  if (child == 0) {
    is_child = true;
    (void)signal(SIGABRT, end_aborted);
    alarm(SECONDS_TO_END);
    dup2(child_errors, STDERR_FILENO);
    lseek(child_errors, 0, SEEK_SET);
    errno = ENOMEM;
    return true;
  }
  int status = -1;
  waitpid(child, &status, 0);
  judge(status);
  is_armed = !*verdict;
  return false;
}

void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__libc_realloc");

#define REPLACEMENT __attribute__((visibility("default")))
#define FAILS() (is_armed && fork_to_fail())

REPLACEMENT void *malloc(size_t size) { return FAILS() ? NULL : real_malloc(size); }

REPLACEMENT void *calloc(size_t nmemb, size_t size) { return FAILS() ? NULL : real_calloc(nmemb, size); }

REPLACEMENT void *realloc(void *ptr, size_t size) { return FAILS() ? NULL : real_realloc(ptr, size); }

REPLACEMENT void *reallocarray(void *ptr, size_t nmemb, size_t size) {
  return FAILS() ? NULL : real_realloc(ptr, nmemb * size);
}

typedef void scenario(transcript *to);

static void fail_each_allocation(scenario *run, const char *expected) {
  transcript right = {""}, got = {""};
  run(&right);
  cr_assert_not_null(strstr(right.text, expected), "%s", right.text);
  FILE *errors = tmpfile();
  cr_assert_not_null(errors);
  child_errors = fileno(errors);
  is_armed = true;
  run(&got);
  is_armed = false;
  if (is_child && strcmp(got.text, right.text) != 0) (void)fputs(got.text, stderr);
  if (is_child) _exit(strcmp(got.text, right.text) == 0 ? 0 : WRONG);
  (void)fclose(errors);
  cr_assert_str_empty(verdict, "%s", verdict);
  cr_assert_gt(aborts, 100, "only %zu of %zu failures came to an abort", aborts, allocations);
}

/* ---- The runs ---- */

__attribute__((format(printf, 2, 3))) static void note(transcript *to, const char *format, ...) {
  size_t length = strlen(to->text);
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(to->text + length, sizeof to->text - length, format, arguments);
  va_end(arguments);
}

static void note_diagnostic(transcript *to, const sc_diagnostic *diagnostic) {
  note(to, "%s:%zu:%zu: %s\n", diagnostic->file, diagnostic->line, diagnostic->column, diagnostic->message);
}

static void analyse(transcript *to, sc_workflow *workflow) {
  const sc_report *report = sc_workflow_analyse(workflow);
  const sc_result *result;
  for (size_t i = 0; (result = sc_report_result(report, i)); i++)
    note(to, "%s = %s, %a\n", result->name, result->exact ? result->exact : "rounded", result->value);
  for (size_t i = 0; sc_report_requirement(report, i); i++)
    note(to, "%d\n", sc_report_requirement(report, i)->verdict);
  for (size_t i = 0; sc_report_diagnostic(report, i); i++)
    note_diagnostic(to, sc_report_diagnostic(report, i));
}

static sc_file file_of(const char *name, const char *text) { return (sc_file){name, text, strlen(text)}; }

/* The text calls `pay`, and its first 1 is a number of retries. */
static void work_on(transcript *to, sc_dialect dialect, const char *text) {
  sc_language *language = sc_language_new(dialect, NULL, NULL);
  sc_file own = file_of("own", text), profile = file_of("profile", "op pay { reliability: 0.9, cost: 2 };");
  for (sc_arithmetic arithmetic = SC_DOUBLE; arithmetic <= SC_EXACT; arithmetic++) {
    sc_workflow *workflow = sc_workflow_new(language, arithmetic, &own);
    sc_source *source = sc_workflow_source(workflow);
    sc_workflow_add_profile(workflow, SC_PROFILE_OWN, &profile);
    sc_workflow_require(workflow, "reliability >= 0.99"); /* a tie, which doubles leave to fractions */
    analyse(to, workflow);
    sc_source_edit(source, strcspn(text, "1"), 1, "(", 1);
    analyse(to, workflow);
    sc_source_replace(source, own.text, own.length);
    sc_source_edit(source, strcspn(text, "1"), 1, "2", 1);
    sc_workflow_set(workflow, "pay.reliability", "1 of 2");
    analyse(to, workflow);
    sc_workflow_free(workflow);
  }
  sc_language_free(language);
}

static void work_on_mini(transcript *to) { work_on(to, SC_MINI, "begin retry 1 do pay(); endretry; end"); }

static void work_on_a_definition(transcript *to) {
  work_on(
      to, SC_STEP_FUNCTIONS,
      "{\"StartAt\": \"pay\", \"States\": {\"pay\": {\"Type\": \"Task\", \"Resource\": \"r\", \"End\": true,"
      " \"Retry\": [{\"ErrorEquals\": [\"States.ALL\"], \"MaxAttempts\": 1}]}}}");
}

/* Bison allocates only for a deep stack, or a long message. */
static void read_a_deep_schema(transcript *to) {
  enum { DEPTH = 300 };
  transcript text = {"results(whole) { value = "};
  for (int i = 0; i < DEPTH; i++) note(&text, "(");
  note(&text, "1;");
  sc_file grammar = file_of("grammar", "all = one: '1';"), schema = file_of("schema", text.text);
  sc_language *language = sc_language_new(SC_CUSTOM, &grammar, &schema);
  for (size_t i = 0; sc_language_diagnostic(language, i); i++)
    note_diagnostic(to, sc_language_diagnostic(language, i));
  sc_language_free(language);
}

Test(memory, may_run_out_anywhere_in_mini) { fail_each_allocation(work_on_mini, "reliability = 7/8"); }

Test(memory, may_run_out_anywhere_in_a_definition) {
  fail_each_allocation(work_on_a_definition, "reliability = 7/8");
}

Test(memory, may_run_out_anywhere_in_a_schema) { fail_each_allocation(read_a_deep_schema, "unexpected ';'"); }

#endif
