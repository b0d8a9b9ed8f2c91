"""Definitions as teams keep them. Each form must give the results of the same definition in plain JSON."""

import json
import textwrap
from pathlib import Path

import pytest
import yaml
from oracle.asl_random import random_machine

from .machines import rule, scope, task, text_of
from .program import check, close_to, codes, says, sidecar, write

MACHINE = scope(
    Pay=task("Ship é", Retry=[rule("States.ALL", MaxAttempts=2)]),
    **{"Ship é": task(Retry=[rule("States.ALL", MaxAttempts=2)])},
)
MACHINE = json.loads(json.dumps(MACHINE))
JSON = text_of(MACHINE)
OPEN = JSON.replace('"MaxAttempts": 2', '"MaxAttempts": ${Tries}')
YAML = yaml.safe_dump(MACHINE, sort_keys=False, allow_unicode=True)


def indented(text, spaces):
    return textwrap.indent(text, " " * spaces)


def template(properties, kind="StepFunctions", name="Order"):
    head = f"Resources:\n  {name}:\n    Type: AWS::{kind}::StateMachine\n    Properties:\n"
    return head + indented(properties, 6) + "\n"


def resource(**properties):
    return json.dumps(
        {"Resources": {"Order": {"Type": "AWS::StepFunctions::StateMachine", "Properties": properties}}},
        indent=1,
    )


def terraform(definition, more=""):
    return f'# "{{\nresource "aws_sfn_state_machine" "Order" {{\n  definition = {definition}\n{more}}}\n'


def serverless(definition):
    return f"service: shop\nstepFunctions:\n  stateMachines:\n    Order:\n      definition:{definition}\n"


def joined(text):
    first, second = json.dumps(json.loads(text)).split('"work"', 1)
    return {
        "Fn::Join": [
            "",
            [first + '"arn:', {"Ref": "AWS::Partition"}, {"Fn::GetAtt": ["a", "b"]}, '"' + second],
        ]
    }


