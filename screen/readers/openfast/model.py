"""A whole model from its .fst file, or a substructure from its SubDyn file."""

from math import dist
from pathlib import Path

from screen.errors import InputError
from screen.readers.bodies import Body, point_mass
from screen.readers.draft import Draft
from screen.readers.openfast.beamdyn import beamdyn_blades
from screen.readers.openfast.elastodyn import PLATFORM_FREEDOMS, platform, rotor_nacelle
from screen.readers.openfast.floating.hull import read_hull
from screen.readers.openfast.hydrodyn import read_hydrodyn
from screen.readers.openfast.layout import add_substructure
from screen.readers.openfast.seastate import Water, read_water
from screen.readers.openfast.subdyn import Substructure, find_table, read_subdyn
from screen.readers.openfast.text import InputFile, is_present, named_path
from screen.readers.openfast.tower import read_tower
from screen.readers.openfast.turbine import add_turbine
from screen.readers.stacks import STEP_LENGTH, Steel

# A switch, its highest value that can be imported, what a higher one means, and the way out.
_SWITCHES = (
    ("MHK", 0, "a marine turbine", "Import a wind turbine"),
    ("NRotors", 1, "a turbine with several rotors", "Import a model with one"),
    ("CompElast", 2, "a simplified ElastoDyn model, which has no tower,", "Use ElastoDyn"),
    ("CompSub", 1, "a superelement, which has no members,", "Use the SubDyn model that it was made from"),
    ("CompHydro", 1, "an external hydrodynamic model", "Use HydroDyn"),
    ("CompSoil", 0, "SoilDyn's soil", "Give its stiffness in SubDyn's SSI file"),
)
_DAMPERS = ("NumBStC", "NumNStC", "NumTStC", "NumSStC", "CompNTMD", "CompTTMD")


def _check_modules(main: InputFile, draft: Draft) -> None:
    for name, highest, words, fix in _SWITCHES:
        if main.optional(name) > highest:
            raise main[name].error(f"{words} cannot be represented ({name} is {main[name].text()}). {fix}.")
    if main.optional("CompIce"):
        draft.assume("no-ice", "There are no ice loads, although the model has them (CompIce).")
    if not main.optional("CompServo"):
        return
    if not is_present(main["ServoFile"]):
        name = named_path(main["ServoFile"]).name
        draft.assume("unknown-damper", f"There is no tuned mass damper. {name}, which would tell, is absent.")
        return
    servo = main.open(main["ServoFile"], includes=True)
    for name in filter(servo.has, _DAMPERS):
        if servo[name].text().lower() not in ("0", "false", "f"):
            raise servo[name].error(
                f"a structural damper ({name}) cannot be represented. Switch it off, and allow for it in the "
                "case's masses and damping_ratio."
            )


def _lower(model: Substructure, water: Water) -> None:
    """Measure z from still water. A foot sunk a hair into the seabed, to keep the water off its end, comes up."""
    for joint, (x, y, z) in model.joints.items():
        on_seabed = joint in model.supports and abs(z - water.level + water.depth) <= STEP_LENGTH
        model.joints[joint] = x, y, -water.depth if on_seabed else z - water.level


def _join_tower(model: Substructure, base: float) -> float | None:
    """Tie the interface joints to the node 'interface'. Returns the diameter (m) of the one tube that ends there."""
    foot = (0.0, 0.0, base)
    if at_foot := [joint for joint in model.interface if dist(model.joints[joint], foot) <= STEP_LENGTH]:
        model.rename({at_foot[0]: "interface"})
    model.joints["interface"] = foot
    model.rigid_links[:0] = [("interface", joint) for joint in model.interface if joint != "interface"]
    ends = [m.sections[m.joints.index("interface")] for m in model.members if "interface" in m.joints]
    return ends[0].diameter if len(ends) == 1 else None


