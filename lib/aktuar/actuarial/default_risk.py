"""The loss from the default of a few large counterparties, by articles 200 and 201 of Regulation 2015/35.

Each regime gives these formulas its own numbers and titles. The figures have a row for each counterparty.
"""

from aktuar.engine.expression import Amount, Number, Rate, other_row, sqrt, sum_other_rows, where


def default_weight(default_probability: Rate, default_loss: Amount) -> Number:
    return default_probability * (1 - default_probability) * default_loss


def shared_variance(default_weight: Number, default_probability: Rate, inter_coefficient: Number) -> Number:
    own, other = default_probability, other_row(default_probability)
    return default_weight * sum_other_rows(
        other_row(default_weight) / (inter_coefficient * (own + other) - own * other)
    )


def own_variance(
    default_weight: Number,
    default_loss: Amount,
    default_probability: Rate,
    intra_coefficient: Number,
    intra_offset: Number,
) -> Number:
    return intra_coefficient * default_weight * default_loss / (intra_offset - default_probability)


def default_sigma(default_variance: Number) -> Amount:
    return sqrt(default_variance)


def type_1_loss(
    default_sigma: Amount,
    total_default_loss: Amount,
    low_band_limit: Rate,
    low_band_multiple: Number,
    middle_band_limit: Rate,
    middle_band_multiple: Number,
) -> Amount:
    sigma, whole = default_sigma, total_default_loss
    above_the_low_band = where(sigma <= middle_band_limit * whole, middle_band_multiple * sigma, whole)
    return where(sigma <= low_band_limit * whole, low_band_multiple * sigma, above_the_low_band)
