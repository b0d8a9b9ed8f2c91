"""Terraform's expressions, folders and modules."""

import json
import os

import pytest
import yaml

from .program import check, codes, says, write
from .test_diff import diff
from .test_diff_git import commit, git
from .test_forms import JSON, MACHINE, OPEN, lay_out, plain, terraform
from .watcher import Watcher, save

HEREDOC = f"<<E\n{JSON}\nE"


@pytest.fixture(autouse=True)
def _no_git_around(tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))


def express():
    return plain(MACHINE, "--set", "express=1")


def machines(run):
    return [(report["file"], report.get("workflow")) for report in run.reports]


# ---- Expressions ----


@pytest.mark.parametrize(
    "text",
    [
        terraform('"${file("${path.module}/x.json")}"'),
        terraform('"${ templatefile("${path.module}/open.tpl", {Tries = "${local.n}"}) }"')
        + "locals { n = 2 }",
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
    assert check(".").results == express()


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


def test_the_resource_of_the_cloud_control_provider():
    text = """resource "awscc_stepfunctions_state_machine" "a" {
      definition_string = file("x.json")
      definition_substitutions = { Tries = 2 }
      state_machine_type = "EXPRESS"
    }"""
    lay_out({"main.tf": text, "x.json": OPEN})
    assert (machines(check(".")), check(".").results) == ([("main.tf", "a")], express())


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


# ---- Modules ----


def call(source="./mod", name="shop", **inputs):
    lines = "".join(f"  {key} = {value}\n" for key, value in inputs.items())
    return f'module "{name}" {{\n  source = "{source}"\n{lines}}}\n'


RELAY = terraform("var.text", "type = var.kind\n") + 'variable "kind" { default = "STANDARD" }\n'
EXPRESS = '"EXPRESS"'
EXPRESS_MODULES = {
    "in the resource": {
        "main.tf": call(definition=HEREDOC),
        "mod/sfn.tf": terraform("var.definition", f"type = {EXPRESS}\n"),
    },
    "from the call": {"main.tf": call(text=HEREDOC, kind=EXPRESS), "mod/main.tf": RELAY},
    "from a default": {
        "main.tf": call(text="local.text", type='"STANDARD"'),
        "texts.tf": 'locals { text = file("${path.module}/x.json") }',
        "x.json": JSON,
        "mod/main.tf": terraform("local.text", 'type = "${var.kind}"\n') + "locals { text = var.text }",
        "mod/inputs.tf": f'variable "kind" {{ default = {EXPRESS} }}',
    },
    "through two modules": {
        "env/prod/main.tf": call("../../outer", flow=f"{{\n text = {HEREDOC}\n}}"),
        "outer/main.tf": call("../mod", "inner", text="var.flow.text", kind=EXPRESS),
        "mod/main.tf": RELAY,
    },
    "around the registry's": {
        "main.tf": call(text=HEREDOC),
        "mod/main.tf": call("terraform-aws-modules/step-functions/aws", definition="var.text", type=EXPRESS),
    },
    "with a definition of its own": {
        "main.tf": call(kind=EXPRESS, tries=2),
        "mod/main.tf": terraform("var.text", "type = var.kind\n")
        + 'variable "text" { default = templatefile("${path.module}/x.tpl", { Tries = var.tries }) }',
        "mod/x.tpl": OPEN,
    },
}


@pytest.mark.parametrize("layout", EXPRESS_MODULES)
def test_a_machine_of_a_local_module_is_reported_under_its_call_with_its_type(layout):
    path = lay_out(EXPRESS_MODULES[layout])
    for run in (check("."), check(path)):
        assert (machines(run), codes(run.report), run.err) == ([(path, "shop")], [], "")
        assert run.results == express()


@pytest.mark.parametrize("layout", EXPRESS_MODULES)
def test_diff_follows_the_modules_of_the_revision(layout):
    git("init")
    lay_out(EXPRESS_MODULES[layout])
    commit()
    lay_out(EXPRESS_MODULES[layout], lambda text: text.replace("EXPRESS", "STANDARD"))
    (cause,) = diff("--base", "HEAD").report["causes"]
    assert "type" in cause["what"]


def test_a_module_that_reworks_its_definition_still_gives_the_type():
    write("mod/main.tf", terraform("trimspace(var.definition)", f"type = {EXPRESS}\n"))
    assert check(write("main.tf", call(definition=HEREDOC))).results == express()


@pytest.mark.parametrize(
    ("source", "inputs", "expected"),
    [
        ("./mod", {"kind": "var.kind"}, ["unknown-value"]),
        ("git::x", {"kind": EXPRESS}, ["unknown-value"]),
        ("git::x", {"is_express": "true"}, ["unknown-value"]),
        ("git::x", {"state_machine_type": "var.kind"}, ["unknown-value"]),
        ("git::x", {"is_express": "false", "role": "var.role"}, []),
        ("git::x", {"label": '"express"'}, []),
    ],
)
def test_a_type_that_a_module_may_change_gets_a_warning(source, inputs, expected):
    write("mod/main.tf", RELAY.replace("var.text", "var.definition"))
    run = check(write("main.tf", call(source, definition=HEREDOC, **inputs)))
    assert (codes(run.report), run.results) == (expected, plain())


def test_a_machine_with_its_own_definition_is_also_under_a_call_that_changes_its_type():
    write("main.tf", call(name="usual") + call(name="fast", kind=EXPRESS))
    write("mod/main.tf", RELAY.replace("var.text", HEREDOC))
    run = check(".")
    assert machines(run) == [("main.tf", "fast"), ("mod/main.tf", "Order")]
    assert [report["results"] for report in run.reports] == [express(), plain()]


def test_the_names_of_the_machines_of_calls():
    write("mod/main.tf", terraform("var.other").replace("Order", "Other") + terraform("var.definition"))
    calls = (call(name=name, definition=HEREDOC, other=HEREDOC) for name in ("shop", "Order"))
    write("main.tf", "".join(calls) + terraform(HEREDOC))
    names = [name for _, name in machines(check("."))]
    assert names == ["shop.Other", "shop", "module.Order.Other", "module.Order", "Order"]


def test_a_default_is_analysed_unless_a_call_replaces_it():
    write("mod/main.tf", terraform("var.text") + f'variable "text" {{\n default = {HEREDOC}\n}}\n')
    assert (machines(check(".")), check(".").results) == ([("mod/main.tf", "Order")], plain())
    write("main.tf", call(name="a") + call(name="b", text=HEREDOC))
    assert machines(check(".")) == [("main.tf", "a"), ("main.tf", "b")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "mod/main.tf (Order) is passed over: mod/main.tf:3: this is a variable"),
        (call(text="jsonencode({})"), "main.tf (shop) is passed over: main.tf:3: jsonencode"),
        (call(text='file("absent")'), "main.tf (shop) is passed over: ... cannot read absent"),
        (call(), "main.tf (shop) is passed over"),
        (call(text='"{}"'), "main.tf (shop) is passed over: ... no StartAt"),
    ],
    ids=range(5),
)
def test_a_machine_of_a_module_that_cannot_be_read_gets_a_note(text, words):
    lay_out({"main.tf": text, "mod/main.tf": RELAY, "a.asl.json": JSON})
    run = check(".")
    assert (run.status, machines(run), run.err.count("\n")) == (0, [("a.asl.json", None)], 1)
    assert says(run.err, f"note: {words}")


