"""A JAX function as compiled stages with its host calls between them, in a form that can be pickled.

    arguments ─► stage ─► host calls ─► stage ─► host calls ─► … ─► stage ─► results

The function is traced once, derivatives and all. Each operation then goes to the last stage that is early enough
for all that need its result. Values pass from step to step in numbered *slots*.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from inspect import signature
from typing import Any

import jax
import numpy as np
from jax.experimental import serialize_executable
from jax.extend.core import ClosedJaxpr, Jaxpr, JaxprEqn, Literal, Var, jaxpr_as_fun

from screen.arrays.backends import Array
from screen.arrays.host_calls import HOST_CALL, HostFunction, on_numpy


@dataclass(frozen=True)
class _HostCall:
    function: HostFunction

    def __call__(self, *arguments: Array) -> Sequence[Array]:
        return on_numpy(self.function, *arguments)


@dataclass(frozen=True)
class _Stage:
    compiled: jax.stages.Compiled

    def __call__(self, *arguments: Array) -> Sequence[Array]:
        return self.compiled(*arguments)


def _loaded(serialised: tuple[bytes, Any, Any]) -> _Stage:
    # Older releases of JAX take no devices.
    takes_devices = "execution_devices" in signature(serialize_executable.deserialize_and_load).parameters
    options: dict[str, Any] = {"execution_devices": jax.devices()[:1]} if takes_devices else {}
    return _Stage(serialize_executable.deserialize_and_load(*serialised, **options))


@dataclass(frozen=True)
class _Step:
    run: _HostCall | _Stage
    inputs: list[int]
    outputs: list[int]


@dataclass(frozen=True)
class Program:
    """It takes and returns flat lists of arrays. The arguments fill the first slots."""

    constants: dict[int, Array]
    steps: list[_Step]
    results: list[int]

    def __call__(self, arguments: Sequence[Array]) -> list[Array]:
        slots = dict(enumerate(arguments)) | self.constants
        last_use = {slot: step for step in self.steps for slot in step.inputs if slot not in self.results}
        for step in self.steps:
            outputs = step.run(*(slots[slot] for slot in step.inputs))
            slots = {slot: value for slot, value in slots.items() if last_use.get(slot) is not step}
            slots.update(zip(step.outputs, outputs, strict=True))
        return [slots[slot] for slot in self.results]

    def __reduce__(self) -> tuple[Callable[..., "Program"], tuple[Any, ...]]:
        def portable(run: _HostCall | _Stage) -> Any:
            return run if isinstance(run, _HostCall) else serialize_executable.serialize(run.compiled)

        steps = [(portable(step.run), step.inputs, step.outputs) for step in self.steps]
        return _loaded_program, (self.constants, steps, self.results)


def _loaded_program(constants: dict[int, Array], steps: list[tuple[Any, ...]], results: list[int]) -> Program:
    # JAX finds LAPACK when it first prepares a call of it. A stage that was loaded would otherwise call nothing.
    jax.jit(jax.numpy.linalg.eigvalsh).lower(np.eye(2))

    def loaded(run: Any, inputs: list[int], outputs: list[int]) -> _Step:
        return _Step(run if isinstance(run, _HostCall) else _loaded(run), inputs, outputs)

    with ThreadPoolExecutor() as threads:
        return Program(constants, list(threads.map(lambda step: loaded(*step), steps)), results)


def _variables(atoms: Sequence[Var | Literal]) -> list[Var]:
    return [atom for atom in atoms if isinstance(atom, Var)]


def _earliest_turns(jaxpr: Jaxpr) -> tuple[list[int], int]:
    """For each operation, the first turn in which its inputs exist; and the last turn of all.

    Stages take the even turns, and host calls the odd ones.
    """
    ready: dict[Var, int] = {}
    turns = []
    for operation in jaxpr.eqns:
        is_host_call = operation.primitive is HOST_CALL
        turn = max((ready.get(variable, 0) for variable in _variables(operation.invars)), default=0)
        turns.append(turn + is_host_call)
        ready.update(dict.fromkeys(operation.outvars, turn + 2 * is_host_call))
    return turns, max(ready.values(), default=0)


def _by_turn(jaxpr: Jaxpr) -> list[list[JaxprEqn]]:
    """Host calls as early as can be, and the rest as late. What nothing needs is left out."""
    earliest, last = _earliest_turns(jaxpr)
    needed_by = dict.fromkeys(_variables(jaxpr.outvars), last)
    turns: list[list[JaxprEqn]] = [[] for _ in range(last + 1)]
    for operation, first_turn in zip(reversed(jaxpr.eqns), reversed(earliest), strict=True):
        needs = [needed_by[variable] for variable in operation.outvars if variable in needed_by]
        if not needs:
            continue
        turn = first_turn if operation.primitive is HOST_CALL else min(needs)
        turns[turn].append(operation)
        stage = turn - turn % 2
        for variable in _variables(operation.invars):
            needed_by[variable] = min(stage, needed_by.get(variable, stage))
    return [operations[::-1] for operations in turns]


def _read(operations: Sequence[JaxprEqn]) -> list[Var]:
    """The variables that come from elsewhere."""
    written = {variable for operation in operations for variable in operation.outvars}
    read = (variable for operation in operations for variable in _variables(operation.invars))
    return [variable for variable in dict.fromkeys(read) if variable not in written]


def _lowered(whole: Jaxpr, operations: list[JaxprEqn], inputs: list[Var], outputs: list[Var]) -> jax.stages.Lowered:
    unnamed = whole.debug_info._replace(arg_names=("",) * len(inputs), result_paths=("",) * len(outputs))
    part = Jaxpr((), inputs, outputs, operations, debug_info=unnamed)
    abstract: list[Any] = [each.aval for each in inputs]
    types = [jax.ShapeDtypeStruct(each.shape, each.dtype, weak_type=each.weak_type) for each in abstract]
    return jax.jit(jaxpr_as_fun(ClosedJaxpr(part, ()))).lower(*types)


def compile_in_stages(function: Callable[..., Sequence[Array]], arguments: Sequence[Array], options: Any) -> Program:
    """For flat `arguments` of these shapes and types, with XLA's `options`."""
    traced = jax.make_jaxpr(function)(*arguments)
    jaxpr = traced.jaxpr
    numbers = {variable: number for number, variable in enumerate([*jaxpr.invars, *jaxpr.constvars])}
    constants = dict(enumerate(map(np.asarray, traced.consts), start=len(jaxpr.invars)))

    def slot(atom: Var | Literal) -> int:
        if isinstance(atom, Var):
            return numbers.setdefault(atom, len(numbers))
        number = -1 - len(constants)
        constants[number] = np.asarray(atom.val, getattr(atom.aval, "dtype", None))
        return number

    turns = _by_turn(jaxpr)
    passed_on = {variable for operations in turns for variable in _read(operations)} | {*_variables(jaxpr.outvars)}

    def ends(operations: list[JaxprEqn]) -> tuple[list[Var], list[Var]]:
        """A stage's inputs and outputs."""
        written = (variable for operation in operations for variable in operation.outvars)
        return _read(operations), [variable for variable in written if variable in passed_on]

    # XLA compiles one stage while Python prepares the next, so the longest goes first.
    stages = sorted((turn for turn in range(0, len(turns), 2) if turns[turn]), key=lambda turn: -len(turns[turn]))
    threads = ThreadPoolExecutor()
    try:
        lowered = (_lowered(jaxpr, turns[turn], *ends(turns[turn])) for turn in stages)
        compiling = [threads.submit(stage.compile, options) for stage in lowered]
        compiled = {turn: _Stage(future.result()) for turn, future in zip(stages, compiling, strict=True)}
    finally:
        threads.shutdown(wait=False, cancel_futures=True)  # Ctrl-C need not wait for the compiler

    steps = []
    for turn, operations in enumerate(turns):
        if turn in compiled:
            inputs, outputs = ends(operations)
            steps.append(_Step(compiled[turn], [*map(slot, inputs)], [*map(slot, outputs)]))
            continue
        for call in operations:
            function_on_host = _HostCall(call.params["function"])
            steps.append(_Step(function_on_host, [*map(slot, call.invars)], [*map(slot, call.outvars)]))
    return Program(constants, steps, [*map(slot, jaxpr.outvars)])
