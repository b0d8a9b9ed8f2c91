"""A running `sidecar watch`.

To show that something prints nothing, a test makes a real change after it, and expects that change next.
"""

import json
import os
import queue
import signal
import subprocess
import threading
from typing import IO, Self

from .program import PATIENCE, PROGRAM, Report, environment, expect_no_crash, write


class Lines:
    """The lines of a stream, as they come."""

    def __init__(self, stream: IO[str]):
        self._lines: queue.Queue[str] = queue.Queue()
        self.reader = threading.Thread(target=self._read, args=[stream], daemon=True)
        self.reader.start()

    def _read(self, stream: IO[str]) -> None:
        for line in stream:
            print(line[:500], end="")
            self._lines.put(line)
        self._lines.put("")

    def next(self) -> str:
        line = self._lines.get(timeout=PATIENCE)
        assert line, "the program has ended"
        return line

    def until(self, words: str) -> str:
        while words not in (line := self.next()):
            pass
        return line

    def rest(self) -> str:
        self.reader.join(PATIENCE)
        return "".join(self._lines.queue)


class Watcher:
    """Leaving its `with` block sends SIGINT, and expects status 0 and no JSON that the test has not read."""

    def __init__(self, *arguments: str, form: str = "json"):
        self._form = form
        self.process = subprocess.Popen(
            [PROGRAM, "watch", "--format", form, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            env=environment(),
        )
        self.out, self.err = Lines(self.process.stdout), Lines(self.process.stderr)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure, *_) -> None:
        with self.process:
            try:
                self.process.send_signal(signal.SIGINT)
                status = self.process.wait(PATIENCE)
            finally:
                self.process.kill()
            unread, complaints = self.out.rest(), self.err.rest()
        if not failure:
            expect_no_crash(status, complaints)
            assert status == 0
            assert self._form != "json" or unread == ""

    def report(self) -> Report:
        return json.loads(self.out.next())

    def cost(self) -> float:
        return self.report()["results"]["cost"]

    def feed(self, text: str) -> None:
        self.process.stdin.write(text)
        self.process.stdin.flush()


def save(name: str, text: str) -> str:
    """Saves by rename, so that the program never sees half a file."""
    os.replace(write(f"{name}.new", text), name)
    return name


def costing(cost: float) -> str:
    return f"op a {{ cost: {cost} }};\nbegin a(); end\n"
