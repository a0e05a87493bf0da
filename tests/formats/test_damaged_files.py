"""Damaged, oversized and hostile files end in an input error, never in another exception or a part of the network."""

import gzip
import os
import random
import re
from contextlib import suppress

import pytest

import relinet
from relinet import InputError
from relinet.formats.limits import MAX_BYTES
from relinet.formats.syntax import text as text_module
from relinet.formats.syntax.yaml_text import parse_yaml
from tests.formats.samples import INSTANCE, LINKS, PLAN, TEXTS, YED, workbook

ROUNDS = 5000 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 150
SAMPLES = {name: text.encode() for name, text in TEXTS.items()}
SAMPLES["xlsx"] = workbook(Links=[["from", "to", "cost"], *(link[1:4] for link in LINKS)])
SAMPLES |= {"plan": PLAN.encode(), "yEd": YED.encode(), "counted": b"4 3\n1 2 10\n2 3 20\n3 4 30\n2\n1 3\n"}
SAMPLES |= {"triangle": b"0\n4 0\n7 2 0\n1 5 3 0\n", "sites": b"site,lat,lon,nines\nA,50,7,4\nB,51,8,5\nC,52,7,3\n"}
OPTIONS = [{"merge_both_ways": True}, {"candidates_nearest": 2}, {"failure_per_km": 0.01, "missing_length": 5}]
INTRUDERS = [
    *b'NaN -Infinity 1e999 -1 0 1.5 1,5 5% null true [] {} [[1]] "" "x" \\ud800 " \' , ; [ ] ( ) < > & #'.split(),
    *(b"", b"\n", b"\0", b"\xff", b"9" * 400, b"9" * 5000, "²".encode(), b"1e-999"),
]


def damage(content, rng):
    pieces = re.findall(rb'"[^"\n]*"|[\w.]+|.', content, re.DOTALL)
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(pieces)), rng.randrange(len(pieces))
        pieces[at] = rng.choice([rng.choice(INTRUDERS), pieces[other], pieces[at] * 2, pieces[at][1:-1], b""])
    return b"".join(pieces[: rng.choice([None, None, None, rng.randrange(len(pieces))])])


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gives_a_network_or_one_line_that_names_the_file(reading, tmp_path, name):
    rng, messages = random.Random(name), []
    for _ in range(ROUNDS):
        options = rng.choice([{}, {}, *[{"format": name}] * 2 * (name in TEXTS), *OPTIONS])
        try:
            draft = reading(damage(SAMPLES[name], rng), **options).draft
        except InputError as error:
            messages.append(str(error))
        else:
            with suppress(InputError):
                relinet.pose(draft)
    assert messages
    assert all(message.startswith(str(tmp_path)) and "\n" not in message for message in messages)


@pytest.mark.parametrize("name", [name for name in TEXTS if name not in ("csv", "edge-list", "matrix")])
def test_a_truncated_file_is_refused(reading, name):
    text = TEXTS[name].rstrip()
    for end in range(0, len(text) - 1, 3):
        with pytest.raises(InputError):
            reading(text[:end], format=name)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        pytest.param(*case, id=case[1])
        for case in [
            ('{"a":' * 100_000, "levels deep"),
            ("graph [" + " a [" * 100_000, "nested more than 64"),
            ("<graphml>" + "<a>" * 100_000, "64 levels"),
            ('<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', "entities"),
            ('<!DOCTYPE g [<!ENTITY a SYSTEM "network">]><graphml>&a;</graphml>', "not expanded"),
            ("p sp 999999999999 1\na 1 2 3", "1,000,000 nodes"),
            ("5 999999999999 1\n0\n", "1,000,000 links"),
            ("from,to\n" + "a,b\n" * 1_100_000, "1,000,000 rows"),
            ("from,to" + ",x" * 2000, "1,000 columns"),
            (INSTANCE.replace('"risk"', '"risk": 1, "risk"'), "'risk' occurs twice"),
            (INSTANCE.replace("980", "NaN"), r"links\[1\].cost"),
            (INSTANCE.replace("Bonn", "\\ud800"), "surrogate"),
            (INSTANCE.replace('"format": 1', '"format": 2'), "Upgrade"),
            (b"\xd0\xcf\x11\xe0", "Save it as xlsx"),
        ]
    ],
)
def test_input_past_a_limit_or_against_the_format_is_refused(reading, content, message):
    with pytest.raises(InputError, match=message):
        reading(content)


def test_brackets_in_names_are_not_nesting(reading):
    name = '[\\"{' * 100
    assert len(reading(INSTANCE.replace("Bonn", name)).draft.network.nodes) == 3


def test_a_huge_file_is_refused_by_its_size(saved):
    os.truncate(path := saved(""), MAX_BYTES + 1)
    with pytest.raises(InputError, match="bytes, which is the limit"):
        relinet.load(path)


def test_an_archive_is_limited_by_what_it_unpacks_to(reading, monkeypatch):
    monkeypatch.setattr(text_module, "MAX_BYTES", 10_000)
    with pytest.raises(InputError, match="bytes, which is the limit"):
        reading(gzip.compress(b" " * 20_000))


ALIAS_BOMB = "a0: &a0 [x]\n" + "".join(f"a{at + 1}: &a{at + 1} [*a{at}, *a{at}]\n" for at in range(40))


def test_yaml_may_repeat_and_merge_values_by_alias():
    assert parse_yaml("a: &x {k: 1, m: 2}\nb: {<<: *x, k: 3}")["b"] == {"k": 3, "m": 2}


@pytest.mark.parametrize(
    "text", ["[" * 5000, ALIAS_BOMB, "&x [*x]", "a: 1\na: 2", "!!binary x", "{a", "{[1]: 2}", "\0"]
)
def test_unsafe_or_damaged_yaml_is_refused(text):
    with pytest.raises(InputError):
        parse_yaml(text)
