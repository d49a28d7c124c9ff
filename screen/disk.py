"""A folder of pieces that were costly to work out, each under a key."""

import os
import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

KEPT_DAYS = 30
KEPT_BYTES = 2 * 10**9
_SUFFIX = ".piece"


def _tidy(folder: Path) -> None:
    """Removes the pieces that are too old, and the oldest of those that are too many."""
    pieces = [(path.stat(), path) for path in folder.glob(f"{'[0-9a-f]' * 64}*{_SUFFIX}")]
    kept_bytes = 0
    for status, path in sorted(pieces, key=lambda piece: -piece[0].st_mtime):
        kept_bytes += status.st_size
        if kept_bytes > KEPT_BYTES or status.st_mtime < time.time() - KEPT_DAYS * 86400:
            path.unlink()


class Store:
    """A folder that is missing, full, read-only or damaged only costs time. With None nothing is stored."""

    def __init__(self, folder: str | os.PathLike[str] | None) -> None:
        self._folder = None if folder is None else Path(folder)
        self.unwritable = False
        if self._folder:
            with suppress(OSError):
                _tidy(self._folder)

    def get(self, key: str) -> bytes | None:
        if self._folder is None:
            return None
        try:
            stored = (self._folder / f"{key}{_SUFFIX}").read_bytes()
        except OSError:
            return None
        return stored[32:] if sha256(key.encode() + stored[32:]).digest() == stored[:32] else None

    def put(self, key: str, content: bytes) -> None:
        """The checksum in front makes a write that was cut short count as absent."""
        if self._folder is not None:
            try:
                self._folder.mkdir(parents=True, exist_ok=True)
                (self._folder / f"{key}{_SUFFIX}").write_bytes(sha256(key.encode() + content).digest() + content)
            except OSError:
                self.unwritable = True

    def warnings(self) -> list[str]:
        return [f"{self._folder} cannot be written, so a rerun will start afresh."] * self.unwritable
