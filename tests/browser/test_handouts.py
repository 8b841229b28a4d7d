"""Drives the HTML handouts in Chromium, and compiles the LaTeX ones."""

import subprocess
from pathlib import Path

from playwright.sync_api import expect
from support import CESK, ROOT, InChromium, InFolder

ODD_NAMES = str(Path(__file__).with_name("odd-names.while"))
LESSONS = [path.stem for path in (ROOT / "assets/lessons").iterdir()]


def trace(path: Path, *arguments: str) -> Path:
    path.write_bytes(subprocess.run([CESK, "trace", *arguments], capture_output=True, check=True).stdout)
    return path


class Html(InChromium):
    def open(self, program: str, *flags: str, link: str = "") -> None:
        path = trace(self.folder / f"{Path(program).stem}.html", program, "--format", "html", *flags)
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
        expect(self.page.locator("#closing")).to_be_hidden()
        self.page.keyboard.press("End")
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

    def test_a_derivation_fits_the_window_and_its_names_stay_text(self) -> None:
        for program, style in [("recursion", "tree"), ("binary-search", "tree"), ("gcd", "sequence"), (ODD_NAMES, "tree")]:
            self.open(program, "--as", style)
            expect(self.page.locator("body")).to_contain_text("⟨")
            self.assertLessEqual(self.page.evaluate("document.documentElement.scrollWidth - innerWidth"), 0, program)
        expect(self.page.locator("body")).to_contain_text("</script>")
        expect(self.page.locator("#injected")).to_have_count(0)


class Latex(InFolder):
    def compiled(self, program: str, *flags: str) -> str:
        source = trace(self.folder / "trace.tex", program, "--format", "latex", *flags)
        pdflatex = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", source.name]
        done = subprocess.run(pdflatex, cwd=self.folder, capture_output=True)
        self.assertEqual(done.returncode, 0, done.stdout.decode(errors="replace"))
        if "--as" in flags:
            self.assertNotIn(b"Overfull", done.stdout, program)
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

    def test_each_lesson_compiles(self) -> None:
        for lesson in LESSONS:
            source = subprocess.check_output([CESK, "examples", lesson], encoding="utf-8")
            title = source.splitlines()[0].removeprefix("# ")
            self.assertIn(title, self.compiled(lesson))

    def test_derivations_fit_their_pages(self) -> None:
        for program in ["gcd", "binary-search", "insertion-sort", "recursion", "exception", "sort", "forever"]:
            self.assertIn("comp", self.compiled(program, "--as", "tree"))
        for program in ["gcd", "binary-search", "peterson"]:
            self.assertIn("ass", self.compiled(program, "--as", "sequence"))
        self.assertNotIn("comp", self.compiled("gcd", "--as", "tree", "--blank"))
        self.assertIn("</script>", self.compiled(ODD_NAMES, "--as", "tree"))
