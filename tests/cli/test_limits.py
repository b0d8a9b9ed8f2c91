"""Both sides of the limits in docs/limits.md, and very deep and very long input where there is none."""

import json
import os
import random
import resource
import subprocess
from pathlib import Path

import pytest

from .editor import framed
from .machines import choice, rule, scope, state, task, text_of
from .program import PATIENCE, PROGRAM, check, close_to, codes, environment, says, sidecar, write
from .watcher import Watcher, costing

N = 100_000


def nested_parallels(depth):
    opening = '{"StartAt":"@","States":{"@":{"Type":"Parallel","End":true,"Branches":['
    core = json.dumps(scope(W=state("Wait", Seconds=1)))
    return "".join(opening.replace("@", f"P{i}") for i in range(depth)) + core + "]}}}" * depth


def chain(template, length):
    return "".join(template % (i, i + 1) for i in range(length))


# Each takes one second.
WORKFLOWS = {
    "ifs.mini": lambda: f"op a {{ time: 1 }}; begin {'if 1 then ' * N} a(); {'endif; ' * N} end",
    "parentheses.mini": lambda: f"op a {{ time: {'(' * N}1{')' * N} }}; begin a(); end",
    "sum.mini": lambda: f"op a {{ time: {'0 + ' * N}1 }}; begin a(); end",
    "statements.mini": lambda: f"op a {{ time: 1 / {N} }}; begin {'a(); ' * N} end",
    "params.mini": lambda: (
        chain("param p%d = p%d;", N) + f"param p{N} = 1; op a {{ time: p0 }}; begin a(); end"
    ),
    "procs.mini": lambda: chain("proc p%d do p%d(); endproc;", N) + f"op p{N} {{ time: 1 }}; begin p0(); end",
    "name.mini": lambda: f"op {'a' * 10 * N} {{ time: 1 }}; begin {'a' * 10 * N}(); end",
    "arrays.json": lambda: json.dumps(scope(W=state("Wait", Seconds=1, Output=0))).replace(
        "0", "[" * N + "]" * N
    ),
    "parallels.json": lambda: nested_parallels(N // 10),
    "states.json": lambda: json.dumps(
        scope(
            **{f"S{i}": state("Pass", f"S{i + 1}") for i in range(N)}, **{f"S{N}": state("Wait", Seconds=1)}
        )
    ),
}


@pytest.mark.parametrize("name", WORKFLOWS)
def test_huge_workflow(name):
    assert check(write(name, WORKFLOWS[name]())).results["time"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "piece"),
    [
        ("a.mini", "("),
        ("a.mini", "if 1 then "),
        ("a.mini", "endif; "),
        ("a.json", "["),
        ("a.template", '{"Resources":'),
        ("a.tf", "a = ["),
        ("a.json", '{"a":'),
    ],
)
def test_huge_mistake_gets_a_short_answer(name, piece):
    run = sidecar("check", write(name, piece * N))
    assert run.status == 2
    assert "error[syntax]" in run.err
    assert len(run.err) < N


@pytest.mark.parametrize(
    "text",
    [
        "op a { reliability: 0.5 }; begin retry 1e300 do for 2000 do a(); endfor; endretry; end",
        "op a { fail x: 1e-200 }; begin for 1e250 do retry 1 do a(); endretry; endfor; end",
        "op a { reliability: 0.5 }; op b { cost: 1e300 }; begin for 2000 do a(); endfor; b(); end",
        "op a { cost: 1e200 }; begin if 1e-200 then for 1e200 do a(); endfor; endif; end",
    ],
)
def test_what_is_out_of_the_range_of_doubles_is_never_brought_back(text):
    run = check("-", stdin=text)
    assert (run.status, [each["code"] for each in run.report["diagnostics"]]) == (2, ["beyond-doubles"])


# ---- The most that is taken, and one more ----

WAIT = json.dumps(scope(W=state("Wait", Seconds=1)))
WAIT_IN_YAML = "StartAt: W\nStates: {W: {Type: Wait, Seconds: 1, End: true}}\n"
MACHINE = "AWS::Serverless::StateMachine"


