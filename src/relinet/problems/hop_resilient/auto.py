"""Our method."""

from relinet.problems.hop_resilient.resilient_cut import resilient_cut

auto = resilient_cut
