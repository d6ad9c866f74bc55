"""Risk-free curves."""

from aktuar.actuarial.curves.curve import MATURITIES, Curve

__all__ = ["MATURITIES", "Curve"]
