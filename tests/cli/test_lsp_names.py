"""Following, renaming, completing and mending names, and a document's outline."""

from pathlib import Path

import pytest

from .editor import Document, Editor, Refusal
from .machines import choice, scope, state, task, text_of
from .program import check, write
from .test_lsp_figures import SHOP

MACHINE = text_of(scope(Pick=choice("Pay", Default="Done"), Pay=task("Done"), Done={"Type": "Succeed"}))
PROFILE = 'op Pay { cost: 1 };\nparam "Pick -> Pay" = 0.25;\nparam fee = 2 * Pay.cost;\nop "Pay day" {};\n'


def places(locations):
    return [(each["uri"].rsplit("/")[-1], each["range"]["start"]["line"]) for each in locations]


def rename(document, at, name):
    """Applies the edits to the files, which are as the editor has them."""
    for uri, edits in document.ask("rename", at, newName=name)["changes"].items():
        path = Path(uri.removeprefix("file://"))
        text = Document(document.editor, uri, path.read_text())
        text.apply(edits)
        path.write_text(text.text)


def test_a_definition_may_be_in_the_workflow_or_in_a_profile_or_both(editor):
    write("a.profile", "op ship { cost: 1 };\nop pack {};")
    document = editor.open("a.mini", SHOP.replace("pay();", "pay(); pack();"))
    assert places(document.ask("definition", "pa|y();")) == [("a.mini", 3)]
    assert places(document.ask("definition", "if again| ")) == [("a.mini", 0)]
    assert places(document.ask("definition", "pack")) == [("a.profile", 1)]
    assert places(document.ask("definition", "ship()")) == [("a.mini", 2), ("a.profile", 0)]
    assert document.ask("definition", "retry") is None


def test_references_reach_from_a_profile_into_a_definition_on_disk(editor):
    write("flow.asl.json", MACHINE)
    profile = editor.open("flow.profile", PROFILE)
    arrow, declared = (MACHINE[: MACHINE.index(words)].count("\n") for words in ('"Next": "Pay"', '"Pay": {'))
    assert places(profile.ask("definition", "-> |Pay")) == [("flow.asl.json", declared)]
    assert places(profile.ask("references", "Pay", context={"includeDeclaration": False})) == [
        ("flow.asl.json", arrow),
        *(("flow.profile", line) for line in range(3)),
    ]


@pytest.mark.parametrize("name", ["Settle", 'Take "it" 💳', "while"])
def test_renaming_a_state_keeps_the_results(editor, name):
    write("flow.profile", PROFILE)
    before = check(write("flow.asl.json", MACHINE)).results
    rename(editor.open("flow.asl.json", MACHINE), '"|Pay": {', name)
    assert check("flow.asl.json").results == before
    assert Path("flow.profile").read_text().count("Pay") == 1
    assert Path("flow.asl.json").read_text().count("Pay") == 1, (
        "the string that the Choice compares with stays"
    )


def test_a_name_in_a_shared_profile_is_renamed_in_all_that_read_it(editor):
    write("sidecar.profile", "op charge { cost: 5 }; // charge")
    write("b.mini", "begin charge(); fail charge; end")
    write("b.profile", "param charge.time = 3;")
    write("other/c.mini", SHOP)
    rename(editor.open(write("a.mini", SHOP), SHOP), "charge()", "pay by card")
    assert Path("a.mini").read_text() == SHOP.replace("charge", '"pay by card"')
    assert Path("sidecar.profile").read_text() == 'op "pay by card" { cost: 5 }; // charge'
    assert Path("b.mini").read_text() == 'begin "pay by card"(); fail charge; end'
    assert Path("b.profile").read_text() == 'param "pay by card".time = 3;'
    assert Path("other/c.mini").read_text() == SHOP


@pytest.mark.parametrize(
    ("at", "name", "reason"),
    [
        ("charge", "ship", "in use already"),
        ("again", "cost", "a result"),
        ("again", "ship.cost", "a value of"),
        ("again", " ", "blank"),
        ("retry", "x", "only an op"),
        ("ship", "send", "--set"),
    ],
)
def test_a_rename_that_would_change_the_meaning_is_refused(at, name, reason):
    with Editor("--set", "ship.cost=1") as editor, pytest.raises(Refusal, match=reason):
        editor.open("a.mini", SHOP).ask("rename", at, newName=name)


