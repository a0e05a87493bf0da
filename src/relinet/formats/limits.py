"""How large and how deep an input may be. Past these limits it is refused before it is parsed in full."""

from relinet.errors import InputError

MAX_BYTES = 256 * 2**20
MAX_LINKS = 1_000_000
MAX_NODES = 1_000_000
MAX_COLUMNS = 1_000
MAX_LINE = 100_000
MAX_DEPTH = 64
MAX_VALUES = 1_000_000


def check_limit(count: float, most: int, things: str) -> None:
    """Refuse a count of ``things`` that is past its limit."""
    if count > most:
        raise InputError(f"there are more than {most:,} {things}, which is the limit. Use a smaller input.")


def too_deep() -> InputError:
    return InputError(f"it is nested more than {MAX_DEPTH} levels deep, which is the limit. Check the file.")
