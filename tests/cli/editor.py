"""An editor's side of `sidecar lsp`."""

import json
import queue
import re
import subprocess
import threading
from pathlib import Path
from typing import Any, Self

from .program import PATIENCE, PROGRAM, environment, expect_no_crash

LINE_BREAK = re.compile(r"\r\n|\r|\n")


def framed(message: dict | bytes) -> bytes:
    body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def read_message(stream) -> dict | None:
    header = stream.readline()
    if not header:
        return None
    assert stream.readline() == b"\r\n"
    return json.loads(stream.read(int(header.removeprefix(b"Content-Length: "))))


class Refusal(Exception):
    def __init__(self, error: dict):
        super().__init__(error["message"])
        self.code = error["code"]


class Document:
    """A text, whose places the tests name by what stands there. In `a|b`, the place is between the two."""

    def __init__(self, editor: "Editor", uri: str, text: str):
        self.editor, self.uri, self.text, self.version = editor, uri, text, 1

    def position(self, offset: int) -> dict:
        *lines, last = LINE_BREAK.split(self.text[:offset])
        return {"line": len(lines), "character": self._width(last)}

    def _width(self, text: str) -> int:
        if self.editor.counts_bytes:
            return len(text.encode())
        return len(text.encode("utf-16-le", "surrogatepass")) // 2

    def offset(self, position: dict) -> int:
        offset = [0, *(found.end() for found in LINE_BREAK.finditer(self.text))][position["line"]]
        columns = position["character"]
        while columns > 0:
            columns -= self._width(self.text[offset])
            offset += 1
        return offset

    def within(self, span: dict) -> str:
        return self.text[self.offset(span["start"]) : self.offset(span["end"])]

    def place(self, words: str) -> dict:
        return self.position(self.text.index(words.replace("|", "")) + max(words.find("|"), 0))

    def whole(self) -> dict:
        return {"start": self.position(0), "end": self.position(len(self.text))}

    def send_changes(self, *changes: dict) -> None:
        self.version += 1
        about = {"uri": self.uri, "version": self.version}
        self.editor.notify("textDocument/didChange", textDocument=about, contentChanges=changes)

    def edit(self, start: int, end: int, text: str) -> None:
        self.send_changes({"range": {"start": self.position(start), "end": self.position(end)}, "text": text})
        self.text = self.text[:start] + text + self.text[end:]

    def replace(self, old: str, new: str) -> None:
        start = self.text.index(old)
        self.edit(start, start + len(old), new)

    def apply(self, edits: list[dict]) -> None:
        spans = [
            (self.offset(e["range"]["start"]), self.offset(e["range"]["end"]), e["newText"]) for e in edits
        ]
        for span in sorted(spans, reverse=True):
            self.edit(*span)

    def notify(self, event: str) -> None:
        self.editor.notify(f"textDocument/{event}", textDocument={"uri": self.uri})

    def ask(self, what: str, at: str | None = None, **more) -> Any:
        place = {"position": self.place(at)} if at else {}
        return self.editor.ask(f"textDocument/{what}", textDocument={"uri": self.uri}, **place, **more)

    def report(self) -> Any:
        return self.editor.ask("sidecar/results", textDocument={"uri": self.uri})

    def result(self, name: str = "cost") -> float:
        return self.report()["results"][name]

    def diagnostics(self) -> list[dict]:
        self.editor.catch_up()
        return self.editor.published[self.uri]

    def marks(self) -> list[tuple[str, str]]:
        """The code of each diagnostic, and the text that it underlines."""
        return [(each["code"], self.within(each["range"])) for each in self.diagnostics()]

    def lenses(self) -> dict[int, str]:
        return {lens["range"]["start"]["line"]: lens["command"]["title"] for lens in self.ask("codeLens")}

    def hints(self) -> dict[int, str]:
        return {hint["position"]["line"]: hint["label"] for hint in self.ask("inlayHint", range=self.whole())}

    def hover(self, at: str) -> str:
        return self.ask("hover", at)["contents"]["value"]


class Editor:
    """Leaving its `with` block closes the server's input, and expects it to end."""

    def __init__(self, *options: str, capabilities: dict | None = None, initializes: bool = True):
        self.process = subprocess.Popen(
            [PROGRAM, "lsp", *options],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=environment(),
        )
        self._messages: queue.Queue[dict | None] = queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()
        self.published: dict[str, list[dict]] = {}
        self.heard: list[dict] = []
        self._asked = 0
        self.counts_bytes = False
        if initializes:
            self.offer = self.ask("initialize", capabilities=capabilities or {})["capabilities"]
            self.counts_bytes = self.offer["positionEncoding"] == "utf-8"

    def _read(self) -> None:
        while message := read_message(self.process.stdout):
            self._messages.put(message)
        self._messages.put(None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_) -> None:
        try:
            self.process.stdin.close()
            status = self.process.wait(PATIENCE)
        finally:
            self.process.kill()
        expect_no_crash(status, self.process.stderr.read().decode())

    def write(self, data: bytes) -> None:
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def notify(self, method: str, **params) -> None:
        self.write(framed({"method": method, "params": params}))

    def next(self) -> dict:
        message = self._messages.get(timeout=PATIENCE)
        assert message, "the server has ended"
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]["diagnostics"]
        elif "method" in message:
            self.heard.append(message)
        return message

    def response(self) -> dict:
        while "method" in (message := self.next()):
            pass
        return message

    def ask(self, method: str, **params) -> Any:
        self._asked += 1
        self.write(framed({"id": self._asked, "method": method, "params": params}))
        response = self.response()
        assert response["id"] == self._asked
        if "error" in response:
            raise Refusal(response["error"])
        return response["result"]

    def catch_up(self) -> None:
        self.write(framed({"id": "ping", "method": "$/ping"}))
        assert self.response()["id"] == "ping"

    def open(self, name: str, text: str, language: str = "plaintext") -> Document:
        uri = name if ":" in name else Path(name).absolute().as_uri()
        item = {"uri": uri, "languageId": language, "version": 1, "text": text}
        self.notify("textDocument/didOpen", textDocument=item)
        return Document(self, uri, text)
