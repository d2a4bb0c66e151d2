import os

import pytest

from tests.browser import drivers


def require(condition, reason):
    if not condition:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="module")
def browser():
    require(drivers.find_chromium(), "Chromium was not found: install it, or set CHROMIUM")
    with drivers.chromium() as instance:
        yield instance


@pytest.fixture(scope="module")
def site():
    require(drivers.SITE.is_dir(), "the book is not built: run make book")
    with drivers.static_host() as address:
        yield address


@pytest.fixture
def page(browser):
    """A page that fails its test if it asks for anything beyond loopback."""
    outside = []

    def block(route):
        outside.append(route.request.url)
        route.abort()

    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.route(
            lambda url: url.startswith("http") and not url.startswith("http://127.0.0.1:"), block
        )
        yield context.new_page()
    assert not outside
