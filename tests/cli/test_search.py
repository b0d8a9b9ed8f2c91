"""What a folder's search takes, what it passes over in silence, and what it mentions."""

import json
import re

import pytest

from .program import check, says, write
from .test_forms import JSON, plain, resource, template, terraform


def beside_a_workflow(name, text):
    write("good.asl.json", JSON)
    write(name, text)
    return check(".")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", '{"StartAt": "2020-01-01", "States": ["CA", "NY"]}'),
        ("a.json", '{"StartAt": "2020-01-01", "Type": "Tour", "States": {"CA": 1}}'),
        ("a.json", '{"StartAt": "noon", "Country": "United States"}'),
        ("a.yaml", "StartAt: 2020-01-01\nStates: [CA, NY]\n"),
        ("a.yaml", "{{- if .Values.x }}\nresourceTypes:\n  - AWS::StepFunctions::StateMachine\n{{- end }}\n"),
        ("a.yaml", "{{ a }}: [\nResourceType: AWS::Serverless::StateMachine\n"),
        ("a.json", '{"deny": ["aws_sfn_state_machine" {{ more }}]}'),
    ],
    ids=range(7),
)
def test_a_file_that_only_has_the_words_is_passed_over(name, text):
    run = beside_a_workflow(name, text)
    assert (run.status, run.report["file"], run.err) == (0, "good.asl.json", "")
    assert check(name).status == 2


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", '{"StartAt": "A", "States": [{"Type": "Pass", "End": true}]}'),
        ("a.json", '{"StartAt": "A", "States": {"A": {"Type": "Tsak"}}}'),
        ("a.json", '{"StartAt": "A", "States": {}}'),
        ("a.yaml", "StartAt: A\nStates:\n  - Type: Pass\n"),
        ("a.yaml", template("Definition: [").replace("Type:", "Type")),
        ("a.tf", terraform("[")),
        ("a.tf.json", '{"resource": {"aws_iam_role": {}, "aws_sfn_state_machine": {'),
    ],
    ids=range(7),
)
def test_a_broken_machine_is_reported(name, text):
    assert beside_a_workflow(name, text).status == 2


def curly(text):
    return re.sub(r'"(.*?)"', r"“\1”", text)


CDK = 'import * as sfn from "aws-cdk-lib/aws-stepfunctions";\nnew sfn.StateMachine(this, "A", {});'
MENTIONED = {
    "a.json": (JSON.replace('"StartAt"', "“StartAt”"), "curly quotes"),
    "all.json": (curly(JSON), "curly quotes"),
    "described.json": (curly(json.dumps({"name": "a", "definition": JSON})), "curly quotes"),
    "a.yaml": ("“StartAt”: A\n“States”: {A: {Type: Succeed}}", "curly quotes"),
    "a.tf": (curly(terraform("local.a")), "a.tf:2: ... curly quote"),
    "call.tf": ('module "a" {\n source = "./a"\n', "call.tf:1: ... never closed"),
    "a.tofu": (terraform("["), "a.tofu:2: ... never closed"),
    "a.cfn": (template("Definition: ["), "a.cfn:"),
    "cc.tf": ('resource "awscc_stepfunctions_state_machine" "a" {}', "no definition"),
    "shop/serverless.ts": ("export default { stepFunctions };", "`serverless print`"),
    "lib/stack.ts": (CDK, "`cdk synth`"),
    "stack.py": ("from aws_cdk import aws_stepfunctions as sfn\nsfn.StateMachine()", "`cdk synth`"),
}


@pytest.mark.parametrize("name", MENTIONED)
def test_a_machine_that_cannot_be_read_gets_a_note_and_fails_nothing(name):
    text, words = MENTIONED[name]
    write("cdk.json", "{}")
    run = beside_a_workflow(name, text)
    assert (run.status, run.report["file"], run.err.count("\n")) == (0, "good.asl.json", 1)
    assert says(run.err, f"note: {name} ... passed over ... {words}")


def test_no_note_is_given_without_cause():
    write("cdk.json", "{}")
    write("lib/bucket.ts", 'import * as s3 from "aws-cdk-lib/aws-s3";')
    write("prose.json", '{"about": "“StartAt” and “States”"}')
    assert beside_a_workflow("serverless.ts", "export default { functions };").err == ""
    write("lib/stack.ts", CDK)
    write("cdk.out/A.template.json", resource(DefinitionString=JSON))
    assert check(".").err == ""


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.tofu", terraform(f"<<E\n{JSON}\nE")), ("a.cfn", resource(DefinitionString=JSON))],
    ids=range(2),
)
def test_other_names_of_forms(name, text):
    write(name, text)
    assert check(".").results == plain()
