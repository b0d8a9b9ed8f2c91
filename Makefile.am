ACLOCAL_AMFLAGS = -I build-aux/m4
AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -Igenerated $(LIBRARY_CFLAGS) $(PROGRAM_CFLAGS)
AM_CFLAGS = -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -fvisibility=hidden $(WERROR)

# ---- The library. The program and the tests link all of it in; others see only sidecar.h. ----

lib_LTLIBRARIES = libsidecar.la
libsidecar_la_SOURCES =
libsidecar_la_LIBADD = libengine.la
# CURRENT:REVISION:AGE. When sidecar.h gains something, raise CURRENT and AGE: the soname stays libsidecar.so.0.
libsidecar_la_LDFLAGS = -version-info 1:0:1 -no-undefined
include_HEADERS = src/sidecar.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = sidecar.pc

noinst_LTLIBRARIES = libengine.la
libengine_la_LIBADD = $(LIBRARY_LIBS) -lm -lpthread
nodist_libengine_la_SOURCES = generated/grammar_reader.c generated/outline_reader.c
libengine_la_SOURCES = \
  src/base/buffer.c src/base/buffer.h src/base/builtin.c \
  src/base/decode.c src/base/decode.h src/base/extent.c src/base/extent.h \
  src/base/diagnostics.c src/base/diagnostics.h src/base/difference.c src/base/difference.h src/base/hash.h \
  src/base/memory.c src/base/memory.h src/base/names.c src/base/names.h src/base/origin.c src/base/origin.h \
  src/base/path.c src/base/path.h src/base/pool.c src/base/pool.h src/base/progress.c src/base/progress.h \
  src/base/scanner.c src/base/scanner.h src/base/spelling.c src/base/spelling.h src/base/store.h \
  src/base/table.h src/base/text.c src/base/text.h \
  src/base/thread.h src/base/trail.c src/base/trail.h src/base/unicode.c \
  src/base/unicode.h src/base/words.c src/base/words.h \
  src/grammar/draft.h src/grammar/grammar.c src/grammar/grammar.h src/grammar/lexicon.c src/grammar/lexicon.h \
  src/grammar/pattern.c src/grammar/pattern.h src/grammar/precedence.c src/grammar/rules.c \
  src/grammar/shapes.c \
  src/syntax/bulk_lexer.c src/syntax/bulk_lexer.h src/syntax/stretch.c src/syntax/stretch.h \
  src/syntax/complaint.c src/syntax/complaint.h src/syntax/diagnose.c src/syntax/lexer.c src/syntax/lexer.h \
  src/syntax/list.c src/syntax/node.c src/syntax/node.h src/syntax/operand.c src/syntax/operand.h \
  src/syntax/parser.c src/syntax/parser.h src/syntax/recovery.c src/syntax/reparse.c src/syntax/slip.c \
  src/syntax/slip.h src/syntax/tree.c src/syntax/tree.h src/syntax/walk.c src/syntax/walk.h \
  src/number/conversion.c src/number/workings.c src/number/workings.h src/number/smooth.c src/number/smooth.h \
  src/number/word.c src/number/word.h \
  src/number/formula.c src/number/formula.h src/number/formula_table.c \
  src/number/fraction.c src/number/map.c src/number/map.h src/number/number.c src/number/number.h \
  src/number/trials.c src/number/trials.h \
  src/attr/attributes.c src/attr/attributes.h src/attr/cell.c src/attr/cell.h src/attr/compiler.c \
  src/attr/compiler.h src/attr/evaluate.c src/attr/expression.c src/attr/findings.c src/attr/machine.c \
  src/attr/machine.h src/attr/note.c src/attr/note.h src/attr/precedents.c src/attr/precedents.h \
  src/attr/outline.h src/attr/schema.c src/attr/schema.h \
  src/attr/statement.c \
  src/markov/chain.c src/markov/chain.h src/markov/dense.c src/markov/dense.h src/markov/iteration.c \
  src/markov/matrix.c src/markov/matrix.h src/markov/parametric.c src/markov/pctl.c src/markov/pctl.h \
  src/markov/system.c src/markov/system.h \
  src/lang/mini/declaration.c src/lang/mini/declaration.h src/lang/mini/declare.c src/lang/mini/lookup.c \
  src/lang/mini/merge.c src/lang/mini/requirement.c src/lang/mini/requirement.h src/lang/mini/results.c \
  src/lang/mini/results.h src/lang/mini/roster.c src/lang/mini/statement.c src/lang/mini/statement.h \
  src/lang/mini/symbol.c src/lang/mini/symbol.h src/lang/mini/values.h src/lang/mini/verdict.c \
  src/lang/asl/asl.c src/lang/asl/asl.h src/lang/asl/astray.c src/lang/asl/aws.c src/lang/asl/aws.h \
  src/lang/asl/bill.c src/lang/asl/bind.c src/lang/asl/choice.c src/lang/asl/fan_out.c src/lang/asl/graph.c \
  src/lang/asl/graph.h src/lang/asl/group.c src/lang/asl/json.c src/lang/asl/json.h src/lang/asl/label.c \
  src/lang/asl/label.h src/lang/asl/lenience.c src/lang/asl/lenience.h \
  src/lang/asl/part.c src/lang/asl/part.h src/lang/asl/policy.c src/lang/asl/policy.h \
  src/lang/asl/quantity.c src/lang/asl/recover.c src/lang/asl/retry.c src/lang/asl/retry.h \
  src/lang/asl/scope.c src/lang/asl/state.c src/lang/asl/state.h src/lang/asl/summary.h \
  src/lang/prism/answer.c src/lang/prism/answer.h src/lang/prism/bind_model.c src/lang/prism/bind_term.c \
  src/lang/prism/binder.h src/lang/prism/checker.c src/lang/prism/checker.h src/lang/prism/cursor.c \
  src/lang/prism/cursor.h src/lang/prism/explore.c src/lang/prism/filter.c src/lang/prism/guards.c \
  src/lang/prism/guards.h src/lang/prism/initial.c src/lang/prism/keys.c src/lang/prism/keys.h \
  src/lang/prism/model.c src/lang/prism/model.h src/lang/prism/parse_expression.c src/lang/prism/parse_file.c \
  src/lang/prism/parse_query.c src/lang/prism/prism.c src/lang/prism/prism.h src/lang/prism/space.c \
  src/lang/prism/space.h src/lang/prism/term.h src/lang/prism/value_number.c src/lang/prism/value_whole.c \
  src/lang/prism/valuer.c src/lang/prism/valuer.h src/lang/prism/weights.c src/lang/prism/weights.h \
  src/workflow/analyse.c src/workflow/history.c src/workflow/language.c src/workflow/language.h \
  src/workflow/report.c src/workflow/workflow.c src/workflow/workflow.h

