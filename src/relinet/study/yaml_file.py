"""Reading YAML as people mean it."""

import re
from pathlib import Path
from typing import Any

import yaml

from relinet.errors import InputError, located

MOST_BYTES = 20 * 2**20
MOST_VALUES = 2_000_000
"""The most values in a file once its aliases are expanded."""


class _Loader(yaml.SafeLoader):
    """Reads 1e-6 as a number, leaves no, on, 1:30 and dates as text, and refuses a key that comes twice."""

    yaml_implicit_resolvers: dict[Any, Any] = {}

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise InputError(f"line {key.start_mark.line + 1}: the key {key.value!r} comes twice. Keep one.")
                seen.add(key.value)
        return super().construct_mapping(node, deep)


for _tag, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9_]*)",
    "float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))([eE][-+]?[0-9]+)?|[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN)",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), None)  # type: ignore[no-untyped-call]


def parse_yaml(text: str | bytes) -> Any:
    try:
        content = yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise InputError(f"{line}{error.problem}. Correct the YAML there, and indent with spaces.") from None
    except yaml.YAMLError:
        raise InputError("this is not text in UTF-8 or UTF-16. Save it as UTF-8.") from None
    except RecursionError:
        raise InputError("the values are nested too deeply. Flatten them.") from None
    waiting, count = [content], 0
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict | list):
            count += len(value)
            waiting.extend(value.values() if isinstance(value, dict) else value)
        if count > MOST_VALUES:
            raise InputError(f"there are more than {MOST_VALUES:,} values. Use fewer aliases, or split the file.")
    return content


def read_yaml(path: Path) -> dict[str, Any]:
    """Read a file that holds a mapping."""
    with located(path):
        try:
            if path.stat().st_size > MOST_BYTES:
                raise InputError(f"the file is larger than {MOST_BYTES // 2**20} MB. Split it.")
            content = parse_yaml(path.read_bytes())
        except OSError as error:
            raise InputError(f"{error.strerror}. Check the path.") from None
        if not isinstance(content, dict | None):
            raise InputError("expected lines of the form 'key: value'. See config/README.md for an example.")
        return content or {}
