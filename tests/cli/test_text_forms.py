"""Text as people save it gives the result of the clean file, or a message that names the cause."""

import codecs
import os
import shutil
import subprocess
import textwrap
import unicodedata

import pytest

from .program import ROOT, check, says, sidecar, write
from .watcher import Watcher

MINI = """// Déjà vu
param "délai max" = 2.5;
op café { reliability: 0.97, cost: 1.5, time: "délai max" };
begin
  if 0.5 then
    café();
  endif;
end
"""
PROFILE = '// Déjà vu\nparam "délai max" = 3.5;\nop café {\n  reliability: 0.9\n};\n'
JSON = """{
  "StartAt": "Café noir",
  "States": {
    "Café noir": {"Type": "Task", "Resource": "r", "End": true,
      "Retry": [{"ErrorEquals": ["States.ALL"], "BackoffRate": 1.5}]}
  }
}
"""
YAML = """# Déjà vu
StartAt: Café noir
States:
  Café noir:
    Type: Task
    Resource: r
    End: true
    Retry:
      - {ErrorEquals: ["States.ALL"], BackoffRate: 1.5}
"""
TEMPLATE = """Resources:
  Flow:
    Type: AWS::Serverless::StateMachine
    Properties:
      Type: EXPRESS
      DefinitionUri: my flows/d.json
"""
TERRAFORM = (
    'resource "aws_sfn_state_machine" "flow" {\n  type = "EXPRESS"\n'
    f"  definition = <<-EOF\n{textwrap.indent(JSON, '  ')}  EOF\n}}\n"
)
POINTS = "délai max, café.cost\n1.5, 2\n2.5, 3\n"
FEED = '# Déjà vu\n café.cost = 4\n"délai max" = 8\n'
OWN = ROOT / "examples/own-language"
FILES = {
    "a.mini": MINI,
    "more values.profile": PROFILE,
    "my flows/d.json": JSON,
    "y.yaml": YAML,
    "template.yaml": TEMPLATE,
    "main.tf": TERRAFORM,
    "points.csv": POINTS,
    # A space in its pattern is a character to match.
    "r.grammar": (OWN / "recipe.grammar").read_text(encoding="utf-8").replace("[ ", r"[\x20"),
    "r.attr": (OWN / "recipe.attr").read_text(encoding="utf-8"),
    "soup.recipe": "boil 10 & (chop 5; fry 8)\n",
}
RECIPE = ("check", "soup.recipe", "--grammar", "r.grammar", "--attrs", "r.attr")
READERS = [
    ("a.mini", ("check", "a.mini", "--profile", "more values.profile")),
    ("more values.profile", ("check", "a.mini", "--profile", "more values.profile")),
    ("my flows/d.json", ("check", "my flows/d.json")),
    ("my flows/d.json", ("check", "template.yaml")),
    ("y.yaml", ("check", "y.yaml")),
    ("template.yaml", ("check", "template.yaml")),
    ("main.tf", ("check", "main.tf")),
    ("points.csv", ("sweep", "a.mini", "--points", "points.csv")),
    ("r.grammar", RECIPE),
    ("r.attr", RECIPE),
]


def decomposed(text):
    return unicodedata.normalize("NFD", text)


FORMS = {
    "utf-8 with mark": lambda text: text.encode("utf-8-sig"),
    "utf-16-le": lambda text: codecs.BOM_UTF16_LE + text.replace("\n", "\r\n").encode("utf-16-le"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without mark": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(": ", ":\t").replace(" = ", "\t=\t"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").replace("my\xa0flows", "my flows"),
    "narrow ones": lambda text: text.replace(" ", "\u202f").replace("my\u202fflows", "my flows"),
    "decomposed": decomposed,
}


@pytest.fixture(autouse=True)
def _clean_files(_in_an_empty_folder):
    for name, text in FILES.items():
        write(name, text)


@pytest.mark.parametrize(("name", "command"), READERS)
def test_form_changes_no_result(name, command):
    clean = sidecar(*command)
    assert clean.status == 0
    for form, save in FORMS.items():
        write(name, save(FILES[name]))
        run = sidecar(*command)
        assert (run.status, run.out) == (0, clean.out), form
        assert not run.err or says(run.err, "warning[not-json] ... no-break space"), form


@pytest.mark.parametrize("save", FORMS.values(), ids=FORMS)
def test_form_changes_no_reading_of_a_feed(save):
    with Watcher("a.mini", "--feed", write("feed", save(FEED))) as watcher:
        results = [watcher.report()["results"] for _ in range(3)]
    assert (results[-1]["cost"], results[-1]["time"]) == (2, 4)


def test_long_utf16_points_are_read_across_reads():
    rows = "".join(f"{i}\t{i},5\r\n" for i in range(5000))
    text = f'"délai max"\tcafé.cost\r\n{rows}'
    clean = sidecar("sweep", "a.mini", "--points", write("points.csv", text))
    assert (clean.status, len(clean.out.splitlines())) == (0, 5001)
    assert sidecar("sweep", "a.mini", "--points", write("points.csv", text.encode("utf-16"))) == clean


def test_broken_utf16_spoils_only_its_row():
    write("points.csv", "café.cost\n1\n2\ud800\n3\n".encode("utf-16", "surrogatepass"))
    run = sidecar("sweep", "a.mini", "--points", "points.csv")
    assert (run.status, len(run.out.splitlines()), run.err.count("bad-points")) == (2, 4, 1)


def test_points_may_name_their_separator_as_for_excel():
    clean = sidecar("sweep", "a.mini", "--points", "points.csv")
    write("points.csv", "sep=;\n" + POINTS.replace(",", ";"))
    assert sidecar("sweep", "a.mini", "--points", "points.csv") == clean


