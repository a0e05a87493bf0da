"""Fixtures for the tests of tables and plots."""

import pytest

from relinet.analysis.plots import style


@pytest.fixture
def figures(monkeypatch):
    """Collect the figures that would be saved, and spare the time of rendering them."""
    collected = []
    monkeypatch.setattr(style, "_save", lambda figure, path: collected.append(figure))
    return collected
