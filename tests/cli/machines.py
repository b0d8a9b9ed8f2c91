"""Builds Step Functions definitions."""

import json

from .program import Run, check, write


def state(kind: str, then: str | None = None, **fields) -> dict:
    return {"Type": kind, **({"Next": then} if then else {"End": True}), **fields}


def task(then: str | None = None, **fields) -> dict:
    return state("Task", then, Resource="work", **fields)


def scope(**states) -> dict:
    return {"StartAt": next(iter(states)), "States": states}


def each(body: dict, **fields) -> dict:
    return state("Map", ItemProcessor=body, **fields)


def choice(*targets: str, **fields) -> dict:
    rules = [{"Variable": "$.x", "StringEquals": target, "Next": target} for target in targets]
    return {"Type": "Choice", "Choices": rules, **fields}


def rule(*errors: str, **fields) -> dict:
    return {"ErrorEquals": errors, **fields}


def text_of(machine: dict) -> str:
    return json.dumps(machine, indent=2)


def analyse(machine: dict, profile: str = "", *options: str) -> Run:
    write("flow.profile", profile)
    return check(write("flow.asl.json", text_of(machine)), *options)
