import pytest

from growthdash.tables.choices import AmbiguityError, Choices
from growthdash.tables.columns import guess_columns
from growthdash.tables.fish import tidy_fish
from growthdash.tables.reading import read_pasted


@pytest.mark.parametrize(
    ("headers", "unit"),
    [
        ("AGE (YEARS);TOTAL LENGTH (MM);CATCH YEAR;COUNT", "mm"),
        ("Age in years;Length in cm;Sampling date;Number of fish", "cm"),
        ("age_yr;FLmm;yr;freq", "mm"),
        ("OtolithAge;SL (in);Year;N", "in"),
        ("Leeftijd (jaar);Lengte (cm);Jaar;Aantal", "cm"),
        ("Alter [Jahre];Gesamtlänge;Fangjahr;Anzahl", None),
        ("Âge (ans);Longueur totale (mm);Année;Effectif", "mm"),
        ("Edad (años);Talla cm;Año;Frecuencia", "cm"),
        ("Alder (år);Længde;År;Antal", None),
        ("Ålder;Totallängd mm;Fångstdatum;Antal", "mm"),
    ],
)
def test_headers_are_recognised_among_lookalikes(headers, unit):
    table = read_pasted(f"Year class;Otolith length;Weight;Age reader;{headers}\n" + "1;" * 7 + "1")
    roles = ("age", "length", "year", "count")
    assert guess_columns(table) == dict(zip(roles, headers.split(";"), strict=True))
    assert tidy_fish(table).unit == unit


@pytest.mark.parametrize("headers", ["length,x,y", "age,age,length", "Age A,Age B,length"])
def test_no_age_column_or_two_is_asked_about(headers):
    table = read_pasted(f"{headers}\n1,2,3\n")
    with pytest.raises(AmbiguityError) as raised:
        tidy_fish(table)
    assert raised.value.question.field == "age_column"
    assert tidy_fish(table, Choices(age_column=table.headers[1])).age.tolist() == [2]


def test_total_length_is_preferred_and_the_alternative_offered():
    fish = tidy_fish(read_pasted("age,FL mm,TL mm\n1,9,10\n"))
    assert fish.length.tolist() == [10]
    assert [value for value, _ in fish.questions[0].options] == ["TL mm", "FL mm"]


def test_a_serial_number_is_not_a_count():
    table = read_pasted("N,age,length\n" + "".join(f"{n},1,10\n" for n in range(1, 9)))
    fish = tidy_fish(table)
    assert (fish.total, fish.questions[0].field) == (8, "count_column")


def test_a_guess_can_be_switched_off():
    table = read_pasted("N,age,length\n5,1,10\n")
    assert (tidy_fish(table).total, tidy_fish(table, Choices(count_column="")).total) == (5, 1)
