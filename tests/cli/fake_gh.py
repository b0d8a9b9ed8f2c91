"""Stands in for `gh api`, on one pull request whose state is in the file $FAKE_GH."""

import argparse
import json
import os
import re
import subprocess
import sys
from pathlib import Path

ME = "github-actions[bot]"
COMMENTS = "repos/OWNER/flows/issues/7/comments"


def answer(request, state):
    """Returns the pages."""
    comments = state["comments"]
    if request.path == "graphql":
        assert request.f == "query={ viewer { login } }"
        return [{"data": {"viewer": {"login": ME}}}]
    if request.method == "GET":
        assert request.path == f"{COMMENTS}?per_page=100"
        pages = [comments[start : start + 100] for start in range(0, len(comments) or 1, 100)]
        return pages if request.paginate else pages[:1]
    if state["refusal"]:
        sys.exit(f"gh: {state['refusal']}")
    body = Path(request.F.removeprefix("body=@")).read_text()
    if request.method == "POST":
        assert request.path == COMMENTS
        comments.append({"id": 5_000_000_000 + len(comments), "user": {"login": ME}, "body": body})
    else:
        number = re.fullmatch(
            r"PATCH repos/OWNER/flows/issues/comments/(\d+)", f"{request.method} {request.path}"
        )
        (comment,) = (each for each in comments if each["id"] == int(number[1]))
        comment["body"] = body
    return []


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("command", choices=["api"])
    parser.add_argument("path")
    parser.add_argument("--method", default="GET")
    for option in "-f", "-F", "--jq":
        parser.add_argument(option)
    for flag in "--paginate", "--silent":
        parser.add_argument(flag, action="store_true")
    request = parser.parse_args()
    assert os.environ["GH_TOKEN"] == "the token"
    file = Path(os.environ["FAKE_GH"])
    state = json.loads(file.read_text())
    pages = answer(request, state)
    file.write_text(json.dumps(state))
    if request.jq:
        subprocess.run(["jq", "-r", request.jq], input="".join(map(json.dumps, pages)), text=True, check=True)


if __name__ == "__main__":
    main()