def _stand_on_ground(main: InputFile, elastodyn: InputFile, base: float, draft: Draft) -> None:
    if main.number("CompHydro") or any(elastodyn[name].flag() for name in PLATFORM_FREEDOMS):
        raise main["CompSub"].error(
            "a floating or rigid platform, with neither moorings nor a SubDyn model, cannot be represented. Set "
            "CompMooring to 3 for a floating one, or CompSub to 1 for a bottom-fixed one."
        )
    draft.structure |= {"material": Steel().as_keys(), "masses": {}, "supports": {"interface": "fixed"}}
    draft.structure["nodes"] = {"interface": [0, 0, base]}


def _read_turbine(main: InputFile, draft: Draft) -> None:
    _check_modules(main, draft)
    elastodyn = main.open(main["EDFile"])
    base = elastodyn.number("TowerBsHt", -1e3, 1e3)
    top = elastodyn.number("TowerHt", base + 2 * STEP_LENGTH, 1e3)
    model, steel, pile_diameter = None, Steel(), None
    floats = bool(main.optional("CompMooring"))
    if floats:
        pile_diameter = read_hull(main, elastodyn, base, draft)
    elif main.number("CompSub"):
        subdyn = main.open(main["SubFile"])
        model = read_subdyn(subdyn, draft)
        if not model.interface:
            raise find_table(subdyn, "NInterf")[0].error("no interface joint carries the tower. Add one.")
        if main.number("CompHydro"):
            hydrodyn = main.open(main["HydroFile"], includes=True)
            seastate = main.open(main["SeaStFile"], includes=True) if main.has("SeaStFile") else hydrodyn
            water = read_water(seastate, main, draft)
            _lower(model, water)
            read_hydrodyn(hydrodyn, model, water, draft)
            base, top = base - water.level, top - water.level
        steel, pile_diameter = model.steel, _join_tower(model, base)
    else:
        _stand_on_ground(main, elastodyn, base, draft)

    tower = elastodyn.open(elastodyn["TwrFile"])
    draft.structure["tower"], surplus = read_tower(tower, base, top, steel, pile_diameter, draft)
    on_interface = ([] if floats else platform(elastodyn, draft)) + [Body(surplus)] * bool(surplus)
    if model:
        for body in on_interface:
            model.masses["interface"].append(body)
        add_substructure(draft, model)
    elif on_interface:
        draft.structure["masses"]["interface"] = point_mass(on_interface)
    beams = beamdyn_blades(main, elastodyn, draft)
    draft.structure["masses"]["top"] = point_mass([rotor_nacelle(elastodyn, beams, draft)])
    add_turbine(main, elastodyn, beams, top, draft)
    draft.comments |= {
        "structure.tower": "equivalent tubes, on the node 'interface'",
        "structure.masses.interface": "the transition piece",
        "structure.masses.top": "rotor and nacelle; inertia about their own centre",
    }
    draft.left_out.append(
        "The damping of tower and substructure, which OpenFAST gives for each part alone, and ElastoDyn's switches "
        "and mode shapes for them: the whole structure is flexible."
    )


def read_openfast(path: Path) -> Draft:
    draft = Draft("OpenFAST", path.stem)
    file = InputFile(path, draft.files)
    if file.has("EDFile") or file.has("CompElast"):
        _read_turbine(file, draft)
    elif file.has("NReact") or file.has("FEMMod") or file.has_table("RJointID"):
        draft.kind = "SubDyn"
        add_substructure(draft, read_subdyn(file, draft))
        draft.structure["gravity_stiffness"] = False
        draft.assumed.append("The interface joints are free, and weight does not soften it, as in SubDyn's own modes.")
        draft.left_out.append(
            "Tower, rotor and transition piece, which are in ElastoDyn. Import the .fst file for those."
        )
        draft.assume(
            "no-tower",
            "The case has no tower, rotor or nacelle, so its frequencies are not those of the whole turbine. "
            "Import the .fst file, or add structure.tower.",
            {"structure.tower": None},
            blocks_pass=True,
        )
    else:
        fix = "Name the file that its SDInputFile names" if file.has("SDInputFile") else "Name one of those"
        raise InputError(f"{path}: is no .fst file of FAST 8 or later, SubDyn file or windIO file (.yaml). {fix}.")
    return draft
