"""Put tables whose years and ages differ on those of the stock's numbers, and say what it took."""

import dataclasses

import numpy as np

from growthdash.errors import InputError
from growthdash.tables.catch_options._matrix import Matrix, span
from growthdash.tables.catch_options._names import CATCHES, WEIGHTS
from growthdash.tables.catch_options._shapes import sentence_start

FEWEST_AGES = 3
_SLIP = 6


@dataclasses.dataclass
class Joining:
    """The `tables` by quantity, and what the user is to be told."""

    tables: dict[str, Matrix]
    notes: list[str] = dataclasses.field(default_factory=list)
    warnings: list[str] = dataclasses.field(default_factory=list)

    def joined(self, last_year: int | None) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
        """The years, the ages and each quantity. Only catches and their weights may keep gaps."""
        numbers = self.tables["numbers"]
        years, ages = self._years(last_year), numbers.ages
        if ages.size < FEWEST_AGES:
            raise InputError(f"{numbers.name} has ages {span(ages)}, and {FEWEST_AGES} are needed.")
        if not any(table.layer.plus for table in self.tables.values()):
            self.notes.append(f"The oldest age, {ages[-1]}, is taken as a plus group.")
        values = {name: self._at_ages(table, years, ages) for name, table in self.tables.items()}
        for name in sorted(values, key=lambda name: name in WEIGHTS):
            self._fill_youngest(self.tables[name], values, ages)
        for name, own in values.items():
            if name in WEIGHTS[:3]:
                self._warn_of_slips(self.tables[name], own, years, ages)
            self._fill_gaps(self.tables[name], own, years, ages)
        return years, ages, values

    def _years(self, last_year: int | None) -> np.ndarray:
        """Those with numbers and F, up to a year after the last catch."""
        needed = [self.tables[name] for name in ("numbers", "f", "weight")]
        for table in needed[:2]:
            if table.years is None:
                raise InputError(f"{sentence_start(table.name)} has no years for its {table.what}.")
        dated = [(table, table.years) for table in needed if table.years is not None]
        first = max(years[0] for _, years in dated)
        # Weights may lack the last year, as its samples are often still to come.
        last = min(years[-1] + (table is needed[2]) for table, years in dated)
        if last < first:
            spans = "; ".join(f"{table.name} has {span(years)}" for table, years in dated)
            raise InputError(f"The tables have no year in common: {spans}.")
        catches = [self.tables[name].years for name in CATCHES if name in self.tables]
        ends = [years[-1] for years in catches if years is not None and years[-1] >= first]
        if last_year is None:
            last = min(last, max(ends, default=last) + 1)
        elif first <= last_year <= last:
            last = last_year
        else:
            raise InputError(f"The last year must be one of {first}–{last}, not {last_year}.")
        if ends and last > max(ends):
            self.notes.append(
                f"The catches end in {max(ends)}, but numbers and F go on, so {last} counts as the "
                "last assessed year. Its catch is the one that its F gives."
            )
        for table in self.tables.values():
            if table.years is not None and table.years[-1] > last:
                later = span(table.years[table.years > last])
                self.notes.append(f"{sentence_start(table.name)} runs on to {later}, left unused.")
        if first > dated[0][1][0]:
            late = next(table for table, years in dated if years[0] == first)
            self.notes.append(f"The history starts in {first}, as {late.name} does.")
        return np.arange(first, last + 1)

    def _at_ages(self, table: Matrix, years: np.ndarray, ages: np.ndarray) -> np.ndarray:
        """A table whose oldest age is the stock's."""
        name, own, values = table.layer.quantity, table.ages, table.on(years, ages)
        short = ages[-1] - own[-1]
        if (own.size == ages.size and short) or own[0] > ages[-1] or own[-1] < ages[0]:
            raise self._mismatch(table, own[0])
        if short < 0:
            older = table.on(years, own[own >= ages[-1]])
            how = f"the value at age {ages[-1]}"
            counts = self.tables.get(name.replace("weight", "n") if name in WEIGHTS[1:] else "")
            if name in CATCHES:
                values[:, -1], how = np.nansum(older, axis=1) + 0 * older[:, 0], "their sum"
            elif name in WEIGHTS and (counts := counts or self.tables.get("catch_n")):
                fish = np.nan_to_num(counts.on(years, own[own >= ages[-1]])) * (older > 0)
                total = fish.sum(axis=1)
                mean = np.nansum(fish * older, axis=1) / np.where(total > 0, total, 1)
                values[:, -1] = np.where(total > 0, mean, values[:, -1])
                how = "their mean, weighted by the catch"
            self.notes.append(
                f"{sentence_start(table.name)} goes on to age {own[-1]}. "
                f"The plus group takes {how}."
            )
        elif short > 0:
            if not (table.layer.plus or (short == 1 and name not in (*WEIGHTS, *CATCHES))):
                raise self._mismatch(table, own[-1])
            if name in CATCHES:
                stock = self.tables["numbers"].on(years, ages[-short - 1 :])
                share = stock / np.maximum(stock.sum(axis=1, keepdims=True), 1e-100)
                values[:, -short - 1 :] = values[:, [-short - 1]] * share
            else:
                values[:, -short:] = values[:, [-short - 1]]
            self.warnings.append(
                f"{sentence_start(table.head(own[-1]))}: the ages end at {own[-1]}, and those of "
                f"the stock at {ages[-1]}. The older fish "
                + ("share that catch." if name in CATCHES else f"take its {table.what}.")
            )
        return values

    def _fill_youngest(
        self, table: Matrix, values: dict[str, np.ndarray], ages: np.ndarray
    ) -> None:
        """Fill the ages that a table leaves out because they do not matter to it."""
        name, lacking = table.layer.quantity, ages < table.ages[0]
        if not lacking.any():
            return
        own = values[name]
        caught = any(np.any(values[each][:, lacking] > 0) for each in CATCHES if each in values)
        if name in ("f_before", "m_before", "landed"):
            own[:, lacking], filled = own[:, [lacking.sum()]], "that of the next age is used"
        elif name in WEIGHTS[1:]:
            return
        elif (
            name == "m"
            or (name == "f" and caught)
            or (name == "maturity" and np.nanmean(own[:, lacking.sum()]) > 0.75)
            or (name == "weight" and np.any(values["maturity"][:, lacking] > 0))
        ):
            raise self._mismatch(table, table.ages[0])
        else:
            own[:, lacking], filled = 0, "it is taken as 0"
            if name == "weight":
                filled = "these immature fish count for nothing in the biomass"
        told = self.warnings if name == "f" else self.notes
        told.append(
            f"{sentence_start(table.name)} has no value for age {span(ages[lacking])}, so {filled}."
        )

    def _fill_gaps(
        self, table: Matrix, own: np.ndarray, years: np.ndarray, ages: np.ndarray
    ) -> None:
        name = table.layer.quantity
        if name in (*CATCHES, *WEIGHTS[1:]):
            return
        if name == "weight":  # a 0 among real weights stands for "not sampled"
            own[(own == 0) & (np.mean(own > 0, axis=0) > 0.5)] = np.nan
        gaps = np.isnan(own)
        if not gaps.any():
            return
        row, column = np.argwhere(gaps)[0]
        first = table.cell(years[row], ages[column])
        if name in ("numbers", "f") or gaps.all(axis=0).any():
            raise InputError(f"{first} has no value, and the {table.what} cannot be filled in.")
        own[:] = from_nearest_years(own)
        others = f", and {gaps.sum() - 1:,} more cells neither" * int(gaps.sum() > 1)
        self.warnings.append(
            f"{first} has no value{others}. The mean of the three nearest years is used."
        )

    def _warn_of_slips(
        self, table: Matrix, own: np.ndarray, years: np.ndarray, ages: np.ndarray
    ) -> None:
        """Name the latest weight that looks as if its decimal mark had moved."""
        weighed = np.ma.masked_where(~(own > 0), own)
        usual = np.ma.median(weighed, axis=0)
        for row, column in np.argwhere((weighed > _SLIP * usual).filled(False))[-1:]:
            self.warnings.append(
                f"{table.cell(years[row], ages[column])} has a weight of {own[row, column]:g}, "
                f"where {usual[column]:.3g} is usual at that age. It is used as it is."
            )

    def _mismatch(self, table: Matrix, age: int) -> InputError:
        numbers = self.tables["numbers"]
        return InputError(
            f"{sentence_start(table.head(age))}: the ages of the {table.what} are "
            f"{span(table.ages)}, but those of {numbers.name} are {span(numbers.ages)}. "
            "Give both the same ages."
        )


def from_nearest_years(values: np.ndarray) -> np.ndarray:
    """Fill each gap with the mean of the three nearest years that have a value at that age."""
    filled = values.copy()
    for row, column in np.argwhere(np.isnan(values)):
        known = np.flatnonzero(~np.isnan(values[:, column]))
        if known.size:
            nearest = known[np.argsort(np.abs(known - row), kind="stable")[:3]]
            filled[row, column] = values[nearest, column].mean()
    return filled