def test_a_named_file_fails_for_a_call_only_if_it_has_no_other_machine():
    write("mod/main.tf", RELAY)
    assert codes(check(write("main.tf", call(text="jsonencode({})"))).report) == ["unsupported"]
    run = check(write("main.tf", call(text="jsonencode({})") + terraform(HEREDOC)))
    assert (run.status, "(shop) is passed over" in run.err) == (0, True)


def test_modules_that_call_one_another_without_end():
    write("main.tf", call("./m0", definition=HEREDOC))
    write("m0/main.tf", call("../m0") + call("..", "back"))
    assert check(".").results == plain()
    for i in range(20):
        write(f"m{i}/main.tf", "".join(call(f"../m{i + 1}", f"c{k}") for k in range(4)))
    assert codes(check("main.tf").report) == ["too-large"]


@pytest.mark.parametrize(
    ("type_", "inputs"),
    [
        ("upper(var.kind)", {"kind": '"express"'}),
        ('"${upper(lower(var.kind))}"', {"kind": '"Express"'}),
        ('coalesce(var.kind, "STANDARD")', {"kind": EXPRESS}),
        (f'coalesce(var.kind, "", {EXPRESS})', {"kind": "null"}),
        ("lookup(local.types, var.type)", {"type": '"express"'}),
    ],
)
def test_a_type_that_a_module_reworks(type_, inputs):
    write("mod/main.tf", terraform("var.definition", f"type = {type_}\n"))
    run = check(write("main.tf", call(definition=HEREDOC, **inputs)))
    assert (codes(run.report), run.results) == ([], express())