@pytest.mark.parametrize(
    "command",
    [
        ("check", "--set", "café.cost=3, délai max = 1"),
        ("formula", "--keep", "café.cost, délai max"),
        ("formula", "--of", "failure.raté", "--set", "café.fail.raté=1%"),
        ("sweep", "--vary", "délai max=0:1:0.5"),
    ],
    ids=lambda command: command[1],
)
def test_names_in_options_are_those_of_the_workflow(command):
    write("a.mini", MINI.replace("reliability: 0.97", "fail raté: 3%"))
    clean = sidecar(*command, "a.mini")
    assert clean.status == 0
    for spell in (decomposed, FORMS["no-break spaces"], lambda text: os.fsdecode(text.encode("cp1252"))):
        assert sidecar(*map(spell, command), "a.mini") == clean


@pytest.mark.parametrize("language", ["de_DE", "tr_TR"])
def test_locale_changes_nothing(language, monkeypatch, tmp_path):
    make = ["localedef", "-i", language, "-f", "ISO-8859-9", tmp_path / language]
    if not shutil.which("localedef") or subprocess.run(make, capture_output=True, check=False).returncode:
        pytest.skip("the locale cannot be made")
    commands = [*(command for _, command in READERS), ("check", write("b.mini", "BEGIN SKIP; END"))]
    monkeypatch.setenv("LC_ALL", "C")
    clean = [sidecar(*command) for command in commands]
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    monkeypatch.setenv("LC_ALL", language)
    assert [sidecar(*command) for command in commands] == clean


@pytest.mark.parametrize(
    ("name", "right", "wrong", "cause"),
    [
        ("a.mini", "0.97", "0,97", "decimal point"),
        ("a.mini", "2.5", "2,5", "decimal point"),
        ("a.mini", "0.5", "0,5", "decimal point"),
        ("a.mini", "if 0.5 then", "IF 0.5 THEN", "case matters"),
        ("a.mini", "if 0.5", "If 0.5", "write 'if', not 'If'"),
        ("a.mini", "begin", "Begin", "write 'begin', not 'Begin'"),
        ("a.mini", "endif", "EndIf", "write 'endif', not 'EndIf'"),
        ("a.mini", '"délai max"', "“délai max”", "curly quote"),
        ("a.mini", '"délai max"', "'délai max'", "double quotes"),
        ("more values.profile", "0.9", "0,9", "decimal point"),
        ("more values.profile", "param", "PARAM", "write 'param', not 'PARAM'"),
        ("my flows/d.json", "1.5", "1,5", "decimal point"),
        ("my flows/d.json", "true", "True", "write 'true', not 'True'"),
        ("my flows/d.json", '"Task"', "'Task'", "double quotes"),
        ("my flows/d.json", '"Task"', "“Task”", "curly quote"),
        ("y.yaml", '"States.ALL"', "“States.ALL”", "curly quotes"),
        ("y.yaml", '"States.ALL"', "\u2018States.ALL\u2019", "curly quotes"),
        ("y.yaml", "End:", "“End”:", "curly quotes"),
        ("y.yaml", "1.5", "1,5", "decimal point"),
        (
            "y.yaml",
            '{ErrorEquals: ["States.ALL"], BackoffRate: 1.5}',
            "ErrorEquals: [a]\n        BackoffRate: 1,5",
            "decimal point",
        ),
        ("y.yaml", "    End", "\tEnd", "tab"),
        ("template.yaml", "EXPRESS", "“EXPRESS”", "curly quotes"),
        ("template.yaml", "AWS::Serverless::StateMachine", "“AWS::Serverless::StateMachine”", "curly quotes"),
        ("template.yaml", "my flows/d.json", "“my flows/d.json”", "curly quotes"),
        ("main.tf", '"EXPRESS"', "“EXPRESS”", "curly quote"),
        ("r.grammar", "';'", "\u2018;\u2019", "curly quote"),
        ("r.attr", '"slow"', "“slow”", "curly quote"),
    ],
)
def test_message_names_the_cause(name, right, wrong, cause):
    write(name, FILES[name].replace(right, wrong, 1))
    run = sidecar(*next(command for read, command in READERS if read == name))
    assert run.status == 2
    assert says(run.err, f"error[ ... {cause}")


@pytest.mark.parametrize(
    "option", [("check", "--set", "café.cost=0,5"), ("sweep", "--vary", "café.cost=0:1:0,5")]
)
def test_decimal_comma_in_an_option(option):
    assert "a point in decimals" in sidecar(*option, "a.mini").err


def test_name_that_is_spelt_like_a_keyword_is_not_blamed_for_another_mistake():
    run = sidecar("check", write("a.mini", "op Retry {};\nbegin\n  Retry()\n  Retry();\nend"))
    assert (run.status, "case matters" in run.err) == (2, False)


def test_yaml_may_have_curly_quotes_in_prose():
    clean = check("y.yaml")
    assert check(write("y.yaml", f"Comment: “Quoted”, they said\n{YAML}")) == clean


@pytest.mark.parametrize(
    "text",
    ['{\n  “StartAt”: "A",\n  "States": {}\n}', '{"StartAt":\n  “A”,\n  "States": {}\n}'],
    ids=["key", "value"],
)
def test_curly_quote_at_the_start_of_a_line_is_the_first_error(text):
    first = check(write("a.asl.json", text)).report["diagnostics"][0]
    assert (first["line"], says(first["message"], "curly quote")) == (2, True)
