"""Joints for the shell model's tests."""

import copy
from functools import cache

from screen.case.joint_file.opening import load_shell_file
from screen.case.schema.joint_geometry import JointGeometry
from screen.case.text.document import assign
from screen.shell.meshing import mesh_joint
from screen.shell.refinement import SCALES
from screen.shell.refusals import check_shape
from screen.shell.shape import Shape
from screen.shell.solution import solve, stress_concentrations

# Thick walls make a small mesh.
STOCKY = {
    "chord": {"diameter": 1.0, "thickness": 0.05, "length": 6.0},
    "braces": {"a": {"diameter": 0.5, "thickness": 0.04, "angle": 90}},
}


def geometry(changes=None, base=STOCKY):
    data = copy.deepcopy(base)
    for path, value in (changes or {}).items():
        assign(data, path, copy.deepcopy(value))
    return data


def shape_of(data):
    shape = Shape(JointGeometry.model_validate(data))
    check_shape(shape)
    return shape


def on_first_mesh(shape):
    """The SCFs, and the solution."""
    solution = solve(shape, mesh_joint(shape, SCALES[0]))
    return stress_concentrations(shape, solution.factors), solution


@cache
def stocky():
    return on_first_mesh(shape_of(STOCKY))


def example(name):
    return Shape(load_shell_file(name).geometry)
