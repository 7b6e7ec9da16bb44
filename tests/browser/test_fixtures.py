"""The shared browser window carries nothing from one test to the next."""

import pytest

STATE = "() => [document.cookie.includes('left'), localStorage.length, sessionStorage.length]"
LEAVE = "() => { document.cookie = 'left=1'; localStorage.left = sessionStorage.left = 1; }"


@pytest.mark.parametrize("turn", [1, 2])
def test_each_test_is_a_new_visitor(page, turn):
    page.goto("/healthz")
    assert page.evaluate(STATE) == [False, 0, 0]
    page.evaluate(LEAVE)
    assert page.evaluate(STATE) == [True, 1, 1]
    page.context.set_offline(True)
