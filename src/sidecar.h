/* libsidecar: the reliability, cost and time of a workflow, kept up to date as its text changes.
 *
 *   sc_language *mini = sc_language_new(SC_MINI, NULL, NULL);
 *   sc_workflow *workflow = sc_workflow_new(mini, SC_DOUBLE, &(sc_file){"order.mini", text, length});
 *   sc_source_edit(sc_workflow_source(workflow), 120, 3, "0.95", 4);
 *   const sc_report *report = sc_workflow_analyse(workflow);
 *   const sc_result *reliability = sc_report_find(report, "reliability");
 *
 * Text is UTF-8, and offsets count its bytes. The library copies whatever it is given. It opens no file,
 * prints nothing and reads no clock. A language may be shared between threads; a workflow, with its sources
 * and its report, belongs to one thread at a time.
 *
 * When memory runs out the library calls abort(), as GMP beneath it does. No other failure ends the process.
 *
 * The structures that the library hands out by pointer may gain members at their end. */
#ifndef SIDECAR_H
#define SIDECAR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define SC_API __attribute__((visibility("default")))
#else
#define SC_API
#endif

/* The most bytes that one text may hold. */
#define SC_TEXT_LIMIT ((size_t)250 * 1000 * 1000)

/* The library's version, as "MAJOR.MINOR.PATCH". */
SC_API const char *sc_version(void);

/* A text, and the name under which diagnostics mention it. */
typedef struct sc_file {
  const char *name;
  const char *text;
  size_t length;
} sc_file;

/* ---- Diagnostics ---- */

typedef enum sc_severity { SC_ERROR, SC_WARNING } sc_severity;

typedef struct sc_diagnostic {
  sc_severity severity;
  const char *code; /* stable, such as "unknown-name" */
  const char *message;
  const char *file;
  size_t line, column;    /* from 1, the column in code points; both 0 if it concerns the whole file */
  size_t offset, length;  /* the bytes that it points at */
  const char *excerpt;    /* that line, or the part of a long line round those bytes */
  size_t excerpt_offset;  /* where the excerpt starts in the text */
  const char *suggestion; /* the name that was likely meant by the one at `offset`; or NULL */
} sc_diagnostic;

/* ---- Languages ---- */

/* A grammar and the meaning of its trees. */
typedef struct sc_language sc_language;

typedef enum sc_dialect {
  SC_MINI,           /* `schema` may replace the built-in one */
  SC_STEP_FUNCTIONS, /* takes no grammar and no schema */
  SC_CUSTOM,         /* needs a grammar; without a schema, texts are only parsed */
  SC_PRISM           /* a Markov chain; takes no grammar and no schema, and any edit has it built again */
} sc_dialect;

/* Compiles a language. If its files have errors it has diagnostics, and no workflow can use it. */
SC_API sc_language *sc_language_new(sc_dialect dialect, const sc_file *grammar, const sc_file *schema);

/* Lets so many threads, the caller's among them, parse each large text that is new; a second one also gets
 * memory ready during a large analysis. The results are those that one gives, which is the default. No other
 * thread may be using the language. */
SC_API void sc_language_set_threads(sc_language *language, size_t threads);

/* Frees a language, after the workflows that use it. */
SC_API void sc_language_free(sc_language *language);

/* The language's errors one by one, then NULL. */
SC_API const sc_diagnostic *sc_language_diagnostic(const sc_language *language, size_t index);

/* A grammar or schema that is compiled into the library, by a name such as "classic.attr"; or NULL. */
SC_API const sc_file *sc_builtin(const char *name);

/* ---- Workflows ---- */

/* A text in some language, with the profiles and settings that give it its values. */
typedef struct sc_workflow sc_workflow;

/* One text of a workflow: its own, or a profile. */
typedef struct sc_source sc_source;

/* What an analysis found. */
typedef struct sc_report sc_report;

typedef enum sc_arithmetic { SC_DOUBLE, SC_EXACT } sc_arithmetic;

/* Parses a workflow. Returns NULL if the language has errors or the text is over SC_TEXT_LIMIT. */
SC_API sc_workflow *sc_workflow_new(const sc_language *language, sc_arithmetic arithmetic,
                                    const sc_file *file);

SC_API void sc_workflow_free(sc_workflow *workflow);

