"""Which files `check` reads, and in which encodings."""

import codecs

import pytest

from .machines import scope, state, text_of
from .program import check, codes, write

MINI = '// Déjà vu\nbegin\n  fail "café";\nend\n'
JSON = '{"StartAt": "F",\n "States": {"F": {"Type": "Fail", "Error": "café"}}}\n'
LANGUAGES = pytest.mark.parametrize(
    ("name", "text"), [("a.mini", MINI), ("a.json", JSON)], ids=["mini", "json"]
)
ENCODINGS = {
    "utf-8 with mark": lambda text: text.encode("utf-8-sig"),
    "utf-16-le": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
}


@LANGUAGES
def test_standard_input_takes_either_language(name, text):
    assert check("-", stdin=text).results == check(write(name, text)).results


@LANGUAGES
@pytest.mark.parametrize("encode", ENCODINGS.values(), ids=ENCODINGS)
def test_encoding_changes_no_result(name, text, encode):
    write(name, encode(text))
    assert check(".").results["failure.café"] == 1


@pytest.mark.parametrize("encode", ENCODINGS.values(), ids=ENCODINGS)
def test_encoding_changes_no_place(encode):
    write("a.profile", encode('op "é" { cost: x };\nop b { cost: y };\n'))
    report = check(write("a.mini", "begin é(); b(); end")).report
    assert [(one["line"], one["column"]) for one in report["diagnostics"]] == [(1, 16), (2, 14)]


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("a.mini", "", "no-workflow"),
        ("a.mini", "param p = 1;", "no-workflow"),
        ("a.mini", bytes(range(256)), "encoding"),
        ("a.json", "", "syntax"),
        ("a.json", "[]", "no-workflow"),
        ("a.json", '{"name": "a package"}', "no-workflow"),
    ],
    ids=["empty", "profile", "binary", "empty json", "array", "other json"],
)
def test_file_that_is_no_workflow(name, content, code):
    run = check(write(name, content))
    assert (run.status, codes(run.report)) == (2, [code])


def test_folder_is_searched_for_workflows_alone():
    for name in ["b.mini", "a/deep/c.mini", ".hidden/d.mini", "node_modules/e.mini", "notes.txt"]:
        write(name, MINI)
    write("f.json", text_of(scope(P=state("Pass"))))
    write("package.json", '{"name": "StartAt"}')
    assert [report["file"] for report in check(".", "b.mini").reports] == [
        "a/deep/c.mini",
        "b.mini",
        "f.json",
    ]


def test_folder_without_a_workflow_is_an_error():
    run = check(".")
    assert (run.status, codes(run.report)) == (2, ["no-workflow"])


def test_bad_file_does_not_stop_the_others():
    failing = write("failing.mini", f"require reliability > 0; {MINI}")
    run = check(write("broken.mini", "begin"), "absent.mini", failing, write("good.mini", MINI))
    assert ["results" in report for report in run.reports] == [False, False, True, True]
    assert (run.status, check(failing, "good.mini").status) == (2, 1)


@pytest.mark.parametrize(
    ("mode", "encoding"),
    [
        ("café", "utf-8"),
        ("отказ", "utf-8"),
        ("„Gruß“", "cp1252"),  # of which ß“ is UTF-8 too
        ("«\xa0café\xa0»", "cp1252"),
    ],
)
def test_byte_of_windows_1252_changes_no_name(mode, encoding):
    write("a.mini", "// coût\n".encode("cp1252") + f'begin fail "{mode}"; end'.encode(encoding))
    assert check("a.mini").results["failure." + mode.replace("\xa0", " ")] == 1
