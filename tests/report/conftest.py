"""Headless Chromium, for the pages."""

import os
import shutil

import pytest

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None and "NX_HYPERMOD_CI" not in os.environ:
        pytest.skip("Chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def shown(browser, tmp_path):
    """Opens a result's page. Afterwards, nothing must have gone wrong or been fetched."""
    page = browser.new_page(offline=True, viewport={"width": 1400, "height": 900})
    faults, path = [], tmp_path / "report.html"
    page.set_default_timeout(10_000)
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))

    def show(result, at="", **options):
        """The result is a summary, something that writes itself, or a function that writes."""
        getattr(result, "to_html", getattr(result, "write", result))(path, **options)
        page.goto("about:blank")
        page.goto(path.as_uri() + at)
        return page

    yield show
    page.close()
    assert faults == []