def brackets(depth):
    return "[" * depth + "]" * depth


def template(**machines):
    resources = {name: {"Type": MACHINE, "Properties": fields} for name, fields in machines.items()}
    return json.dumps({"Resources": resources})


def terraform(name, definition):
    return f'resource "aws_sfn_state_machine" "{name}" {{\n  definition = {definition}\n}}\n'


def laughs(levels):
    lists = "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 10}]\n" for i in range(levels))
    return f"a0: &a0 {'ha' * 100}\n{lists}{WAIT_IN_YAML}"


def merges(length):
    mappings = "".join(f"a{i + 1}: &a{i + 1} {{<<: *a{i}, k{i}: 1}}\n" for i in range(length))
    return f"a0: &a0 {{}}\n{mappings}{WAIT_IN_YAML}"


def doubling_procs(count):
    procs = "".join(f"proc p{i + 1} do p{i}(); p{i}(); endproc;\n" for i in range(count))
    return f"op p0 {{ reliability: 0.9, cost: 1 }};\n{procs}begin p{count}(); end"


def rounds(count):
    return f"op a {{ reliability: 0.9, cost: 1 }}; begin for {count} do a(); endfor; end"


# The file's name, its text for a size, a size that is taken, one that is not, and the words of the refusal.
LIMITS = {
    "token": ("a.mini", lambda n: f"begin fail {'a' * n}; end", 2**24 - 1, 2**24, "at most 16777215 bytes"),
    "digits": ("a.mini", lambda n: costing("0." + "1" * (n - 1)), 100_000, 100_001, "too many digits"),
    "exponent": ("a.mini", lambda n: costing(f"1e{n} * 0"), 10_000, 10_001, "too many digits"),
    "negative exponent": (
        "a.mini",
        lambda n: costing(f"1e-{n}"),
        10_000,
        999_999_999_999,
        "too many digits",
    ),
    "nesting of YAML": ("a.yaml", lambda n: f"{WAIT_IN_YAML}a: {brackets(n - 1)}", 1000, 1001, "1000 deep"),
    "nesting of a template": (
        "a.json",
        lambda n: template(A={"DefinitionString": WAIT})[:-1] + f', "a": {brackets(n - 1)}}}',
        1000,
        1001,
        "1000 deep",
    ),
    "nesting of Terraform": (
        "a.tf",
        lambda n: terraform("a", json.dumps(WAIT)) + f"a = {'f(' * n}{')' * n}\n",
        999,
        1000,
        "1000 deep",
    ),
    "aliases": ("a.yaml", laughs, 3, 9, "aliases, merges or variables"),
    "merges": ("a.yaml", merges, 200, 2000, "aliases, merges or variables"),
    "exact rounds": ("a.mini", rounds, 10_000, 10**12, "too many digits"),
    "exact procs": ("a.mini", doubling_procs, 14, 200, "too many digits"),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_both_sides(limit):
    name, text, taken, refused, words = LIMITS[limit]
    options = ["--exact"] if limit.startswith("exact") else []
    assert check(write(name, text(taken)), *options).status == 0
    run = sidecar("check", write(name, text(refused)), *options)
    assert (run.status, words in run.err) == (2, True)


def choices(rules):
    return " | ".join(f"r{i}: {rule}" for i, rule in enumerate(rules))


def pairs(count):
    return [f"'a{i % 40}' 'b{i // 40}'" for i in range(count)]


def rules_of_each(count, rules):
    """Rules that share their terminals must belong to different nonterminals."""
    groups = [rules[i::count] for i in range(count)]
    labels = iter(range(len(rules)))
    return "".join(
        f"n{i} = {' | '.join(f'r{next(labels)}: {rule}' for rule in group)};\n"
        for i, group in enumerate(groups)
    )


def nonterminals(count):
    return "".join(f"n{i} = n{i + 1};\n" for i in range(count - 1)) + f"n{count - 1} = r: 't';"


def reaching(count, rules):
    """A grammar whose start leads to that many nonterminals, which share the rules out."""
    return f"a = {' | '.join(f'n{i}' for i in range(count))};\n{rules_of_each(count, rules)}"


def token(pattern):
    return f"token T = /{pattern}/; a = r: T;"


# The text for a size, a size that is taken, one that is not, and the words of the refusal.
GRAMMAR_LIMITS = {
    "terminals": (lambda n: f"a = {choices(repr(f't{i}') for i in range(n))};", 249, 250, "249 terminals"),
    "nonterminals": (nonterminals, 500, 501, "500 nonterminals"),
    "rules": (lambda n: reaching(3, pairs(700) + pairs(700) + pairs(n - 1403)), 2000, 2001, "2000 rules"),
    "symbols": (lambda n: "a = r: " + " ".join(f"'t{i}'" for i in range(n)) + ";", 30, 31, "30 symbols"),
    "beginnings": (lambda n: f"a = {choices(pairs(n - 40))};", 1022, 1023, "1022 different beginnings"),
    "same terminals": (lambda n: reaching(n, ["'t'"] * n), 12, 13, "12 rules"),
    "lexer states": (lambda n: token("t" * (n - 2)), 10_000, 10_001, "10000 lexer states"),
    "nesting of a pattern": (lambda n: token(f"{'(' * (n - 1)}t{')' * (n - 1)}"), 50, 51, "too deeply"),
    "steps of patterns": (lambda n: token("|".join(["(t)"] * n)), 12_500, 12_501, "patterns are too large"),
}


@pytest.mark.parametrize("limit", GRAMMAR_LIMITS)
def test_both_sides_in_a_grammar(limit):
    text, taken, refused, words = GRAMMAR_LIMITS[limit]
    assert sidecar("grammar", write("a.grammar", text(taken))).status == 0
    run = sidecar("grammar", write("a.grammar", text(refused)))
    assert (run.status, words in run.err) == (2, True)


def schema(equations="x = 1;", more=(), defs=""):
    attributes = "".join(f"number {name};" for name in ["x", *more])
    equations += "".join(f"{name} = x;" for name in more)
    return f"attributes a {{ {attributes} }} {defs} r(t) {{ {equations} }} results(whole) {{ x = whole.x; }}"


SCHEMA_LIMITS = {
    "attributes": (lambda n: schema(more=[f"x{i}" for i in range(n - 1)]), 64, 65, "64 attributes"),
    "values": (
        lambda n: schema("x = 1;" + "".join(f"let v{i} = x + x;" for i in range(n))),
        1022,
        1023,
        "1024 values",
    ),
    "defs": (lambda n: schema("one();" * n, defs="def one() { x = 1; }"), 256, 257, "defs 256 times"),
    "nesting": (lambda n: schema(f"x = {'-' * n}1;"), 196, 197, "nested too deeply"),
    "length": (lambda n: schema("x = 1;" + "x = x * x;" * n), 65_533, 65_534, "too long"),
}


@pytest.mark.parametrize("limit", SCHEMA_LIMITS)
def test_both_sides_in_a_schema(limit):
    text, taken, refused, words = SCHEMA_LIMITS[limit]
    arguments = [write("text", "t"), "--grammar", write("a.grammar", token("t")), "--attrs"]
    assert check(*arguments, write("a.attr", text(taken))).results == {"x": 1}
    run = sidecar("check", *arguments, write("a.attr", text(refused)))
    assert (run.status, words in run.err) == (2, True)


def waiting(seconds):
    return json.dumps(scope(W=state("Wait", Seconds=seconds)))


def serverless_chain(steps):
    custom = {f"v{i}": f"${{self:custom.v{i + 1}}}" for i in range(1, steps)} | {f"v{steps}": 7}
    machine = {"definition": json.loads(waiting("${self:custom.v1}"))}
    return json.dumps({"custom": custom, "stepFunctions": {"stateMachines": {"A": machine}}})


def terraform_chain(steps):
    links = "".join(f"v{i} = local.v{i + 1}\n" for i in range(1, steps))
    return f"locals {{\n{links}v{steps} = 7\n}}\n" + terraform("a", f"<<E\n{waiting('${local.v1}')}\nE")


def substituting(name):
    return template(A={"DefinitionString": waiting(f"${{{name}}}"), "DefinitionSubstitutions": {name: 7}})


# The file's name, its text for a size, a size at which the Wait is known to take 7 s, and one at which not.
KNOWN_UP_TO = {
    "variables": ("serverless.yml", serverless_chain, 16, 33),
    "locals": ("a.tf", terraform_chain, 16, 18),
    "length of a placeholder": ("a.json", lambda n: substituting("v" * (n - len("${}"))), 4096, 4097),
    "braces of a placeholder": ("a.json", lambda n: substituting("{" * (n - 1) + "}" * (n - 1)), 16, 17),
}


@pytest.mark.parametrize("limit", KNOWN_UP_TO)
def test_both_sides_of_a_value_in_a_form(limit):
    name, text, known, unknown = KNOWN_UP_TO[limit]
    assert check(write(name, text(known))).results["time"] == 7
    assert (check(write(name, text(unknown))).results or {}).get("time") != 7


@pytest.mark.parametrize(("length", "status"), [(4096, 0), (4097, 2)])
def test_name_that_is_normalised(length, status):
    stem = "a" * (length - len("e\u0301".encode()))
    assert (
        check(write("a.mini", f'op "{stem}\u00e9" {{ cost: 1 }}; begin "{stem}e\u0301"(); end')).status
        == status
    )


@pytest.mark.parametrize(
    ("cost", "shown"), [("1.01e-280", 1.01e-280), ("0.99e-280", 0), ("1.79e308", 1.79e308)]
)
def test_range_of_doubles(cost, shown):
    assert check(write("a.mini", costing(cost))).results["cost"] == close_to(shown)


def test_result_above_the_range_of_doubles_is_infinite():
    assert says(sidecar("check", write("a.mini", costing("1.8e308"))).out, "cost ... over 1e308")


def test_steps_of_an_axis():
    command = [PROGRAM, "sweep", write("a.mini", costing(1)), "--vary", "a.cost=0:10000000:1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as sweep:
        firsts = [sweep.stdout.readline().split(",")[0] for _ in range(3)]
        sweep.kill()
    assert firsts == ["a.cost", "0", "1"]
    assert "ten million steps" in sidecar("sweep", "a.mini", "--vary", "a.cost=0:10000001:1").err


@pytest.mark.parametrize("count", [100, 101])
def test_rows_of_a_sweep_that_are_complained_of(count):
    run = sidecar("sweep", write("a.mini", costing(1)), "--vary", f"a.cost=-{count}:-1:1")
    assert (run.err.count("error["), f"{count} " in run.err.splitlines()[-1]) == (100, True)


def test_formula_of_too_many_terms():
    def formula(retries):
        retriers = [rule(error, MaxAttempts=retries, BackoffRate=1) for error in "AB"]
        write("a.profile", "op T { fail A: 0.4, fail B: 0.4 };")
        return sidecar("formula", write("a.json", text_of(scope(T=task(Retry=retriers)))), "--of", "cost")

    assert formula(20).status == 0
    assert says(formula(400).err, "error[too-large] ... too many terms")


@pytest.mark.parametrize("command", ["explain", "formula"])
def test_workflow_of_too_many_terms(command):
    text = "op a { reliability: 0.9, cost: 1, time: 1 }; begin "
    run = sidecar(command, write("a.mini", f"{text} {'if 0.9 then a(); ' * 5 * N} {'endif; ' * 5 * N} end"))
    assert run.status == 2
    assert says(run.err, "a.mini:1: ... error[too-large] ... too many terms")


@pytest.mark.parametrize(("count", "status"), [(2000, 0), (2300, 2)])
def test_all_fractions_together(count, status):
    """Each of the params takes a quarter of a megabyte."""
    squares = "param p0 = 1e9000;" + "".join(f"param p{i + 1} = p{i} * p{i};" for i in range(6))
    copies = "".join(f"param q{i} = p6 + {i + 1};" for i in range(count + 100))
    run = sidecar("check", write("a.mini", f"{squares} {copies} begin skip; end"))
    assert (run.status, "too many digits" in run.err) == (status, status == 2)


@pytest.mark.parametrize(("copies", "status"), [(5, 0), (7, 2)])
def test_aliases_in_a_file_so_large_that_only_the_cap_holds(copies, status):
    state = f"{{Type: Succeed, Comment: &a {'x' * 15_000_000}, Output: [{'*a, ' * (copies + 1)}]}}"
    run = sidecar("check", write("a.yaml", f"StartAt: S\nStates:\n  S: {state}\n"))
    assert (run.status, "aliases, merges or variables" in run.err) == (status, status == 2)


def test_file_size():
    limit = 250_000_000
    os.truncate(write("a.mini", "begin skip; end // and zeros"), limit)
    assert check("a.mini").status == 0
    os.truncate("a.mini", limit + 1)
    assert says(sidecar("check", "a.mini").err, "error[too-large] ... 250 MB")


@pytest.mark.parametrize(
    ("text", "cost"), [(rounds(10**12), 10), (doubling_procs(200), 10)], ids=["for", "procs"]
)
def test_doubles_take_what_fractions_cannot(text, cost):
    assert check(write("a.mini", text)).results["cost"] == pytest.approx(cost)
    for command in (
        ["explain"],
        ["formula"],
        ["tree"],
        ["sweep", "--vary", "p0.cost=0:1:1" if "p0" in text else "a.cost=0:1:1"],
    ):
        assert sidecar(*command, "a.mini").status == 0


EXPANSION_LIMITS = {
    "terms": (
        lambda n: f"begin {''.join(f'if p{i} then a{i}(); endif;' for i in range(n))} end",
        7,
        8,
    ),  # 3^n
    "degree": (lambda n: f"begin {'a();' * n} end", 500, 501),
    "symbols": (lambda n: f"begin {''.join(f'a{i}();' for i in range(n))} end", 256, 257),
    "bits": (
        lambda n: f"op b {{ reliability: 0.5 }}; begin for {n} do b(); endfor; a(); end",
        40_000,
        40_001,
    ),
}


@pytest.mark.parametrize("limit", EXPANSION_LIMITS)
def test_expansion_of_a_formula(limit):
    text, taken, refused = EXPANSION_LIMITS[limit]
    command = [
        "formula",
        "--of",
        "reliability",
        "--expand",
        *(["--keep", "a.reliability"] * (limit == "bits")),
    ]
    assert sidecar(*command, write("a.mini", text(taken))).status == 0
    run = sidecar(*command, write("a.mini", text(refused)))
    assert (run.status, "too large expanded" in run.err) == (2, True)


@pytest.mark.parametrize("count", [100, 101])
@pytest.mark.parametrize(
    "text",
    [
        lambda n: "begin\n" + "".join(f"a{i}();\n" for i in range(n)) + "end",
        lambda n: "begin\n" + "a(;\n" * n + "end",
        lambda n: "".join(f"param p{i} = 1;\n" for i in range(n)) + "begin skip; end",
    ],
    ids=["names", "syntax", "warnings"],
)
def test_diagnostics_shown(text, count):
    assert len(codes(check(write("a.mini", text(count))).report)) == 100
    assert says(sidecar("check", "a.mini").err.splitlines()[-1], "further ... left out ... 100")
    assert "left out" not in sidecar("check", write("a.mini", text(40))).err


def test_line_of_a_feed():
    with Watcher(write("a.mini", costing(1)), "--feed", "-") as watcher:
        watcher.feed("a.cost=2".ljust(2**16) + "\n" + "a.cost=3".ljust(2**16 + 1) + "\na.cost=4\n")
        assert [watcher.cost() for _ in range(3)] == [1, 2, 4]
        watcher.err.until("too long")


@pytest.mark.parametrize(("length", "status"), [(2**20, 0), (2**20 + 1, 2)])
def test_row_of_points(length, status):
    points = write("points.csv", f"a.cost\n{'12'.rjust(length)}\n")
    assert sidecar("sweep", write("a.mini", costing(1)), "--points", points).status == status


@pytest.mark.parametrize(("length", "is_refused"), [(500_000_000, False), (500_000_001, True)])
def test_message_to_the_language_server(length, is_refused):
    assert ("-32700" in sidecar("lsp", stdin=f"Content-Length: {length}\r\n\r\n").out) == is_refused


@pytest.mark.parametrize("length", [200, 201])
def test_name_for_which_another_is_suggested(length):
    stem = "a" * (length - 1)
    run = sidecar("check", write("a.mini", f"op {stem}b {{ cost: 1 }}; begin {stem}c(); end"))
    assert ("did you mean" in run.err) == (length == 200)


@pytest.mark.parametrize(("count", "last"), [(500, 1), (502, 2)])
def test_causes_of_a_diff(count, last):
    def version(cost):
        ops = "".join(f"op a{i} {{ cost: {cost} }};\n" for i in range(count))
        return write(f"{cost}.mini", f"{ops}begin {''.join(f'a{i}();' for i in range(count))} end")

    causes = sidecar("diff", version(1), version(2), "--format", "json").report["causes"]
    assert max(each["delta"]["cost"] for each in causes) == last


@pytest.mark.parametrize(("count", "statuses"), [(1000, {"unchanged"}), (1001, {"deleted", "added"})])
def test_renames_of_a_diff(count, statuses):
    def version(prefix):
        machines = {f"{prefix}{i}": {"Definition": scope(**{f"S{i}": state("Pass")})} for i in range(count)}
        return write(f"{prefix}.json", template(**machines))

    run = sidecar("diff", version("Old"), version("New"), "--format", "json")
    assert {each["status"] for each in run.reports} == statuses


@pytest.mark.parametrize(("count", "status"), [(1000, 0), (5000, 2)])
def test_loops_of_a_scope(count, status):
    dice = random.Random(1)

    def branching(i):
        return choice(*(f"S{dice.randrange(count)}" for _ in range(4)), Default=f"S{i + 1}")

    states = {f"S{i}": branching(i) for i in range(count)} | {f"S{count}": state("Pass")}
    run = sidecar("check", write("a.json", json.dumps(scope(**states))))
    assert (run.status, "too many loops" in run.err) == (status, status == 2)


# ---- Long forms ----


def test_many_machines_each_in_its_own_file():
    machines = {f"M{i}": {"DefinitionUri": write(f"{i}.json", WAIT)} for i in range(1000)}
    write("a.json", template(**machines))
    assert len(check("a.json").reports) == 1000
    assert len(sidecar("diff", "a.json", "a.json", "--format", "json").reports) == 1000


def test_an_editor_follows_thousands_of_machines(editor):
    machines = {f"M{i}": {"DefinitionString": WAIT} for i in range(2000)}
    document = editor.open("a.json", template(**machines))
    document.replace('"M1000"', '"Renamed"')
    about = {"textDocument": {"uri": document.uri}}
    assert len(document.ask("codeLens")) == 2000
    assert editor.ask("sidecar/results", **about, workflow="M1000") is None
    assert editor.ask("sidecar/results", **about, workflow="Renamed")["results"]["time"] == 1


def test_thousands_of_substitutions():
    waits = {f"S{i}": state("Wait", f"S{i + 1}", Seconds=f"${{v{i}}}") for i in range(5000)}
    definition = scope(**waits, S5000=state("Pass"))
    values = {f"v{i}": i for i in range(5000)}
    text = template(A={"Definition": definition, "DefinitionSubstitutions": values})
    assert check(write("a.json", text)).results["time"] == pytest.approx(sum(range(5000)))


def test_thousands_of_locals():
    blocks = (f"locals {{ d{i} = {json.dumps(WAIT)} }}\n{terraform(i, f'local.d{i}')}" for i in range(2000))
    assert [each["results"]["time"] for each in check(write("a.tf", "".join(blocks))).reports] == [1] * 2000


# ---- Output that cannot be written ----

COMMANDS = [
    "check a.mini",
    "check a.mini --format sarif",
    "watch a.mini",
    "diff a.mini --set a.cost=2",
    "explain a.mini",
    "formula a.mini",
    "sweep a.mini --vary a.cost=0:1000:1",
    "report a.mini -o -",
    "tree a.mini",
    "grammar mini",
    "init flow.asl.json",
    "lsp",
    "--help",
]


def full_disk():
    return os.open("/dev/full", os.O_WRONLY)


def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    return writing


def run_with(arguments, **options):
    return subprocess.run(
        [PROGRAM, *arguments],
        stderr=subprocess.PIPE,
        env=environment(),
        timeout=PATIENCE,
        check=False,
        **options,
    )


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(("opener", "reason"), [(full_disk, "No space left"), (closed_pipe, "Broken pipe")])
def test_output_that_cannot_be_written_is_an_error(command, opener, reason):
    write("a.mini", costing(1))
    write("flow.asl.json", text_of(scope(T=task())))
    greeting = framed({"id": 1, "method": "initialize", "params": {"capabilities": {}}})
    with os.fdopen(opener(), "wb") as output:
        done = run_with(command.split(), input=greeting, stdout=output)
    assert done.returncode == 2
    assert says(done.stderr.decode(), f"sidecar: cannot ... {reason}")


def test_init_that_runs_out_of_room_leaves_the_profile_as_it_was():
    write("flow.asl.json", text_of(scope(T=task())))
    profile = Path(write("flow.profile", "// mine\n"))
    done = run_with(
        ["init", "flow.asl.json"], preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))
    )
    assert (done.returncode, profile.read_bytes()) == (2, b"// mine\n")
    assert b"cannot write flow.profile" in done.stderr
    assert sorted(os.listdir()) == ["flow.asl.json", "flow.profile"]