FORMS = {
    "yaml": {"flow.asl.yaml": YAML},
    "flow yaml": {"flow.yml": yaml.safe_dump(MACHINE, default_flow_style=True, default_style='"')},
    "merges": {
        "flow.yaml": """StartAt: Pay
x: &task {Type: Pass, Resource: !GetAtt a.Arn}
y: &more {Type: Fail, Retry: [{ErrorEquals: [States.ALL], MaxAttempts: 2}]}
States:
  Pay: &pay {<<: [{Type: Task}, *task, *more], Next: Ship é}
  Ship é: {<<: [*task, *more], Type: Task, End: yes}
"""
    },
    "Definition": {"flow.yaml": template("Definition:\n" + indented(YAML, 2), "Serverless")},
    "Definition in JSON": {"flow.json": resource(Definition=MACHINE)},
    "DefinitionString": {"flow.template": resource(DefinitionString=JSON)},
    "folded": {"flow.yaml": template("DefinitionString: >-\n" + indented(JSON, 2))},
    "Sub": {
        "flow.yaml": template("DefinitionString: !Sub |\n" + indented(JSON.replace("work", "${F.Arn}"), 2))
    },
    "Sub with values": {
        "flow.yaml": template(f"DefinitionString:\n  Fn::Sub:\n    - |\n{indented(OPEN, 6)}\n    - Tries: 2")
    },
    "Sub with an escape": {
        "flow.yaml": template(
            f"DefinitionString: !Sub\n  - |\n{indented(OPEN.replace('${', '${!'), 4)}\n  - Tries: 9\n"
            "DefinitionSubstitutions: {Tries: 2}"
        )
    },
    "Sub as a substitution": {
        "flow.yaml": template("DefinitionUri: x.json\nDefinitionSubstitutions: {Tries: !Sub '2'}"),
        "x.json": OPEN,
    },
    "Sub as a number": {
        "flow.yaml": template("Definition:\n" + indented(YAML.replace(": 2", ": !Sub ['${N}', {N: 2}]"), 2))
    },
    "Join": {"flow.template.json": resource(DefinitionString=joined(JSON))},
    "Join of lines": {"flow.json": resource(DefinitionString={"Fn::Join": ["\n", JSON.splitlines()]})},
    "DefinitionUri": {
        "flow.yaml": template(
            "DefinitionUri: ./a b/x.json\nDefinitionSubstitutions: {Tries: 2}", "Serverless"
        ),
        "a b/x.json": OPEN,
    },
    "DefinitionUri of YAML": {
        "flow.yaml": template(
            "DefinitionUri: x.asl.yaml\nDefinitionSubstitutions: {Tries: '2'}", "Serverless"
        ),
        "x.asl.yaml": YAML.replace(": 2", ": ${Tries}"),
    },
    "DefinitionUri of flow YAML": {
        "flow.yaml": template("DefinitionUri: x.YAML", "Serverless"),
        "x.YAML": yaml.safe_dump(MACHINE, default_flow_style=True),
    },
    "DefinitionUri of JSON that is called YAML": {
        "flow.yaml": template("DefinitionUri: x.yml\nDefinitionSubstitutions: {Tries: 2}", "Serverless"),
        "x.yml": OPEN,
    },
    "serverless file in capitals": {"flow.yml": serverless(" ${file(X.JSON)}"), "X.JSON": JSON},
    "Include": {
        "flow.yaml": template(
            "Definition:\n  Fn::Transform: {Name: AWS::Include, Parameters: {Location: x.yml}}"
        ),
        "x.yml": YAML,
    },
    "serverless": {
        "flow.yml": "custom: {tries: 2}\n"
        + serverless("\n" + indented(YAML, 8).replace(": 2", ": ${self:custom.tries}"))
    },
    "serverless, nested": {
        "flow.yml": "stage: b\ntries: {a: 9, b: 2}\n"
        + serverless("\n" + indented(YAML, 8).replace(": 2", ": ${self:tries.${self:stage}}"))
    },
    "serverless file of the default stage": {
        "flow.yml": "stage: ${opt:stage, 'dev'}\n" + serverless(" ${file(./${self:stage}.yml)}"),
        "dev.yml": YAML,
    },
    "serverless file": {
        "flow.yml": serverless(" ${file(./x.yml):inner}"),
        "x.yml": "inner:\n" + indented(YAML, 2),
    },
    "heredoc": {"flow.tf": terraform("<<-EOT\n" + JSON.replace("work", '${f["a"].arn}') + "\n  EOT")},
    "templatefile": {
        "flow.tf": terraform(
            'templatefile("${path.module}/x.tftpl", {\n Tries = 2, a = [for b in c : "}"]\n})'
        ),
        "x.tftpl": OPEN,
    },
    "local": {"flow.tf": 'locals {\n  text = file("x.json")\n}\n' + terraform("local.text"), "x.json": JSON},
    "module": {
        "flow.tf": f'module "Order" {{\n source = "./own"\n definition = <<A\n{JSON}\nA\n}}\n'
        'module "task" {\n source = "./ecs"\n definition = "{}"\n}',
        "own/main.tf": terraform("var.definition"),
    },
    "neighbours": {
        "flow.tf": terraform('templatefile("${path.module}/${var.name}.json", { Tries = local.tries })'),
        "x.json": OPEN,
        "locals.tf": "locals {\n tries = 2\n}",
        "variables.tf": 'variable "name" { default = "x" }',
    },
    "local_file": {
        "flow.tf": 'data "local_file" "a" { filename = "x.json" }\n' + terraform("data.local_file.a.content"),
        "x.json": JSON,
    },
    "CDK asset": {"flow.json": resource(DefinitionS3Location={"Key": "12.json"}), "asset.12.json": JSON},
    "tf.json": {
        "flow.tf.json": json.dumps({"resource": {"aws_sfn_state_machine": {"Order": {"definition": JSON}}}})
    },
    "described": {
        "flow.json": json.dumps({"name": "Order", "definition": JSON, "type": "STANDARD"}, indent=1)
    },
}


def plain(machine=MACHINE, *options):
    return check("-", *options, stdin=json.dumps(machine)).results


def lay_out(files, change=lambda text: text):
    return [write(name, change(text)) for name, text in files.items()][0]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_found_once_and_has_the_results_of_plain_json(form, line_end):
    path = lay_out(FORMS[form], lambda text: text.replace("\n", line_end))
    report = check(".").report
    assert (report["file"], report["results"], report["diagnostics"]) == (path, plain(), [])
    assert report.get("workflow") == (None if form in ("yaml", "flow yaml", "merges") else "Order")
    assert not any("MaxAttempts" in name or "Tries" in name for name in report["assumed"])


