"""Drives the HTML trace in headless Chromium and compiles the LaTeX one.

Usage: check.py CESK. Needs playwright, and chromium, pdflatex and pdftotext on the PATH.
"""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

CESK = sys.argv.pop(1)
ODD_NAMES = str(Path(__file__).with_name("odd-names.while"))
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


class Handout(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def trace(self, name: str, *arguments: str) -> Path:
        done = subprocess.run([CESK, "trace", *arguments], capture_output=True, check=True)
        path = self.folder / name
        path.write_bytes(done.stdout)
        return path


class Html(Handout):
    def setUp(self) -> None:
        super().setUp()
        chromium = self.enterContext(sync_playwright()).chromium
        browser = chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        self.addCleanup(browser.close)
        self.page = browser.new_page(offline=True)
        faults: list[object] = []
        self.page.on("pageerror", lambda error: faults.append(error))
        self.page.on("requestfailed", lambda request: faults.append(request))
        self.addCleanup(self.assertEqual, faults, [])

    def open(self, program: str, *flags: str, link: str = "") -> None:
        path = self.trace(f"{Path(program).stem}.html", program, "--format", "html", *flags)
        self.page.goto(path.as_uri() + link)

    def is_at(self, step: int) -> None:
        expect(self.page.locator("#step")).to_contain_text(f"step {step} of")

    def test_keys_buttons_and_slider_move_through_the_run(self) -> None:
        self.open("factorial")
        panes = ["Control", "Continuation", "Environment", "Store"]
        expect(self.page.locator("h2")).to_contain_text(panes)
        for key, step in [("ArrowLeft", 0), ("ArrowRight", 1), ("Space", 2), ("p", 1), ("End", 30)]:
            self.page.keyboard.press(key)
            self.is_at(step)
        expect(self.page.locator("#story")).to_contain_text("120")
        self.page.click("#back")
        self.is_at(29)
        self.page.locator("#slider").fill("3")
        self.is_at(3)
        expect(self.page.locator("mark")).to_contain_text("do0")
        self.assertTrue(self.page.url.endswith("#step=3"))

    def test_a_link_opens_at_its_step(self) -> None:
        self.open("forever", "--from", "500", link="#step=777")
        self.is_at(777)
        expect(self.page.locator("#closing")).to_contain_text("stopped after 1,000 steps")

    def test_the_lambda_calculus_has_no_store(self) -> None:
        self.open("add", link="#step=3")
        expect(self.page.locator("h2")).to_have_count(3)
        expect(self.page.locator("#story")).to_contain_text("x is bound to 3")

    def test_names_stay_text(self) -> None:
        self.open(ODD_NAMES, link="#step=9")
        self.is_at(9)
        expect(self.page.locator("#injected")).to_have_count(0)
        for name in ["</script>", "a|b", "<!--<script>", "λ→ é 変"]:
            expect(self.page.locator("#right")).to_contain_text(name)


class Latex(Handout):
    def compiled(self, program: str) -> str:
        source = self.trace("trace.tex", program, "--format", "latex")
        pdflatex = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", source.name]
        done = subprocess.run(pdflatex, cwd=self.folder, capture_output=True)
        self.assertEqual(done.returncode, 0, done.stdout.decode(errors="replace"))
        pdftotext = ["pdftotext", str(source.with_suffix(".pdf")), "-"]
        return subprocess.check_output(pdftotext, encoding="utf-8")

    def test_each_machine_compiles(self) -> None:
        for program, pieces in [
            ("factorial", ["do0-enter", "→", "120"]),
            ("collection", ["collect"]),
            ("early-exit", ["call/cc", "λ"]),
            ("church", ["op-apply", "λ"]),
            ("forever", ["stopped after 1,000 steps"]),
        ]:
            text = self.compiled(program)
            for piece in pieces:
                self.assertIn(piece, text, program)

    def test_names_stay_text(self) -> None:
        text = self.compiled(ODD_NAMES)
        for name in ["</script>", "a|b", "x{}", "end{document}", "$&#^_%~"]:
            self.assertIn(name, text)


unittest.main()
