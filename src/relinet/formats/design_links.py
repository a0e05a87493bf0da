"""Finding which of an instance's links a design file means, whichever program wrote it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from relinet.errors import InputError, located
from relinet.formats.options import ReadOptions
from relinet.formats.reading import read
from relinet.formats.recognition import is_workbook
from relinet.formats.syntax.csv_text import plain_name
from relinet.formats.syntax.json_text import parse_json
from relinet.formats.syntax.text import decode, numbered_lines, read_bytes
from relinet.network import Link, Network


def read_design(path: Path, network: Network) -> list[str]:
    """Read the ids of a design's links, from a list of ids or from any file that holds a network."""
    with located(path):
        content = read_bytes(path)
        if not is_workbook(content) and (ids := _listed_ids(decode(content).text, network)) is not None:
            network.find_links(ids)
            return ids
        reading = read(path, ReadOptions(directed=network.directed))
        links = reading.draft.network.links
        if "id" in reading.columns and all(link.id in network.link_index for link in links):
            numbered = all(link.id == f"e{at}" for at, link in enumerate(links))
            strays = [link for link in links if not _same_ends(link, network)]
            if not strays:
                return [link.id for link in links]
            if not numbered:
                raise InputError(f"link {strays[0].id!r} joins other nodes in the instance. Check that they belong.")
        return _by_ends(links, network, priced="cost" in reading.columns)


def _listed_ids(text: str, network: Network) -> list[str] | None:
    """The ids in the output of ``solve --json``, in a JSON list, or one to a line; None for any other text."""
    if text.lstrip().startswith(("{", "[")):
        document = parse_json(text)
        entries = document.get("links") if isinstance(document, dict) else document
        if isinstance(entries, list) and all(isinstance(entry, str | int) for entry in entries):
            return list(map(str, entries))
        return None
    lines = [plain_name(line.strip('"')) for _, line in numbered_lines(text)]
    if lines[0] in network.link_index:
        return lines
    is_empty_design = len(lines) == 1 and lines[0].startswith("id,")
    return lines[1:] if is_empty_design or lines[0].lower() in ("id", "link", "links") else None


def _ends(link: Link, directed: bool) -> tuple[str, ...]:
    return (link.tail, link.head) if directed else tuple(sorted((link.tail, link.head)))


def _same_ends(link: Link, network: Network) -> bool:
    return _ends(link, network.directed) == _ends(network.links[network.link_index[link.id]], network.directed)


def _by_ends(links: Sequence[Link], network: Network, *, priced: bool) -> list[str]:
    """Match links by their ends, and parallel ones also by their cost."""
    bundles = defaultdict(list)
    for link in network.links:
        bundles[_ends(link, network.directed)].append(link)
    wanted: Counter[tuple[Link, ...]] = Counter()
    for link in links:
        bundle = bundles[_ends(link, network.directed)]
        if not bundle:
            raise InputError(f"the instance has no link from {link.tail!r} to {link.head!r}. Remove it.")
        wanted[tuple([twin for twin in bundle if priced and twin.cost == link.cost] or bundle)] += 1
    ids = []
    for twins, count in wanted.items():
        if count != len(twins):
            pair = f"{twins[0].tail!r} and {twins[0].head!r}"
            remedy = f"Add a column 'id' to choose among {', '.join(repr(twin.id) for twin in twins[:8])}."
            raise InputError(f"it builds {count} of the {len(twins)} links between {pair}. {remedy}")
        ids += [twin.id for twin in twins]
    return ids
