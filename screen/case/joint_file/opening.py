"""From a path or an example's name to a validated joint, and the files and sea states that it names."""

import glob
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from screen.case.catalogue import bundled_sea_states
from screen.case.joint_file.schema import Joint, ShellFile, SubDynForces
from screen.case.opening import find_document
from screen.case.schema.case import document_of
from screen.case.schema.joint_geometry import JointGeometry
from screen.case.schema.sea_states import MetoceanFile, ScatterDiagram, SeaState
from screen.case.text.changes import matching_document
from screen.case.text.document import Document
from screen.case.text.messages import validated
from screen.errors import InputError, suggest

TOLERANCE = 2e-3  # on a sum of probabilities
FELT_BY_TRANSFER_FUNCTIONS = {"hs", "tp", "tz", "gamma", "probability"}  # of a sea state


def load_joint(path_or_name: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> Joint:
    """Read and check a joint file, or a bundled example. `overrides` is as in `load_case`."""
    document = _joint_document(path_or_name).overridden(overrides or {})
    if "geometry" in document.data and "loads" not in document.data:
        raise document.error("", f"has no loads. Add fatigue and loads, or use 'screen scf {document.label}'.")
    return _joint_from(document)


def _joint_document(path_or_name: str | os.PathLike[str]) -> Document:
    document = find_document(path_or_name)
    if "structure" in document.data:
        raise InputError(f"{document.label}: is a case, not a joint file. Use 'screen run {document.label}'.")
    return document


def load_shell_file(path_or_name: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> ShellFile:
    """As `load_joint`, for a file that may lack its loads."""
    document = _joint_document(path_or_name).overridden(overrides or {})
    file = validated(ShellFile, document)
    file._document = document
    return file


def geometry_of(file: Joint | ShellFile, variant: str | None) -> tuple[str, JointGeometry]:
    """The path of a variant's own geometry and that geometry, or else the file's."""
    if variant is not None and variant not in file.variants:
        raise document_of(file).error("variants", f"none is named '{variant}'. {suggest(variant, file.variants)}")
    if variant is not None and (own := file.variants[variant].geometry):
        return f"variants.{variant}.geometry", own
    if file.geometry:
        return "geometry", file.geometry
    others = [name for name, design in file.variants.items() if design.geometry]
    fix = (
        f"Choose a variant, as in --variant '{others[0]}'."
        if others
        else "'screen init k-joint' writes one to start from."
    )
    raise document_of(file).error("", f"has no geometry. {fix}")


def checked_joint(joint: Joint) -> Joint:
    """The joint as its fields describe it now, however it was made or changed. Bad values raise `InputError`."""
    return _joint_from(matching_document(Joint, joint, document_of(joint).anchored()))


def _joint_from(document: Document) -> Joint:
    joint = validated(Joint, document)
    joint._document = document
    _check_sources(joint)
    _check_seas(joint)
    _check_phases(joint)
    _check_weights(joint)
    _check_variants(joint)
    return joint


def _check_sources(joint: Joint) -> None:
    error, loads = document_of(joint).error, joint.loads
    cases = loads.cases.values()
    spectral = [bool(case.transfer_functions) for case in cases]
    if any(spectral) != all(spectral):
        raise error("loads.cases", "mixes transfer functions with series. Give each kind a joint file of its own.")
    if all(spectral) and loads.sea_states is None:
        raise error("loads", "transfer functions need sea_states. Add a list, a scatter diagram or a bundled name.")
    needs = {
        "sea_states": (all(spectral), "transfer functions"),
        "gamma": (all(spectral), "transfer functions"),
        "start_up": (any(case.series for case in cases), "series from files"),
        "time": (any(case.series for case in cases), "series from files"),
        "frequency": (all(spectral), "transfer functions"),
        "channels": (not all(case.synthetic for case in cases), "forces from files"),
    }
    for key, (met, words) in needs.items():
        if getattr(loads, key) and not met:
            raise error(f"loads.{key}", f"has no effect without {words}. Remove it.")


def _check_seas(joint: Joint) -> None:
    error, loads = document_of(joint).error, joint.loads
    if isinstance(seas := loads.sea_states, MetoceanFile):
        for key in ("directions", "x_bearing", "wind_height", "wind_directions"):
            if getattr(seas, key) not in (None, "ignore"):
                raise error(f"loads.sea_states.{key}", "has no effect on a transfer function. Remove it.")
        return
    if isinstance(seas, list):
        for index, sea in enumerate(seas):
            if idle := sorted(sea.model_fields_set - FELT_BY_TRANSFER_FUNCTIONS):
                raise error(f"loads.sea_states.{index}.{idle[0]}", "has no effect on a transfer function. Remove it.")
        if abs((total := sum(sea.probability for sea in seas)) - 1) > TOLERANCE:
            raise error("loads.sea_states", f"the probabilities add up to {total:.4g}, not 1. Correct them.")
    if loads.gamma and all(sea.gamma for sea in joint_sea_states(joint)):
        raise error("loads.gamma", "has no effect, for every sea state has its own. Remove it.")


def _check_phases(joint: Joint) -> None:
    groups = {member: own for member, own in joint.loads.channels.items() if not isinstance(own, SubDynForces)}
    alone = len(groups) == len(joint.loads.channels) and sum(map(len, groups.values())) == 1
    spectral = any(case.transfer_functions for case in joint.loads.cases.values())
    for member, own in groups.items():
        for component, channel in own.items():
            if channel.phase and (alone or not spectral):
                raise document_of(joint).error(
                    f"loads.channels.{member}.{component}.phase",
                    "has no effect without transfer functions of several forces. Remove it.",
                )


def _check_weights(joint: Joint) -> None:
    error, wind, cases = document_of(joint).error, joint.loads.wind, joint.loads.cases
    totals: dict[float | None, float] = {}
    for name, case in cases.items():
        path = f"loads.cases.{name}"
        if wind and case.wind_speed is None:
            raise error(path, "has no wind_speed, by which loads.wind weights it. Add one.")
        if not wind and case.wind_speed is not None:
            raise error(f"{path}.wind_speed", "has no effect without loads.wind. Add that, or remove this.")
        if not wind and case.probability is None and len(cases) > 1:
            raise error(path, "has no probability. Add one, or a wind_speed and loads.wind.")
        totals[case.wind_speed] = totals.get(case.wind_speed, 0) + (1 if case.probability is None else case.probability)
    for speed, total in totals.items():
        where = "" if speed is None else f" at {speed:g} m/s"
        if total > 1 + TOLERANCE or not total:
            raise error("loads.cases", f"the probabilities{where} add up to {total:.4g}. Let them add up to 1.")
    if wind and len(totals) == 1:
        raise error("loads.wind", "has no effect on a single wind speed. Add load cases, or give probabilities.")


def _check_variants(joint: Joint) -> None:
    if joint.geometry and joint.variants and all(variant.geometry for variant in joint.variants.values()):
        raise document_of(joint).error(
            "geometry", "has no effect, for every variant replaces it. Add a variant {}, or remove it."
        )
    for block in ("sections", "points", "simple_joints") if joint.variants else ():
        for name in getattr(joint, block):
            if all(name in getattr(variant, block) for variant in joint.variants.values()):
                raise document_of(joint).error(
                    f"{block}.{name}", "has no effect, for every variant replaces it. Add a variant {}, or remove it."
                )


def joint_sea_states(joint: Joint) -> list[SeaState]:
    """Those that are listed or bundled. Reading a metocean file is left to the study."""
    given = joint.loads.sea_states
    assert not isinstance(given, MetoceanFile)
    if isinstance(given, str):
        return bundled_sea_states(joint, given, "loads.sea_states")
    return given.sea_states() if isinstance(given, ScatterDiagram) else given or []


def metocean_file(joint: Joint) -> Path | None:
    given = joint.loads.sea_states
    return document_of(joint).locate(given.file) if isinstance(given, MetoceanFile) else None


def force_files(joint: Joint) -> dict[str, list[Path]]:
    """The files of each load case, with their wildcards expanded."""
    document = document_of(joint)
    folder = document.path.parent if document.path else Path()
    files: dict[str, list[Path]] = {}
    for name, case in joint.loads.cases.items():
        path = f"loads.cases.{name}.{'series' if case.series else 'transfer_functions'}"
        files[name] = []
        for pattern in case.series or filter(None, [case.transfer_functions]):
            wild = case.series and not os.path.lexists(folder / pattern)
            found = [folder / match for match in (sorted(glob.glob(pattern, root_dir=folder)) if wild else [pattern])]  # noqa: PTH207
            if not found or not all(map(os.path.exists, found)):
                raise document.error(path, f"no file matches '{pattern}'. Paths are relative to the joint file.")
            files[name] += found
        if len(set(map(os.path.realpath, files[name]))) < len(files[name]):
            raise document.error(path, "names a file twice, which would count it as two seeds. List it once.")
    return files
