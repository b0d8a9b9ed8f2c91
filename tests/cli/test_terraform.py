"""Terraform's expressions, folders and modules."""

import json

import pytest

from .program import check, codes, write
from .test_forms import JSON, OPEN, lay_out, plain, terraform

HEREDOC = f"<<E\n{JSON}\nE"


# ---- Expressions ----


@pytest.mark.parametrize(
    "text",
    [
        terraform('"${file("${path.module}/x.json")}"'),
        terraform('"${ templatefile("${path.module}/open.tpl", {Tries = "${local.n}"}) }"') + "locals { n = 2 }",
        terraform('<<E\n  ${file("x.json")}\nE'),
        terraform('"${data.template_file.a.rendered}"')
        + 'data "template_file" "a" {\n template = "${file("open.tpl")}"\n vars = { Tries = "2" }\n}',
        terraform('file("${local.path}")')
        + 'locals {\n here = "${path.module}"\n name = "x"\n path = "${local.here}/${local.name}.json"\n}',
    ],
    ids=range(5),
)
def test_a_string_that_is_one_interpolation_is_its_expression(text):
    run = check(lay_out({"main.tf": text, "x.json": JSON, "open.tpl": OPEN}))
    assert (codes(run.report), run.results) == ([], plain())


def test_terraform_in_json_calls_functions_in_strings():
    machine = {"definition": '${file("${path.module}/x.json")}', "type": "${local.kind}"}
    text = json.dumps({"locals": {"kind": "EXPRESS"}, "resource": {"aws_sfn_state_machine": {"a": machine}}})
    (error,) = check(write("main.tf.json", text)).report["diagnostics"]
    assert (error["code"], text[error["column"] :][:6]) == ("unreadable", "${file")
    write("x.json", JSON)
    assert check(".").results == plain(json.loads(JSON), "--set", "express=1")


@pytest.mark.parametrize("expression", ["file(", 'file("x.json"), 1', "a ? b : c", "", "local.a"])
def test_an_interpolation_that_is_not_understood_is_refused(expression):
    text = terraform(f'"${{{expression}}}"') + 'locals { a = "${local.a}" }'
    assert codes(check(lay_out({"main.tf": text, "x.json": JSON})).report) == ["unsupported"]


@pytest.mark.parametrize(
    ("name", "variables", "is_known"),
    [
        ("all.two.n", "{ all = local.all }", True),
        ("n", "local.all.two", True),
        ("n", "merge(local.all.two, { a = 1 })", True),
        ("n", "merge({ n = 7 }, merge(var.more, local.all.two))", True),
        ("n", "merge({ n = 2 }, var.more)", False),
        ("n", "merge({ n = 2 }, { for k in var.more : k => 7 })", False),
        ("n", "merge({ n = 2 }, { (var.key) = 7 })", False),
        ("n", 'merge({ n = 2 }, { "${var.key}" = 7 })', False),
        ("n", "local.loop", False),
    ],
)
def test_the_variables_of_a_template_may_be_nested_or_merged(name, variables, is_known):
    text = "locals {\n all = { two = { n = 2 } }\n loop = merge(local.loop, local.loop)\n}\n"
    write("x.tpl", OPEN.replace("Tries", name))
    run = check(write("main.tf", text + terraform(f'templatefile("x.tpl", {variables})')))
    assert (run.results == plain(), name in run.report["assumed"]) == (is_known, not is_known)
