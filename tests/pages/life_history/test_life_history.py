import pytest

from growthdash.pages.life_history.page import PAGE

TABS = ("traits", "ecogenetic", "allocation")


def built_tabs(layout):
    return [name for name in TABS if f"id='{name}-summary'" in repr(layout)]


@pytest.mark.parametrize("name", TABS)
def test_only_the_tab_in_the_address_is_built(name):
    layout = PAGE.layout({"tab": [name]})
    assert built_tabs(layout) == [name]
    links = layout.children[0].children
    current = [link.href for link in links if getattr(link, "aria-current") == "page"]
    assert current == [f"life-history?tab={name}"]


def test_each_tab_asks_a_question_of_its_own():
    asked = [PAGE.tab_question({"tab": [name]}) for name in TABS]
    assert len({*asked, PAGE.question}) == 4
    assert PAGE.tab_question({"tab": ["x"]}) == asked[0]


def test_traits_opens_and_an_unknown_tab_is_named():
    assert built_tabs(PAGE.layout({})) == ["traits"]
    assert "tab must be one of traits, ecogenetic, allocation, not x" in repr(
        PAGE.layout({"tab": ["x"]})
    )