builtin_files = \
  grammars/arithmetic.grammar grammars/definition.grammar grammars/json.grammar grammars/mini.grammar \
  grammars/plain.grammar \
  attrs/arithmetic.attr attrs/classic.attr attrs/reliability.attr attrs/values.attr
nobase_dist_pkgdata_DATA = $(builtin_files)

CLEANFILES = generated/builtin.inc $(nodist_libengine_la_SOURCES)
src/base/builtin.lo: generated/builtin.inc

generated/builtin.inc: scripts/embed $(builtin_files)
	$(AM_V_GEN)$(MKDIR_P) generated && (cd $(srcdir) && scripts/embed $(builtin_files)) >$@.new && mv $@.new $@

run_bison = $(MKDIR_P) generated && $(BISON) -Wall $(WERROR) -o $@ $<

generated/grammar_reader.c: src/grammar/grammar_reader.y
	$(AM_V_GEN)$(run_bison)

generated/outline_reader.c: src/attr/outline_reader.y
	$(AM_V_GEN)$(run_bison)

# ---- The program ----

noinst_LTLIBRARIES += libanalysis.la
libanalysis_la_SOURCES = \
  src/analysis/expansion.c src/analysis/expansion.h src/analysis/explanation.c src/analysis/explanation.h \
  src/analysis/flint_loader.c src/analysis/flint_loader.h src/analysis/kernel.c src/analysis/kernel.h \
  src/analysis/kernel_code.h src/analysis/kernel_loop.h src/analysis/kernel_run.c src/analysis/symbolic.c \
  src/analysis/symbolic.h src/analysis/tape.c src/analysis/tape.h \
  src/confidence/atlas.c src/confidence/atlas.h src/confidence/binomial.c src/confidence/binomial.h \
  src/confidence/circuit.c src/confidence/circuit.h src/confidence/confidence.c src/confidence/confidence.h \
  src/confidence/enclosure.c src/confidence/enclosure.h src/confidence/evidence.c src/confidence/evidence.h \
  src/confidence/interval.h src/confidence/piece.c src/confidence/piece.h src/confidence/plan.c \
  src/confidence/plan.h src/confidence/search.c src/confidence/search.h src/confidence/shares.c \
  src/confidence/shares.h src/confidence/transplant.c src/confidence/transplant.h \
  src/change/alignment.c src/change/alignment.h src/change/causes.c src/change/change.c src/change/change.h \
  src/change/comparison.c src/change/comparison.h src/change/declarations.c src/change/groups.c \
  src/change/groups.h src/change/lists.c src/change/lists.h src/change/phrases.c src/change/states.c \
  src/change/trial.c src/change/trial.h

