"""Point out sizes that look like slips. Nothing is changed or left out."""

import numpy as np

from growthdash.tables._report import Report, name_some
from growthdash.tables.trajectories._identity import Identity
from growthdash.tables.trajectories.choices import GRAMS

_LEAP_IN_LENGTH = 1.5


def screen_losses(
    sizes: np.ndarray, fish: np.ndarray, unit: str, identity: Identity, report: Report
) -> None:
    """Point out sizes that do not grow, and fish that lose half their weight, as a slip would."""
    kept = 0.5 if unit in GRAMS else 0.8
    steps = (fish[1:] == fish[:-1]) & ~identity.repeated[fish[1:]]
    falls = steps & (sizes[1:] < kept * sizes[:-1])
    if steps.sum() > 2 and (rising := (np.diff(sizes)[steps] > 0).mean()) < 0.5:
        report.warnings.insert(
            0,
            f"Only {rising:.0%} of the sizes are larger than the fish's size before. Check the "
            "size and age columns; yearly increments must be added up first.",
        )
    elif falls.any():
        names = identity.names[np.unique(fish[1:][falls])].tolist()
        report.warnings.append(
            f"Size falls by over {1 - kept:.0%} from one age to the next in {len(names):,} fish "
            f"({name_some(names)}). They are kept: look for a slip, or two fish under one id."
        )


def screen_last_sizes(
    sizes: np.ndarray,
    ages: np.ndarray,
    starts: np.ndarray,
    unit: str,
    identity: Identity,
    report: Report,
) -> None:
    """Point out a leap to a fish's last size, such as a 9999, which no later fall gives away.

    Relative growth slows with age, so the step before sets the pace. Without one, length may
    grow as age to the power 1.5.
    """
    counts, power = np.diff(starts), 3 if unit in GRAMS else 1
    fish = np.flatnonzero((counts > 1) & ~identity.repeated)
    last, log_size = starts[fish + 1] - 1, np.log(sizes) / power
    with np.errstate(divide="ignore", invalid="ignore"):
        pace = (log_size[last - 1] - log_size[last - 2]) / (ages[last - 1] - ages[last - 2])
        usual = np.where(
            counts[fish] > 2,
            np.maximum(pace, 0) * (ages[last] - ages[last - 1]),
            1.5 * np.log(ages[last] / ages[last - 1]),
        )
    leaps = log_size[last] - log_size[last - 1] > usual + np.log(_LEAP_IN_LENGTH)
    if leaps.any():
        names = identity.names[fish[leaps]].tolist()
        report.warnings.append(
            f"The last size is far above the growth before it in {len(names):,} fish "
            f"({name_some(names)}). They are kept: look for a slip, or a code such as 9999."
        )