def test_coalesce_does_not_pass_over_what_is_unknown():
    run = check(write("main.tf", terraform(HEREDOC, f"type = coalesce(var.kind, {EXPRESS})\n")))
    assert codes(run.report) == ["unknown-value"]


# ---- Parts that are filled in ----

RETRY = '[{ ErrorEquals = ["States.ALL"], MaxAttempts = local.n },\n]'


def retrying(retry):
    return {"StartAt": "A", "States": {"A": {"Type": "Task", "Resource": "x", "Retry": retry, "End": True}}}


def with_retry(expression):
    return json.dumps(retrying("@")).replace('"@"', f"${{{expression}}}")


@pytest.mark.parametrize(
    "definition",
    [
        f"<<E\n{with_retry('local.text')}\nE",
        f"<<E\n{with_retry('jsonencode(local.rules)')}\nE",
        f'templatefile("a.tpl", {{ r = jsonencode({RETRY}) }})',
        'templatefile("b.tpl", { r = local.rules })',
        'templatefile("c.yaml", { r = local.text })',
    ],
    ids=range(5),
)
def test_the_jsonencode_of_a_literal_is_filled_in(definition):
    lay_out({"a.tpl": with_retry("r"), "b.tpl": with_retry("jsonencode(r)")})
    write("c.yaml", yaml.safe_dump(retrying("${r}")))
    text = f"locals {{\n n = 1\n rules = {RETRY}\n text = jsonencode(local.rules)\n}}\n"
    run = check(write("main.tf", text + terraform(definition)))
    assert run.results == plain(retrying([{"ErrorEquals": ["States.ALL"], "MaxAttempts": 1}]))


@pytest.mark.parametrize(
    "rules",
    ["[for r in var.rules : r]", "[{ MaxAttempts = var.n }]", "[{ (var.k) = 1 }]", "[local.rules]", "[][0]"],
)
def test_the_jsonencode_of_anything_else_is_not(rules):
    text = terraform(f"<<E\n{with_retry('jsonencode(local.rules)')}\nE") + f"locals {{ rules = {rules} }}"
    assert codes(check(write("main.tf", text)).report) == ["wrong-type"]


@pytest.mark.parametrize(
    "text",
    [
        with_retry("var.retry"),
        with_retry("x").replace('"Retry": ${x},', "${var.more}"),
        json.dumps(retrying([])).replace("true", "\n${var.end}"),
    ],
    ids=range(3),
)
def test_a_call_that_only_a_deployment_can_complete_gets_a_note(text):
    lay_out({"main.tf": call(text=f"<<E\n{text}\nE"), "mod/main.tf": RELAY, "a.asl.json": JSON})
    run = check(".")
    assert (run.status, machines(run)) == (0, [("a.asl.json", None)])
    assert "main.tf (shop) is passed over: main.tf:4" in run.err
    assert check("main.tf").status == 2


def test_a_mistake_in_the_definition_of_a_call_is_an_error():
    text = OPEN.replace('"StartAt": "', '"StartAt": "No')
    lay_out({"main.tf": call(text='file("x.tpl")'), "mod/main.tf": RELAY, "x.tpl": text})
    assert check(".").status == 2


# ---- What a call shares with its module ----


@pytest.mark.parametrize(
    "definition", [HEREDOC, 'file("${path.module}/asl/x.json")'], ids=["heredoc", "file"]
)
@pytest.mark.parametrize("profile", ["sidecar", "main", "main.Order"])
def test_a_call_keeps_the_profiles_of_a_machine_with_its_own_definition(definition, profile):
    lay_out({"main.tf": call(kind=EXPRESS), "mod/main.tf": RELAY.replace("var.text", definition)})
    write("mod/asl/x.json", JSON)
    write(f"mod/{profile}.profile", "op Pay { reliability: 0 };")
    assert check("main.tf").results["reliability"] == 0
    write("main.shop.profile", "op Pay { reliability: 1 };")
    assert check("main.tf").results["reliability"] > 0.9


