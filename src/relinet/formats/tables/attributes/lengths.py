"""The links' lengths: from a column, along their routes, or between their ends."""

from functools import cached_property
from statistics import median

from relinet.errors import InputError
from relinet.formats.geometry import look_geographic, route_length, route_of
from relinet.formats.tables.attributes.columns import Columns, Values, some
from relinet.formats.tables.roles import assign
from relinet.formats.tables.units import KILOMETRES, measure
from relinet.network import Link, Network

_DETOURS = (0.7, 10.0)
"""The range in which lengths in km lie, as multiples of the distances between the ends."""
_LONGEST_LINK_KM = 20_000
_WIDEST_PLANE_KM = 40_000
_NEAR_ORIGIN = 10
"""Points that are made up lie this near the origin, where few networks do on the globe."""


class Lengths:
    """Measures links when it is first asked to, since most networks never need it."""

    def __init__(self, columns: Columns, network: Network, plane_unit: str | None) -> None:
        self._columns, self._network, self._plane_unit = columns, network, plane_unit
        self._filled: set[int] = set()

    @property
    def are_known(self) -> bool:
        return None not in self._values

    @property
    def lack(self) -> str:
        """Why some links have no length, and the way on."""
        network, columns = self._network, self._columns
        missing = [at for at, length in enumerate(self._values) if length is None]
        way_on = "give --missing-length KM for the links that have none."
        if "length" in columns.roles:
            return str(columns.fault(missing[0], "length", f"the length is missing. Fill it in, or {way_on}"))
        if not network.positions:
            remedy = "Give a table of coordinates with --nodes, or a column of lengths with --length-column."
            link = network.links[missing[0]]
            return f"node {link.tail!r} has no position, so link {link.id!r} has no length. {remedy}"
        ends = dict.fromkeys(end for at in missing for end in network.links[at][1:3])
        unplaced = [node for node in ends if node not in network.positions]
        nodes = f"node {some(unplaced)} has" if len(unplaced) == 1 else f"the nodes {some(unplaced)} have"
        links = f"{len(missing):,} of the {len(network.links):,} links {'has' if len(missing) == 1 else 'have'}"
        return f"{nodes} no position, so {links} no length. Give all positions with --nodes, or {way_on}"

    def stated(self) -> list[float]:
        """The lengths in km where their unit is stated, and else as they stand."""
        if not self.are_known:
            raise InputError(self.lack)
        if self._are_bare_distances and self._are_degrees(sure=True):
            self._warn_of_degrees()
        return [length or 0.0 for length in self._values]

    @cached_property
    def km(self) -> list[float]:
        """The lengths for a rate per km, with a warning if they seem to be in another unit."""
        return [length if at in self._filled else self._scale * length for at, length in enumerate(self.stated())]

    def known_km(self) -> dict[str, float]:
        """The same by id, for the links whose length the file gives."""
        lengths = enumerate(zip(self._network.links, self._values, strict=True))
        return {link.id: self._scale * (length or 0.0) for at, (link, length) in lengths if at not in self._filled}

    @cached_property
    def plane_scale(self) -> float:
        """The km in one unit of the plane's coordinates."""
        columns = self._columns
        if unit := columns.options.length_unit or self._plane_unit:
            self._note(f", converted from {unit} to km" * (unit != "km"))
            return KILOMETRES[unit]
        self._note(", taken as km")
        if self._are_degrees(sure=False):
            self._warn_of_degrees()
        elif any(abs(axis) > _WIDEST_PLANE_KM for point in self._network.positions.values() for axis in point):
            remedy = "If they are metres, give --length-unit m; or confirm with --length-unit km."
            columns.warnings.append(f"the coordinates are taken as km, though they are very large. {remedy}")
        return 1.0

    @cached_property
    def _values(self) -> Values:
        columns, network = self._columns, self._network
        if "length" not in columns.roles and columns.table.rows:
            columns.roles |= assign(columns.table, columns.options, ("length",), columns.roles)
        if "length" in columns.roles:
            values = self._read_column()
            if network.geographic and None in values:
                values = [self._drawn(link) if v is None else v for link, v in zip(network.links, values, strict=True)]
                columns.sources["length"] += "; where it is blank, great-circle km"
        else:
            unit = None if network.geographic else columns.options.length_unit
            values = [length and length * KILOMETRES[unit or "km"] for length in map(self._drawn, network.links)]
            if network.positions:
                kind = "great-circle km" if network.geographic else "distance in the plane"
                columns.sources["length"] = kind + " along the lines" * bool(network.routes)
                self._note(f", converted from {unit} to km" * (unit not in (None, "km")))
        self._filled = {at for at, length in enumerate(values) if length is None}
        if (filler := columns.options.missing_length) is None or not self._filled:
            return values
        known = f"{columns.sources['length']}; " if "length" in columns.sources else ""
        columns.sources["length"] = f"{known}{filler:g} km for {len(self._filled):,} without one"
        return [filler if length is None else length for length in values]

    @cached_property
    def _scale(self) -> float:
        """What is still needed to bring the values to km."""
        if "length" in self._columns.roles:
            return 1.0 if self._stated_scale is not None else self._guess_scale()
        return 1.0 if self._network.geographic or self._columns.options.length_unit else self.plane_scale

    @cached_property
    def _stated_scale(self) -> float | None:
        columns = self._columns
        heading = columns.measure("length")
        if columns.options.length_unit is None and heading.length_power == 1:
            return heading.length_scale if heading.time_powers else heading.scale
        unit = columns.options.length_unit or columns.table.length_unit
        return None if unit is None else KILOMETRES[unit]

    @property
    def _are_bare_distances(self) -> bool:
        return "length" not in self._columns.roles and not self._network.geographic

    def _read_column(self) -> Values:
        columns = self._columns
        numbers, units = columns.numbers.quantities("length", columns.roles["length"])
        columns.take("length", columns.roles["length"])
        if any(units):
            self._stated_scale = self._stated_scale or 1.0
            columns.sources["length"] += ", in km by each cell's unit"
        elif (scale := self._stated_scale) not in (None, 1):
            unit = next((f" from {name}" for name, size in KILOMETRES.items() if size == scale), "")
            columns.sources["length"] += f", converted{unit} to km"
        values: Values = []
        for at, (number, unit) in enumerate(zip(columns.checked("length", numbers), units, strict=True)):
            if unit and measure(unit).length_power != 1:
                raise columns.fault(at, "length", f"{unit!r} is no unit of length. Use km, m, mi or ft.")
            scale = measure(unit).scale if unit else self._stated_scale or 1.0
            values.append(None if number is None else scale * float(number))
        return values

    def _drawn(self, link: Link) -> float | None:
        route = route_of(self._network, link)
        return route_length(route, self._network.geographic) if route else None

    def _guess_scale(self) -> float:
        """Tell the unit of a bare column of lengths by the distances on the globe, or else by where it comes from."""
        columns, network = self._columns, self._network
        pairs = zip(self._values, map(self._drawn, network.links), strict=True) if network.geographic else ()
        if ratios := [length / drawn for length, drawn in pairs if length and drawn]:
            ratio = median(ratios)
            are_metres = _DETOURS[0] <= ratio * KILOMETRES["m"] <= _DETOURS[1]
            is_odd = not _DETOURS[0] <= ratio <= _DETOURS[1]
            doubt = f"is about {ratio:.3g} times the km between the links' ends"
        else:
            are_metres = "osmid" in columns.table.columns
            is_odd = are_metres or any((length or 0) > _LONGEST_LINK_KM for length in self._values)
            doubt = "seems to come from OpenStreetMap" if are_metres else f"goes past {_LONGEST_LINK_KM:,}"
        columns.sources["length"] += ", taken as m and converted to km" if are_metres else ", taken as km"
        if is_odd:
            taken = f"is taken as {'metres' if are_metres else 'km'}. Name its unit with --length-unit"
            columns.warnings.append(f"the column {columns.roles['length']!r} {doubt}, and {taken}.")
        return KILOMETRES["m"] if are_metres else 1.0

    def _are_degrees(self, *, sure: bool) -> bool:
        options, points = self._columns.options, list(self._network.positions.values())
        if options.coordinates or options.length_unit or self._plane_unit or not look_geographic(points):
            return False
        spans = [(min(map(abs, axis)), max(axis) - min(axis)) for axis in zip(*points, strict=True)]
        return not sure or any(nearest > max(_NEAR_ORIGIN, width / 2) for nearest, width in spans)

    def _warn_of_degrees(self) -> None:
        doubt = (
            "the coordinates look like degrees, but distances are taken in the plane and are not km."
            " Give --coordinates geographic, or confirm with --coordinates plane."
        )
        if doubt not in self._columns.warnings:
            self._columns.warnings.append(doubt)

    def _note(self, remark: str) -> None:
        if self._are_bare_distances and remark not in self._columns.sources.get("length", remark):
            self._columns.sources["length"] += remark
