"""`learn` on histories and logs, against a simulator that knows the true counts."""

import json
import random
from pathlib import Path
from statistics import fmean

import pytest

from .executions import SECRET, START, epoch, filtered, history, iso, lines, logged, simulate
from .learning import learn, message, values
from .machines import choice, each, rule, scope, state, task, text_of
from .program import ROOT, check, close_to, codes, rows, says, sidecar, write

ORDER = json.loads((ROOT / "examples/order.asl.json").read_text())
TANGLE = scope(
    Poll=task(
        "Ready?", Retry=[rule("States.TaskFailed", MaxAttempts=2)], Catch=[rule("States.ALL", Next="Rest")]
    ),
    Rest=state("Wait", "Poll", SecondsPath="$.pause"),
    **{"Ready?": choice("Fan", "Fan", "Rest")},
    Fan=each(
        scope(Pick=choice("Größe", Default="Inner"), Größe=task(), Inner=each(scope(Leaf=task()))),
        Retry=[rule("States.ALL", MaxAttempts=1)],
    ),
)
ONE_TASK = scope(T=task())


def flow(machine):
    return write("flow.asl.json", text_of(machine))


def expect_truth(report, truth):
    expected = {name: pytest.approx(fmean(samples), rel=1e-5) for name, samples in truth.samples.items()}
    for name, counts in truth.attempts.items():
        if set(counts) <= {"ok", "error"}:
            expected[f"{name}.reliability"] = (counts["ok"], counts.total())
        else:
            modes = {*counts, "error"} - {"ok"}
            expected |= {f"{name}.fail.{mode}": (counts[mode], counts.total()) for mode in modes}
    for name, counts in truth.branches.items():
        expected |= {f"{name} -> {target}": (count, counts.total()) for target, count in counts.items()}
    assert values(report) == expected
    assert {end: report["executions"][end] for end in truth.ends} == truth.ends
    assert report["observed"] == pytest.approx(
        {"reliability": truth.ends["succeeded"] / truth.ends.total(), "time": fmean(truth.durations)}
    )
    assert set(codes(report)) <= {"never-seen", "poor-fit"}
    assert SECRET not in json.dumps(report)


def files(executions, text):
    for index, execution in enumerate(executions):
        write(f"data/{index % 3}/{index}.json", text(execution))
    return "data"


def pages(executions):
    texts = []
    for execution in executions:
        events = history(execution)
        texts += [
            json.dumps({"events": events[i : i + 7], "nextToken": "x"}) for i in range(0, len(events), 7)
        ]
    return write("pages.json", "\n".join(texts))


def shuffled(executions):
    events = logged(executions)
    random.Random(1).shuffle(events)
    write("data/a.jsonl", lines(events[::2]))
    write("data/b.jsonl", lines(events[1::2]))
    return "data"


FORMS = {
    "a folder": lambda runs: files(runs, lambda run: json.dumps({"events": history(run)}, indent=4)),
    "newest first": lambda runs: files(runs, lambda run: json.dumps({"events": history(run, epoch)[::-1]})),
    "PowerShell": lambda runs: files(
        runs,
        lambda run: json.dumps(history(run, lambda time: iso(time, -7)), ensure_ascii=False).encode("utf-16"),
    ),
    "joined": lambda runs: write("all", "".join(json.dumps({"events": history(run)[::-1]}) for run in runs)),
    "one list": lambda runs: write("all", json.dumps([event for run in runs for event in history(run)])),
    "sorted keys": lambda runs: write("all", json.dumps([history(run) for run in runs], sort_keys=True)),
    "pages": pages,
    "log lines": lambda runs: write("log", lines(logged(runs))),
    "filtered": lambda runs: write("log", filtered(logged(runs))),
    "shuffled": shuffled,
    "tailed": lambda runs: write(
        "log", "".join(f"{iso(START)} states/flow/1 {json.dumps(event)}\r\n" for event in logged(runs))
    ),
}


@pytest.mark.parametrize("machine", [ORDER, TANGLE], ids=["order", "tangle"])
@pytest.mark.parametrize("form", FORMS)
def test_finds_the_true_counts(machine, form):
    executions, truth = simulate(machine, 40, form)
    expect_truth(learn(flow(machine), FORMS[form](executions)).report, truth)


