"""The generated C, Python and Prometheus rules are run, and held against `check`."""

import json
import os
import subprocess
from pathlib import Path

import numpy
import pytest

from .machines import each, rule, scope, task, text_of
from .program import ROOT, check, close_to, sidecar, write

AWKWARD = [
    "a b",
    'say "hi"',
    "*/ x /*",
    "int",
    "lambda",
    "two\nlines",
    "é語😀",
    "back\\slash",
    "??/",
    "{{ $x }}",
    "a_b",
]


def awkward_names():
    quoted = [json.dumps(name) for name in AWKWARD]
    ops = "".join(
        f"op {name} {{ fail {name}: 0.0{i + 1}, cost: {i + 1}, time: {i + 1} }};\n"
        for i, name in enumerate(quoted)
    )
    calls = " and ".join(f"retry 1 do {name}(); endretry;" for name in quoted)
    requirements = f"require {quoted[9]}.cost + cost > 0; require {quoted[5]}.cost + {quoted[9]}.cost > 1000;"
    return write('it\'s "{{odd}}".mini', f"{ops}{requirements} begin par {calls} endpar; end")


def long_loop():
    return write("loop.mini", "op a { fail x: 1e-12, cost: 1 }; begin for 1e11 do a(); endfor; end")


def large_map():
    write("map.profile", 'param "M.items" = 100000; op B { fail x: 0.01, fail y: 0.001 };')
    body = scope(B=task(Retry=[rule("x", MaxAttempts=1)]))
    return write("map.asl.json", text_of(scope(M=each(body, ToleratedFailureCount=100))))


WORKFLOWS = {
    "checkout": lambda: ROOT / "examples/checkout.mini",
    "order": lambda: ROOT / "examples/order.asl.json",
    "awkward names": awkward_names,
    "long loop": long_loop,
}
WITH_LARGE_MAP = {**WORKFLOWS, "large map": large_map}


def generate(path, form, *options):
    run = sidecar("formula", path, "--format", form, *options)
    assert run.status == 0
    return run.out


def module_of(path, *options):
    module = {}
    exec(generate(path, "python", *options), module)
    return module


def moved(defaults, factor=0.875):
    """Another point. The shares of a Choice stay, since they have to add up to 1."""
    return {name: value if " -> " in name else value * factor for name, value in defaults.items()}


def report_at(path, point):
    return check(path, *(f"--set={json.dumps(name)}={value!r}" for name, value in point.items())).report


@pytest.mark.parametrize("name", WITH_LARGE_MAP)
def test_python_on_numbers_and_on_arrays(name):
    path = WITH_LARGE_MAP[name]()
    module = module_of(path)
    assert module["evaluate"]({}) == close_to(check(path).results)

    points = [moved(module["DEFAULTS"], factor) for factor in (0.875, 0.96875)]
    columns = module["evaluate"]({key: numpy.array([point[key] for point in points]) for key in points[0]})
    for i, point in enumerate(points):
        found = {key: float(numpy.broadcast_to(column, 2)[i]) for key, column in columns.items()}
        assert found == close_to(report_at(path, point)["results"])


def test_python_has_every_value_that_was_named():
    module = module_of(ROOT / "examples/checkout.mini", "--keep", "refund.time,has_coupon", "--of", "cost")
    assert module["DEFAULTS"] == {"refund.time": 0.8, "has_coupon": 0.18}


DRIVER = r"""
#include <stdio.h>
#include <string.h>
#include "formulas.c"
int main(void) {
  double values[flow_values + 1], results[flow_results];
  for (int i = 0; i < flow_values; i++)
    values[i] = flow_defaults[i] * (strstr(flow_names_of_values[i], " -> ") ? 1 : 0.875);
  flow_evaluate(values, results);
  for (int i = 0; i < flow_results; i++) printf("%s%c%.17g%c", flow_names_of_results[i], 0, results[i], 0);
}
"""


