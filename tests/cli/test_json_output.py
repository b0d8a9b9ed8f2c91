"""What `check --format json` prints for a program."""

from unittest.mock import ANY

from .program import check, write

FLOW = "op a { fail late: 1/4, cost: 1/3, time: 2 }; begin a(); end"


def test_keys():
    run = check(write("flow.mini", f"require cost < 1;\nparam idle = 1;\n{FLOW}"))
    results = {"reliability": 0.75, "failure": 0.25, "failure.late": 0.25, "cost": 1 / 3, "time": 2}
    warning = {"severity": "warning", "code": "unused", "message": "'idle' is never used"}
    assert run.report == {
        "file": "flow.mini",
        "results": {**results, "time_high": 2},
        "requirements": [ANY],
        "assumed": {},
        "diagnostics": [{**warning, "file": "flow.mini", "line": 2, "column": 7}],
    }
    assert run.report["requirements"][0].items() >= {"text": "cost < 1", "verdict": "holds"}.items()
    assert run.err == ""


def test_exact_results_are_strings():
    results = check("-", "--exact", stdin=FLOW).results
    assert (results["reliability"], results["cost"], results["time"]) == ("3/4", "1/3", "2")


def test_stats():
    stats = check("-", "--stats", stdin=FLOW).report["stats"]
    assert stats.keys() >= {"tokens_lexed", "nodes_built", "nodes_evaluated", "nodes", "seconds"}
    assert 0 < stats["nodes_evaluated"] <= stats["nodes"] <= stats["nodes_built"]


def test_names_are_escaped():
    report = check(write('a "b"\\\tü.mini', r'begin fail "x\n\"y\""; end')).report
    assert report["file"] == 'a "b"\\\tü.mini'
    assert report["results"]['failure.x\n"y"'] == 1