def test_an_execution_counts_once_in_whatever_forms_it_comes():
    executions, truth = simulate(ORDER, 30, 1)
    report = learn(
        flow(ORDER),
        FORMS["a folder"](executions[:20]),
        FORMS["joined"](executions[10:]),
        write("early.json", json.dumps(history(executions[0], epoch)[:6])),
        write("first.log", lines(logged(executions[5:15]))),
        write("second.log", filtered(logged(executions[12:22]))),
    ).report
    expect_truth(report, truth)
    assert (report["executions"]["repeated"], report["executions"]["partial"]) == (31, 0)


def test_executions_that_differ_only_in_their_input_are_two():
    executions, _ = simulate(ONE_TASK, 2, 1, failure_rate=0)
    data = write("all", json.dumps([history(run, lambda _: "masked") for run in executions]))
    report = learn(flow(ONE_TASK), data).report
    assert (values(report), codes(report)) == ({"T.reliability": (2, 2)}, ["no-time"])


def test_model_reproduces_the_runs_and_check_agrees():
    machine = scope(
        A=task(
            "C", Retry=[rule("States.Timeout", "CardDeclined")], Catch=[rule("CarrierUnavailable", Next="W")]
        ),
        C=choice("W", "A", Default="B"),
        W=state("Wait", "B", SecondsPath="$.pause"),
        B=task(Retry=[rule("States.TaskFailed", MaxAttempts=1)]),
    )
    executions, _ = simulate(machine, 1500, 1, failure_rate=0.4)
    run = learn(flow(machine), "-", "-o", "flow.profile", stdin=lines(logged(executions)))
    observed = run.report["observed"]
    assert run.results["reliability"] == pytest.approx(observed["reliability"], abs=0.01)
    assert run.results["time"] == pytest.approx(observed["time"], rel=0.02)
    assert (codes(run.report), check("flow.asl.json").results) == ([], close_to(run.results))


def test_more_events_than_memory_holds(monkeypatch):
    copies = 2000
    executions, truth = simulate(scope(T=task(Retry=[rule("States.ALL")])), 20, 1, failure_rate=0.5)
    events = [
        lines([event | {"details": {**event["details"], "input": None}}]) for event in logged(executions)
    ]
    assert len(events) * copies > 2 * 2**17
    data = write("log", "".join(line.replace(':1"', f':{i}"') for line in events for i in range(copies)))
    report = learn(flow(ONE_TASK), data).report
    counts = truth.attempts["T"]
    assert values(report)["T.fail.CardDeclined"] == (copies * counts["CardDeclined"], copies * counts.total())
    assert report["executions"]["succeeded"] == copies * truth.ends["succeeded"]

    monkeypatch.setenv("TMPDIR", "nowhere")
    run = sidecar("learn", "flow.asl.json", data, "-o", "flow.profile")
    assert (run.status, says(run.err, "nowhere ... TMPDIR"), Path("flow.profile").exists()) == (
        2,
        True,
        False,
    )


# ---- Single executions ----


def events(*steps):
    """Each step is a type, or a type and its details. It follows the last one, a second later."""
    pairs = [(step, {}) if isinstance(step, str) else step for step in ("ExecutionStarted", *steps)]
    listed = [
        {"id": i + 1, "previousEventId": i, "timestamp": 1.7e9 + i, "type": kind, "someEventDetails": details}
        for i, (kind, details) in enumerate(pairs)
    ]
    return write("run.json", json.dumps({"events": listed}, indent=1))


def entered(kind, name):
    return f"{kind}StateEntered", {"name": name}


ATTEMPT = (entered("Task", "T"), "TaskScheduled", "TaskStarted")


@pytest.mark.parametrize(
    ("ending", "counted"),
    [([], "partial"), (["ExecutionAborted"], "aborted"), (["ExecutionTimedOut"], "failed")],
)
def test_attempt_that_never_ends_is_neither(ending, counted):
    report = learn(flow(ONE_TASK), events(*ATTEMPT, "TaskFailed", "TaskScheduled", *ending)).report
    assert values(report) == {"T.reliability": (0, 1), "T.time": 2}
    assert [name for name, count in report["executions"].items() if count] == [counted]


