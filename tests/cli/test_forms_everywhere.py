"""Forms in a folder's search, in `watch`, in `diff` and in the language server."""

import os

import pytest

from .editor import Refusal
from .program import check, codes, says, sidecar, write
from .test_diff import diff, named
from .test_diff_git import commit, git, statuses
from .test_forms import FORMS, JSON, TWO, YAML, indented, lay_out, plain, serverless, template
from .watcher import Watcher, save


@pytest.fixture(autouse=True)
def _no_git_around(tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))


def found(*paths):
    return [report["file"] for report in check(*paths).reports]


@pytest.mark.parametrize("is_repository", [True, False])
def test_a_search_skips_what_git_ignores_unless_it_is_asked_for(is_repository):
    for name in ("a", "out/a", "node_modules/a", "sub/old", "sub/kept", "sub/nested/a", "sub/nested/b"):
        write(f"{name}.asl.json", JSON)
    lay_out(
        {
            ".gitignore": "out/\n",
            "sub/.gitignore": "*.json\n!kept.*\n!nested/*",
            "sub/nested/.gitignore": "b.*",
        }
    )
    git("init", "sub/nested")
    if is_repository:
        git("init")
    assert found(".") == ["a.asl.json", "sub/kept.asl.json", "sub/nested/a.asl.json"]
    assert found("out", "sub/old.asl.json") == ["out/a.asl.json", "sub/old.asl.json"]


def test_a_search_passes_over_unrelated_files_and_says_when_it_finds_nothing():
    lay_out(
        {
            "calendar.json": '{"StartAt": "noon"}',
            "events.json": '{"detail": {"StartAt": 1, "States": 2}}\n{}',
            "chart.yaml": "{{ if stepFunctions }}: [",
            "bucket.yaml": "Resources:\n  B: {Type: AWS::S3::Bucket}",
            "main.tf": 'data "aws_sfn_state_machine" "a" {}',
            "cdk.json": "{}",
        }
    )
    run = check(".")
    assert (run.status, codes(run.report)) == (2, ["no-workflow"])
    assert says(run.report["diagnostics"][0]["message"], "cdk synth")
    write("broken.yaml", template("Definition: ["))
    assert codes(check(".").report) == ["syntax"]


def test_watch_follows_a_template_its_files_and_its_machines():
    lay_out({"flow.yaml": TWO, "x.asl.json": JSON})
    with Watcher("flow.yaml", "--stats") as watcher:
        assert [watcher.report()["workflow"] for _ in range(2)] == ["Order", "Other"]
        save("x.asl.json", JSON.replace('"MaxAttempts": 2', '"MaxAttempts": 1', 1))
        other = watcher.report()
        assert other["stats"]["nodes_evaluated"] == 2, "one state and its scope"
        assert other["change"]["reliability"] < 0
        save("flow.yaml", template("Definition:\n" + indented(YAML, 2), name="Third"))
        assert watcher.report()["workflow"] == "Third"
        save("flow.yaml", "Resources: [")
        assert codes(watcher.report()) == ["syntax"]


def test_watch_tells_once_of_a_broken_template():
    lay_out({"flow.yaml": TWO, "x.asl.json": JSON})
    with Watcher("flow.yaml") as watcher:
        assert [watcher.report()["workflow"] for _ in range(2)] == ["Order", "Other"]
        save("flow.yaml", "Resources: [")
        assert watcher.report() == check("flow.yaml").report
        save("flow.yaml", TWO)
        assert [watcher.report()["workflow"] for _ in range(2)] == ["Order", "Other"]


@pytest.mark.parametrize("form", ["yaml", "Sub", "Join", "heredoc", "Include"])
def test_diff_names_a_cause_at_its_line(form):
    git("init")
    path = lay_out(FORMS[form])
    commit()
    lay_out(FORMS[form], lambda text: text.replace(": 2", ": 1", 1))
    (cause,) = diff("--base", "HEAD").report["causes"]
    assert cause["what"] == "the MaxAttempts in the Retry of `Pay` went from `2` to `1`"
    assert "Pay" in FORMS[form][cause["file"]].splitlines()[cause["line"] - 1]
    assert (cause["file"] == path) == (form != "Include")


def test_diff_tells_the_machines_of_a_template_apart():
    git("init")
    lay_out({"flow.yaml": TWO, "x.asl.json": JSON})
    commit()
    write(
        "flow.yaml",
        TWO.replace("Other", "Renamed").replace(
            "Definition:", "StateMachineType: EXPRESS\n      Definition:"
        ),
    )
    order, renamed = diff("--base", "HEAD").reports
    assert [what for _, what in named(order)] == ["the machine's type became `EXPRESS`"]
    assert (renamed["status"], renamed["base_workflow"]) == ("renamed", "Other")
    write("flow.yaml", "Resources: [")
    assert statuses("HEAD")["flow.yaml"] == "changed"
    write("flow.yaml", "Resources: {}")
    os.remove("x.asl.json")
    assert [each["status"] for each in diff("--base", "HEAD").reports] == ["deleted", "deleted"]


@pytest.mark.parametrize("command", ["check", "diff", "watch"])
def test_a_setting_is_unused_only_if_no_machine_uses_it(command):
    lay_out({"flow.yaml": TWO, "x.asl.json": JSON.replace("Pay", "Bill")})
    arguments = ["flow.yaml", "--set", "Bill.cost=1,Nobody.cost=1,Pay.cost=1"]
    if command == "watch":
        with Watcher(*arguments) as watcher:
            reports = [watcher.report(), watcher.report()]
    else:
        reports = sidecar(command, *arguments, "--format", "json").reports
    assert [[each["message"].split()[0] for each in report["diagnostics"]] for report in reports] == [
        ["'Nobody'"]
    ] * 2


