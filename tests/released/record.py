"""Describes the public interface, and records that of a release for the tests beside this file.

    PYTHONPATH=CHECKOUT_OF_THE_RELEASE python tests/released/record.py

It uses public names only, so that it works on any release.
"""

import dataclasses
import inspect
import json
import subprocess
import sys
from pathlib import Path
from typing import get_args, get_type_hints

from pydantic import BaseModel
from typer.main import get_command

import screen
import validate
from screen.cli import app

INTERFACE = Path(__file__).with_name("interface.txt")
FORMAT_1 = Path(__file__).parents[1] / "data" / "format-1"

SHORT_SIMULATION = "--seeds 2 --duration 60 --sea-state 0 --no-store"
ONE_WALL = (
    "--set sizing.variables=[structure.sections.pile.thickness] --set sizing.diameter_to_thickness=[10,400] "
    "--set fatigue.welds.tower-base.scf=0.5"
)
# Each runs in FORMAT_1. The lattice tower has both joints and a rotor, so it fills the most keys.
RUNS = {
    "run": "run init/lattice-tower.yaml",
    "run-hapel": "run ../pile.yaml --method hapel",
    "modes": "modes init/lattice-tower.yaml",
    "gradient": "gradient ../pile.yaml --verify",
    "size": f"size ../pile.yaml {ONE_WALL} --output size/pile.yaml",
    "growth": "growth init/lattice-tower.yaml --thickness 0,0.3 --set analysis.nonlinear_correction=false",
    "validate": f"validate ../pile.yaml {SHORT_SIMULATION} --report report.html",
    "validate-regular": "validate ../pile.yaml --regular 2,8",
    "joint": "joint joint.yaml",
    "scatter": "scatter ../metocean.csv --period tp --directions from-compass",
    "farm": "farm ../pile.yaml positions.csv --no-store --output farm",
    "init": "init",
    "import": "import ../openfast-monopile/turbine.fst --output import/openfast.yaml",
}
MORE_FILES = [
    "import ../openfast-monopile/SubDyn.dat --output import/subdyn.yaml",
    "import ../windio-monopile.yaml --water-depth 25 --output import/windio.yaml",
]
# Its keys are sentences for the reader, which may be reworded.
PROSE = "not_assessed"


def interface():
    """One line for each thing that a user's script may rely on. An addition adds lines and changes none."""
    lines = []
    for package in (screen, validate):
        for name in package.__all__:
            label, value = f"{package.__name__}.{name}", getattr(package, name)
            lines += [label, *(_class_lines(label, value) if inspect.isclass(value) else _function_lines(label, value))]
    program = get_command(app)
    lines += _command_lines("screen", program)
    for name, command in program.commands.items():
        lines += _command_lines(f"screen {name}", command)
    return list(dict.fromkeys(lines))