bin_PROGRAMS = sidecar
sidecar_LDADD = libanalysis.la libengine.la $(PROGRAM_LIBS) -lpthread
sidecar_SOURCES = \
  src/form/cloudformation.c src/form/datum.c src/form/datum.h src/form/extract.c src/form/form.c \
  src/form/form.h src/form/hcl.c src/form/interpolation.c src/form/interpolation.h src/form/json.c \
  src/form/block.c src/form/block.h src/form/directory.c src/form/directory.h \
  src/form/expression.c src/form/expression.h src/form/hcl.h src/form/module.c src/form/module.h \
  src/form/definition.c src/form/definition.h \
  src/form/filling.c src/form/filling.h src/form/include.c src/form/override.c src/form/override.h \
  src/form/recognise.c src/form/recognise.h \
  src/form/serverless.c src/form/structure.c src/form/template.c src/form/terraform.c src/form/writer.h \
  src/form/yaml.c \
  src/report/amount.c src/report/amount.h src/report/causes.c src/report/causes.h src/report/code_c.c \
  src/report/code_promql.c src/report/code_python.c src/report/confidence.c src/report/confidence.h \
  src/report/diagnostic.c src/report/explanation.c src/report/explanation.h src/report/figure.c \
  src/report/figure.h src/report/formula.c src/report/formula.h src/report/github.c src/report/json.c \
  src/report/json.h src/report/junit.c src/report/latex.c src/report/markdown.c src/report/matrix.c \
  src/report/notation.c src/report/notation.h src/report/outcome.c src/report/plan.c src/report/plan.h \
  src/report/report.h src/report/results.c src/report/review.c src/report/review.h src/report/sarif.c \
  src/report/terminal.c src/report/terminal.h src/report/tree.c \
  src/export/activity.c src/export/activity.h src/export/encoder.c src/export/encoder.h src/export/export.c \
  src/export/export.h src/export/languages.h src/export/lexical.c src/export/lexical.h src/export/machine.c \
  src/export/mini.c src/export/properties.c src/export/properties.h \
  src/learn/amend.c src/learn/amend.h src/learn/columns.c src/learn/columns.h src/learn/conclude.c \
  src/learn/csv.c src/learn/csv.h src/learn/event.c src/learn/event.h src/learn/finding.c src/learn/finding.h \
  src/learn/harvest.c src/learn/histories.c src/learn/histories.h src/learn/json_reader.c \
  src/learn/json_reader.h src/learn/lesson.c src/learn/lesson.h src/learn/needs.c src/learn/needs.h \
  src/learn/numeral.c src/learn/numeral.h src/learn/remark.c src/learn/remark.h src/learn/replay.c \
  src/learn/row.c src/learn/row.h src/learn/spool.c src/learn/spool.h src/learn/states.c src/learn/stream.c \
  src/learn/stream.h src/learn/subject.c src/learn/subject.h src/learn/summary.c src/learn/summary.h \
  src/learn/table.c \
  src/assist/captions.c src/assist/captions.h src/assist/completion.c src/assist/completion.h \
  src/assist/fixes.c src/assist/fixes.h src/assist/folding.c src/assist/folding.h src/assist/hover.c \
  src/assist/hover.h src/assist/mentions.c src/assist/mentions.h src/assist/origins.c src/assist/origins.h \
  src/assist/outline.c src/assist/outline.h src/assist/outline_machine.c src/assist/part.c src/assist/part.h \
  src/assist/timeline.c src/assist/timeline.h src/assist/tokens.c src/assist/tokens.h \
  src/host/crew.c src/host/crew.h src/host/data.c src/host/data.h src/host/errands.c src/host/errands.h \
  src/host/estimate.c src/host/feed.c \
  src/host/feed.h src/host/file.c src/host/file.h src/host/git.c src/host/git.h src/host/ignored.c \
  src/host/ignored.h src/host/inflow.c src/host/inflow.h src/host/inputs.c src/host/job.c src/host/job.h \
  src/host/lineage.c src/host/lineage.h src/host/points.c src/host/points.h src/host/process.c \
  src/host/process.h src/host/project.c src/host/project.h src/host/readings.c src/host/readings.h \
  src/host/saving.c src/host/saving.h src/host/search.c src/host/search.h \
  src/host/unread.c src/host/unread.h \
  src/host/selection.c src/host/settings.c src/host/settings.h src/host/shelf.c src/host/shelf.h \
  src/host/succession.c src/host/succession.h src/host/target.c src/host/target.h src/host/usage.c \
  src/host/usage.h src/host/watcher.c src/host/watcher.h \
  src/lsp/call.c src/lsp/call.h src/lsp/channel.c src/lsp/channel.h src/lsp/document.c src/lsp/document.h \
  src/lsp/figures.c src/lsp/framing.c src/lsp/framing.h src/lsp/navigation.c src/lsp/publish.c src/lsp/rpc.c \
  src/lsp/rpc.h src/lsp/server.c src/lsp/server.h src/lsp/structure.c src/lsp/study.c src/lsp/study.h \
  src/lsp/sync.c src/lsp/typing.c src/lsp/uri.c src/lsp/uri.h src/lsp/workspace.c src/lsp/workspace.h \
  src/cli/check.c src/cli/command.h src/cli/diff.c src/cli/explain.c src/cli/export.c src/cli/finding.c \
  src/cli/formula.c src/cli/init.c src/cli/inspect.c src/cli/language.c src/cli/language.h src/cli/learn.c \
  src/cli/lsp.c src/cli/main.c src/cli/options.c src/cli/output.c src/cli/output.h src/cli/plan.c \
  src/cli/progress.c src/cli/progress.h src/cli/report.c src/cli/sink.c src/cli/sink.h src/cli/sweep.c \
  src/cli/sweep_columns.c src/cli/sweep_columns.h src/cli/watch.c src/cli/watched.c src/cli/watched.h

