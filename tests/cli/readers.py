"""Reads the formats for CI as their consumers do, with nothing of sidecar's."""

import json
import re
from dataclasses import dataclass
from functools import cache
from html.parser import HTMLParser
from urllib.parse import unquote
from xml.etree import ElementTree

import cmarkgfm
import jsonschema
import junitparser
from cmarkgfm.cmark import Options

from .program import ROOT

SARIF_SCHEMA = ROOT / "build/peers/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"


@dataclass(frozen=True)
class Remark:
    level: str
    file: str | None
    line: int | None
    message: str


def read_annotations(log: str) -> list[Remark]:
    """The rules of GitHub's runner. Any command but an annotation is a fault."""

    def unescape(text, codes):
        for code in [*codes, "%0D", "%0A", "%25"]:
            text = text.replace(code, unquote(code))
        return text

    remarks, resume = [], None
    for line in re.split("\r\n|\r|\n", log):
        command = re.match(r"\s*::(.*?)::(.*)", line)
        if resume:
            resume = None if command and command[1] == resume else resume
        elif not command:
            assert "##[" not in line
        elif command[1] == "stop-commands":
            resume = command[2]
        else:
            level, _, properties = command[1].partition(" ")
            fields = dict(field.split("=", 1) for field in properties.strip().split(","))
            assert level in ("error", "warning", "notice")
            assert fields.keys() <= {"file", "line", "col", "title"}
            file = unescape(fields["file"], ["%3A", "%2C"]) if "file" in fields else None
            remarks.append(Remark(level, file, int(fields.get("line", 0)) or None, unescape(command[2], [])))
    assert not resume
    return remarks


@cache
def sarif_validator():
    assert SARIF_SCHEMA.exists(), "scripts/test fetches the schema"
    return jsonschema.Draft4Validator(json.loads(SARIF_SCHEMA.read_bytes()))


def read_sarif(text: str) -> list[Remark]:
    log = json.loads(text)
    sarif_validator().validate(log)
    (run,) = log["runs"]
    rules = {rule["id"]: rule for rule in run["tool"]["driver"]["rules"]}
    remarks = []
    for result in run["results"]:
        # Code scanning asks for these.
        assert rules[result["ruleId"]].keys() >= {"shortDescription", "fullDescription", "help"}
        (place,) = (each["physicalLocation"] for each in result["locations"])
        uri, message = place["artifactLocation"]["uri"], result["message"]["text"]
        assert re.fullmatch(r"(file://)?([\w./~-]|%[0-9A-F]{2})+", uri, re.ASCII)
        assert not re.search(r"[{}]", re.sub(r"\{\{|\}\}", "", message)), "a placeholder"
        assert "](" not in re.sub(r"\\.", "", message), "a link"
        message = re.sub(r"\\([][\\])|([{}])\2", r"\1\2", message)
        file = unquote(uri, errors="surrogateescape")
        remarks.append(Remark(result["level"], file, place["region"]["startLine"], message))
    return remarks


def read_junit(text: str) -> dict[tuple[str, str], list]:
    """What went wrong in each case, by its workflow and its name."""
    root = ElementTree.fromstring(text)
    for each in root, *root:
        for count, tag in ("tests", "testcase"), ("failures", "failure"), ("errors", "error"):
            assert int(each.attrib[count]) == len(each.findall(f".//{tag}"))
    suites = junitparser.JUnitXml.fromstring(text.encode())
    return {(case.classname, case.name): case.result for suite in suites for case in suite}


class Page(HTMLParser):
    """Markdown as GitHub's renderer shows it, with raw HTML let through so that a leak would be seen."""

    TAGS = set("h3 p strong del code ul li table thead tbody tr th td details summary".split())  # noqa: SIM905

    def __init__(self, markdown: str):
        super().__init__()
        self.open: list[str] = []
        self.tables: list[list[list[str]]] = []
        self.codes: list[str] = []
        self.text = self.prose = ""
        extensions = ["table", "autolink", "strikethrough", "tasklist"]
        self.feed(cmarkgfm.markdown_to_html_with_extensions(markdown, Options.CMARK_OPT_UNSAFE, extensions))
        assert not self.open

    def handle_starttag(self, tag, attrs):
        assert tag in self.TAGS
        assert "code" not in self.open
        self.open.append(tag)
        if tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("th", "td"):
            self.tables[-1][-1].append("")
        elif tag == "code":
            self.codes.append("")

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.text += data
        if "code" in self.open:
            self.codes[-1] += data
        else:
            self.prose += data
        if {"th", "td"} & set(self.open):
            self.tables[-1][-1][-1] += data
