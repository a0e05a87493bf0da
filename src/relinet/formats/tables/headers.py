"""What a column's name says about its meaning."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from relinet.formats.tables.units import KILOMETRES

_END_WORDS = {"node", "vertex", "site", "city", "station", "bus", "point", "location", "id", "name"}
_CHANCE_WORDS = {"probability", "prob", "proba", "pr", "p", "chance", "likelihood", "of"}
_LINK_WORDS = {"link", "edge", "arc", "line"}
_CURRENCIES = {"eur", "euro", "usd", "gbp", "chf", "keur", "kusd", "meur", "musd"}
_UNITS = {
    **dict.fromkeys(("km", "kms", "kilometres", "kilometers"), "km"),
    **dict.fromkeys(("m", "metres", "meters"), "m"),
    **dict.fromkeys(("mi", "mile", "miles"), "mi"),
    **dict.fromkeys(("ft", "feet"), "ft"),
    **dict.fromkeys(("%", "percent", "percentage", "pct"), "%"),
    **{currency: currency for currency in _CURRENCIES},
}


def _ranks(*groups: str) -> list[set[str]]:
    return [set(group.split()) for group in groups]


# Each role's names, without spaces and filler words. A name in an earlier group wins over one in a later group.
_NAMES = {
    "id": _ranks("id linkid edgeid arcid lineid", "link edge arc linkname edgename"),
    "cost": _ranks(
        "cost costs price kosten cout costo coste custo preis prix precio",
        "buildcost buildingcost constructioncost installationcost installcost setupcost fixedcost totalcost capex",
        "capitalcost investmentcost investment estimatedcost upgradecost leasecost monthlycost annualcost yearlycost"
        " monthlyprice annualprice costpermonth costperyear",
        "weight",
    ),
    "length": _ranks("length len distance dist lange laenge distanz entfernung longueur distancia"),
    "failure": _ranks(
        "failure fail fails failing failures pfail pf failprob failureprobability unavailability unreliability outage"
        " down pdown ausfall ausfallwahrscheinlichkeit panne",
        "failurerate failrate",
    ),
    "availability": _ranks(
        "availability avail available reliability uptime up pup survival survive working works success operational"
        " nofailure nonfailure verfugbarkeit verfuegbarkeit zuverlassigkeit disponibilite disponibilidad fiabilite"
    ),
    "capacity": _ranks("capacity cap kapazitat capacite capacidad"),
    "failure_cost": _ranks("failurecost failcost costoffailure"),
    "name": _ranks("node nodeid id", "name nodename label", "site city station vertex bus location"),
    "x": _ranks("longitude lon long lng", "x xcoord xcoordinate posx easting"),
    "y": _ranks("latitude lat", "y ycoord ycoordinate posy northing"),
}
_STARTS = {"from", "source", "src", "origin", "orig", "start", "tail", "fromnode", "von", "origen", "origine", "de"}
_STARTS |= {"init"}
_FINISHES = {"to", "target", "tgt", "dst", "dest", "destination", "end", "head", "sink", "tonode", "nach", "ziel"}
_FINISHES |= {"destino", "vers", "term"}
_END_PAIRS = [("from", "to"), ("source", "target"), ("1", "2"), ("a", "b"), ("a", "z"), ("aend", "bend")]
_END_PAIRS += [("aend", "zend"), ("end1", "end2"), ("enda", "endb"), ("endpoint1", "endpoint2"), ("u", "v"), ("i", "j")]
_END_PAIRS += [("endpointa", "endpointb"), ("n1", "n2"), ("v1", "v2"), ("s", "t"), ("de", "a")]
# The words that tell two columns apart whose names are otherwise the same, as in router_a and router_b.
_SIDES = [("from", "to"), ("source", "target"), ("src", "dst"), ("src", "dest"), ("source", "destination")]
_SIDES += [("start", "end"), ("a", "b"), ("a", "z"), ("0", "1"), ("1", "2"), ("f", "t"), ("local", "remote")]
_SIDES += [("left", "right"), ("upstream", "downstream"), ("sending", "receiving")]
_NO_END_WORDS = {"port", "interface", "if", "ip", "slot", "date", "time", "year", "column", "phase", "address"}
_CHANCE = re.compile(r"fail|avail|reliab|surviv|outage|wahrscheinlich|\b(p|q|pr|prob|proba|probabilit\w*|risk)\b")


class Heading(NamedTuple):
    words: tuple[str, ...]
    unit: str
    """What stood in brackets or came last, such as "km" or "%"."""


@lru_cache(maxsize=4096)
def parse_heading(column: str) -> Heading:
    """Split a column's name into plain words and a unit.

    >>> parse_heading("FailureProb. (%)")
    Heading(words=('failure', 'prob'), unit='%')
    """
    plain = "".join(c for c in unicodedata.normalize("NFKD", column[:200]) if not unicodedata.combining(c))
    plain = re.sub(r"(?<=[a-z]{2})(?=[A-Z\d])", " ", plain).lower().replace("/", " per ")
    name, _, bracketed = plain.replace("[", "(").partition("(")
    words, inside = (re.findall(r"[^\W_]+|[%‰]", part) for part in (name, bracketed))
    if words in (["p"], ["pr"], ["prob"], ["probability"]) and not _UNITS.keys() & inside:
        words, inside = words + inside, []
    if not inside and "%" in words:
        words = [word for word in words if word != "%"]
        inside = ["%"]
    if not inside and words and words[-1] in _UNITS and "per" not in words:
        inside = [words.pop()]
    unit = " ".join(word for word in inside if word != "in")
    return Heading(tuple(word for word in words if word != "in"), _UNITS.get(unit, unit))


def rank(column: str, role: str) -> int | None:
    """How well a column's name fits a role: 0 is best, and None is not at all."""
    words, unit = parse_heading(column)
    if "per" in unit.split():
        return None
    if role in ("failure", "availability"):
        if unit not in ("", "%", "0 1", *_CHANCE_WORDS):
            return None
        words = tuple(word for word in words if word not in _CHANCE_WORDS)
    if role == "length" and not words and unit in KILOMETRES and column.strip().lower() != "m":
        return 0
    name = "".join(word for word in words if role == "id" or word not in _LINK_WORDS)
    return next((at for at, names in enumerate(_NAMES[role]) if name in names), None)