# ---- The page of `sidecar report`. Its scripts are joined in this order. ----

page_sources = \
  src/page/chart.c src/page/chart.h src/page/chart_machine.c src/page/chart_mini.c src/page/document.c \
  src/page/document.h src/page/model.c src/page/model.h
sidecar_SOURCES += $(page_sources)

page_files = \
  page/page.html page/page.css page/diagram.css \
  page/fraction.js page/tape.js page/verdict.js page/explanation.js page/model.js page/figure.js page/dom.js \
  page/command.js page/results.js page/tables.js page/diagram.js page/scale.js page/sliders.js page/curve.js \
  page/main.js
dist_noinst_DATA = $(page_files) page/data.d.ts page/eslint.config.mjs page/tsconfig.json page/.prettierrc

CLEANFILES += generated/page.inc
src/page/document.$(OBJEXT): generated/page.inc

generated/page.inc: scripts/embed $(page_files)
	$(AM_V_GEN)$(MKDIR_P) generated && (cd $(srcdir) && scripts/embed $(page_files)) >$@.new && mv $@.new $@

# ---- Help, the man page and the completions, which all come from the catalogue ----

catalogue_sources = src/cli/catalogue.c src/cli/catalogue.h
sidecar_SOURCES += $(catalogue_sources) src/cli/help.c src/cli/help.h

noinst_PROGRAMS = describe
describe_SOURCES = $(catalogue_sources) src/manual/describe.c
describe_LDADD = libengine.la
described = generated/sidecar.1 generated/bash/sidecar generated/zsh/_sidecar
CLEANFILES += $(described)

bashcompletiondir = $(datadir)/bash-completion/completions
zshcompletiondir = $(datadir)/zsh/site-functions
if CAN_RUN_PROGRAMS
nodist_man1_MANS = generated/sidecar.1
bashcompletion_DATA = generated/bash/sidecar
zshcompletion_DATA = generated/zsh/_sidecar
endif

run_describe = $(MKDIR_P) $(@D) && \
  sed -e 's|@VERSION[@]|$(VERSION)|' -e 's|@pkgdatadir[@]|$(pkgdatadir)|' -e 's|@docdir[@]|$(docdir)|' $< | \
  ./describe$(EXEEXT) >$@.new && mv $@.new $@

generated/sidecar.1: src/manual/sidecar.1.in describe$(EXEEXT) Makefile
	$(AM_V_GEN)$(run_describe)

generated/bash/sidecar: src/manual/sidecar.bash.in describe$(EXEEXT)
	$(AM_V_GEN)$(run_describe)

generated/zsh/_sidecar: src/manual/_sidecar.in describe$(EXEEXT)
	$(AM_V_GEN)$(run_describe)

