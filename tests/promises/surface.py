"""The public names of this version. Run as a module, it adds the new ones to `promised.txt`."""

import inspect
import json
import re
import shlex
from enum import EnumType
from pathlib import Path
from typing import get_args, get_type_hints

import typer

import detailer
from detailer.cli.commands import app
from detailer.model.messages import catalogue, resource
from tests.cli.running import invoke

PROMISED = Path(__file__).with_name("promised.txt")
SAMPLE = Path(__file__).parents[2] / "samples" / "tower"


def commands(group, path=()):
    yield path, group
    for name, command in getattr(group, "commands", {}).items():
        yield from commands(command, (*path, name))


def flags():
    for path, command in commands(typer.main.get_command(app)):
        hints = get_type_hints(inspect.unwrap(command.callback)) if command.callback else {}
        for parameter in command.params:
            hint = hints.get(parameter.name)
            kinds = [kind for kind in (hint, *get_args(hint)) if isinstance(kind, EnumType)]
            for name in parameter.opts:
                line = " ".join(("command", *path, name))
                yield from (line, *(f"{line} {each.value}" for kind in kinds for each in kind))


def schema_keys(name):
    root = json.loads(resource("templates", "schemas", f"{name}.schema.json").read_bytes())

    def walk(node, path):
        if "$ref" in node:
            yield from walk(root["$defs"][node["$ref"].rpartition("/")[2]], path)
        for key, value in node.get("properties", {}).items():
            yield f"{path}.{key}"
            yield from walk(value, f"{path}.{key}")
        for choice in node.get("enum", ()):
            yield f"{path} = {choice}"
        inner = (node.get("items"), node.get("additionalProperties"))
        for each in (*inner, *node.get("anyOf", ()), *node.get("oneOf", ())):
            if isinstance(each, dict):
                yield from walk(each, path)

    return walk(root, name)


def printed_keys():
    """Of the examples in each calculation's help, and of the sample's exports."""
    runs = [["inspect", SAMPLE / "results.xlsx", SAMPLE / "model.e2k"]]
    for path, command in commands(typer.main.get_command(app)):
        if len(path) == 2:
            examples = re.findall(r"detailer (calc .*(?:\n +--.*)*)", command.help)
            runs += [[a for a in shlex.split(each) if a != "--json"] for each in examples]
    for run in runs:
        name = " ".join(run[: 2 if run[0] == "calc" else 1])
        printed = json.loads(invoke(*run, "--json").stdout)
        yield from (f"{name} --json {key}" for key in nested_keys(printed))


def nested_keys(value):
    if isinstance(value, list):
        yield from (key for each in value for key in nested_keys(each))
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield from (key, *(f"{key}.{each}" for each in nested_keys(inner)))


def python_names():
    for name in detailer.__all__:
        yield f"python {name}"
        if inspect.isfunction(value := getattr(detailer, name)):
            for index, each in enumerate(inspect.signature(value).parameters.values()):
                place = "keyword" if each.kind is each.KEYWORD_ONLY else index
                yield f"python {name} {place} {each.name}"


def surface():
    checks = (key.replace(".", " ", 1) for key in catalogue("en") if key.startswith("check."))
    schemas = (key for name in ("project", "results") for key in schema_keys(name))
    return {*flags(), *schemas, *checks, *printed_keys(), *python_names()}


def promised():
    return set(PROMISED.read_text("utf-8").splitlines())


if __name__ == "__main__":
    PROMISED.write_text("\n".join(sorted(promised() | surface())) + "\n", "utf-8", newline="\n")
