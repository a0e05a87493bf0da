"""Fit each SNDlib network's mean failure probability to the sizes of the set I in Song and Luedtke's Table 6.

Usage: python benchmarks/fit_failure_rates.py FOLDER, where FOLDER/sndlib holds the five networks.
"""

import csv
import sys
from pathlib import Path

import numpy as np

import relinet
from relinet.generators.song_luedtke import Settings, prepare
from relinet.problems.chance_constrained.paper.dominance import find_dominance
from relinet.problems.chance_constrained.preprocessing import preprocess

TABLE_6 = Path(__file__).parents[1] / "config" / "published" / "song-luedtke-table6.csv"
RATES = [0.01, 0.015, 0.02, 0.025, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1]
REPLICATES = range(100, 108)
"""Not those of any study."""


def mean_size(draft: relinet.Draft, rate: float, scenarios: int) -> float:
    """The mean size of I, or infinity if a sample is infeasible, as none of the paper's was."""
    sizes = []
    for replicate in REPLICATES:
        drawn = prepare(draft, Settings(mean_failure=rate, replicate=replicate))
        instance = relinet.pose(drawn, "chance-constrained", risk=0.05, scenarios=scenarios, fresh_samples=0)
        if (reduced := preprocess(instance, search := relinet.Search(instance.network))) is None:
            return np.inf
        sizes.append(reduced.scenarios.weights[find_dominance(reduced, search).implied].sum())
    return float(np.mean(sizes))


def main(folder: Path) -> None:
    published: dict[str, dict[int, float]] = {}
    for row in csv.DictReader(line for line in TABLE_6.read_text().splitlines() if not line.startswith("#")):
        published.setdefault(row["network"], {})[int(row["scenarios"])] = float(row["implied"])
    for name, cells in published.items():
        draft, theirs = relinet.read_network(folder / "sndlib" / f"{name}.txt"), np.array(list(cells.values()))
        ours = np.array([[mean_size(draft, rate, scenarios) for scenarios in cells] for rate in RATES])
        with np.errstate(divide="ignore"):
            best = int((np.log(ours / theirs) ** 2).sum(axis=1).argmin())
        print(f"{name}: {RATES[best]} gives {ours[best].round()} and 0.01 {ours[0].round()}; the paper has {theirs}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
