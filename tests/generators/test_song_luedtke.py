"""Song and Luedtke's recipe."""

import numpy as np
import pytest

from relinet.errors import InputError
from relinet.generators.song_luedtke import Settings, prepare
from relinet.instance import Draft
from relinet.network import Link, Network

PATH = Draft(Network([Link(f"e{at}", str(at), str(at + 1)) for at in range(2000)]))


def failures(**settings):
    return prepare(PATH, Settings(**settings)).network.failures


def test_failures_are_exponential_with_the_given_mean():
    assert failures(mean_failure=0.01).mean() == pytest.approx(0.01, rel=0.1)
    assert failures(mean_failure=0.01).std() == pytest.approx(0.01, rel=0.1)


def test_draws_are_clipped_at_one():
    assert failures(mean_failure=2).max() == 1


def test_each_replicate_has_draws_of_its_own():
    assert np.array_equal(failures(replicate=1), failures(replicate=1))
    assert not np.any(failures(replicate=1) == failures(replicate=2))


def test_the_first_and_last_node_can_be_the_terminals():
    assert "terminals" not in prepare(PATH, Settings()).fields
    assert prepare(PATH, Settings(first_to_last=True)).fields["terminals"] == ["0", "2000"]
    with pytest.raises(InputError, match="fewer than two nodes"):
        prepare(Draft(Network([], nodes=["only"])), Settings(first_to_last=True))