/* The workflow's own text. */
SC_API sc_source *sc_workflow_source(sc_workflow *workflow);

typedef enum sc_profile_kind {
  SC_PROFILE_SHARED, /* may serve other workflows too */
  SC_PROFILE_OWN     /* written for this one, so a name that matches none of its states gets a warning */
} sc_profile_kind;

/* Adds a profile. It overrides the workflow's own text and the profiles added before it, and is overridden
 * by settings. Returns NULL if the text is over SC_TEXT_LIMIT. */
SC_API sc_source *sc_workflow_add_profile(sc_workflow *workflow, sc_profile_kind kind, const sc_file *file);

/* Adds the text of a properties file to a PRISM model. Each property is a result, a requirement or both.
 * Returns NULL if the workflow is in another language or the text is over SC_TEXT_LIMIT. */
SC_API sc_source *sc_workflow_add_properties(sc_workflow *workflow, const sc_file *file);

/* The files that diagnostics name for a mistake in a setting, and in a requirement. */
#define SC_SETTING_FILE "<set>"
#define SC_REQUIREMENT_FILE "<require>"

/* Sets one value, such as "charge.cost", to a Mini expression, such as "0.02" or "97 of 100". A NULL
 * expression takes the setting back. Later settings override earlier ones. Mistakes show in the report. */
SC_API void sc_workflow_set(sc_workflow *workflow, const char *name, const char *expression);

/* Adds a requirement, such as "reliability >= 0.99". Mistakes show in the report. */
SC_API void sc_workflow_require(sc_workflow *workflow, const char *requirement);

/* Replaces `removed` bytes at `offset` by the `length` bytes of `text`, and reparses the damage. Returns
 * false, and changes nothing, if those bytes are not all in the text or it would pass SC_TEXT_LIMIT. */
SC_API bool sc_source_edit(sc_source *source, size_t offset, size_t removed, const char *text, size_t length);

/* Changes the whole text to `text`, by small edits where the two differ. Fails as sc_source_edit does. */
SC_API bool sc_source_replace(sc_source *source, const char *text, size_t length);

/* The hash of the source's syntax tree. It depends on the tokens alone, not on spacing or comments. */
SC_API void sc_source_hash(const sc_source *source, uint64_t hash[2]);

/* Recomputes what the changes since the last analysis have touched. The report is valid until the workflow
 * or one of its sources is next changed, analysed or freed. */
SC_API const sc_report *sc_workflow_analyse(sc_workflow *workflow);

/* ---- Reports ---- */

/* A result, or a value that was assumed. */
typedef struct sc_result {
  const char *name;
  double value;
  const char *exact; /* such as "112423/125000"; NULL for a result in SC_DOUBLE */
} sc_result;

typedef enum sc_verdict { SC_HOLDS, SC_FAILS, SC_UNDECIDED } sc_verdict;

typedef struct sc_requirement {
  const char *text;
  sc_verdict verdict;
  double left, right; /* the values of its two sides; NaN if it is a property that has none */
  const char *file;   /* that has it, and its bytes there */
  size_t offset, length;
  size_t line; /* from 1 */
} sc_requirement;

/* The work done since the previous analysis, parsing included. */
typedef struct sc_stats {
  size_t tokens_lexed;
  size_t nodes_built;
  size_t nodes_evaluated;
  size_t nodes; /* in all the workflow's trees now */
} sc_stats;

/* Each of these gives the entries one by one, then NULL. A report with an error has only diagnostics. */
SC_API const sc_result *sc_report_result(const sc_report *report, size_t index);
SC_API const sc_result *sc_report_assumed(const sc_report *report, size_t index);
SC_API const sc_requirement *sc_report_requirement(const sc_report *report, size_t index);
SC_API const sc_diagnostic *sc_report_diagnostic(const sc_report *report, size_t index);

/* The result of that name, or NULL. A failure mode that cannot occur has no result. */
SC_API const sc_result *sc_report_find(const sc_report *report, const char *name);

SC_API bool sc_report_has_errors(const sc_report *report);

/* How many states a PRISM model can reach; 0 for any other workflow. */
SC_API size_t sc_report_states(const sc_report *report);

SC_API const sc_stats *sc_report_stats(const sc_report *report);

#ifdef __cplusplus
}
#endif

#endif