@pytest.mark.parametrize("form", FORMS)
def test_an_error_points_into_the_users_file(form):
    path = lay_out(FORMS[form], lambda text: text.replace("Task", "Tsak", 1))
    (error, *_) = check(path).report["diagnostics"]
    line = Path(error["file"]).read_text().splitlines()[error["line"] - 1]
    assert says(error["message"], "'Tsak' ... did you mean 'Task'")
    assert line[error["column"] - 1 :].lstrip('\\"').startswith("Tsak")


@pytest.mark.parametrize("seed", range(40))
def test_random_definitions_in_yaml_and_in_strings(seed):
    machine = json.loads(json.dumps(random_machine(seed)[0]))
    expected = check("-", stdin=json.dumps(machine)).report.get("results", {})
    style = {"default_style": [None, '"', "'"][seed % 3], "width": 30, "allow_unicode": seed % 2 == 0}
    properties = {"DefinitionString": json.dumps(machine, indent=seed % 3 or None, ensure_ascii=seed % 2)}
    for text in (yaml.safe_dump(machine, **style), template(yaml.safe_dump(properties, **style))):
        assert check(write("flow.yaml", text)).report.get("results", {}) == close_to(expected)


@pytest.mark.parametrize(
    "files",
    [
        {
            "flow.yaml": template("Type: EXPRESS\nDefinitionUri: x.json", "Serverless"),
            "x.json": "// {\n" + JSON,
        },
        {"flow.json": resource(StateMachineType="EXPRESS", DefinitionString=JSON)},
        {"flow.yml": serverless("\n" + indented(YAML, 8)) + "      type: EXPRESS\n"},
        {"flow.tf": terraform(f"<<EOF\n{JSON}\nEOF", '  type = "EXPRESS"\n')},
        {"flow.json": json.dumps({"definition": JSON, "type": "EXPRESS"})},
        {
            "flow.yaml": "Parameters: {Kind: {Default: EXPRESS}}\n"
            + template("Type: !Ref Kind\nDefinition:\n" + indented(YAML, 2), "Serverless")
        },
    ],
    ids=["SAM", "CloudFormation", "serverless", "Terraform", "described", "parameter"],
)
def test_a_form_may_say_that_its_machine_is_express(files):
    assert check(lay_out(files)).results == plain(MACHINE, "--set", "express=1")


def test_a_type_that_is_only_known_on_deployment_gets_a_warning():
    path = write("flow.tf", terraform(f"<<EOF\n{JSON}\nEOF", "  type = var.kind\n"))
    assert (codes(check(path).report), check(path).results) == (["unknown-value"], plain())
    assert codes(check(path, "--set", "express=1").report) == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("flow.tf", terraform(f"<<EOF\n{JSON}\nEOF", "  type = null\n")),
        *[
            ("flow.yaml", template(f"Type: {nothing}\nDefinition:\n" + indented(YAML, 2), "Serverless"))
            for nothing in ("~", "", "Null", "!Ref AWS::NoValue")
        ],
    ],
    ids=range(5),
)
def test_a_type_of_null_is_standard(name, text):
    run = check(write(name, text))
    assert (codes(run.report), run.results) == ([], plain())


@pytest.mark.parametrize(
    "string",
    [
        '${replace(var.x, "}", "")}',
        '${replace(var.x, "{", "")}',
        '${f("\\"}", "${g("}")}", "$${")}',
        "$${",
        '%{ if a == "}" }b%{ endif }',
    ],
)
def test_braces_in_the_strings_of_terraform(string):
    text = f'locals {{ a = "{string}" }}\n' + terraform(f"<<EOF\n{JSON}\nEOF")
    assert check(write("flow.tf", text)).results == plain()


def test_each_machine_gets_the_error_of_a_file_that_they_share():
    write("x.yml", "StartAt: *a")
    first, second = (template("DefinitionUri: x.yml", "Serverless", name) for name in "AB")
    run = sidecar("check", "--format", "json", write("flow.yaml", first + second.removeprefix("Resources:")))
    assert [codes(json.loads(line)) for line in run.out.splitlines()] == [["syntax"], ["syntax"]]


