"""The language server's life, and messages that are not what they should be."""

import io
import random
import subprocess
from pathlib import Path

import pytest

from .editor import Editor, Refusal, framed, read_message
from .program import PATIENCE, PROGRAM, sidecar, write
from .watcher import costing

INITIALIZE = {"id": 0, "method": "initialize", "params": {"capabilities": {}}}


@pytest.mark.parametrize(
    ("sent", "code", "answered"),
    [
        (framed(b"{oops"), -32700, None),
        (framed(b""), -32700, None),
        (framed(b"[" * 100_000), -32700, None),
        (b"Content-Type: x\r\n\r\n{}", -32700, None),
        (b"Content-Length: -5\r\n\r\n", -32700, None),
        (b"Content-Length: 99999999999999999999999\r\n\r\n{}", -32700, None),
        (b"x" * 100_000, -32700, None),
        (framed(b"[]"), -32600, None),
        (framed(b"42"), -32600, None),
        (framed({"id": 7}), -32600, 7),
        (framed({"id": 7, "method": 3}), -32600, 7),
        (framed({"id": [], "method": "shutdown"}), -32600, None),
        (framed({**INITIALIZE, "id": "again"}), -32600, "again"),
        (framed({"id": 7, "method": "é" * 99}), -32601, 7),
        (framed({"id": 7, "method": "textDocument/hover"}), -32602, 7),
        (framed({"id": 7, "method": "sidecar/results", "params": {"textDocument": {"uri": "x"}}}), -32602, 7),
    ],
    ids=range(16),
)
def test_a_bad_message_gets_its_error_and_the_server_lives_on(editor, sent, code, answered):
    editor.write(sent)
    response = editor.response()
    assert (response["id"], response["error"]["code"]) == (answered, code)
    assert editor.open("a.mini", costing(2)).result() == 2


def test_what_needs_no_answer_gets_none(editor):
    editor.notify("$/unknown")
    editor.notify("$/cancelRequest", id=99)
    editor.write(framed({"id": 1, "result": None}))
    editor.notify("textDocument/didChange", textDocument={"uri": "file:///never/opened.mini"})
    editor.catch_up()
    assert [each["params"]["message"] for each in editor.heard] == [
        "textDocument/didChange: file:///never/opened.mini is not open"
    ]


def test_a_request_that_is_cancelled_in_time_says_so(editor):
    about = {"textDocument": {"uri": editor.open("a.mini", costing(2)).uri}}
    editor.catch_up()
    asked = [framed({"id": name, "method": "sidecar/results", "params": about}) for name in "ab"]
    editor.write(b"".join(asked) + framed({"method": "$/cancelRequest", "params": {"id": "a"}}))
    assert editor.response()["error"]["code"] == -32800
    assert editor.response()["result"]["results"]["cost"] == 2


def test_messages_may_come_a_byte_at_a_time_and_with_other_headers(editor):
    body = b'{"jsonrpc":"2.0","id":5,"method":"shutdown"}'
    for byte in b"content-length:%d\r\nContent-Type: application/json\r\n\r\n%s" % (len(body), body):
        editor.write(bytes([byte]))
    assert editor.response() == {"jsonrpc": "2.0", "id": 5, "result": None}


def test_only_initialize_comes_first_and_only_exit_last():
    with Editor(initializes=False) as editor:
        with pytest.raises(Refusal) as early:
            editor.ask("shutdown")
        editor.ask("initialize")
        editor.ask("shutdown")
        with pytest.raises(Refusal) as late:
            editor.ask("shutdown")
        editor.notify("exit")
        assert (early.value.code, late.value.code, editor.process.wait(PATIENCE)) == (-32002, -32600, 0)


def test_exit_without_shutdown_is_status_1(editor):
    editor.notify("exit")
    assert editor.process.wait(PATIENCE) == 1


def test_it_ends_when_its_input_closes_even_within_a_message(editor):
    editor.write(b"Content-Length: 100\r\n\r\n{")
    editor.process.stdin.close()
    assert editor.process.wait(PATIENCE) == 1


def test_it_works_between_two_files():
    write("in", framed(INITIALIZE) + framed({"id": 1, "method": "shutdown"}))
    with open("in") as requests, open("out", "w") as answers:
        subprocess.run([PROGRAM, "lsp"], stdin=requests, stdout=answers, timeout=PATIENCE, check=True)
    answered = io.BytesIO(Path("out").read_bytes())
    assert [read_message(answered)["id"] for _ in range(2)] == [0, 1]


def test_an_editor_that_sends_much_before_it_reads_gets_the_last_diagnostics():
    item = {"uri": "untitled:1", "languageId": "mini", "version": 0, "text": ""}
    messages = [INITIALIZE, {"method": "textDocument/didOpen", "params": {"textDocument": item}}]
    for version in range(1, 5001):
        about = {"uri": "untitled:1", "version": version}
        change = {"textDocument": about, "contentChanges": [{"text": f"begin x{version}(); end"}]}
        messages.append({"method": "textDocument/didChange", "params": change})
    with subprocess.Popen([PROGRAM, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        server.stdin.write(b"".join(map(framed, messages)))
        server.stdin.flush()
        count = 0
        while (params := read_message(server.stdout).get("params", {})).get("version") != 5000:
            count += 1
    assert "x5000" in params["diagnostics"][0]["message"]
    assert count < 2500


def test_parameters_of_any_shape_are_survived(editor):
    dice = random.Random(4)
    document = editor.open("a.mini", costing(2))
    odd = [None, True, -1, 1.5, 1e300, 10**30, "", "\0", [], [[]], {}, {"line": -1, "character": 1e300}]
    methods = "hover completion definition references rename prepareRename inlayHint codeAction codeLens"
    for number in range(1000):
        params = {key: dice.choice(odd) for key in ("position", "newName", "context", "contentChanges")}
        params["range"] = {"start": dice.choice(odd), "end": dice.choice(odd)}
        params["textDocument"] = {"uri": document.uri, "version": dice.choice(odd)}
        editor.notify("textDocument/didChange", **params)
        editor.write(
            framed({"id": number, "method": f"textDocument/{dice.choice(methods.split())}", "params": params})
        )
        assert editor.response()["id"] == number
    assert document.result() == 2


@pytest.mark.parametrize("arguments", [["a.mini"], ["--grammar", "json"], ["--profile", "absent.profile"]])
def test_wrong_usage_is_refused_before_it_starts(arguments):
    run = sidecar("lsp", *arguments)
    assert (run.status, run.out) == (2, "")
