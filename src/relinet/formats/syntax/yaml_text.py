"""Values in YAML or JSON, as flags, settings and studies give them."""

import math
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from relinet.errors import InputError, located
from relinet.formats.limits import MAX_DEPTH, MAX_VALUES, check_limit, too_deep
from relinet.formats.syntax.text import decode, read_bytes

_LONG_TEXT = 20_000
"""From so many characters on, libyaml reads first. It is several times faster, but its messages say less."""


class _Rules(yaml.constructor.SafeConstructor, yaml.resolver.Resolver):
    """Reads scalars as JSON does, so that 1e-3 is a number, and NO, 010 and 1:30 are names."""

    yaml_implicit_resolvers = {}

    def flatten_mapping(self, node: yaml.MappingNode) -> None:
        # A mapping that is merged into others comes here again, by then with the keys that it has merged itself.
        if not hasattr(node, "is_flat"):
            seen = set()
            for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
                if key.value in seen:
                    raise InputError(f"line {key.start_mark.line + 1}: the key {key.value!r} occurs twice. Keep one.")
                seen.add(key.value)
            vars(node)["is_flat"] = True
        super().flatten_mapping(node)


for _tag, _pattern in {
    "null": r"null|~|",
    "bool": r"[Tt]rue|[Ff]alse",
    "int": r"-?(0|[1-9]\d{0,30})",
    "float": r"-?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][-+]?\d+)?",
    "merge": r"<<",
}.items():
    _Rules.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"(?:{_pattern})$"), None)


_Loader = type("Loader", (_Rules, yaml.SafeLoader), {"__init__": yaml.SafeLoader.__init__})
_FAST = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_FastLoader = type("FastLoader", (_Rules, _FAST), {"__init__": _FAST.__init__})


def parse_yaml(text: str) -> Any:
    """Parse a value.

    >>> parse_yaml("{nodes: {NO: 1e-3}}")
    {'nodes': {'NO': 0.001}}
    """
    if len(text) > _LONG_TEXT:
        with suppress(yaml.YAMLError, UnicodeError):
            _check_size(text, _FastLoader)
            return yaml.load(text, _FastLoader)
    try:
        _check_size(text, _Loader)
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


def _check_size(text: str, loader: Any) -> None:
    """Count the values before any is built, since a few lines of aliases can stand for billions."""
    count = 0.0
    sizes = dict[str | None, float]()
    opened = list[tuple[str | None, float]]()
    for event in yaml.parse(text, loader):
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