@pytest.mark.parametrize(
    ("name", "text", "at", "offered", "not_offered"),
    [
        ("a.mini", SHOP.replace("ship();", "sh"), "sh|\n", {"ship", "pay", "while"}, {"again"}),
        ("a.mini", SHOP.replace("if again", "if "), "if | then", {"again"}, {"while", "pay"}),
        ("a.mini", SHOP.replace("cost: 6", ""), "ship { |", {"cost", "reliability"}, {"ship"}),
        ("a.mini", "require ;" + SHOP, "require |", {"reliability", "time"}, {"while"}),
        ("flow.asl.json", MACHINE.replace('"Done"\n', '""\n', 1), '"|"\n', {"Pay", "Done"}, {"Task"}),
        ("flow.profile", "op ", "op |", {"Pay"}, {"while"}),
    ],
    ids=["statement", "expression", "field", "requirement", "target", "profile"],
)
def test_completion_offers_what_fits(editor, name, text, at, offered, not_offered):
    write("flow.asl.json", MACHINE)
    labels = {item["label"] for item in editor.open(name, text).ask("completion", at)["items"]}
    assert offered <= labels
    assert not labels & not_offered


@pytest.mark.parametrize(
    ("name", "text", "titles"),
    [
        (
            "a.mini",
            SHOP.replace("ship()", "shpi()"),
            ["Change to 'ship'", "Declare op 'shpi'", "Declare proc 'shpi'"],
        ),
        ("a.mini", "begin\r\n  while rarely do skip; endwhile;\r\nend", ["Declare param 'rarely'"]),
        ("a.mini", SHOP.replace("cost: 6", "cots: 6"), ["Change to 'cost'"]),
        ("a.json", MACHINE.replace('t": "Pay"', 't": "Pya"'), ["Change to 'Pay'", "Add state 'Pya'"]),
    ],
    ids=["op", "param", "field", "state"],
)
def test_each_quick_fix_mends_its_error(editor, name, text, titles):
    for index, title in enumerate(titles):
        document = editor.open(name, text)
        (error,) = (each for each in document.diagnostics() if each["severity"] == 1)
        actions = document.ask("codeAction", range=error["range"], context={"diagnostics": [error]})
        assert (len(actions), actions[index]["title"]) == (len(titles), title)
        document.apply(actions[index]["edit"]["changes"][document.uri])
        assert "results" in document.report()
    assert document.ask("codeAction", range=document.whole(), context={"only": ["refactor"]}) == []


def test_symbols_nest_if_the_editor_can_show_that(editor):
    text = text_of(scope(Both=state("Parallel", "Last", Branches=[scope(Inner=task())]), Last=task()))
    assert [each["name"] for each in editor.open("a.json", text).ask("documentSymbol")] == [
        "Both",
        "Inner",
        "Last",
    ]
    nests = {"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}}
    with Editor(capabilities=nests) as other:
        both, last = other.open("a.json", text).ask("documentSymbol")
    assert (both["detail"], both["children"][0]["name"], last["name"]) == ("Parallel", "Inner", "Last")


def test_symbols_and_folds_outlast_an_error(editor):
    document = editor.open("a.mini", SHOP.replace("pay();", "pay(;"))
    assert [each["name"] for each in document.ask("documentSymbol")] == [
        "again",
        "charge",
        "ship",
        "pay",
        "workflow",
    ]
    folds = [(each["startLine"], each["endLine"]) for each in document.ask("foldingRange")]
    assert folds == [(3, 6), (4, 5), (8, 12), (10, 11)]


@pytest.mark.parametrize("share", [" rarely", "((rarely))"])
def test_quick_fix_leaves_room_for_the_other_cases(editor, share):
    document = editor.open(
        "a.mini", f"begin choose case{share}: skip; case 0.8: skip; else skip; endchoose; end"
    )
    (error,) = document.diagnostics()
    (action,) = document.ask("codeAction", range=error["range"], context={"diagnostics": [error]})
    assert "rarely = 0.1;" in action["edit"]["changes"][document.uri][0]["newText"]
