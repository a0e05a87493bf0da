"""The public names are lazy at run time, and complete for an editor and a type checker."""

import ast
import inspect
from pathlib import Path

import pytest

import relinet
from relinet.formats.options import ReadKeywords, ReadOptions
from relinet.problems.posing import PoseKeywords
from relinet.problems.registry import PACKAGES, find_problem


def test_type_checkers_and_dir_see_the_names_that_exist():
    statements = ast.walk(ast.parse(Path(relinet.__file__).read_text()))
    typed = [node.asname for node in statements if isinstance(node, ast.alias) and node.asname]
    assert sorted(typed) == relinet.__all__
    assert set(typed) < set(dir(relinet))


@pytest.mark.parametrize("name", relinet.__all__)
def test_every_argument_is_documented(name):
    member = getattr(relinet, name)
    arguments = inspect.signature(member).parameters if inspect.isfunction(member) else []
    assert [argument for argument in arguments if f"{argument}: " not in member.__doc__] == []


def test_the_typed_keywords_are_those_of_the_schemas():
    assert ReadKeywords.__optional_keys__ == ReadOptions.model_fields.keys()
    fields = {name for problem in PACKAGES for name in find_problem(problem).fields.model_fields}
    assert PoseKeywords.__optional_keys__ == fields | ReadOptions.model_fields.keys()