.PHONY: manual
manual: $(described)

# ---- Tests ----

if HAVE_CRITERION
check_PROGRAMS = unit-tests library-tests
TESTS = $(check_PROGRAMS)
endif
library_tests_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src $(CRITERION_CFLAGS)
library_tests_LDADD = libsidecar.la $(CRITERION_LIBS)
library_tests_SOURCES = tests/library/test_library.c tests/library/test_memory.c
unit_tests_CPPFLAGS = $(AM_CPPFLAGS) $(CRITERION_CFLAGS)
unit_tests_LDADD = libanalysis.la libengine.la $(CRITERION_LIBS)
unit_tests_SOURCES = \
  tests/unit/support.c tests/unit/support.h tests/unit/test_confidence.c tests/unit/test_edits.c \
  tests/unit/test_formulas.c tests/unit/test_locality.c tests/unit/test_numbers.c tests/unit/test_parser.c \
  tests/unit/test_text.c tests/unit/writer.c tests/unit/writer.h

# ---- The benchmark. scripts/bench puts its peers in peers/, which are compiled with our own CFLAGS. ----

EXTRA_PROGRAMS = benchmark
tree_sitter = peers/tree-sitter/vendor/tree-sitter/lib
benchmark_CPPFLAGS = $(AM_CPPFLAGS) -isystem $(tree_sitter)/include
benchmark_LDADD = libanalysis.la libengine.la peers/runtime.o peers/json.o peers/recognise_compactly.o \
  peers/recognise_quickly.o $(PROGRAM_LIBS)
benchmark_SOURCES = \
  bench/cold.c \
  bench/confidence.c bench/json.c bench/main.c bench/measure.c bench/measure.h bench/mini.c bench/process.c \
  bench/server.c bench/sweep.c bench/workflows.c

peers/runtime.o: $(tree_sitter)/src/lib.c
	$(AM_V_CC)$(CC) $(CFLAGS) -DNDEBUG -I$(tree_sitter)/include -I$(tree_sitter)/src -c -o $@ $<

peers/json.o: peers/tree-sitter-json/src/parser.c
	$(AM_V_CC)$(CC) $(CFLAGS) -DNDEBUG -c -o $@ $<

peers/recogniser.c: bench/recogniser.y
	$(AM_V_GEN)$(BISON) -Wall --header=peers/recogniser.h -o $@ $<

# Each is a whole recogniser, of which only the one function shows.
peers/recognise_quickly.o: flex_tables = -Cf
peers/recognise_%.o: bench/recogniser.l peers/recogniser.c
	$(AM_V_CC)flex $(flex_tables) -t $< >$@.c && \
	  $(CC) $(CFLAGS) -Ipeers -DRECOGNISE=recognise_$* -r -o $@ $@.c peers/recogniser.c && objcopy -G recognise_$* $@

# ---- Installing and distributing ----

dist_doc_DATA = LICENSE README.md

# The pages, and all that they link to.
list_documents = cd $(srcdir) && find docs examples $(builtin_files) $(include_HEADERS) -type f

install-data-local:
	($(list_documents)) | while read -r file; do \
	  $(MKDIR_P) "$(DESTDIR)$(docdir)/$${file%/*}" && \
	  $(INSTALL_DATA) "$(srcdir)/$$file" "$(DESTDIR)$(docdir)/$$file" || exit; \
	done

uninstall-local:
	($(list_documents)) | while read -r file; do rm -f "$(DESTDIR)$(docdir)/$$file"; done

installcheck-local:
	CC='$(CC)' bindir='$(bindir)' libdir='$(libdir)' includedir='$(includedir)' datadir='$(datadir)' \
	  docdir='$(docdir)' mandir='$(mandir)' $(srcdir)/tests/installed

EXTRA_DIST = \
  .clang-format .clang-tidy .gitignore .pre-commit-hooks.yaml action.yml docs examples pyproject.toml scripts \
  src/grammar/grammar_reader.y src/attr/outline_reader.y \
  src/manual/_sidecar.in src/manual/sidecar.1.in src/manual/sidecar.bash.in

# EXTRA_DIST would take these folders with all that the tests and the build leave in them.
dist-hook:
	tar -c -C $(srcdir) --exclude=node_modules --exclude=__pycache__ --exclude=editor/vscode/dist \
	  --exclude=editor/vscode/out --exclude='*.o' --exclude=.deps --exclude=.dirstamp .ci bench editor tests | \
	  tar -x -C $(distdir) --no-same-owner
