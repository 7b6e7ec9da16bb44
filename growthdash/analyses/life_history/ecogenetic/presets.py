"""Parameter sets and fishing histories to start from."""

from typing import NamedTuple

from growthdash.core.life_history.ecogenetic.model import Model


class Preset(NamedTuple):
    """A model with its label."""

    label: str
    model: Model


PRESETS = {
    "calibrated": Preset("Fishing stops in 2020", Model()),
    "continued": Preset("Fishing goes on", Model(stop_year=2300)),
    "heavy": Preset("Heavy fishing from 1900", Model(f_present=1, peak_year=1900)),
    "unfished": Preset("No fishing at all", Model(f_historic=0, f_present=0)),
    "no-variation": Preset("No genetic variation", Model(variation=0)),
    "printed": Preset(
        "Wide variation: the fish evolve into dwarfs",
        Model(cv_a=0.23, cv_c=0.23, cv_u=0.15, delta_1=0.96, delta_2=10.82),
    ),
    # From `python -m data.calibrate_ecogenetic steep`.
    "steep": Preset(
        "Steep crowding among young fish",
        Model(
            a_start=5.9,
            c_start=0.208,
            u_start=32.5,
            cv_a=0.0679,
            cv_c=0.0753,
            cv_u=0.0858,
            f_historic=0.276,
            f_present=0.746,
            delta_1=0.794,
            delta_2=3.6,
        ),
    ),
}
