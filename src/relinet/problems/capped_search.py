"""The search of some of the designs, whose bounds hold for all only up to a bound on the others."""

from collections.abc import Callable

from relinet.search import Search


class CappedSearch(Search):
    """Shares the clock, the designs and the counters of the ``whole`` search. ``others()`` bounds the other designs."""

    def __init__(self, whole: Search, others: Callable[[], float]) -> None:
        super().__init__(whole.network, observer=lambda _: self.pass_on(), seed=whole.seed)
        self._whole, self._others = whole, others
        self.nodes, self.cuts, self.separation_seconds = whole.nodes, whole.cuts, whole.separation_seconds
        self.catch_up()

    @property
    def remaining(self) -> float:
        return self._whole.remaining

    def leave_root(self) -> None:
        super().leave_root()
        self.pass_on()
        self._whole.leave_root()

    def catch_up(self) -> None:
        """Take on the best design of the whole search."""
        self.design, self.objective = self._whole.design, self._whole.objective

    def pass_on(self) -> None:
        whole = self._whole
        whole.nodes, whole.separation_seconds = self.nodes, self.separation_seconds
        whole.message = self.message or whole.message
        if self.design is not None:
            whole.offer(self.design)
        whole.prove(min(self.bound, self._others()))
