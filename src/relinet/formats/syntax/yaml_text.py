"""Values in YAML or JSON, as flags, settings and studies give them."""

import math
import re
from pathlib import Path
from typing import Any

import yaml

from relinet.errors import InputError, located
from relinet.formats.limits import MAX_DEPTH, MAX_VALUES, check_limit, too_deep
from relinet.formats.syntax.text import decode, read_bytes


class _Loader(yaml.SafeLoader):
    """Reads scalars as JSON does, so that 1e-3 is a number, and NO, 010 and 1:30 are names."""

    yaml_implicit_resolvers = {}

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node, seen = super().compose_mapping_node(anchor), set()
        for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
            if key.value in seen:
                raise InputError(f"line {key.start_mark.line + 1}: the key {key.value!r} occurs twice. Keep one.")
            seen.add(key.value)
        return node


for _tag, _pattern in {
    "null": r"null|~|",
    "bool": r"[Tt]rue|[Ff]alse",
    "int": r"-?(0|[1-9]\d{0,30})",
    "float": r"-?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][-+]?\d+)?",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"(?:{_pattern})$"), None)


def parse_yaml(text: str) -> Any:
    """Parse a value.

    >>> parse_yaml("{nodes: {NO: 1e-3}}")
    {'nodes': {'NO': 0.001}}
    """
    try:
        _check_size(text)
        return yaml.load(text, _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        fault = f"line {mark.line + 1}: {getattr(error, 'problem', '')}" if mark else "this is not YAML"
        raise InputError(f"{fault}. Correct the YAML or JSON.") from None


def read_yaml(path: Path) -> Any:
    with located(path):
        return parse_yaml(decode(read_bytes(path)).text)


def read_yaml_mapping(path: Path) -> dict[str, Any]:
    content = read_yaml(path)
    if not isinstance(content, dict | None):
        raise InputError(f"{path}: expected lines of the form 'key: value'. Write it so.")
    return content or {}


def _check_size(text: str) -> None:
    """Count the values before any is built, since a few lines of aliases can stand for billions."""
    count = 0.0
    sizes = dict[str | None, float]()
    opened = list[tuple[str | None, float]]()
    for event in yaml.parse(text, _Loader):
        if getattr(event, "tag", None):
            raise InputError("YAML's tags are not read. Write the value out.")
        count += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
            sizes[event.anchor] = math.inf  # Until it is closed, an alias of it would contain itself.
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = count - before
        if len(opened) > MAX_DEPTH:
            raise too_deep()
        check_limit(count, MAX_VALUES, "values once YAML's aliases are expanded")
