"""What a folder's search takes, what it passes over in silence, and what it mentions."""

import pytest

from .program import check, write
from .test_forms import JSON, template, terraform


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
