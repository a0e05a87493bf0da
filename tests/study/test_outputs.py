import re
from pathlib import Path

import pytest
import yaml

from relinet.errors import InputError
from relinet.study.spec.outputs import Plot, Table, check_outputs
from relinet.validation import validate

MANUAL = (Path(__file__).parents[2] / "docs" / "tables.md").read_text(encoding="utf-8")


def test_the_manuals_examples_are_valid_and_survive_being_stored():
    examples = [yaml.safe_load(block) for block in re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)]
    published = {"table4": re.search(r"```csv\n(.*?)```", MANUAL, re.DOTALL)[1]}
    outputs = {
        name: validate(schema, declared)
        for example in examples
        for key, schema in (("tables", Table), ("plots", Plot))
        for name, declared in example.get(key, {}).items()
    }
    assert len(outputs) >= 5
    check_outputs(outputs, [], published)
    for output in outputs.values():
        assert validate(type(output), output.model_dump(mode="json", exclude_defaults=True)) == output


@pytest.mark.parametrize(
    ("schema", "declaration", "message"),
    [
        (Table, "{values: {of: time, formt: .1f}}", "Did you mean 'format'?"),
        (Table, "{values: time, where: {risk: {maxi: 1}}}", "Did you mean 'max'?"),
        (Table, "{values: {of: time, format: d}}", "is no number format"),
        (Table, "{values: {of: time, format: '.99999f'}}", "is no number format"),
        (Table, "{values: {of: time, stat: average}}", "should be 'mean'"),
        (Table, "{values: {stat: mean}}", "'of' is missing"),
        (Table, "{values: {of: time, compare: speedup}}", "'versus' is missing"),
        (Table, "{values: time, experiments: mian}", "Did you mean 'main'?"),
        (Table, "{values: {paper: time}}", "'published' is missing"),
        (Table, "{values: {paper: time}, published: papr}", "Did you mean 'paper'?"),
        (Table, "{values: {paper: tme}, published: paper}", "Did you mean 'time'?"),
        (Table, "{values: {paper: time}, published: paper, rows: risk}", "unknown column 'risk'"),
        (Plot, "{kind: line, y: time}", "needs 'x' and 'y'"),
        (Plot, "{kind: profile, y: time}", "has no 'x' or 'y'"),
        (Plot, "{kind: scatter, x: risk, y: {of: time, stat: max}}", "a point for each run"),
    ],
)
def test_mistakes_that_show_before_solving_are_refused(schema, declaration, message):
    with pytest.raises(InputError, match=re.escape(message)):
        check_outputs({"t": validate(schema, yaml.safe_load(declaration))}, ["main"], {"paper": "method,time\n"})
