"""The workflow, configuration, studies and examples that are shipped with the package."""

import shutil
from pathlib import Path

from relinet.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[2]
ROOT = _PACKAGE / "_project" if (_PACKAGE / "_project").is_dir() else _PACKAGE.parents[1]
"""Inside the package when it is installed from a wheel, and the checkout otherwise."""

_PARTS = ("Snakefile", "workflow", "config", "envs")
_EXAMPLES = ("examples", "instances/examples")
"""A user may well have such folders already, so these only fill the gaps."""


def project_file(name: str, *folders: Path) -> Path:
    """Find a file such as ``config/config.yaml``: the user's copy in one of the folders, or else the shipped one."""
    return next((folder / name for folder in folders if (folder / name).exists()), ROOT / name)


def copy_project(folder: Path) -> None:
    """Write an editable copy, overwriting nothing."""
    for part in (*_PARTS, "profiles"):
        if (folder / part).exists():
            raise InputError(f"{folder / part}: this exists already. Move it away, or name another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for part in _PARTS:
        if (ROOT / part).is_dir():
            shutil.copytree(ROOT / part, folder / part, copy_function=shutil.copyfile)
        else:
            shutil.copyfile(ROOT / part, folder / part)
    for example in (path for part in _EXAMPLES for path in (ROOT / part).rglob("*.*")):
        copy = folder / example.relative_to(ROOT)
        if example.is_file() and example.suffix != ".pyc" and not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(example, copy)
    # Snakemake looks for the default profile beside the Snakefile.
    (folder / "profiles").symlink_to("workflow/profiles")
