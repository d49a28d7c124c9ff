"""A JAX function as compiled stages with its host calls between them, in a form that can be pickled.

    arguments ─► stage ─► host calls ─► stage ─► host calls ─► … ─► stage ─► results

The function is traced once, derivatives and all. Each operation then goes to the last stage that is early enough
for all that need its result. Values pass from step to step in numbered *slots*.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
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

    def __reduce__(self) -> tuple[Callable[..., "_Stage"], tuple[Any, ...]]:
        return _loaded_stage, serialize_executable.serialize(self.compiled)


def _loaded_stage(*serialised: Any) -> _Stage:
    return _Stage(serialize_executable.deserialize_and_load(*serialised, execution_devices=jax.devices()[:1]))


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
        for step in self.steps:
            outputs = step.run(*(slots[slot] for slot in step.inputs))
            slots.update(zip(step.outputs, outputs, strict=True))
        return [slots[slot] for slot in self.results]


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
    types = [jax.ShapeDtypeStruct(each.aval.shape, each.aval.dtype, weak_type=each.aval.weak_type) for each in inputs]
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
        constants[number] = np.asarray(atom.val, atom.aval.dtype)
        return number

    turns = _by_turn(jaxpr)
    passed_on = {variable for operations in turns for variable in _read(operations)} | {*_variables(jaxpr.outvars)}
    planned: list[tuple[Any, Sequence[Var | Literal], Sequence[Var]]] = []
    # XLA compiles one stage while Python prepares the next.
    with ThreadPoolExecutor() as threads:
        for turn, operations in enumerate(turns):
            if turn % 2:
                planned += [(_HostCall(call.params["function"]), call.invars, call.outvars) for call in operations]
            elif operations:
                inputs = _read(operations)
                outputs = [each for operation in operations for each in operation.outvars if each in passed_on]
                lowered = _lowered(jaxpr, operations, inputs, outputs)
                planned.append((threads.submit(lowered.compile, options), inputs, outputs))
    steps = [
        _Step(run if isinstance(run, _HostCall) else _Stage(run.result()), [*map(slot, inputs)], [*map(slot, outputs)])
        for run, inputs, outputs in planned
    ]
    return Program(constants, steps, [*map(slot, jaxpr.outvars)])
