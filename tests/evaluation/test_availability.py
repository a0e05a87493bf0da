"""``relinet.availability`` against enumeration, and ``relinet availability``."""

import csv
import json
import random
from dataclasses import replace

import pytest

import relinet
from tests.evaluation.networks import complete, every_state, from_pairs, grid, parts_of, random_case, random_model


def by_site(found):
    return {each.site: each.unreliability for each in found.connections}


@pytest.mark.parametrize("directed", [False, True])
def test_hubs_and_pairs_agree_with_enumeration(directed):
    for seed in range(15):
        rng = random.Random(seed)
        network, _ = random_case(rng, directed=directed, nodes=5, links=9)
        model = random_model(rng, network, shocks=2)
        _, chances, _ = every_state(network, parts_of(network, model), [0])
        reaches = [every_state(network, parts_of(network, model), [node])[2] for node in range(5)]
        to_hubs = {str(site): chances[~reaches[site][:2].any(axis=0)].sum() for site in (2, 3, 4)}
        from_hubs = {str(site): chances[~(reaches[0][site] | reaches[1][site])].sum() for site in (2, 3, 4)}
        for from_hub, expected in (False, to_hubs), (True, from_hubs):
            found = relinet.availability(network, [0, 1], from_hub=from_hub, failure_model=model)
            assert by_site(found) == pytest.approx(expected, rel=1e-12, abs=0), seed
        pairs = relinet.availability(network, failure_model=model).connections
        expected = [chances[~reaches[int(each.site)][int(each.peer)]].sum() for each in pairs]
        assert len(pairs) == (20 if directed else 10)
        assert [each.unreliability for each in pairs] == pytest.approx(expected, rel=1e-12, abs=0), seed
        assert expected == pytest.approx(sorted(expected, reverse=True), rel=1e-10, abs=0), seed


def test_each_sites_outages_are_those_of_its_pair():
    network = replace(grid(3, 0.01), repair_hours={f"e{at}": 1 + at for at in range(12)})
    for each in relinet.availability(network, ["0"]).connections:
        assert each.outages_a_year == pytest.approx(relinet.reliability(network, ["0", each.site]).outages_a_year)


def test_sites_of_a_wide_network_are_estimated_and_none_gets_zero():
    found = relinet.availability(complete(23, 0.3), ["0"], sites=["1", "2"], samples=4096)
    assert (found.exact, "too wide" in found.message) == (False, True)
    assert list(by_site(found).values()) == pytest.approx([2 * 0.3**22] * 2, rel=0.03, abs=0)
    hurried = relinet.availability(complete(23, 0.3), ["0"], method="rare-event", time_limit=1e-6)
    assert all(0 < low <= 2 * 0.3**22 < high for low, high in (c.unreliability_interval for c in hurried.connections))
    assert "22 of the estimates" in hurried.message


def test_plain_sampling_follows_direction_hubs_and_causes():
    network = from_pairs([("a", "g"), ("a", "h"), ("g", "b")], directed=True)
    model = {"causes": [{"cause": "e0", "effect": "e1", "rate": 1e9}]}
    found = relinet.availability(network, ["g", "h"], failure_model=model, samples=100_000)
    assert by_site(found) == {"b": 1, "a": pytest.approx(0.1, rel=0.05)}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"hubs": ["x"]}, "hubs: unknown node 'x'"),
        ({"hubs": []}, "there must be a hub"),
        ({"hubs": "01"}, "hubs"),
        ({"sites": ["0"]}, "0 pairs"),
        ({"hubs": ["0"], "method": "exact", "memory_mb": 1e-6}, "does not fit"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(relinet.InputError, match=message):
        relinet.availability(grid(4), **arguments)


@pytest.fixture
def chain(tmp_path):
    path = tmp_path / "chain.csv"
    path.write_text("from,to,failure\nhub,near,0.001\nnear,=far,0.001\n")
    return path


def test_the_command_lists_the_worst_first_and_writes_every_format(cli, chain, tmp_path):
    files = [tmp_path / f"sites.{ending}" for ending in ("csv", "json", "geojson", "svg")]
    code, out, _ = cli("availability", chain, "--hub", "hub", *(word for file in files for word in ("-o", file)))
    assert (code, [line.split()[:2] for line in out.splitlines()[3:]]) == (
        0,
        [["=far", "99.800%"], ["near", "99.9000%"]],
    )
    rows = list(csv.DictReader(files[0].read_text().splitlines()))
    assert [(row["site"], float(row["downtime_minutes"])) for row in rows][1] == ("near", pytest.approx(525.6))
    assert rows[0]["site"] == "'=far"
    assert json.loads(files[1].read_text())["connections"][0]["unreliability"] == pytest.approx(0.001999)
    assert json.loads(files[2].read_text())["features"][1]["properties"]["nines"] == pytest.approx(3)
    assert "<svg" in files[3].read_text()


def test_a_site_that_just_meets_the_threshold_is_not_below_it(cli, chain):
    answer = json.loads(cli("availability", chain, "--pairs", "--below", "99.9%", "--json").out)
    assert [(row["site"], row["peer"]) for row in answer["connections"]] == [("hub", "=far")]


@pytest.mark.parametrize(
    ("flags", "message"),
    [([], "--hub"), (["--pairs", "--below", "99.9"], "--below"), (["--pairs", "-o", "x.txt"], "ending")],
)
def test_bad_flags_are_named(cli, chain, flags, message):
    code, _, err = cli("availability", chain, *flags)
    assert (code, message in err) == (2, True)
