"""The ``turbine`` block of an imported case: the model's own rotor, or else the best stand-in."""

from typing import Any

from screen.case.schema.turbine import FLOATING_CONTROLLER_FREQUENCY
from screen.readers.draft import Draft
from screen.readers.turbine_draft import TurbineDraft, UnavailableError
from screen.studies.importing.references import nearest, recognised, scaled_power
from screen.studies.importing.rotor import rotor_block
from screen.studies.importing.tables import rounded


def _stand_in(turbine: TurbineDraft, reason: str, draft: Draft) -> dict[str, Any]:
    opening = f"The rotor and its controller are a stand-in, since {reason}."
    fix = "For a design, give the real turbine as turbine.rotor or turbine.hub_loads."
    if name := recognised(turbine):
        draft.comments["turbine.operating_table"] = "CHECK: a stand-in for the model's own rotor"
        draft.warn(
            "stand-in-rotor",
            f"{opening} They are the bundled {name}, which has the model's radii, gear ratio and mass of blade. {fix}",
            {"turbine.operating_table": name},
        )
        return {"operating_table": name}
    name, _ = nearest(turbine)
    power = turbine.control.rated_power or scaled_power(turbine)
    origin = "the model's" if turbine.control.rated_power else "a guess, from the rotor's area"
    draft.comments["turbine.rated_power"] = f"REPLACE: scales {name} as a stand-in; the power is {origin}"
    draft.warn(
        "stand-in-rotor",
        f"{opening} They are the bundled {name}, scaled to {2 * turbine.tip_radius:.4g} m and {power / 1e6:.3g} MW. "
        f"That power is {origin}. {fix}",
        {"turbine.rotor": None, "turbine.operating_table": None},
    )
    return {"rated_power": rounded(power, 4)}


def _slowed_afloat(draft: Draft) -> dict[str, float]:
    """Our own controllers are tuned for fixed supports, and would leave a hull's pitch without damping."""
    if "hull" not in draft.structure:
        return {}
    draft.comments["turbine.controller_frequency"] = "CHECK: slowed down, as a floater's must be"
    return {"controller_frequency": FLOATING_CONTROLLER_FREQUENCY}


def turbine_block(draft: Draft) -> dict[str, Any]:
    """Adds its remarks and comments to the draft. It is empty if the model has no turbine."""
    if (turbine := draft.turbine) is None:
        return {}
    size = {"hub_height": round(turbine.hub_height, 3), "rotor_diameter": round(2 * turbine.tip_radius, 3)}
    try:
        rotor, comments = rotor_block(turbine)
    except UnavailableError as gap:
        return {"node": "top", **size, **_stand_in(turbine, str(gap), draft), **_slowed_afloat(draft)}
    draft.comments |= comments
    draft.take_over(turbine)
    slowed = {} if "pitch_gains" in turbine.control.known else _slowed_afloat(draft)
    return {"node": "top", **size, **slowed, "rotor": rotor}