@pytest.mark.parametrize(
    ("steps", "mode"),
    [
        (["TaskScheduled", ("TaskStartFailed", {"error": "X"})], "X"),
        (["TaskScheduled", "TaskStarted", ("TaskSubmitFailed", {"error": "X"})], "X"),
        ([("LambdaFunctionScheduleFailed", {"error": "X"})], "X"),
        ([("EvaluationFailed", {"error": "States.QueryEvaluationError"})], "States.QueryEvaluationError"),
        (["ActivityScheduled", "ActivityTimedOut"], "States.Timeout"),
        (["TaskScheduled", ("TaskFailed", {"error": "Out of stock"})], "Out of stock"),
    ],
)
def test_ways_to_fail(steps, mode):
    machine = scope(T=task(Retry=[rule("Out of stock")]))
    assert values(learn(flow(machine), events(ATTEMPT[0], *steps)).report)[f"T.fail.{mode}"] == (1, 1)


@pytest.mark.parametrize(
    "error", ["No user Ann Lee", "ann@example.com", '{"a":1}', "card-41111111", "E" * 200]
)
def test_message_in_place_of_an_error_name_stays_out(error):
    report = learn(flow(ONE_TASK), events(*ATTEMPT, ("TaskFailed", {"error": error}))).report
    assert values(report) == {"T.reliability": (0, 1), "T.time": 2}


def test_payload_that_looks_like_events_is_not_read():
    payload = json.loads(Path(events(*ATTEMPT, "TaskFailed")).read_text())
    report = learn(flow(ONE_TASK), events(*ATTEMPT, ("TaskSucceeded", {"output": payload}))).report
    assert values(report)["T.reliability"] == (1, 1)


def test_redriven_execution_counts_as_it_first_ended():
    again = ("ExecutionRedriven", *ATTEMPT, "TaskSucceeded", "ExecutionSucceeded")
    report = learn(flow(ONE_TASK), events(*ATTEMPT, "TaskFailed", "ExecutionFailed", *again)).report
    assert (values(report)["T.reliability"], report["observed"]["reliability"]) == ((1, 2), 0)


def test_choice_without_a_match_as_a_runtime_error():
    failure = {"error": "States.Runtime", "cause": "The state does not point to a next state."}
    data = events(entered("Choice", "C"), ("ExecutionFailed", failure))
    report = learn(flow(scope(C=choice("T"), T=task())), data).report
    assert values(report) == {"C -> T": (0, 1), "C -> none": (1, 1)}


@pytest.mark.parametrize(
    ("fields", "learned"),
    [({"ItemBatcher": {"MaxItemsPerBatch": 4}}, {"M.items": 3}), ({"ItemReader": {"Resource": "s3"}}, {})],
)
def test_size_of_a_map_is_in_iterations(fields, learned):
    data = events(entered("Map", "M"), ("MapStateStarted", {"length": 9}))
    report = learn(flow(scope(M=each(ONE_TASK, **fields))), data).report
    assert (values(report), "no-size" in codes(report)) == (learned, not learned)


def test_children_of_a_distributed_map_are_not_runs():
    body = ONE_TASK | {"ProcessorConfig": {"Mode": "DISTRIBUTED"}}
    children, _ = simulate(ONE_TASK, 5, 1, failure_rate=0)
    parent = events(entered("Map", "M"), ("MapStateStarted", {"length": 5}), "ExecutionSucceeded")
    report = learn(flow(scope(M=each(body))), parent, write("log", lines(logged(children, "flow/M")))).report
    assert (values(report)["T.reliability"], report["executions"]["succeeded"]) == ((5, 5), 1)


# ---- Data that does not fit ----


def test_reports_unseen_states_and_stray_events():
    data = events(*ATTEMPT, "TaskSucceeded", entered("Task", "Shipp"), "TaskScheduled", "TaskFailed")
    run = learn(flow(scope(T=task("Ship"), Ship=task("Done"), Done={"Type": "Succeed"})), data)
    assert (run.status, run.report["unseen"]) == (0, ["Ship", "Done"])
    assert says(message(run.report, "never-seen"), "'Ship' or 'Done'")
    assert says(message(run.report, "stray-data"), "'Shipp' ... line 40 ... did you mean 'Ship'?")
    assert values(run.report) == {"T.reliability": (1, 1), "T.time": 2}


