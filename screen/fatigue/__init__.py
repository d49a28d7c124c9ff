"""From stress to damage: S-N curves, spectral estimators and rainflow counting."""
