"""An experiment's parameters, checked before any network is at hand."""

from typing import Any

from pydantic import ValidationError

from relinet.errors import located, unknown
from relinet.generators.family import find_family
from relinet.problems.registry import find_problem
from relinet.validation import Schema, explain


def check_parameters(problem: str, recipe: str | None, sets: list[dict[str, Any]]) -> None:
    """Refuse unknown names and bad values. What is missing may still come with the network."""
    with located("recipe"):
        settings = Schema if recipe is None else find_family("recipe", recipe).Settings
    fields = find_problem(problem).fields
    known = dict.fromkeys([*settings.model_fields, *fields.model_fields])
    for values in sets:
        for name in values:
            if name not in known:
                raise unknown("parameter", name, known)
        if recipe is not None:
            _check(settings, {key: value for key, value in values.items() if key in settings.model_fields})
        _check(fields, {key: value for key, value in values.items() if key not in settings.model_fields})


def _check(schema: type[Schema], values: dict[str, Any]) -> None:
    try:
        schema.model_validate(values)
    except ValidationError as error:
        faults = [fault for fault in error.errors() if len(fault["loc"]) > (fault["type"] == "missing")]
        if faults:
            raise explain(schema, faults, values, "parameter") from None
