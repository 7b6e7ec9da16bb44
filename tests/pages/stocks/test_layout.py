from growthdash.pages.stocks.layout import layout


def test_every_menu_starts_with_a_list_since_one_without_keeps_the_browser_busy():
    kinds = ("Select", "MultiSelect", "Autocomplete")
    menus = [part for part in layout({})._traverse() if type(part).__name__ in kinds]
    assert menus and all(isinstance(getattr(menu, "data", None), list) for menu in menus)