def test_what_is_only_known_on_deployment_is_a_value_of_the_profile():
    definition = "Definition:\n" + indented(
        YAML.replace(": 2", ": !Ref Tries", 1).replace(": 2", ": ${Other}"), 2
    )
    path = write("flow.yaml", template(definition + "DefinitionSubstitutions: {Other: !Ref Other}"))
    assert {"Pay.MaxAttempts": 3, "Other": 3}.items() <= check(path).report["assumed"].items()
    assert check(path, "--set", "Pay.MaxAttempts=2,Other=2").results == plain()


def test_names_that_yaml_would_take_for_something_else_stay_names():
    text = "StartAt: No\nStates:\n  No: {Type: Pass, Next: 1}\n  1: {Type: Fail, Error: 404}\n"
    assert check(write("flow.yaml", text)).results["failure.404"] == 1


TWO = (
    template("Definition:\n" + indented(YAML, 2))
    + template("DefinitionUri: x.asl.json", "Serverless", "Other")[11:]
)


def test_several_machines_have_their_names_and_their_profiles():
    lay_out({"flow.yaml": TWO, "x.asl.json": JSON, "flow.profile": "op Pay { cost: 1 }; op Elsewhere {};"})
    write("x.profile", "op Pay { time: 7 };")
    write("flow.Order.profile", "op Pay { cost: 100 };")
    order, other = check("flow.yaml", "x.asl.json", ".").reports
    assert [(each["workflow"], each["diagnostics"]) for each in (order, other)] == [
        ("Order", []),
        ("Other", []),
    ]
    assert (round(order["results"]["cost"]), round(other["results"]["cost"])) == (100, 1)
    assert order["results"]["time"] < 1 < other["results"]["time"]
    assert "flow.yaml (Other)" in sidecar("check", "flow.yaml").out


def test_a_command_for_one_workflow_needs_to_be_told_which():
    lay_out({"flow.yaml": TWO, "x.asl.json": JSON})
    assert says(sidecar("explain", "flow.yaml").err, "2 machines ... --workflow takes 'Order' or 'Other'")
    assert says(sidecar("explain", "flow.yaml", "--workflow", "Nope").err, "no machine called 'Nope'")
    parts = sidecar("explain", "flow.yaml", "--workflow", "Order", "--format", "json").report["parts"]
    assert "Pay:" in TWO.splitlines()[next(part["line"] for part in parts if part["name"] == "Pay") - 1]
    assert "in x.asl.json:" in sidecar("explain", "flow.yaml", "--workflow", "Other").out
    sidecar("init", "flow.yaml")
    for profile in ("flow.Order.profile", "x.profile"):
        assert "Pay.reliability" in Path(profile).read_text()


def test_one_machine_that_cannot_be_read_does_not_stop_the_others():
    run = check(write("flow.yaml", TWO))
    order, other = run.reports
    assert (run.status, order["results"], codes(other)) == (2, plain(), ["unreadable"])
    assert "DefinitionUri" in TWO.splitlines()[other["diagnostics"][0]["line"] - 1]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.tf", terraform('jsonencode({\n StartAt = "A"\n})'), "jsonencode ... describe-state-machine"),
        ("a.tf", terraform("var.definition"), "variable ... module call ... describe-state-machine"),
        ("a.tf", terraform("local.absent"), "no heredoc ... describe-state-machine"),
        ("a.tf", terraform("<<A\n{ %{ if a }1%{ endif } }\nA"), "directives"),
        ("a.tf", terraform("<<A\n{}"), "heredoc is never closed"),
        ("stack.ts", "new sfn.StateMachine(this, 'A', {});", "cdk synth"),
        ("a.yaml", template("DefinitionS3Location: {Bucket: a, Key: b}"), "in S3"),
        ("a.yaml", template("DefinitionString: !If [a, b, c]"), "only known on deployment"),
        ("a.yaml", template("DefinitionUri: /dev/zero", "Serverless"), "cannot read /dev/zero"),
        ("a.yml", serverless(" ${file(./a.js):make}"), "serverless print"),
        ("a.yml", "a: ${self:b}\nb: [c, '${self:a}']\n" + serverless(" ${self:b}"), "refers to itself"),
        ("a.yaml", YAML.replace("End: true", "Next: !If [a, b, c]"), "Next must be a string; ... deployment"),
        ("a.yaml", YAML.replace("  Pay", "\tPay"), "no tab"),
        ("a.yaml", YAML.replace(": 2", ": 1,5"), "'1,5' is no number ... comma"),
        ("a.yaml", "StartAt: &a [*a]", "inside what it stands for"),
        ("a.yaml", YAML.replace("- ErrorEquals", "- !If [a]\n    - ErrorEquals"), "only known on deployment"),
        ("a.yaml", "StartAt: {% $a %}", "JSONata goes in quotes"),
        (
            "a.yaml",
            "Resources:\n Fn::ForEach: [a, b, {B: {Type: AWS::Serverless::StateMachine}}]",
            "ForEach",
        ),
        ("a.yaml", "StartAt: *a", "no anchor"),
        ("a.yaml", "Resources: {}", "no state machine here"),
    ],
)
def test_what_cannot_be_read_says_why(name, text, words):
    run = check(write(name, text))
    assert run.status == 2
    assert says(run.report["diagnostics"][0]["message"], words)