@pytest.mark.parametrize("name", ["main.tf", "machine.tf"])
@pytest.mark.parametrize("spoil", [os.remove, lambda path: save(path, "")], ids=["missing", "empty"])
def test_watch_recovers_when_the_file_of_a_module_is_back(name, spoil):
    lay_out({"main.tf": call(text='file("x.json")'), "x.json": JSON, f"mod/{name}": RELAY})
    with Watcher(".") as watcher:
        assert watcher.report()["results"] == plain()
        spoil(f"mod/{name}")
        assert codes(watcher.report()) == ["no-workflow"]
        save(f"mod/{name}", RELAY)
        assert watcher.report()["results"] == plain()


def test_watch_forgets_a_module_that_was_broken_for_a_while():
    lay_out({"main.tf": call(text=HEREDOC), "mod/main.tf": RELAY})
    with Watcher(".") as watcher:
        assert watcher.report()["results"] == plain()
        save("mod/main.tf", RELAY + "resource {")
        assert ["syntax"] in [codes(watcher.report()) for _ in range(2)]
        save("mod/main.tf", RELAY)
        assert watcher.report()["results"] == plain()
        save("main.tf", call(text=HEREDOC, kind=EXPRESS))
        assert watcher.report()["results"] == express()


# ---- Values and overrides ----

FAST, SLOW = f"kind = {EXPRESS}", 'kind = "STANDARD"'
OWN = RELAY.replace("var.text", HEREDOC)


@pytest.mark.parametrize(
    "files",
    [
        {"terraform.tfvars": FAST, "prod.tfvars": SLOW},
        {"terraform.tfvars": SLOW, "terraform.tfvars.json": '{"kind": "EXPRESS"}'},
        {"terraform.tfvars": SLOW, "a.auto.tfvars": FAST, "z.auto.tfvars": "other = 1"},
        {"a.auto.tfvars": SLOW, "b.auto.tfvars.json": '{"kind": "EXPRESS"}'},
    ],
    ids=range(4),
)
def test_tfvars_take_the_place_of_a_default(files):
    run = check(lay_out({"main.tf": OWN, **files}))
    assert (codes(run.report), run.results) == ([], express())


def test_a_called_module_has_no_tfvars():
    lay_out({"main.tf": call(text=HEREDOC), "mod/main.tf": RELAY, "mod/terraform.tfvars": FAST})
    assert check(".").results == plain()


@pytest.mark.parametrize("folder", [".", "infra/prod"])
def test_tfvars_that_git_ignores_are_no_change(folder):
    git("init")
    lay_out({f"{folder}/main.tf": OWN, f"{folder}/terraform.tfvars": FAST, ".gitignore": "*.tfvars\n"})
    commit()
    assert diff("--base", "HEAD").report["status"] == "unchanged"
    write(".gitignore", "")
    assert diff("--base", "HEAD").report["status"] == "changed"


def test_watch_sees_tfvars_come():
    write("main.tf", OWN)
    with Watcher(".") as watcher:
        assert watcher.report()["results"] == plain()
        save("a.auto.tfvars", FAST)
        assert watcher.report()["results"] == express()


# ---- Modules that are not at hand ----


@pytest.mark.parametrize(
    "text", [HEREDOC, 'file("x.json")', 'templatefile("x.json", {})', 'file("x.yaml")'], ids=range(4)
)
def test_a_remote_module_may_take_a_machine_through_any_input(text):
    lay_out({"policy.json": '{"Statement": []}', "stack.json": f'{{"Definition": {{"a": {JSON}}}}}'})
    if "x." in text:
        write("x.yaml" if "yaml" in text else "x.json", yaml.safe_dump(MACHINE) if "yaml" in text else JSON)
    others = {"policy": 'file("policy.json")', "stack": 'file("stack.json")', "key": 'file("absent")'}
    write("main.tf", call("git::x", flow=text, state_machine_type=EXPRESS, **others))
    run = check(".")
    assert (machines(run), codes(run.report), run.err) == ([("main.tf", "shop")], [], "")
    assert run.results == express()


