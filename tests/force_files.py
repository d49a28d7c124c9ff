"""Writers of force files, after OpenFAST's own layout, for the tests and the benchmark."""

import struct

import numpy as np


def write_outb(path, time, channels, file_id=4):
    """`channels` maps (name, unit) to values."""
    values, width = np.column_stack(list(channels.values())), 14 if file_id == 4 else 10
    content = struct.pack("<h", file_id) + struct.pack("<h", width) * (file_id == 4)
    content += struct.pack("<ii", len(channels), len(time))
    time_slope = (2**32 - 2) / (time[-1] - time[0])
    time_offset = -(2**31) + 1 - time_slope * time[0]
    content += struct.pack("<dd", *((time_slope, time_offset) if file_id == 1 else (time[0], time[1] - time[0])))
    span = np.ptp(values, axis=0)
    slopes = (65000 / np.where(span > 0, span, 65000)).astype("<f4")
    offsets = (-32500 - slopes * values.min(axis=0)).astype("<f4")
    content += (slopes.tobytes() + offsets.tobytes()) * (file_id != 3) + struct.pack("<i", 6) + b"A test"
    names, units = zip(("Time", "s"), *channels, strict=True)
    content += "".join(word.ljust(width) for word in [*names, *(f"({unit})" for unit in units)]).encode("latin-1")
    if file_id == 1:
        content += np.round(time * time_slope + time_offset).astype("<i4").tobytes()
    stored = values.astype("<f8") if file_id == 3 else np.round(values * slopes + offsets).astype("<i2")
    path.write_bytes(content + stored.tobytes())


def write_out(path, time, channels):
    names, units = zip(("Time", "s"), *channels, strict=True)
    header = "\nPredictions were generated on 01-Jan-2024 at 10:00:00 using OpenFAST 3.5\n\nA test, run 2\n\n"
    header += "\t".join(names) + "\n" + "\t".join(f"({unit})" for unit in units)
    table = np.column_stack([time, *channels.values()])
    np.savetxt(path, table, "%14.7E", "\t", header=header, comments="", encoding="latin-1")


def write_csv(path, columns):
    """`columns` maps whole headings to values."""
    table = np.column_stack(list(columns.values()))
    np.savetxt(path, table, "%.12g", ",", header=",".join(columns), comments="", encoding="utf-8")