def test_the_same_definition_in_another_form_is_no_change():
    run = sidecar("diff", write("a.asl.json", JSON), lay_out(FORMS["Definition"]))
    assert run.out.startswith("flow.yaml (Order): no change")


# ---- In an editor ----


@pytest.mark.parametrize("form", ["yaml", "Definition", "Sub", "DefinitionString", "heredoc", "serverless"])
def test_an_editor_shows_figures_and_mends_a_name(editor, form):
    ((name, text),) = FORMS[form].items()
    document = editor.open(name, text)
    state = "Pay:" if "Pay:" in text else 'Pay\\": {' if '\\"Pay' in text else 'Pay": {'
    assert document.report()["results"] == plain()
    assert [title.split()[0] for title in document.lenses().values()] == ["reliability"]
    assert document.place(state)["line"] in document.hints()
    assert document.hover(state).startswith("Pay, each time")
    assert [each["name"] for each in document.ask("documentSymbol")] == ["Pay", "Ship é"]
    assert document.ask("definition", "Pay")[0]["range"]["start"] == document.place(state)

    document.replace("Pay", "Pya")
    ((code, marked),) = document.marks()
    assert (code, marked.strip('\\"')) == ("unknown-state", "Pya")
    assert all(title.startswith("stale") for title in document.lenses().values())
    (fix,) = document.ask("codeAction", range=document.diagnostics()[0]["range"])
    document.apply(fix["edit"]["changes"][document.uri])
    assert document.text == text

    document.apply(document.ask("rename", state, newName="Take card")["changes"][document.uri])
    assert document.text == text.replace("Pay", "Take card")
    with pytest.raises(Refusal, match="plain letters"):
        document.ask("rename", "Take", newName="a: b")


def test_an_editor_follows_the_machines_of_a_template(editor):
    write("x.asl.json", JSON.replace('"End": true', '"End": false'))
    document = editor.open("flow.yaml", "Resources:\n")
    assert (document.report(), editor.published) == (None, {})
    document.edit(0, len(document.text), TWO)
    assert document.marks() == [("no-next", "Other")]
    assert document.diagnostics()[0]["message"].startswith("x.asl.json:")
    save("x.asl.json", JSON)
    while editor.published[document.uri]:
        editor.next()
    assert list(document.lenses()) == [document.place(name)["line"] for name in ("Order:", "Other:")]
    about = {"textDocument": {"uri": document.uri}, "workflow": "Other"}
    assert editor.ask("sidecar/results", **about)["workflow"] == "Other"

    document.replace("States:", "States: [")
    assert [code for code, _ in document.marks()] == ["syntax"]
    assert [title[:5] for title in document.lenses().values()] == ["stale", "stale"]
    document.edit(0, len(document.text), "Resources: {}")
    assert (document.report(), document.marks(), document.lenses()) == (None, [], {})


def test_an_editor_is_warned_of_a_comment_wherever_it_is_typed(editor):
    document = editor.open("flow.asl.json", JSON)
    for old, new, marked in [
        ("true", "true /* a */", "/*"),
        (": 2", ": 2,", ","),
        ('"work"', '"w"//"\n', "//"),
    ]:
        document.replace(old, new)
        assert document.marks() == [("not-json", marked)]
        document.replace(new, old)
        assert document.marks() == []
    document.replace('"MaxAttempts": 2', "")
    assert document.marks() == [("not-json", ",")]


# ---- Fragments ----

FRAGMENTS = {
    "flow.yml": serverless("""
        StartAt: A
        States:
          A: ${file(./a.yml)}
          B: {Type: Task, Resource: b, Next: C}
          C: ${file(./c.json):last}
      type: EXPRESS"""),
    "a.yml": "Type: Task\nRetry: ${file(./retry.yml)}\nResource: a\nNext: B\n",
    "retry.yml": "- ErrorEquals: [States.ALL]\n  MaxAttempts: 7\n",
    "c.json": '{"last": {"Type": "Wait",\n "Seconds": 8, "End": true}}',
}


@pytest.mark.parametrize(
    ("name", "right", "wrong", "reference"),
    [
        ("a.yml", "B", "Nowhere", "${file(./a"),
        ("retry.yml", "7", "-7", "${file(./a"),
        ("c.json", "8", "-8", "${file(./c"),
        ("flow.yml", "C}", "Nowhere}", "Nowhere"),
    ],
)
def test_an_error_in_a_fragment_points_into_its_file(editor, name, right, wrong, reference):
    files = {**FRAGMENTS, name: FRAGMENTS[name].replace(right, wrong)}
    (error,) = check(lay_out(files)).report["diagnostics"]
    assert error["file"] == name
    assert files[name].splitlines()[error["line"] - 1][error["column"] - 1 :].startswith(wrong)

    document = editor.open("flow.yml", files["flow.yml"])
    (shown,) = document.diagnostics()
    assert shown["range"]["start"] == document.place(reference)
    assert shown["message"].startswith(f"{name}:{error['line']}: ") == (name != "flow.yml")


def test_lens_of_a_definition_says_that_its_template_is_left_out(editor):
    files = FORMS["DefinitionUri"]
    lay_out(files)
    definition = editor.open("a b/x.json", files["a b/x.json"])
    assert definition.lenses()[0].endswith("7 values assumed")
    assert says(definition.hover('"Pay": '), "Tries ... assumed")
    form = editor.open("flow.yaml", files["flow.yaml"])
    assert says(definition.lenses()[0], "without the substitutions ... of flow.yaml")
    assert form.lenses()[1].endswith("6 values assumed")
    form.notify("didClose")
    assert "without" not in definition.lenses()[0]