def test_a_file_to_which_a_remote_call_adds_nothing_keeps_its_name():
    lay_out({"main.tf": call("git::x", flow='file("x.json")'), "x.json": JSON})
    assert (machines(check(".")), machines(check("main.tf"))) == ([("x.json", None)], [("main.tf", "shop")])
    fast = call("git::x", "fast", flow='file("x.json")', type=EXPRESS)
    write("other.tf", fast)
    assert machines(check(".")) == [("main.tf", "shop"), ("other.tf", "fast")]


def test_a_remote_call_with_several_machines():
    write("main.tf", call("git::x", a=HEREDOC, b=HEREDOC, c='jsonencode({ StartAt = "A", States = {} })'))
    run = check(".")
    assert machines(run) == [("main.tf", "shop.a"), ("main.tf", "shop.b")]
    assert (run.status, "(shop.c) is passed over" in run.err) == (0, True)


# ---- Paths in modules ----


@pytest.mark.parametrize(
    "path",
    ['"${path.module}/${var.name}"', '"${path.root}/x.json"', '"${path.cwd}/x.json"', '"x.json"'],
    ids=range(4),
)
@pytest.mark.parametrize("source", ["./mod", "./outer"])
def test_a_file_that_only_the_call_leads_to(path, source):
    lay_out({"main.tf": call(source).replace("}", 'name = "../x.json"\n}'), "x.json": JSON})
    write("mod/main.tf", terraform(f"file({path})"))
    if source == "./outer":
        write("outer/main.tf", call("../mod", "inner").replace("}", "name = var.name\n}"))
    run = check(".")
    assert (machines(run), run.err, run.results) == ([("main.tf", "shop")], "", plain())


def test_a_module_that_has_its_file_keeps_its_machine():
    text = terraform("file(var.path)") + 'variable "path" { default = "x.json" }'
    lay_out({"main.tf": call(path='"x.json"'), "mod/main.tf": text, "mod/x.json": JSON})
    assert (machines(check(".")), check(".").err) == ([("mod/main.tf", "Order")], "")


@pytest.mark.parametrize(
    ("text", "definition"),
    [
        ("", "templatefile(var.path, {})"),
        (call(definition='file("x.json")'), 'var.definition != "" ? var.definition : local.other'),
    ],
    ids=["no call", "reworked"],
)
def test_a_module_that_cannot_be_read_alone_does_not_fail_a_search(text, definition):
    lay_out({"main.tf": text, "mod/main.tf": terraform(definition), "x.json": JSON})
    run = check(".")
    assert (run.status, run.results, "mod/main.tf (Order) is passed over" in run.err) == (0, plain(), True)


def test_a_file_that_is_missing_for_the_call_too_is_an_error():
    lay_out({"main.tf": call(kind=EXPRESS), "mod/main.tf": RELAY.replace("var.text", 'file("absent")')})
    assert codes(check(".").report) == ["unreadable"]


def test_a_machine_with_its_own_definition_is_also_under_a_call_that_gives_it_a_number():
    text = OPEN.replace("Tries", "var.n").replace('"work"', '"arn:${var.account}"')
    write("mod/main.tf", terraform(f"<<E\n{text}\nE"))
    write("main.tf", call(name="a", n=2) + call(name="b", n="var.n", account=123))
    run = check(".")
    assert machines(run) == [("main.tf", "a"), ("mod/main.tf", "Order")]
    assert run.reports[0]["results"] == plain()


# ---- Override files ----


@pytest.mark.parametrize(
    ("text", "override"),
    [
        (terraform(HEREDOC), f'resource "aws_sfn_state_machine" "Order" {{ type = {EXPRESS} }}'),
        (terraform('file("absent")', f"type = {EXPRESS}\n"), terraform(HEREDOC)),
        (OWN, f'variable "kind" {{ default = {EXPRESS} }}'),
        (OWN.replace("STANDARD", "EXPRESS"), 'variable "kind" { description = "x" }'),
        (terraform(HEREDOC, "type = local.kind\n") + f"locals {{ {SLOW} }}", f"locals {{ {FAST} }}"),
        (call("git::x", "Order", definition=HEREDOC), f'module "Order" {{ type = {EXPRESS} }}'),
    ],
    ids=range(6),
)
@pytest.mark.parametrize("name", ["override.tf", "a_override.tf"])
def test_an_override_file_amends_the_others(text, override, name):
    lay_out({"main.tf": text, name: override})
    run = check(".")
    assert (machines(run), codes(run.report), run.results) == ([("main.tf", "Order")], [], express())
