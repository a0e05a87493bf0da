"""Fixtures for the readers' tests."""

import pytest

from relinet.formats.reading import ReadOptions, read


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file whose name tells nothing of its format."""

    def save(content, name="network"):
        (tmp_path / name).unlink(missing_ok=True)  # Some file systems flush when a file is overwritten.
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.fixture
def reading(saved):
    """Read text or bytes as a file."""
    return lambda content, **options: read(saved(content), ReadOptions(**options))
