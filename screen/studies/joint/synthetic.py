"""Made-up forces of given standard deviations, for trying a joint before its series exist."""

import zlib
from collections.abc import Iterator, Sequence

import numpy as np

from screen.case.joint_file.schema import Joint, Synthetic
from screen.case.schema.case import document_of
from screen.details.influence_factors import Load
from screen.environment import spectra
from screen.studies.joint.channel_map import Record

SEEDS = 3
DURATION = 3600.0  # s
STEPS = 18_000
HIGHEST_FREQUENCY = 4.0  # over that of the peak


def synthetic_records(joint: Joint, name: str, sea: Synthetic, loads: Sequence[Load]) -> Iterator[Record]:
    """Gaussian, with the shape of the sea's JONSWAP spectrum, and the components independent of each other."""
    given: dict[Load, float] = {(m, c): value for m, own in sea.standard_deviations.items() for c, value in own.items()}
    for member, component in sorted(set(given) ^ set(loads)):
        missing = (member, component) in loads
        raise document_of(joint).error(
            f"loads.cases.{name}.synthetic.standard_deviations.{member}.{component}",
            "is missing, and a point has a factor for it. Add it." if missing else "acts on no point. Remove it.",
        )
    frequency = np.arange(1, STEPS // 2) / DURATION
    frequency = frequency[frequency * sea.tp <= HIGHEST_FREQUENCY]
    amplitude = np.sqrt(spectra.jonswap(frequency, sea.hs, sea.tp, spectra.default_gamma(sea.hs, sea.tp), 1.0))
    for seed in range(SEEDS):
        forces = np.empty((len(loads), STEPS))
        for row, load in zip(forces, loads, strict=True):
            # Seeded by name, so that a series stays the same when others are added.
            random = np.random.default_rng([seed, zlib.crc32(" ".join((name, *load)).encode())])
            row[:] = np.fft.irfft(np.r_[0, amplitude * np.exp(2j * np.pi * random.random(len(frequency)))], STEPS)
            row *= given[load] / row.std()
        yield Record(np.arange(STEPS) * DURATION / STEPS, forces)
