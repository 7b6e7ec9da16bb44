import io

import openpyxl
import pytest

from growthdash.analyses._request import options
from growthdash.analyses.dataset import Dataset, load
from growthdash.pages.data_panel import _menus, view
from growthdash.pages.data_panel.state import Panel
from growthdash.runtime import uploads
from growthdash.tables._options import READING, SELECTING

FISH = b"Age,Length (mm),Sex\n1,100,F\n2,180,M\n3,240,F\n4,280,M\n"


def upload(panel, content, kind="data"):
    stored = uploads.save(io.BytesIO(content), "fish.csv")
    panel.act({"kind": kind, "value": stored.id})
    return stored


def edit(panel, **changes):
    panel.edit(set(changes), view.control_values(panel) | changes)


@pytest.fixture
def panel():
    panel = Panel()
    panel.open({})
    upload(panel, FISH)
    edit(panel, age_from=2)
    assert load(panel.current).total == 3
    return panel


@pytest.mark.parametrize(
    ("content", "kind"), [(b"", "data"), (bytes(range(256)), "data"), (FISH, "cpue")]
)
def test_an_unreadable_upload_changes_nothing_and_is_not_kept(panel, content, kind):
    before = panel.current
    stored = upload(panel, content, kind)
    assert panel.error
    assert panel.current == panel.draft == before
    assert not stored.path.exists()


def test_a_table_without_known_headers_waits_for_its_columns(panel):
    before = panel.current
    stored = upload(panel, b"p,q\n1,10\n2,20\n")
    for field, header in (("age_column", "p"), ("length_column", "q")):
        assert (panel.current, panel.question.field) == (before, field)
        panel.act({"kind": "answer", "field": field, "value": header})
    assert (panel.current.source, panel.error) == (stored.id, None)
    assert load(panel.current).length.tolist() == [10, 20]


def test_cancelling_a_waiting_table_deletes_it(panel):
    before = panel.current
    stored = upload(panel, b"p,q\n1,10\n2,20\n")
    panel.act({"kind": "cancel"})
    assert (panel.current, panel.draft, panel.error) == (before, before, None)
    assert not stored.path.exists()


def test_two_columns_can_change_places(panel):
    edit(panel, age_column="Length (mm)")
    edit(panel, length_column="Age")
    assert load(panel.current).columns == {"age": "Length (mm)", "length": "Age"}


def test_a_range_without_fish_is_refused(panel):
    edit(panel, age_from=50)
    assert "No usable fish" in panel.error
    assert view.control_values(panel)["age_from"] == 2


def test_an_earlier_source_comes_back_with_its_settings(panel):
    edit(panel, filter_column="Sex")
    edit(panel, filter_values=["Sex=M"])
    before = panel.current
    edit(panel, source="simulated_sample")
    assert panel.current == Dataset(source="simulated_sample")
    edit(panel, source=before.source)
    assert panel.current == before
    assert load(before).age.tolist() == [2, 4]


def test_a_url_keeps_what_works_of_it(panel):
    query = panel.current.to_query()
    opened = Panel()
    opened.open(query | {"unit": ["feet"]})
    assert "feet" in opened.error
    assert opened.current == panel.current

    panel.act({"kind": "delete"})
    opened.open(query)
    assert "no longer here" in opened.error
    assert opened.current.source == panel.current.source == Dataset().source


def test_another_sheet_does_not_inherit_the_answers_for_the_first(panel):
    book = openpyxl.Workbook()
    for title, ages in (("Lake", 6), ("River", 4)):
        sheet = book.create_sheet(title)
        for row in [("Age", "Length"), *((age, 10 + 3 * age) for age in range(ages))]:
            sheet.append(row)
    book.save(content := io.BytesIO())
    upload(panel, content.getvalue())
    edit(panel, unit="cm", tenfold="correct")
    edit(panel, sheet="River")
    assert panel.current == Dataset(source=panel.current.source, sheet="River")
    assert load(panel.current).total == 4


READERS = b"Age1,Age2,Length (mm)\n" + b"".join(
    b"%d,%d,%d\n" % (age, age + (age == 5), 90 + 20 * age) for age in range(1, 12)
)


