"""Terraform's expressions, folders and modules."""

import json
import os

import pytest

from .program import check, codes, write
from .test_diff import diff
from .test_diff_git import commit, git
from .test_forms import JSON, OPEN, lay_out, plain, terraform
from .watcher import Watcher, save

HEREDOC = f"<<E\n{JSON}\nE"


@pytest.fixture(autouse=True)
def _no_git_around(tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))


def machines(run):
    return [(report["file"], report.get("workflow")) for report in run.reports]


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


# ---- Folders ----


@pytest.mark.parametrize("folder", ["", "a b/"])
def test_a_declaration_may_be_in_any_file_of_the_folder(folder):
    files = {
        "sfn.tf": terraform("data.template_file.a.rendered", "type = var.kind\n"),
        "broken.tf": "locals {",
        ".hidden.tf": "locals { n = 7 }",
        "below/a.tf": "locals { n = 7 }",
        "texts.tf": 'data "template_file" "a" {\n template = file("x.tpl")\n vars = { Tries = local.n }\n}',
        "numbers.tf.json": '{"locals": {"n": 2}}',
        "inputs.tf": 'variable "kind" { default = "STANDARD" }',
        "x.tpl": OPEN,
    }
    lay_out({folder + name: text for name, text in files.items()})
    run = check(".")
    assert (codes(run.report), run.results) == ([], plain())


def test_a_file_that_lends_a_definition_keeps_its_own_machines():
    write("a.tf", terraform("local.text"))
    write("main.tf", f"locals {{\n text = {HEREDOC}\n}}\n" + terraform(HEREDOC).replace("Order", "Own"))
    assert machines(check(".")) == [("a.tf", "Order"), ("main.tf", "Own")]


@pytest.mark.parametrize("folder", [".", "infra"])
def test_diff_looks_for_a_local_among_the_files_of_the_revision(folder):
    git("init")
    write(f"{folder}/sfn.tf", terraform(f"<<E\n{OPEN.replace('Tries', 'local.n')}\nE"))
    write(f"{folder}/old.tf", "locals { n = 2 }")
    commit()
    os.rename(f"{folder}/old.tf", f"{folder}/new.tf")
    assert diff("--base", "HEAD").report["status"] == "unchanged"


def test_watch_sees_a_missing_local_come():
    lay_out({"sfn.tf": terraform(f"<<E\n{OPEN.replace('Tries', 'local.n')}\nE"), "numbers.tf": ""})
    with Watcher(".") as watcher:
        assert watcher.report()["results"] != plain()
        save("numbers.tf", "locals { n = 2 }")
        assert watcher.report()["results"] == plain()