@pytest.mark.parametrize("loop", ["for 1e12 do a(); endfor;", "retry 1e12 do a(); endretry;"])
def test_power_with_too_many_digits_is_refused_before_it_is_worked_out(loop):
    """Working each up to the limit would take minutes in all."""
    text = "op a { reliability: 0.9999, cost: 0.3, time: 0.7 }; begin\n" + f"{loop}\n" * 90 + "end"
    assert set(codes(check("-", "--exact", stdin=text).report)) == {"too-large"}


@pytest.mark.skipif(b"__asan_init" in PROGRAM.read_bytes(), reason="the sanitizer needs all addresses")
def test_running_out_of_memory_is_an_error():
    path = write("a.mini", "op a { cost: 1 }; begin " + "a();" * 2_000_000 + " end")
    command = ["sh", "-c", 'ulimit -v 100000 && exec "$@"', "sh", PROGRAM, "check", path]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=PATIENCE, check=False)
    assert (done.returncode, done.stdout) == (2, "")
    assert "out of memory" in done.stderr


def test_many_states_of_too_many_terms_are_not_all_worked_out():
    retriers = [rule(error, MaxAttempts=300, BackoffRate=1) for error in "AB"]
    states = {f"T{i}": task(f"T{i + 1}", Retry=retriers) for i in range(50)}
    write("a.profile", "".join(f"op {name} {{ fail A: 0.4, fail B: 0.4 }};" for name in states))
    run = sidecar("formula", write("a.json", text_of(scope(**states, T50=state("Pass")))))
    assert 1 <= run.err.count("error[too-large]") <= 3


@pytest.mark.parametrize(
    ("taken", "refused", "words"),
    [
        ("0e10000", "0e10001", "exponent ... 10,000"),
        ("0e-10000", "0E-99999999999999999999", "exponent ... -10,000"),
        ("2." + "0" * 99_999, "2." + "0" * 100_000, "digits ... 100,000"),
    ],
    ids=["exponent", "negative exponent", "digits"],
)
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", text_of(scope(T=task(Retry=[rule("a", BackoffRate=1, MaxAttempts="@")])))),
        ("a.json", text_of(scope(T=task(TimeoutSeconds="@")))),
        ("a.mini", 'require cost <= "@"; begin skip; end'),
    ],
    ids=["retry", "timeout", "requirement"],
)
def test_number_past_a_limit_is_pointed_at(name, text, taken, refused, words):
    assert check(write(name, text.replace('"@"', taken))).status == 0
    (error,) = check(write(name, text.replace('"@"', refused))).report["diagnostics"]
    assert (error["code"], error["column"]) == (
        "too-large",
        text.splitlines()[error["line"] - 1].index('"@"') + 1,
    )
    assert says(error["message"], words)
