"""The time value of the interest guarantee, on simulated economic scenarios."""