def mentions(column: str, role: str) -> bool:
    """Whether a column's name, or a word of it, is one of a role's."""
    return rank(column, role) is not None or not _NAMES[role][0].isdisjoint(parse_heading(column).words)


def has_role(column: str) -> bool:
    """Whether a column is named for one of a link's attributes."""
    return any(rank(column, role) is not None for role in _NAMES if role not in ("name", "x", "y"))


def end_pairs(columns: list[str]) -> list[tuple[str, str]]:
    """The pairs of columns whose names best suit a link's two ends; several only if they are equally good."""
    stems = {c: "".join(word for word in parse_heading(c).words if word not in _END_WORDS) for c in columns}
    pairs = [({first}, {second}) for first, second in _END_PAIRS]
    for starts, finishes in [*pairs[:2], (_STARTS, _FINISHES), *pairs[2:]]:
        tails, heads = ([column for column in columns if stems[column] in names] for names in (starts, finishes))
        if tails and heads:
            return [(tail, head) for tail in tails[:2] for head in heads[:2]]
    return []


def twin_columns(columns: list[str]) -> list[tuple[str, str]]:
    """The pairs of columns whose names differ only as two ends do, such as bus0 and bus1.

    >>> twin_columns(["router_a", "port_a", "lat_a", "router_b", "port_b", "lat_b"])
    [('router_a', 'router_b')]
    """
    named = {parse_heading(re.sub(r"(?i)^([ft])(?=bus$)", r"\1 ", column)).words: column for column in columns}
    pairs = []
    for words, column in named.items():
        for at, word in enumerate(words):
            stem = (*words[:at], *words[at + 1 :])
            is_attribute = any(has_role(w) or mentions(w, "x") or mentions(w, "y") for w in stem if w != "id")
            if stem and not is_attribute and _NO_END_WORDS.isdisjoint(stem):
                twins = ((*words[:at], second, *words[at + 1 :]) for first, second in _SIDES if first == word)
                pairs += [(column, named[twin]) for twin in twins if twin in named]
    return pairs


def suggests_chance(column: str) -> bool:
    """Whether a name hints at a probability, without saying of what."""
    words, unit = parse_heading(column)
    return bool(_CHANCE.search(" ".join((*words, unit)))) and "cost" not in words


def same_name(first: str, second: str) -> bool:
    return " ".join(first.casefold().split()) == " ".join(second.casefold().split())
