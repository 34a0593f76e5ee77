"""What the tests of both pages share."""

import csv
from pathlib import Path

from playwright.sync_api import expect

HOSTILE = [
    "</script><img src=x onerror=alert(1)>",
    "<!--<script>",
    '"data here" /* script */',
    "&amp; \\u003c ${x} Zoë",
]


def column(page, where, heading):
    """The cells under a table's heading."""
    place = page.locator(f"{where} th").all_text_contents().index(heading) + 1
    return page.locator(f"{where} tbody td:nth-child({place})").all_text_contents()


def arrives_at(page, *trail):
    expect(page.locator("#trail > *")).to_have_text(["All communities", *trail])


def saved(page, where):
    """The rows of a table's CSV file."""
    with page.expect_download() as download:
        page.click(f"{where} button:text-is('Save as CSV')")
    with Path(download.value.path()).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def width_of(page):
    return page.evaluate("document.documentElement.scrollWidth")