@pytest.mark.parametrize("answer", [{}, {"age_column": ["Age3"]}])
@pytest.mark.parametrize("then", ["cancel", "delete", "upload", "example"])
def test_an_address_without_the_answer_asks_again_and_deletes_nothing(panel, answer, then):
    stored = upload(panel, READERS)
    panel.act({"kind": "answer", "field": "age_column", "value": "Age2"})
    other = Panel()
    other.open({"data": [stored.id]} | answer)
    assert (other.draft.source, other.question.field) == (stored.id, "age_column")
    if then == "upload":
        upload(other, FISH)
    elif then == "example":
        edit(other, source="simulated_sample")
    else:
        other.act({"kind": then})
    assert load(panel.current).columns["age"] == "Age2"


def test_a_cpue_file_that_is_taken_off_stays_for_those_who_have_its_address():
    cpue = uploads.save(io.BytesIO(FISH), "catch.csv")
    panel = Panel(current=Dataset(cpue=cpue.id))
    panel.act({"kind": "remove-cpue"})
    assert (panel.current.cpue, cpue.path.exists()) == (None, True)


def sentence(panel):
    parts = view.properties(panel)["data-name"]["children"]
    return "".join(part if isinstance(part, str) else part.children for part in parts)


def test_every_option_that_reads_a_file_has_one_menu():
    reading = {key for key, own in options(Dataset).items() if own.section in (READING, SELECTING)}
    placed = [key for keys in _menus.SECTIONS.values() for key in keys]
    assert len(placed) == len(set(placed))
    assert reading - {"ages", "years", "where"} <= set(placed)


def test_the_sentence_follows_each_correction(panel):
    rows = (
        f"{fish},{4 + fish % 2},{300 + fish},{ring},{55 * ring + fish}\n"
        for fish in range(10)
        for ring in range(1, 5 + fish % 2)
    )
    upload(panel, ("Fish,Age,TL (mm),Annulus,Li\n" + "".join(rows)).encode())
    assert sentence(panel) == (
        "fish.csv: 10 fish, each on several rows; age at capture in years; total length in mm. "
        "35 rows left out."
    )
    assert view.control_values(panel)["id_column"] == "Fish"
    edit(panel, age_unit="months")
    edit(panel, unit="um")
    panel.act({"kind": "answer", "field": "rows", "value": "series"})
    assert sentence(panel) == (
        "fish.csv: 45 lengths of 10 fish, each fish on several rows; age in months; length in µm."
    )
    edit(panel, id_column="none")
    assert "45 fish, one on each row" in sentence(panel)


def test_the_header_row_is_chosen_among_the_first_rows(panel):
    upload(
        panel, b"Lake,Survey\n" + FISH.replace(b",Sex", b"").replace(b",F", b"").replace(b",M", b"")
    )
    menu = view.properties(panel)["data-header-row"]
    assert menu["placeholder"] == "2: Age, Length (mm)"
    assert [entry["label"] for entry in menu["data"][:4]] == [
        "There is none",
        "1: Lake, Survey",
        "2: Age, Length (mm)",
        "3: 1, 100",
    ]
    edit(panel, header_row="1")
    assert panel.question.options == (("Lake", "Lake"), ("Survey", "Survey"))


def test_other_encodings_are_offered_and_a_confirmed_one_keeps_the_settings(panel):
    lakes = "Age,Length (mm),Lake\n1,100,太湖\n2,180,巢湖\n3,240,洞庭湖\n4,280,太湖\n"
    upload(panel, lakes.encode("gbk"))
    labels = {e["value"]: e["label"] for e in view.properties(panel)["data-encoding"]["data"]}
    assert labels["gb18030"].startswith("Simplified Chinese: 太湖")
    panel.act({"kind": "filter", "field": "Lake", "value": "Lake=太湖"})
    panel.act({"kind": "answer", "field": "encoding", "value": "gb18030"})
    assert (load(panel.current).total, load(panel.current).questions) == (2, ())
    panel.act({"kind": "answer", "field": "encoding", "value": "cp1252"})
    assert load(panel.current).total == 4
