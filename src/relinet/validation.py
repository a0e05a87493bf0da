"""Validation by pydantic, with its errors reworded as one message that names the field and the remedy."""

import reprlib
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from relinet.errors import InputError, unknown

Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
NonNegative = Annotated[Number, Field(ge=0)]
Positive = Annotated[Number, Field(gt=0)]
Probability = Annotated[Number, Field(ge=0, le=1)]
OpenProbability = Annotated[Number, Field(gt=0, lt=1)]
Natural = Annotated[int, Field(strict=True, ge=0)]
Count = Annotated[int, Field(strict=True, ge=1)]


class Schema(BaseModel):
    """The base of all that users write: immutable, and an unknown key is an error.

    The string under a field is its description in help texts and generated schemas.
    """

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        coerce_numbers_to_str=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )


Model = TypeVar("Model", bound=BaseModel)


def validate(schema: type[Model], data: object, *, key: str = "key") -> Model:
    """Return ``data`` as a ``schema``, or raise an :class:`InputError` for its most telling fault.

    ``key`` is what users call a field here, such as "option".
    """
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        raise explain(schema, error.errors(include_url=False), data, key) from None


def explain(schema: type[BaseModel], faults: Sequence[Any], data: object, key: str = "key") -> InputError:
    """Reword the most telling of pydantic's ``faults`` in ``data``."""
    # A misspelt key also shows as a missing one, and of a union's branches the deepest is the one meant.
    fault = max(faults, key=lambda fault: (fault["type"] == "extra_forbidden", len(fault["loc"])))
    kind, steps = fault["type"], fault["loc"]
    if kind == "extra_forbidden":
        place = _path(steps[:-1], data)
        text = str(unknown(key, steps[-1], _keys(schema, steps[:-1])))
    elif kind == "missing":
        place = _path(steps[:-1], data)
        text = f"the {key} {steps[-1]!r} is missing. Add it."
    elif kind == "value_error":
        place = _path(steps, data)
        text = str(fault["ctx"]["error"])
    else:
        wanted = "should be a mapping of keys to values" if kind == "model_type" else fault["msg"]
        wanted = wanted.removeprefix("Input ")
        place = _path(steps, data)
        text = f"got {reprlib.repr(fault['input'])}, but it {wanted}. Correct the value."
        if not wanted.startswith("should"):
            text = f"got {reprlib.repr(fault['input'])}. {wanted}. Correct the value."
    return InputError(f"{place}: {text}" if place else text)


def _path(steps: Sequence[str | int], data: Any) -> str:
    """Write a location as ``links[3].cost``, leaving out the names that pydantic gives a union's branches."""
    path = ""
    for step in steps:
        if isinstance(step, int) and isinstance(data, list | tuple) and step < len(data):
            path, data = f"{path}[{step}]", data[step]
        elif isinstance(data, dict) and step in data:
            path, data = f"{path}.{step}", data[step]
    return path.lstrip(".")


def _keys(schema: type[BaseModel], steps: Sequence[str | int]) -> list[str]:
    """List the keys that are accepted at a location."""
    fields = [{field.alias or name: field for name, field in schema.model_fields.items()}]
    for step in steps:
        inner = [model for known in fields if step in known for model in _models(known[str(step)].annotation)]
        if inner:
            fields = [{f.alias or name: f for name, f in model.model_fields.items()} for model in inner]
    return list(dict.fromkeys(name for known in fields for name in known))


def _models(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models(argument)