def test_comments_and_trailing_commas_are_read_with_a_warning():
    text = "// hi\n" + JSON.replace('"End": true', '"End": /* "a" ] */ true').replace("\n  }\n}", ",\n  }\n}")
    report = check(write("flow.json", text)).report
    assert report["results"] == plain()
    assert [(each["code"], each["line"]) for each in report["diagnostics"]] == [
        ("not-json", 1),
        ("not-json", text.count("\n") - 1),
    ]
    assert check(write("flow.json", JSON.replace("work", "http://a/*,]"))).report["diagnostics"] == []


@pytest.mark.parametrize("name", ["flow.yaml", "flow.tf"])
def test_a_form_is_told_by_its_text_on_standard_input(name):
    text = FORMS["Definition" if name == "flow.yaml" else "heredoc"][name]
    assert check("-", stdin=text).results == plain()


def test_standard_input_may_have_several_machines():
    write("x.asl.json", JSON)
    named, piped = check(write("flow.yaml", TWO)), check("-", stdin=TWO)
    assert [(each["file"], each["workflow"]) for each in piped.reports] == [("-", "Order"), ("-", "Other")]
    assert [each["results"] for each in piped.reports] == [each["results"] for each in named.reports]
    assert check("-", "--workflow", "Other", stdin=TWO).report["workflow"] == "Other"
    assert codes(check("-", "--workflow", "None", stdin=TWO).report) == ["no-workflow"]
    (error,) = check("-", stdin=TWO + "[").report["diagnostics"]
    assert (error["file"], error["code"]) == ("<stdin>", "syntax")


def test_a_profile_from_a_pipe_serves_every_machine():
    lay_out({"flow.yaml": TWO, "x.asl.json": JSON})
    run = check("flow.yaml", "--profile", "-", stdin="op Pay { cost: 100 };")
    assert [each["results"]["cost"] > 100 for each in run.reports] == [True, True]


@pytest.mark.parametrize(
    "command", ["check -o json={}", "diff --set Pay.cost=1 -o json={}", "report -o {}", "export -o {}"]
)
@pytest.mark.parametrize(
    "files",
    [
        {"template.yaml": template("DefinitionUri: def.txt", "Serverless"), "def.txt": JSON},
        {
            "serverless.yml": serverless("\n        StartAt: A\n        States: ${file(states.yml)}"),
            "states.yml": "A: {Type: Succeed}",
        },
    ],
    ids=["definition", "fragment"],
)
def test_file_that_a_form_names_is_never_written_over(files, command):
    _, part = files
    run = sidecar(*command.format(f"./{part}").split(), lay_out(files))
    assert (run.status, run.out, Path(part).read_text()) == (2, "", files[part])
    assert run.err.count("is not written over") == 1


@pytest.mark.parametrize("command", ["check", "init", "explain"])
def test_unknown_machine_gets_the_names_of_the_others(command):
    run = sidecar(command, lay_out({"flow.yaml": TWO, "x.asl.json": JSON}), "--workflow", "C")
    assert (run.status, says(run.err, "no machine called 'C' ... 'Order' or 'Other'")) == (2, True)


