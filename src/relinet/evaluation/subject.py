"""What is evaluated: some of a network's links, under a failure model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.errors import InputError, located
from relinet.evaluation.system import System, system_of
from relinet.failures.model import FailureModel, build_model
from relinet.failures.shocks import ShockModel
from relinet.network import Network


@dataclass(frozen=True, eq=False)
class Subject:
    """The links of ``design``. The others still share shocks and set off causes, unless the model says ``if_built``."""

    network: Network
    design: Mask
    model: FailureModel | None

    @cached_property
    def built(self) -> Network:
        """The network of the design, whose links are numbered as in its systems."""
        return self.network if self.design.all() else self.network.keeping(self.network.ids(self.design))

    @cached_property
    def sampler(self) -> ShockModel:
        return build_model(self.network, self.model)

    @cached_property
    def has_causes(self) -> bool:
        """Whether a cause can fail a built link, so that only plain sampling sees all failures."""
        causes = self.sampler.affecting(self.design).causes if self.model and self.model.causes else ()
        return any(cause.rate for cause in causes)

    def system(self, terminals: Ints) -> System:
        """The design without any causes. They only add failures, so its unreliability is then a lower bound."""
        return self._system._replace(terminals=terminals)

    @cached_property
    def names(self) -> list[str]:
        """What users call each component."""
        return [link.id for link in self.built.links] + [shock.name for shock in self._system.shocks]

    @cached_property
    def repair_rates(self) -> Floats:
        """The repairs an hour of each component: 0 if its state is certain, and NaN if they are not known."""
        hours = [self.built.repair_hours.get(link.id) for link in self.built.links]
        hours += [shock.repair_hours for shock in self._system.shocks]
        failures, survivals = self._system.component_chances()
        return np.where((failures > 0) & (survivals > 0), [1 / each if each else math.nan for each in hours], 0)

    @cached_property
    def knows_repairs(self) -> bool:
        return bool(self.repair_rates.any()) and not np.isnan(self.repair_rates).any() and not self.has_causes

    def missing_repairs(self) -> str:
        """Say why there are no outages, if some repair times are known but not all."""
        missing = np.flatnonzero(np.isnan(self.repair_rates)).tolist()
        if not missing or not (self.repair_rates > 0).any():
            return ""
        more = f" and {len(missing) - 1:,} more" * (len(missing) > 1)
        return f"outages a year need every repair time, and there is none for {self.names[missing[0]]!r}{more}"

    @cached_property
    def _system(self) -> System:
        model = self.model.model_copy(update={"causes": []}) if self.model and self.model.causes else self.model
        return system_of(self.network, np.zeros(1, np.int64), model, self.design)


def choose_subject(network: Network, model: FailureModel | None, add: Sequence[str], all_links: bool) -> Subject:
    """Take the existing links and those to ``add``, or all if that is asked for or none are marked as existing."""
    if add and (all_links or not network.existing):
        reason = "all links are asked for" if all_links else "no link is marked as existing, so all are evaluated"
        raise InputError(f"add: {reason}. Leave out the additions.")
    if all_links or not network.existing:
        return Subject(network, np.ones(len(network.links), np.bool_), model)
    with located("add"):
        design = network.is_existing | flagged(network.find_links(add), len(network.links))
    lacking = np.array([link.failure is None for link in network.links])
    if lacking.any() and not lacking[design].any():
        # A candidate that is left out needs no failure probability.
        network = network.with_column("failure", [link.failure or 0 for link in network.links])
    return Subject(network, design, model)
