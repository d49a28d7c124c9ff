"""A detail's life beside the life that it needs, in words."""

from screen.report.common.tables import figure


def life_in_words(life_years: float | None, design_life: float, factor: float) -> str:
    """`factor` is the design fatigue factor."""
    lasts = "takes no damage" if life_years is None else f"lasts {figure(life_years)} years"
    if factor == 1:
        return f"{lasts}, and must last the design life of {design_life:g}"
    reason = f"the design life of {design_life:g} years times a design fatigue factor of {factor:g}"
    return f"{lasts}, and must last {design_life * factor:.4g}: {reason}"