def test_json_of_formula_names_the_machine_and_has_the_warnings():
    path = lay_out({"flow.yaml": TWO, "x.asl.json": JSON})
    report = sidecar("formula", path, "--workflow=Other", "--format=json", "--set=typo=1").report
    assert (report["workflow"], codes(report)) == ("Other", ["unused"])


@pytest.mark.parametrize(
    ("written", "stored"),
    [("a\\x.json", "a/x.json"), ("e\u0301/x.json", "é/x.json"), (".\\é\\x.json", "e\u0301/x.json")],
)
def test_path_as_another_system_writes_it(written, stored):
    expected = plain()
    lay_out({"in/flow.yaml": template(f"DefinitionUri: {written}"), f"in/{stored}": JSON})
    assert check("in").results == expected


def test_sub_in_a_substitution_means_a_parameter():
    write("x.json", OPEN)
    write("flow.yaml", template("DefinitionUri: x.json\nDefinitionSubstitutions: {Tries: !Sub '${N}', N: 2}"))
    assert "Tries" in check("flow.yaml").report["assumed"]


@pytest.mark.parametrize(
    ("stage", "tries"),
    [
        ("${opt:stage, 'dev'}", "${self:tries.${self:stage}}"),
        ("${self:tries.${self:stage}}", "${self:stage}"),
        ("dev", "${file(absent.${self:stage}.yml):tries}"),
    ],
    ids=["default", "circle", "no file"],
)
def test_nested_variable_that_is_not_known_is_assumed(stage, tries):
    text = f"stage: {stage}\ntries: {{dev: 2}}\n" + serverless(
        "\n" + indented(YAML, 8).replace(": 2", f": {tries}")
    )
    assert 3 in check(write("flow.yml", text)).report["assumed"].values()


def including(location):
    return {"Fn::Transform": {"Name": "AWS::Include", "Parameters": {"Location": location}}}


def test_include_gives_states_and_fields():
    pay, ship = MACHINE["States"].values()
    write("retry.yml", yaml.safe_dump({"Retry": pay["Retry"]}))
    write("ship.json", json.dumps({"Ship é": ship}))
    pay = task("Ship é", Parameters=including("s3://a/b"), **including("retry.yml"))
    write("flow.json", resource(Definition=scope(Pay=pay, **including("ship.json"))))
    assert check("flow.json").results == plain()
    write("retry.yml", "Retry: 1")
    assert [each["file"] for each in check("flow.json").report["diagnostics"]] == ["retry.yml"]


@pytest.mark.parametrize("location", ["s3://a/b", "absent.yml", "self.json"])
def test_include_that_cannot_be_read_is_named(location):
    write("self.json", json.dumps(including("self.json")))
    for machine in scope(A=task(), **including(location)), scope(A=task(**including(location))):
        (error,) = check(write("flow.json", resource(Definition=machine))).report["diagnostics"]
        assert says(error["message"], "AWS::Include")


@pytest.mark.parametrize("form", ["merges", "Sub", "Sub as a number"])
def test_no_break_spaces_after_tags_and_anchors_and_at_line_ends(form):
    expected = plain()
    lay_out(FORMS[form], lambda text: text.replace("\n", " \n").replace(" ", "\xa0"))
    assert check("flow.yaml").results == expected


@pytest.mark.parametrize(
    ("text", "again"),
    [
        (FORMS["Definition"]["flow.yaml"], "Resources: {B: {Type: AWS::S3::Bucket}}"),
        (FORMS["Definition"]["flow.yaml"], "---\nResources: {}"),
        (FORMS["serverless"]["flow.yml"], "stepFunctions: {validate: true}"),
        (FORMS["serverless"]["flow.yml"], "  stateMachines: {}"),
        ("resources:\n" + indented(FORMS["Definition"]["flow.yaml"], 2), "resources: {}"),
    ],
    ids=range(5),
)
def test_key_that_comes_again_and_hides_a_machine(text, again):
    write("flow.yml", text + again)
    report = check(".").report
    (error,) = report["diagnostics"]
    assert (error["code"], error["line"]) == ("declared-twice", len((text + again).splitlines()))
    assert "workflow" not in report


def test_key_that_comes_again_and_hides_no_machine():
    assert check(write("flow.yml", "Resources: {}\n" + FORMS["Definition"]["flow.yaml"])).results == plain()
