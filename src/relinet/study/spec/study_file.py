"""Finding and reading a study, with the studies that it extends."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from relinet.errors import InputError, located, unknown
from relinet.formats.syntax.yaml_text import read_yaml_mapping
from relinet.own_code import anchor
from relinet.study.spec.config import Study
from relinet.study.spec.project import ROOT
from relinet.validation import validate

_SUFFIXES = (".yaml", ".yml")
_METHODS = ("methods", "extra_methods")
_CODE = (*_METHODS, "method", "generator", "recipe", "problem")
"""The keys whose values may be ``file.py:name``."""
_VALUES = ("parameters", "vary", "cases")


@dataclass(frozen=True)
class StudyFile:
    """A valid study, all of whose paths are absolute."""

    path: Path
    study: Study

    @property
    def name(self) -> str:
        return results_name(self.path)

    @property
    def folder(self) -> Path:
        return self.path.resolve().parent


def results_name(study: Path) -> str:
    """The name of the folder of a study file's results."""
    name = re.sub(r"[^\w.-]", "_", study.stem).lstrip(".-")
    return name if name not in ("", "store") else f"{name}_study"


def find_study(name: str, *folders: Path) -> Path:
    """Take ``name`` as a file, or as a study in the folders' ``config/studies``, or as a shipped one."""
    if name.endswith(_SUFFIXES) or "/" in name:
        return next((folder / name for folder in folders if (folder / name).exists()), Path(name)).absolute()
    known = {path.stem: path for at in (ROOT, *folders[::-1]) for path in at.glob("config/studies/*.yaml")}
    if name not in known:
        raise unknown("study", name, sorted(known))
    return known[name].absolute()


def load_study(name: str, *folders: Path) -> StudyFile:
    path = find_study(name, *folders)
    content = _extended(path, folders, ())
    with located(path):
        return StudyFile(path, validate(Study, content))


def _extended(path: Path, folders: tuple[Path, ...], heirs: tuple[Path, ...]) -> dict[str, Any]:
    content = read_yaml_mapping(path)
    _anchor(content, path.parent)
    if (base := content.get("extends")) is None:
        return content
    with located(f"{path}: extends"):
        heirs = (*heirs, path.resolve())
        found = find_study(str(base), path.parent, *folders)
        if found.resolve() in heirs:
            raise InputError(f"{base!r} leads back to this study. Remove the circle.")
    return _merge(_extended(found, folders, heirs), content)


def _merge(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, dict) and isinstance(merged.get(key), dict):
            merged[key] = _merge(merged[key], value)
        else:
            merged[key] = value
    return merged


def _anchor(content: Any, folder: Path, key: str = "") -> None:
    """Make paths absolute in place, since a study and one that it extends may lie in different folders."""
    if not isinstance(content, dict | list) or key in ("tables", "plots", "labels"):
        return
    if isinstance(content, dict) and "command" in content and key in _METHODS:
        if isinstance(start := content.get("folder") or "", str):
            content["folder"] = str(folder / Path(start).expanduser())
        return
    for at, value in list(content.items() if isinstance(content, dict) else enumerate(content)):
        # An experiment's name is the user's, and no keyword.
        name = "" if key == "experiments" else at if isinstance(at, str) else key
        if not isinstance(value, str):
            _anchor(value, folder, name)
        elif key == "published":
            candidates = (folder / value, folder.parent / "published" / value, ROOT / "config/published" / value)
            content[at] = str(next((path for path in candidates if path.is_file()), candidates[0]))
        elif name in _CODE and key not in _VALUES:
            content[at] = anchor(value, folder)
        elif (key, name) in (("networks", "file"), ("read", "nodes")) or name == "scenario_file":
            content[at] = str(folder / Path(value).expanduser())