@pytest.mark.parametrize("name", WITH_LARGE_MAP)
def test_c(name):
    path = WITH_LARGE_MAP[name]()
    write("formulas.c", generate(path, "c", "--name", "flow"))
    flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["gcc", *flags, write("main.c", DRIVER), "-o", "main", "-lm"], check=True)
    *words, _ = subprocess.run(["./main"], capture_output=True, check=True).stdout.decode().split("\0")
    found = dict(zip(words[::2], map(float, words[1::2]), strict=True))
    assert found == close_to(report_at(path, moved(module_of(path)["DEFAULTS"]))["results"])


def quoted(text):
    return json.dumps(text, ensure_ascii=False)


def is_near(series, value):
    """A promtool test that a series is within rounding of a value."""
    expression = f"count(abs({series} - {value!r}) <= {abs(value) * 1e-9!r})"
    return {"expr": expression, "eval_time": "1m", "exp_samples": [{"labels": "{}", "value": 1}]}


def alert_for(workflow, text):
    summary = f"{text} does not hold, or a series that it needs is missing"
    return {
        "exp_labels": {"workflow": workflow, "requirement": text},
        "exp_annotations": {"summary": summary},
    }


def run_promtool(rules, series, expectations, alerts):
    test = {
        "interval": "1m",
        "input_series": [{"series": name, "values": f"{value:.40f}+0x2"} for name, value in series.items()],
        "promql_expr_test": expectations,
        "alert_rule_test": [
            {"eval_time": "1m", "alertname": "SidecarRequirementFails", "exp_alerts": alerts}
        ],
    }
    write("test.yml", quoted({"rule_files": [write("rules.yml", rules)], "tests": [test]}))
    subprocess.run([os.environ["PROMTOOL"], "check", "rules", "rules.yml"], check=True)
    subprocess.run([os.environ["PROMTOOL"], "test", "rules", "test.yml"], check=True)


needs_promtool = pytest.mark.skipif(
    "PROMTOOL" not in os.environ, reason="scripts/test --all fetches promtool"
)


@needs_promtool
@pytest.mark.parametrize("name", WORKFLOWS)
def test_prometheus_rules(name):
    path = WORKFLOWS[name]()
    workflow = Path(path).name.split(".")[0]
    point = moved(module_of(path)["DEFAULTS"])
    report = report_at(path, point)

    def recorded(result):
        metric, _, mode = result.partition(".")
        return f"sidecar:{metric}:by_mode{{mode={quoted(mode)}}}" if mode else f"sidecar:{metric}"

    run_promtool(
        generate(path, "promql"),
        {f"sidecar_value{{workflow={quoted(workflow)},name={quoted(key)}}}": x for key, x in point.items()},
        [is_near(recorded(result), value) for result, value in report["results"].items()],
        [alert_for(workflow, each["text"]) for each in report["requirements"] if each["verdict"] == "fails"],
    )


@needs_promtool
@pytest.mark.parametrize(
    ("series", "fires"), [({"good": 999, "all": 1000}, False), ({"good": 900, "all": 1000}, True), ({}, True)]
)
def test_prometheus_rules_over_named_series(series, fires):
    path = write(
        "pay.mini", "op a { reliability: 0.5 }; require failure < 0.001; begin retry 1 do a(); endretry; end"
    )
    expression = 'sum(good{job!="a,b"}) / sum(all) # the share that succeeds'
    run_promtool(
        generate(path, "promql", "--series", f"a.reliability={expression}"),
        series,
        [is_near("sidecar:failure", (1 - series["good"] / 1000) ** 2)] if series else [],
        [alert_for("pay", "failure < 0.001")] if fires else [],
    )


def test_promql_refuses_what_it_cannot_calculate():
    run = sidecar("formula", large_map(), "--format", "promql")
    assert (run.status, run.out, "--keep" in run.err) == (2, "", True)