def test_failures_that_the_model_cannot_have_are_a_poor_fit():
    data = events(*ATTEMPT, "TaskSucceeded", ("ExecutionFailed", {"error": "States.Runtime"}))
    run = learn(flow(ONE_TASK), data, "--strict", "--set", "T.cost=0")
    assert (run.status, codes(run.report)) == (1, ["unmodelled-failure", "poor-fit"])


def test_logs_of_errors_alone_give_no_success_rate():
    executions, _ = simulate(ONE_TASK, 20, 1)
    errors = [event for event in logged(executions) if event["type"].endswith("Failed")]
    run = learn(flow(ONE_TASK), write("log", lines(errors)))
    assert (run.status, codes(run.report)) == (2, ["stray-data", "no-data"])
    assert says(message(run.report, "stray-data"), "log level")


def test_logs_of_two_machines_get_a_warning():
    executions, _ = simulate(ONE_TASK, 2, 1)
    data = write("log", lines(logged(executions[:1]) + logged(executions[1:], "other")))
    assert says(message(learn(flow(ONE_TASK), data).report, "several-machines"), "'other' ... 'flow'")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"events": [\n {"id": 1,\n  "type" "x"}]}', "bad:3:10: error[syntax]: expected ':'"),
        ('{"events": [{"id": 1, "type": "Exec', "bad:1:36: error[syntax]: the text ends"),
        ('{"id": -1, "type": "TaskFailed"}', "bad:1:33: error[bad-data]: ... no whole number"),
        ('{"executions": []}', "bad: error[no-data]: ... no event"),
        ("", "bad: error[no-data]: ... empty"),
        (b"\x1f\x8b\x08\x00\x01\x02", "bad: error[no-data]: ... zcat"),
        ("[" * 100_000, "error[syntax]"),
    ],
    ids=range(7),
)
def test_bad_data_is_refused_with_its_place(text, words):
    run = sidecar(
        "learn", flow(ONE_TASK), events(*ATTEMPT, "TaskFailed"), write("bad", text), "-o", "new.profile"
    )
    assert (run.status, run.out, Path("new.profile").exists()) == (2, "", False)
    assert says(run.err, words)


def test_folder_may_hold_the_workflow_and_other_files():
    events(*ATTEMPT, "TaskSucceeded")
    write("notes.md", "# Runs\n")
    write("flow.profile", "op T { cost: 1 };")
    run = learn(flow(ONE_TASK), ".", "run.json")
    assert (codes(run.report), run.report["executions"]["repeated"]) == ([], 0)


def test_printed_profile_has_the_rates_in_comments():
    run = sidecar("learn", flow(ONE_TASK), events(*ATTEMPT, "TaskSucceeded", "ExecutionSucceeded"))
    assert ["// reliability", "observed 100% (1 of 1)", "model 100%"] in rows(run.out)
    assert check("flow.asl.json", "--profile", write("saved", run.out)).results["time"] == 2


def test_machine_of_a_template():
    resources = {
        name: {"Type": "AWS::StepFunctions::StateMachine", "Properties": {"Definition": ONE_TASK}}
        for name in "AB"
    }
    template, data = write("stack.json", json.dumps({"Resources": resources})), events(*ATTEMPT, "TaskFailed")
    assert says(sidecar("learn", template, data).err, "--workflow takes 'A' or 'B'")
    assert learn(template, data, "--workflow", "B", "-o", "stack.B.profile").report["workflow"] == "B"
    assert [report["results"]["reliability"] for report in check(template).reports] == [0.999, 0]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_history_that_was_pasted_from_a_document(encoding):
    events = [{"id": 1, "type": "ExecutionStarted", "timestamp": 1}]
    events += [{"id": 2, "previousEventId": 1, "type": "ExecutionSucceeded", "timestamp": 2}]
    text = json.dumps({"events": events}, indent=2)
    write("flow.json", text_of(scope(A=task())))
    clean = learn("flow.json", write("h.json", text)).report
    assert learn("flow.json", write("h.json", text.replace(" ", "\xa0").encode(encoding))).report == clean
    curly = learn("flow.json", write("h.json", text.replace('"events"', "“events”").encode(encoding)))
    assert says(message(curly.report, "syntax"), "curly quote")
