"""One key means one instance: on every processor, and under every version of numpy."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest

import relinet
from relinet.generators.family import find_family
from relinet.study.keys import canonical

PINNED = json.loads(Path(__file__).with_name("digests.json").read_text())
GENERATORS = {
    "anisi": {"nodes": 10},
    "diagonal-grid": {"side": 6, "demands": 4},
    "rudakov": {"nodes": 20, "density": 0.5},
    "sparse-graph": {"nodes": 20, "links": 60, "terminals": 4, "costs": "euclidean"},
}
RECIPES = {
    "arslan-laporte": {"base_reliability": 0.8, "scheme": "random"},
    "barrera": {"terminal_count": 3},
    "song-luedtke": {"replicate": 1},
}
MODELS = {
    "independent": None,
    "nodes": {"nodes": 0.01},
    "causes": {"causes": [{"cause": "e0", "effect": "e1", "rate": 2.0}]},
    "distance": {"distance": {"scale": 80}, "correlations": [{"links": ["e19", "e34"], "correlation": "max"}]},
}


def generated(name, **parameters):
    family = find_family("generator", name)
    return family.generate(family.Parameters(**parameters))


def prepared(name, draft, **settings):
    family = find_family("recipe", name)
    return family.prepare(draft, family.Settings(**settings))


def digests():
    drafts = {name: generated(name, **parameters) for name, parameters in GENERATORS.items()}
    # Among this many links, some draws fall in the exponential distribution's far tail.
    grid = generated("diagonal-grid", side=60, demands=4)
    geant = relinet.read_network("topohub:sndlib/geant")
    drafts |= {name: prepared(name, geant if name == "barrera" else grid, **own) for name, own in RECIPES.items()}
    contents = {name: (draft.network.digest + canonical(dict(draft.fields))).encode() for name, draft in drafts.items()}
    for name, model in MODELS.items():
        instance = relinet.pose(drafts["barrera"], "max-reliability", scenarios=2000, failure_model=model)
        contents[name] = instance.sample.scenarios.alive.tobytes()
    return {name: hashlib.sha256(content).hexdigest()[:16] for name, content in contents.items()}


def test_generators_recipes_and_samplers_give_the_released_instances():
    assert digests() == PINNED


@pytest.mark.parametrize("direction", [-np.inf, np.inf])
def test_the_last_bit_of_numpys_functions_does_not_matter(monkeypatch, direction):
    for name in ("exp", "expm1", "log", "log1p", "sin", "cos", "arcsin", "hypot"):
        exact = getattr(np, name)
        monkeypatch.setattr(np, name, lambda *values, exact=exact: np.nextafter(exact(*values), direction))
    assert digests() == PINNED
