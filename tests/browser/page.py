"""Using target/cesk.html in Chromium, from file:// and with no network."""

import base64
import gzip
import re

from playwright.sync_api import expect
from support import TARGET, InChromium

PAGE = TARGET / "cesk.html"
COUNT = "n := 3;\nwhile n > 0 do\n  n := n - 1\nend\n"


def packed(text: bytes) -> str:
    return base64.urlsafe_b64encode(gzip.compress(text)).decode().rstrip("=")


class OnPage(InChromium):
    def open(self, link: str = "") -> None:
        self.page.goto("about:blank")
        self.page.goto(PAGE.as_uri() + link)
        self.screen, self.message = self.page.locator("#screen"), self.page.locator("#message")
        expect(self.screen).not_to_be_empty()

    def shows(self, text: str | re.Pattern[str]) -> None:
        expect(self.screen).to_contain_text(text, timeout=60_000)

    def press(self, *keys: str) -> None:
        for key in keys:
            self.page.keyboard.press(key)

    def command(self, line: str) -> None:
        self.page.keyboard.type(f":{line}\n")

    def rows(self) -> list[str]:
        return [row.rstrip() for row in self.page.locator("#screen > div").all_text_contents()]

    def click(self, name: str) -> None:
        self.page.get_by_role("button", name=name, exact=True).click()

    def new(self, language: str = "While") -> None:
        self.click("New…")
        self.click(language)

    def write(self, text: str) -> None:
        """Replaces the editor's text."""
        self.page.locator(".cm-content").click()
        self.press("Control+a")
        self.page.keyboard.insert_text(text)

    def edit(self, name: str, text: str) -> None:
        self.new()
        self.page.fill("#name", name)
        self.write(text)
        self.click("Step it")

    def has_typed(self, text: str) -> None:
        expect(self.page.locator(".cm-line")).to_have_text(text.split("\n"))

    def place_of(self, text: str, offset: int = 0) -> tuple[float, float]:
        """The middle of the screen's cell where a text first shows, or of one to its right."""
        self.shows(text)
        row, line = next((at, line) for at, line in enumerate(self.rows()) if text in line)
        box = self.page.locator("#screen > div").nth(row).bounding_box()
        assert box
        cell = self.screen.evaluate("it => it.querySelector('.one').getBoundingClientRect().width")
        return box["x"] + (line.index(text) + offset + 0.5) * cell, box["y"] + box["height"] / 2

    def link(self) -> str:
        self.page.click("#link")
        expect(self.message).to_contain_text("The link is")
        self.page.wait_for_timeout(800)
        return "#" + self.page.url.split("#")[1]
