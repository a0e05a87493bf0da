"""Values in YAML or JSON, as flags and small files give them."""

import re
from pathlib import Path
from typing import Any

import yaml

from relinet.errors import InputError, located
from relinet.formats.limits import MOST_DEPTH, too_deep
from relinet.formats.text import decode, read_bytes


class _Loader(yaml.SafeLoader):
    """Reads scalars as JSON does, so that 1e-3 is a number, and NO, 010 and 1:30 are names."""

    yaml_implicit_resolvers = {}

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        mapping = super().construct_mapping(node, deep)
        if len(mapping) < len(node.value):
            raise InputError(f"line {node.start_mark.line + 1}: a key occurs twice in this mapping. Keep one.")
        return mapping


for _tag, _pattern in {
    "null": r"null|~|",
    "bool": r"[Tt]rue|[Ff]alse",
    "int": r"-?(0|[1-9]\d{0,30})",
    "float": r"-?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][-+]?\d+)?",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"(?:{_pattern})$"), None)


def parse_yaml(text: str) -> Any:
    """Parse a value. Aliases are refused, since a few lines of them can stand for billions of values.

    >>> parse_yaml("{nodes: {NO: 1e-3}}")
    {'nodes': {'NO': 0.001}}
    """
    try:
        depth = 0
        for event in yaml.parse(text, _Loader):
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if depth > MOST_DEPTH:
                raise too_deep()
            if isinstance(event, yaml.AliasEvent) or getattr(event, "tag", None):
                raise InputError("YAML's aliases and tags are not read. Write the value out.")
        return yaml.load(text, _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        fault = f"line {mark.line + 1}: {getattr(error, 'problem', '')}" if mark else "this is not YAML"
        raise InputError(f"{fault}. Correct the YAML or JSON.") from None


def read_yaml(path: Path) -> Any:
    with located(path):
        return parse_yaml(decode(read_bytes(path)).text)
