"""The formats for CI, and --output."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from junitparser import Error, Failure

from .machines import rule, scope, task, text_of
from .program import PATIENCE, PROGRAM, says, sidecar, write
from .readers import Page, Remark, read_annotations, read_junit, read_sarif

FORMATS = ["text", "json", "markdown", "github", "sarif", "junit"]
OLD = """op pay { reliability: 0.9, cost: 2, time: 1 };
require reliability >= 0.99;
require cost <= 3;
begin
  retry 2 do pay(); endretry;
end
"""
NEW = OLD.replace("retry 2 do pay(); endretry;", "pay();")
CAUSE = "the retry around `pay` was removed"


def in_every_format(*arguments, status):
    """Reading a file holds it to UTF-8."""
    run = sidecar(*arguments, *(f"--output={name}=out.{name}" for name in FORMATS))
    assert run.status == status
    written = {name: Path(f"out.{name}").read_bytes().decode() for name in FORMATS}
    return written | {"terminal": run.out + run.err}


def regression(*options):
    return in_every_format("diff", write("old.mini", OLD), write("new.mini", NEW), *options, status=1)


def test_check_in_each_format():
    write("a.mini", OLD), write("b.mini", NEW), write("c.mini", "begin\n  pya();\nend")
    out = in_every_format("check", ".", status=2)
    for remarks in read_annotations(out["github"]), read_sarif(out["sarif"]):
        assert [(each.level, each.file, each.line) for each in remarks] == [
            ("error", "b.mini", 2),
            ("error", "c.mini", 2),
        ]
        assert remarks[0].message == "the requirement `reliability >= 0.99` fails (0.9 against 0.99)"
    cases = read_junit(out["junit"])
    assert len(cases) == 7
    assert {case: type(wrong[0]) for case, wrong in cases.items() if wrong} == {
        ("b.mini", "reliability >= 0.99"): Failure,
        ("c.mini", "analysis"): Error,
    }
    page = Page(out["markdown"])
    assert page.text.startswith("sidecar: 1 workflow has errors, and 1 requirement is not met")
    assert [(row[0], row[1], row[-1]) for row in page.tables[0][1:]] == [
        ("b.mini", "90%", "1 of 2 not met"),
        ("c.mini", "", "has errors"),
        ("a.mini", "99.9%", "2 met"),
    ]


def test_diff_in_each_format():
    out = regression()
    headline = f"reliability 99.9% to 90%: {CAUSE}, line 5"
    for failure, cause in read_annotations(out["github"]), read_sarif(out["sarif"]):
        assert (failure.level, failure.file, failure.line) == ("error", "new.mini", 2)
        assert failure.message.endswith(headline)
        assert (cause.level[:3], cause.file, cause.line) == ("not", "new.mini", 5)
        assert cause.message.startswith(CAUSE)
    (failure,) = read_junit(out["junit"])["new.mini", "reliability >= 0.99"]
    assert failure.message.endswith(headline)
    page = Page(out["markdown"])
    assert headline.replace("`", "") in page.text
    _, causes, results = page.tables
    assert causes[1][:2] == ["line 5", CAUSE.replace("`", "")]
    assert ["reliability", "99.9%", "90%"] in results


def test_no_change_is_one_line_or_nothing():
    out = in_every_format("diff", write("old.mini", OLD), write("new.mini", f"\n{OLD}"), status=0)
    assert out["markdown"] == "**sidecar:** no change in the results of 1 workflow.\n"
    assert (out["github"], read_sarif(out["sarif"])) == ("", [])
    assert not any(read_junit(out["junit"]).values())


def test_option_has_no_place_of_its_own():
    remarks = read_annotations(regression("--require", "cost > base.cost")["github"])
    assert ("error", "new.mini", None) in [(each.level, each.file, each.line) for each in remarks]


def test_junit_gives_the_error_rather_than_a_warning_before_it():
    out = in_every_format("diff", write("old.mini", "begin"), write("new.mini", "begin x(); end"), status=2)
    (error,) = read_junit(out["junit"])["new.mini", "analysis"]
    assert "'x'" in error.message


def test_strict_is_in_each_format():
    flow = write("flow.asl.json", text_of(scope(A=task())))
    out = in_every_format("check", flow, "--strict", status=1)
    objection = "has assumed values, which --strict does not allow"
    assert Remark("error", flow, None, f"it {objection}") in read_annotations(out["github"])
    assert Remark("error", flow, 1, f"it {objection}") in read_sarif(out["sarif"])
    assert read_junit(out["junit"])[flow, "--strict"]
    assert objection in Page(out["markdown"]).text
    assert objection in out["text"]


def test_runs_per_month():
    out = regression("--runs-per-month", "1000")
    for text in out["text"], Page(out["markdown"]).text, out["junit"]:
        assert says(text, "runs a month: $2,000 ... 220 ... 100 failed runs ... +99")


# ---- Names ----

NAMES = [
    "a|b \\| c\\",
    "<script>alert(1)<script> <b>&amp;",
    "::error::x,line=9 ##[error]",
    "100%0A%25",
    "a`b`c",
    "`@user`",
    "@user #1 GH-2 :x:",
    ']]> "quoted" <!-- --> \ufffe',
    "[link](x) ![y](z) {0} **b** _i_ ~~s~~",
    "|www.example.invalid me@example.invalid",
    "one\n::error::two\r# three",
    "\x1b[31mred\x07\x9b\u202e",
    "é漢😀",
]


def shown(name):
    return re.sub("[\x00-\x1f\x7f-\x9f\u202e\udc80-\udcff]", "\ufffd", name)


def with_line_breaks(name, breaks):
    return "".join(each if each in breaks else shown(each) for each in name)


def expect_only_text(out):
    for name in "terminal", "text", "markdown", "github", "junit":
        assert with_line_breaks(out[name], "\n") == out[name]
    page = Page(out["markdown"])
    assert not re.search(r"@user|#1|GH-2|:x:", page.prose)
    assert "<script>" not in out["markdown"]
    return page


@pytest.mark.parametrize("name", [*NAMES, "not \udcff\udcc3 UTF-8"], ids=ascii)
def test_name_of_a_file_stays_text(name):
    file = write(f"{name}.mini", NEW)
    out = in_every_format("diff", write("old.mini", OLD), file, status=1)
    page = expect_only_text(out)
    assert shown(file) in out["terminal"]
    assert json.loads(out["json"])["file"] == re.sub("[\udc80-\udcff]", "\ufffd", file)
    assert [each.file for each in read_annotations(out["github"])] == [with_line_breaks(file, "\r\n")] * 2
    assert [each.file for each in read_sarif(out["sarif"])] == [file] * 2
    in_xml = with_line_breaks(file, "\n").replace("\ufffe", "\ufffd")
    assert {workflow for workflow, _ in read_junit(out["junit"])} == {in_xml}
    assert (page.tables[0][1][0], page.tables[0][1][-1]) == (shown(file), "1 of 2 not met")
    assert page.codes.count(shown(file)) == 4


@pytest.mark.parametrize("name", [*NAMES, "</code></details>|https://example.invalid"], ids=ascii)
def test_name_of_a_state_stays_text(name):
    old = write("old.asl.json", text_of(scope(**{name: task(Retry=[rule("States.ALL")])})))
    new = write("new.asl.json", text_of(scope(**{name: task()})))
    out = in_every_format("diff", old, new, "--require", "reliability >= base.reliability", status=1)
    page = expect_only_text(out)
    assert shown(name) in out["terminal"]
    for remarks, expected in (
        (read_annotations(out["github"]), with_line_breaks(name, "\r\n")),
        (read_sarif(out["sarif"]), name),
    ):
        assert sum(f"`{expected}`" in each.message for each in remarks) == 2
    (failure,) = read_junit(out["junit"])[new, "reliability >= base.reliability"]
    assert with_line_breaks(name, "\n").replace("\ufffe", "\ufffd") in failure.message
    _, what, effect = page.tables[1][1]
    assert shown(name) in what and effect.startswith("reliability")
    assert page.codes.count(shown(name)) == 2


def test_names_in_diagnostics_and_failure_modes_stay_text():
    for index, name in enumerate(NAMES):
        write(f"broken{index}.asl.json", text_of(scope(A=task(name))))
        write(f"fails{index}.asl.json", text_of(scope(A={"Type": "Fail", "Error": name})))
    out = in_every_format("check", ".", status=2)
    page = expect_only_text(out)
    assert {f"failure.{shown(name)}" for name in NAMES} <= set(page.codes)
    for remarks in read_annotations(out["github"]), read_sarif(out["sarif"]):
        assert len({each.file for each in remarks if each.level == "error"}) == len(NAMES)
    assert sum(map(bool, read_junit(out["junit"]).values())) == len(NAMES)


def test_name_of_a_profile_stays_text_in_markdown():
    profile = write("www.example.invalid GH-2 :x:.profile", "op pay { cost: 1 };")
    page = expect_only_text(in_every_format("diff", write("a.mini", OLD), "--profile", profile, status=0))
    assert page.tables[1][1][0] == f"{profile}:1"


def test_name_that_seems_to_end_early_is_still_no_link_or_mention():
    name = "a` @user #1 www.example.invalid <script> `b"
    old = write("old.asl.json", text_of(scope(**{name: task(Retry=[rule("States.ALL")])})))
    expect_only_text(
        in_every_format("diff", old, write("new.json", text_of(scope(**{name: task()}))), status=0)
    )


def test_long_name_is_cut_between_characters():
    flow = write("flow.asl.json", text_of(scope(A={"Type": "Fail", "Error": "漢" * 500})))
    (name,) = (each for each in Page(sidecar("check", flow, "--format=markdown").out).codes if "漢" in each)
    assert re.fullmatch(r"failure\.漢+\.\.\.", name)


@pytest.mark.parametrize("filler", ["a", "|", "@"])
def test_hundreds_of_workflows_fit_a_comment(filler):
    states = {f"{filler * 300}{index}": task(f"{filler * 500}{index}") for index in range(8)}
    for index in range(400):
        write(f"{filler * 200}/{index}{filler * 200}.mini", NEW if index == 399 else OLD)
    write("z.asl.json", text_of(scope(**states)))
    out = sidecar("check", ".", "--format=markdown").out
    assert len(out) < 65_000
    _, first, second, *others, last = Page(out).tables[0]
    assert {first[-1], second[-1]} == {"1 of 2 not met", "has errors"}
    assert last[0] == f"and {399 - len(others)} more"


# ---- --output ----


@pytest.mark.parametrize("name", FORMATS)
def test_output_has_what_format_prints(name):
    assert regression()[name] == sidecar("diff", "old.mini", "new.mini", "--format", name).out


@pytest.mark.parametrize("path", ["missing/out", ".", "/dev/full"])
def test_unwritable_output_is_bad_usage_and_stops_no_other(path):
    run = sidecar("check", write("a.mini", OLD), f"--output=sarif={path}", "--output=junit=out.xml")
    assert (run.status, says(run.err, f"cannot write {path}")) == (2, True)
    assert read_junit(Path("out.xml").read_text())


@pytest.mark.parametrize("name", FORMATS)
def test_full_standard_output_is_bad_usage(name):
    with open("/dev/full", "w") as full:
        command = [PROGRAM, "check", write("a.mini", NEW), "--format", name]
        assert subprocess.run(command, stdout=full, timeout=PATIENCE, check=False).returncode == 2


@pytest.mark.parametrize(
    "target", ["a.mini", "b.mini", "b.profile", "b.props", "c.json", "./d.txt", "values", "link"]
)
def test_workflow_or_profile_is_never_written_over(target):
    write("b.mini", OLD), write("b.profile", "param p = 1;"), write("c.json", text_of(scope(A=task())))
    write("b.props", "P=? [ F done ]")
    os.symlink("b.mini", "link")
    inputs = write("a.mini", OLD), write("d.txt", OLD), "--profile", write("values", "param q = 1;")
    before = Path(target).read_bytes()
    run = sidecar("check", *inputs, f"--output=markdown={target}")
    assert (run.status, Path(target).read_bytes()) == (2, before)
    assert "is not written over" in run.err


@pytest.mark.parametrize("outputs", ["sarif", "sarif=", "latex=x", "=x", "json=x text=x", "json=x text=./x"])
def test_bad_output_is_refused_before_any_work(outputs):
    run = sidecar("check", write("a.mini", OLD), *(f"--output={each}" for each in outputs.split()))
    assert (run.status, run.out, os.listdir()) == (2, "", ["a.mini"])


def test_property_from_the_command_line_is_annotated_on_its_model():
    model = write("m.pm", "dtmc module m s: [0..1]; [] true -> (s'=1); endmodule")
    run = sidecar("check", model, "--prop", "P<0.5 [ F s=1 ]", "--format", "github")
    assert run.out.startswith("::error file=m.pm,title=")


def test_output_through_a_dangling_link_makes_its_target():
    os.mkdir("out")
    os.symlink("new.json", "out/link")
    assert sidecar("check", write("a.mini", OLD), "-o", "json=out/link").status == 0
    assert (os.path.islink("out/link"), Path("out/new.json").exists()) == (True, True)


@pytest.mark.parametrize("name", ["json", "sarif", "junit"])
def test_text_gives_way_to_a_document_on_standard_output(name):
    path = write("a.mini", OLD)
    assert sidecar("check", path, "-o", f"{name}=-").out == sidecar("check", path, "--format", name).out
    assert sidecar("check", path, "-o", f"{name}=-", "--format", "text").out.startswith("a.mini\n")
