"""``relinet methods``."""

from typing import Annotated, Any

import typer

from relinet.cli.network_flags import JsonFlag
from relinet.cli.printing import print_json, print_rows, say


def command(
    problem: Annotated[
        str | None, typer.Argument(metavar="PROBLEM", help="List this problem alone, with its fields.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """List the problems, their methods and the methods' options."""
    from relinet.problems.registry import PACKAGES

    described = {name: _describe(name) for name in ([problem] if problem else PACKAGES)}
    if as_json:
        print_json(described)
        return
    for name, description in described.items():
        say(f"{name}: {description['summary']}")
        rows = []
        for method, about in description["methods"].items():
            rows.append((method, about["summary"]))
            rows += [("", f"  --option {_usage(option, schema)}") for option, schema in about["options"].items()]
        print_rows(rows)
        say()
        if problem:
            say("Fields of the instance file; each is also a flag, or --field K=V:")
            print_rows((field, _purpose(about)) for field, about in description["fields"].items())


def _describe(name: str) -> dict[str, Any]:
    from relinet.problems.method import find_method
    from relinet.problems.registry import find_problem

    problem = find_problem(name)
    methods = [find_method(name, method) for method in problem.methods]
    return {
        "summary": problem.summary,
        "fields": {
            name: {"required": field.is_required(), "description": field.description or ""}
            for name, field in problem.fields.model_fields.items()
        },
        "methods": {
            method.name: {"summary": method.summary, "options": method.options.model_json_schema()["properties"]}
            for method in methods
        },
    }


def _usage(option: str, schema: dict[str, Any]) -> str:
    """Write an option as ``solver=scip|highs (scip)``."""
    kinds: list[str] = []
    for branch in schema.get("anyOf", [schema]):
        if branch.get("type") != "null":
            plain = ["true", "false"] if branch.get("type") == "boolean" else [branch.get("type", "value").upper()]
            kinds += map(str, branch.get("enum") or ([branch["const"]] if "const" in branch else plain))
    default = schema.get("default")
    return f"{option}={'|'.join(kinds)}" + ("" if default is None else f" (by default {str(default).lower()})")


def _purpose(field: dict[str, Any]) -> str:
    return " ".join(field["description"].split()) + (" Required." if field["required"] else "")
