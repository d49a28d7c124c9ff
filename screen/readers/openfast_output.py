"""The time series that FAST 6 to 8 and OpenFAST write: text (.out) and binary (.outb, file ids 1 to 4)."""

from pathlib import Path

import numpy as np

from screen.errors import InputError
from screen.readers.table import Table, read_bytes, read_table

MOST_BYTES = 1_000_000_000
_WITH_TIME, _WITHOUT_TIME, _UNCOMPRESSED, _NAME_LENGTH_GIVEN = 1, 2, 3, 4


def read_text_output(path: Path) -> Table:
    table = read_table(path)
    # OpenFAST ends every line, and a number cut from 1.2E+04 to 1.2E+0 still reads as a number.
    if table.ends_in_mid_line:
        raise table.error(-1, "the file is cut short in the middle of a line. Write it again, or remove that line.")
    return table


def read_binary_output(path: Path) -> Table:
    """Little-endian. All but id 3 pack a value into 16 bits, as value × slope + offset."""
    content, position = read_bytes(path, MOST_BYTES), 0

    def take(kind: str, count: int = 1) -> np.ndarray:
        nonlocal position
        start, position = position, position + count * np.dtype(kind).itemsize
        if count < 0:
            raise InputError(f"{path}: its header is damaged. Write the file again.")
        if position > len(content):
            raise InputError(
                f"{path}: is cut short: it has {len(content):,} bytes, and its header asks for at least "
                f"{position:,}. Write or copy it again."
            )
        return np.frombuffer(content, kind, count, start)

    file_id = int(take("<i2")[0])
    if file_id not in (_WITH_TIME, _WITHOUT_TIME, _UNCOMPRESSED, _NAME_LENGTH_GIVEN):
        raise InputError(
            f"{path}: has the file id {file_id}, where OpenFAST writes 1 to 4. Check that it is its output."
        )
    name_length = int(take("<i2")[0]) if file_id == _NAME_LENGTH_GIVEN else 10
    channels, steps = take("<i4", 2).tolist()
    if min(name_length, channels, steps) < 1:
        raise InputError(f"{path}: its header gives no channels or no time steps. Write the file again.")
    clock = take("<f8", 2)
    packed = file_id != _UNCOMPRESSED
    slopes, offsets = take("<f4", 2 * channels * packed).reshape(2, -1)
    description = take("u1", int(take("<i4")[0])).tobytes().decode("latin-1")
    names, units = ([_text(word) for word in take(f"S{name_length}", channels + 1)] for _ in range(2))
    ticks = take("<i4", steps * (file_id == _WITH_TIME))
    stored = take("<i2" if packed else "<f8", steps * channels).reshape(steps, channels)
    if position < len(content):
        raise InputError(f"{path}: is {len(content) - position:,} bytes longer than its header says. Write it again.")

    values = np.empty((steps, 1 + channels), order="F")
    # A channel that held NaN has NaN or zero for its slope, and is named if it is used.
    with np.errstate(all="ignore"):
        values[:, 0] = (ticks - clock[1]) / clock[0] if len(ticks) else clock[0] + clock[1] * np.arange(steps)
        values[:, 1:] = stored
        if packed:
            values[:, 1:] -= offsets
            values[:, 1:] /= slopes
    units = [unit.removeprefix("(").removesuffix(")") for unit in units]
    return Table(str(path), names, units, values, titles=[description.strip()])


def _text(word: bytes) -> str:
    try:
        return word.decode().strip()
    except UnicodeDecodeError:
        return word.decode("latin-1").strip()
