"""Physical constants and the place of the bundled data."""

from pathlib import Path

GRAVITY = 9.80665  # m/s²
STANDARD_AIR = 1.225  # kg/m³, for which operating tables and controllers are made
SECONDS_PER_YEAR = 365.25 * 86400.0

_PACKAGE = Path(__file__).parent
# The wheel holds data/ inside the package; a checkout holds it beside the package.
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"