def _function_lines(label, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    required = [p.name for p in parameters if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    yield f"{label} requires ({', '.join(required)})"
    for position, parameter in enumerate(parameters):
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"{label} takes {parameter.name} at position {position}"
        if parameter.kind != parameter.POSITIONAL_ONLY:
            default = "" if parameter.default is parameter.empty else f", by default {parameter.default!r}"
            yield f"{label} takes {parameter.name} by name{default}"


def _class_lines(label, kind):
    """The classes inside a result are internal, so they go by the attributes that lead to them."""
    if issubclass(kind, BaseModel):
        yield from _schema_lines(label, kind)
        return
    if issubclass(kind, Exception):
        yield from (f"{label} is a {base.__name__}" for base in kind.__mro__[1:-2])
        return
    names = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for position, name in enumerate(getattr(kind, "_fields", ())):
        names.append(name)
        yield f"{label} unpacks {name} at position {position}"
    annotations = get_type_hints(kind)
    for name in names:
        yield f"{label}.{name}"
        for inner in _own_classes(annotations[name]):
            # A case is described under its own name, and its document is internal.
            if not inner.__module__.startswith("screen.case"):
                yield from _class_lines(f"{label}.{name}", inner)
    for name, member in inspect.getmembers(kind):
        is_public = not name.startswith("_") or name == "__call__"
        if is_public and isinstance(member, property):
            yield f"{label}.{name}"
        elif is_public and inspect.isfunction(member):
            yield from _function_lines(f"{label}.{name}", member)


def _schema_lines(label, block):
    for name, field in block.model_fields.items():
        yield f"{label}.{name}"
        if field.alias:
            yield f"{label}.{name} is written {field.alias}"
        if not field.is_required():
            default = field.get_default(call_default_factory=True)
            shown = default.model_dump(exclude_unset=True) if isinstance(default, BaseModel) else default
            yield f"{label}.{name} is by default {shown!r}"
        for inner in _own_classes(field.annotation):
            yield from _schema_lines(f"{label}.{name}", inner)


def _own_classes(annotation):
    if inspect.isclass(annotation) and annotation.__module__.split(".")[0] in ("screen", "validate"):
        yield annotation
    for argument in get_args(annotation):
        yield from _own_classes(argument)


def _command_lines(label, command):
    arguments = [parameter for parameter in command.params if parameter.param_type_name == "argument"]
    options = [parameter for parameter in command.params if parameter.param_type_name == "option"]
    required_options = [option.opts[0] for option in options if option.required]
    yield f"{label} requires {sum(argument.required for argument in arguments)} arguments and {required_options}"
    for position in range(len(arguments)):
        yield f"{label} takes an argument at position {position}"
    for option in options:
        value = "" if option.is_flag else " VALUE ..." if option.multiple else " VALUE"
        for flag in option.opts + option.secondary_opts:
            yield f"{label} {flag}{value}, by default {option.default!r}"


def json_keys(value, path=""):
    """The path of every key in a result, and the kind of each value that is not null."""
    kinds = {dict: "mapping", list: "list", str: "text", bool: "true or false", int: "number", float: "number"}
    keys = {path} if value is None else {path, f"{path}: {kinds[type(value)]}"}
    if isinstance(value, dict) and not path.endswith(PROSE):
        keys = keys.union(*(json_keys(item, f"{path}/{key}") for key, item in value.items()))
    if isinstance(value, list):
        keys = keys.union(*(json_keys(item, f"{path}[]") for item in value))
    return keys


def _abridged(value):
    """Of each list, only the entries that show a key which those before them lack."""
    if isinstance(value, dict):
        return {key: _abridged(item) for key, item in value.items()}
    if not isinstance(value, list):
        return value
    kept, seen = [], set()
    for item in value:
        if not json_keys(item) <= seen:
            kept.append(_abridged(item))
            seen |= json_keys(item)
    return kept


def _command(line):
    arguments = [sys.executable, "-m", "screen", *line.split(), "--json"]
    done = subprocess.run(arguments, cwd=FORMAT_1, stdout=subprocess.PIPE, encoding="utf-8")
    return json.loads(done.stdout)


def _record():
    if Path(screen.__file__).resolve().parents[1] == Path(__file__).resolve().parents[2]:
        sys.exit("This is the working tree. Put a checkout of the release on PYTHONPATH.")
    INTERFACE.write_text("\n".join(interface()) + "\n", "utf-8")
    for folder in ("init", "size", "import", "results"):
        (FORMAT_1 / folder).mkdir(exist_ok=True)
    for example in _command("init")["examples"]:
        (FORMAT_1 / "init" / f"{example}.yaml").unlink(missing_ok=True)
        _command(f"init {example} init")
    for line in MORE_FILES:
        _command(line)
    for name, line in RUNS.items():
        text = json.dumps(_abridged(_command(line)), indent=1, ensure_ascii=False)
        (FORMAT_1 / "results" / f"{name}.json").write_text(text + "\n", "utf-8")
    (FORMAT_1 / "report.html").unlink()


if __name__ == "__main__":
    _record()
