"""The server's texts follow the editor's and the disk's, and their diagnostics follow them."""

import json
import random
import re
from pathlib import Path

import pytest

from .editor import Editor, framed
from .machines import scope, task, text_of
from .program import ROOT, check, close_to, write
from .watcher import costing, save

PIECES = ["", " ", "\n", "\r", "\r\n", ";", "é", "😀", '"', "1", "skip;", "// 漢😀", "{", "}", ",", "endif"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", ["checkout.mini", "order.asl.json"])
def test_after_random_edits_all_is_as_check_says(name, encoding):
    dice = random.Random(name + encoding)
    with Editor(capabilities={"general": {"positionEncodings": [encoding]}}) as editor:
        assert editor.offer["positionEncoding"] == encoding
        document = editor.open(name, (ROOT / "examples" / name).read_text())
        for _ in range(40):
            start = dice.randrange(len(document.text))
            end = min(start + dice.choice([0, 0, 1, 5]), len(document.text))
            before, piece = document.text, dice.choice(PIECES)
            after = before[:start] + piece + before[end:]
            joints = [(before, start), (before, end), (after, start), (after, start + len(piece))]
            if any(text[at - 1 : at + 1] == "\r\n" for text, at in joints):
                continue
            document.edit(start, end, piece)
            for request in ("codeLens", "documentSymbol", "foldingRange"):
                document.ask(request)
            for request in ("hover", "completion", "references"):
                document.ask(request, position=document.position(dice.randrange(len(after))))
            document.hints()
            ours, theirs = document.report(), check(Path(write(name, document.text)).absolute()).report
            assert ours["diagnostics"] == theirs["diagnostics"]
            assert ours.get("results", {}) == close_to(theirs.get("results", {}))
            published = [each for each in document.diagnostics() if each["code"] != "requirement"]
            for shown, told in zip(published, theirs["diagnostics"], strict=True):
                lines = re.split(r"\r\n|\r|\n", document.text[: document.offset(shown["range"]["start"])])
                assert (len(lines), len(lines[-1]) + 1) == (told["line"], told["column"])
            if "results" not in ours and dice.random() < 0.9:
                document.edit(start, start + len(piece), before[start:end])


def test_positions_past_the_end_are_clamped(editor):
    document = editor.open("a.mini", "op a { cost: 1 };\r\nbegin a();\r\n")
    line_end, text_end = {"line": 1, "character": 2**31}, {"line": 10**30, "character": 0}
    document.send_changes(
        {"range": {"start": line_end, "end": line_end}, "text": "a();//"},
        {"range": {"start": text_end, "end": text_end}, "text": "end"},
    )
    assert document.result() == 2


def test_text_that_is_not_unicode_keeps_its_columns(editor):
    document = editor.open("a.mini", '\ufeffop "\ud800" { cost: 1 }; begin "\ud800"(); end // \0')
    document.replace("1", "3")
    assert document.result() == 3
    item = b'{"uri": "untitled:1", "languageId": "mini", "text": "begin end // \xe9"}'
    editor.write(framed(b'{"method": "textDocument/didOpen", "params": {"textDocument": %s}}' % item))
    assert editor.ask("sidecar/results", textDocument={"uri": "untitled:1"})["results"]["cost"] == 0


def test_a_uri_is_decoded_to_find_the_profiles(editor):
    write("my é#/50%.profile", "op a { cost: 7 };")
    document = editor.open("my é#/50%.mini", costing(1))
    assert document.result() == 7
    assert document.report()["file"] == str(Path("my é#/50%.mini").absolute())
    spelt_otherwise = document.uri.replace("file://", "file://localhost").replace("%C3%A9", "%c3%a9")
    assert editor.ask("sidecar/results", textDocument={"uri": spelt_otherwise})["results"]["cost"] == 7


def test_a_document_that_is_no_file_reads_no_profile(editor):
    write("sidecar.profile", "op a { cost: 7 };")
    assert editor.open("untitled:Untitled-1", costing(1), "mini").result() == 1


@pytest.mark.parametrize(
    ("name", "text"),
    [("event.json", '{"StartAt": "2020"}'), ("x.json", "[1,"), (".profile", "export A=1"), ("a.py", "{")],
)
def test_other_files_get_nothing(editor, name, text):
    document = editor.open(name, text)
    document.edit(0, 0, " ")
    assert (document.report(), document.ask("completion", text), document.lenses()) == (None, None, {})
    document.notify("didClose")
    editor.catch_up()
    assert not editor.published


def test_json_is_a_definition_from_when_it_looks_like_one_until_it_is_something_else(editor):
    document = editor.open("flow.json", text_of(scope(A=task())).replace("StartAt", "Start"))
    assert document.report() is None
    document.replace("Start", "StartAt")
    assert document.result("reliability") > 0.9
    document.replace('"StartAt', "")
    assert document.marks()
    document.edit(0, len(document.text), json.dumps({"name": "x"}))
    assert (document.report(), document.diagnostics()) == (None, [])


def test_a_profile_reaches_every_reader_saved_or_not(editor):
    write("sidecar.profile", "op a { cost: 2 }; require cost < 5;")
    one, two = editor.open("one.mini", costing(1)), editor.open("two.mini", "begin a(); a(); end")
    profile = editor.open("sidecar.profile", "op a { cost: 2 }; require cost < 5;")
    profile.replace("2", "3")
    assert (one.result(), two.result()) == (3, 6)
    assert (one.marks(), two.marks()) == ([], [("requirement", "begin")])
    (related,) = two.diagnostics()[0]["relatedInformation"]
    assert (related["location"]["uri"], profile.within(related["location"]["range"])) == (
        profile.uri,
        "require cost < 5",
    )
    assert [each["message"] for each in profile.diagnostics()] == [
        "the requirement cost < 5 fails for two.mini (6 against 5)"
    ]
    profile.notify("didClose")
    assert (one.result(), two.result(), two.marks(), profile.marks()) == (2, 4, [], [])


def test_a_mistake_in_a_profile_is_shown_once_there_and_in_its_workflows(editor):
    one, _ = editor.open("one.mini", costing(1)), editor.open("two.mini", costing(1))
    profile = editor.open("sidecar.profile", "\nop a { cots: 2 };")
    assert [text for _, text in profile.marks()] == ["cots"]
    assert one.diagnostics()[0]["message"].startswith("sidecar.profile:2: ")


def test_a_profile_is_checked_against_a_workflow_that_is_not_open(editor):
    write("flow.asl.json", text_of(scope(Charge=task())))
    profile = editor.open("flow.profile", "op Chrage { cost: 1 };")
    assert [text for _, text in profile.marks()] == ["Chrage"]
    profile.replace("Chrage", "Charge")
    assert profile.marks() == []
    assert profile.lenses()[0].startswith("flow.asl.json: reliability")
    assert list(editor.published) == [profile.uri]


def test_a_profile_with_no_workflow_gets_only_what_is_wrong_in_any_case(editor):
    profile = editor.open("lone.profile", "op a { cost: price }; require cost > 1;")
    assert profile.marks() == []
    profile.replace("price", "-1")
    assert [text for _, text in profile.marks()] == ["-1"]


def test_a_profile_that_changes_on_disk_is_noticed(editor):
    document = editor.open("a.mini", costing(1))
    assert document.marks() == []
    save("a.profile", "require cost > 1;")
    while not editor.published[document.uri]:
        editor.next()
    assert document.marks() == [("requirement", "begin")]


def test_the_options_apply_to_every_workflow():
    with Editor(
        "--profile", write("far/peak.profile", "op a { cost: 4 };"), "--require", "cost < 5"
    ) as editor:
        document = editor.open("a.mini", costing(1))
        editor.open("far/peak.profile", "op a { cost: 6 };")
        assert document.result() == 6
        assert document.diagnostics()[0]["message"].startswith("<require>: the requirement cost < 5 fails")


@pytest.mark.parametrize("closer", ["endwhile;", ""])
def test_a_keystroke_in_a_long_text_does_little_work(editor, closer):
    calls = "a();\n" * 25_000
    document = editor.open(
        "a.mini", f"op a {{ cost: 1 }};\nbegin\n{calls}while 0.5 do a(); {closer}\n{calls}end"
    )
    document.lenses()
    for offset in (1000, 200_000):
        document.edit(offset := document.text.index("a();", offset), offset, "skip;")
        document.lenses()
        stats = document.report()["stats"]
        assert 0 < stats["tokens_lexed"] < 10
        assert stats["nodes_built"] + stats["nodes_evaluated"] < 100
