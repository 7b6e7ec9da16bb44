"""The unit of age, which is one of `Fish.age_unit`, in sentences, tables and axes."""


def per(age_unit: str) -> str:
    """The unit of a rate, such as "per month"."""
    return f"per {age_unit.removesuffix('s')}"


def age_label(age_unit: str) -> str:
    """The title of an axis of ages."""
    return f"Age ({age_unit})"


def age_heading(age_unit: str) -> str:
    """The heading of a column of ages, in which years go without saying."""
    return "Age" if age_unit == "years" else age_label(age_unit)


def age_text(age: float, age_unit: str) -> str:
    """An age in a sentence: "3" in years, as the field says it, and otherwise "30 days"."""
    number = f"{age:.4g}"
    if age_unit == "years":
        return number
    return f"{number} {age_unit.removesuffix('s') if age == 1 else age_unit}"
