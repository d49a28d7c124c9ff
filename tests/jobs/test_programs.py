"""Compiled programs on disk: whatever has happened to the store, the numbers are right."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from screen import disk
from screen.arrays import Scalar, pytree, static
from screen.arrays.jax_setup import import_jax
from screen.arrays.recent import Recent
from screen.jobs import programs
from screen.jobs.programs import keeping_programs_in, run_compiled
from tests.helpers import PILE

SYMMETRIC = np.array([[4.0, 1.0], [1.0, 3.0]])


@pytree
class Power:
    factor: Scalar
    exponent: int = static()


def solved_on_host(matrix, loads):
    return (np.linalg.solve(matrix, loads),)


def stages_around_a_solve(loads, power):
    """With a call of LAPACK in the last stage."""
    from screen.arrays.host_calls import solve_on_host

    jax = import_jax()
    solution = solve_on_host(solved_on_host, (SYMMETRIC * power.factor,), loads**power.exponent)
    return jax.numpy.linalg.eigvalsh(jax.numpy.diag(solution))


def expected(loads, power):
    return np.sort(np.linalg.solve(SYMMETRIC * power.factor, loads**power.exponent))


@pytest.fixture
def compilations(monkeypatch):
    """Lists them. Nothing is kept in memory, as if each call were a process of its own."""
    done, compile_afresh = [], programs._compile
    monkeypatch.setattr(programs, "_in_memory", Recent(0))
    monkeypatch.setattr(programs, "_compile", lambda *given: done.append(given) or compile_afresh(*given))
    return done


def check(folder, loads=(1.0, 2.0), power=Power(2.0, 3)):  # noqa: B008
    with keeping_programs_in(folder):
        found = run_compiled(stages_around_a_solve, np.array(loads), power)
    assert found == pytest.approx(expected(np.array(loads), power))


def test_other_values_take_the_stored_program_and_other_choices_do_not(tmp_path, compilations):
    check(tmp_path)
    check(tmp_path, (5.0, -1.0), Power(0.5, 3))
    assert len(compilations) == 1
    check(tmp_path, power=Power(2.0, 2))
    assert len(compilations) == 2


def test_a_changed_program_compiles_afresh(tmp_path, compilations, monkeypatch):
    check(tmp_path)
    monkeypatch.setattr(programs, "program_digest", lambda: "corrected")
    check(tmp_path)
    assert len(compilations) == 2


@pytest.mark.parametrize("damage", ["cut short", "one bit", "two writers", "another's", "whole but no program"])
def test_a_damaged_program_only_costs_time(tmp_path, compilations, damage):
    check(tmp_path / "other", power=Power(2.0, 2))
    check(tmp_path / "own")
    (file,), (other_file,) = (tmp_path / "own").iterdir(), (tmp_path / "other").iterdir()
    own, other = file.read_bytes(), other_file.read_bytes()
    middle = len(own) // 2
    spoilt = {
        "cut short": own[:middle],
        "one bit": own[:middle] + bytes([own[middle] ^ 1]) + own[middle + 1 :],
        "two writers": own[:middle] + other[middle:],
        "another's": other,
    }
    if damage in spoilt:
        file.write_bytes(spoilt[damage])
    else:
        disk.Store(tmp_path / "own").put(file.stem, b"no pickle")
    check(tmp_path / "own")
    check(tmp_path / "own")
    assert len(compilations) == 3


def test_a_program_that_gives_other_numbers_once_it_is_loaded_is_not_stored(tmp_path, compilations, monkeypatch):
    from screen.arrays import stages

    load = stages._loaded
    monkeypatch.setattr(stages, "_loaded", lambda given: lambda *values: [1.001 * x for x in load(given)(*values)])
    check(tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_store_that_cannot_be_written_only_costs_time(tmp_path, compilations):
    (tmp_path / "file").touch()
    check(tmp_path / "file" / "store")
    assert len(compilations) == 1


@pytest.mark.slow
def test_a_new_process_runs_the_stored_program(tmp_path, compilations):
    check(tmp_path)
    script = f"from {__name__} import check, programs; programs._compile = print; check({str(tmp_path)!r})"
    root = Path(__file__).parents[2]
    subprocess.run([sys.executable, "-c", script], check=True, env=os.environ | {"PYTHONPATH": str(root)})


@pytest.mark.slow
def test_a_command_warns_of_a_store_that_cannot_be_written(cli, tmp_path, compilations):
    (tmp_path / "file").touch()
    assert "cannot be written" in cli("gradient", PILE, "--store", "file/store", "--json").json["warnings"][-1]


def test_a_function_that_may_hold_data_is_refused():
    with pytest.raises(TypeError, match="data of its own"):
        run_compiled(lambda values: values, np.ones(2))


def test_the_oldest_pieces_make_room(tmp_path, monkeypatch):
    keys = [digit * 64 for digit in "abc"]
    for age, key in enumerate(keys):
        disk.Store(tmp_path).put(key, bytes(1000))
        (file,) = tmp_path.glob(f"{key}*")
        os.utime(file, (file.stat().st_mtime - 100 * age,) * 2)
    monkeypatch.setattr(disk, "KEPT_BYTES", 2500)
    tidied = disk.Store(tmp_path)
    assert [tidied.get(key) is not None for key in keys] == [True, True, False]


@pytest.mark.slow
def test_the_gradient_after_an_edit_comes_from_the_store_and_equals_a_fresh_one(cli, compilations):
    command = "gradient", "schaumann-1", "--json"
    first = cli(*command).json
    path = next(path for path in first["gradient"] if path.endswith("thickness") and "growth" not in path)
    edit = "--set", f"{path}={1.1 * first['values'][path]}"
    again = cli(*command, *edit, "--detail", first["detail"], "--verify").json
    assert len(compilations) == 1
    assert again["gradient"][path] == pytest.approx(again["finite_differences"][path], rel=1e-5)
    assert again["gradient"][path] != pytest.approx(first["gradient"][path], rel=0.05)
