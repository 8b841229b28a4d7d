"""The debugger in the page: stepping, files, links and limits."""

import os
import random
import select
import subprocess
import termios
import time

import pyte
from page import COUNT, PAGE, OnPage, packed
from playwright.sync_api import expect
from support import CESK, ROOT

TERMINAL_KEYS = {"ArrowRight": "\x1b[C", "ArrowLeft": "\x1b[D", "ArrowDown": "\x1b[B", "PageDown": "\x1b[6~",
                 "Tab": "\t", "Enter": "\r"}


class Page(OnPage):
    def test_it_is_one_small_file_that_opens_on_the_picker(self) -> None:
        self.assertLess(PAGE.stat().st_size, 3_000_000)
        self.open()
        self.shows("registers")

    def test_step_rewind_and_break(self) -> None:
        self.open("#example=gcd&step=3")
        self.shows("step 3 ")
        self.press("ArrowRight", "ArrowRight", "ArrowLeft")
        self.shows("step 4 ")
        self.page.get_by_role("button", name="Next").click()
        self.shows("step 5 ")
        self.command("break while if b == 6")
        self.press("c")
        self.shows("breakpoint 1")
        self.command("print a")
        self.shows("a = 24")

    def test_a_file_opens_and_an_export_downloads(self) -> None:
        self.open()
        file = self.folder / "count.imp"
        file.write_bytes(COUNT.replace("\n", "\r\n").encode("utf-16"))
        self.page.set_input_files("#file", file)
        self.shows("while n > 0 do")
        with self.page.expect_download() as download:
            self.command("export run.jsonl")
        trace = subprocess.check_output([CESK, "trace", file, "--format", "jsonl"])
        self.assertEqual(download.value.suggested_filename, "run.jsonl")
        self.assertEqual(download.value.path().read_bytes(), trace)

    def test_a_link_brings_back_the_program_the_step_and_the_view(self) -> None:
        self.open()
        self.edit("list.scm", "(define xs (list 1 2))\n(set-car! xs \"</div><b id=injected>\")\nxs")
        for line in ["goto 5", "view store picture", "zoom store"]:
            self.command(line)
        rows, link = self.rows(), self.link()
        self.open(link)
        self.shows("step 5 ")
        self.assertEqual(self.rows()[1:-2], rows[1:-2])
        self.press("Escape", "End")
        self.shows("</div><b id=injected>")
        expect(self.page.locator("#injected")).to_have_count(0)

    def test_a_lesson_is_paged_through_and_linked_to(self) -> None:
        self.open("#example=registers")
        self.shows("registers")
        self.press("PageDown", "PageDown")
        link, rows = self.link(), self.rows()
        self.assertIn("stop=", link)
        self.open(link)
        self.shows(rows[-3])
        self.assertEqual(self.rows()[1:], rows[1:])

    def test_a_link_of_format_1_opens(self) -> None:
        self.open(f"#v=1&name=count.imp&step=3&do=print+n&text={packed(COUNT.encode())}")
        self.shows("step 3 ")
        self.shows("n = 3")
        self.open("#v=1&example=registers&stop=3")
        self.shows(" 3/")

    def test_a_link_keeps_edits_choices_and_a_second_run(self) -> None:
        self.open("#example=lost-update&step=5")
        self.press("t")
        self.command("set x = 7")
        self.command("versus gcd")
        self.press("n", "p")
        rows = self.rows()
        self.open(self.link())
        self.shows("edited")
        self.assertEqual(self.rows()[1:-4], rows[1:-4])

    def test_a_bad_link_gets_a_message(self) -> None:
        text = packed(COUNT.encode())
        noise = packed(random.Random(1).randbytes(80_000))
        for link, reason in [
            (f"#v=1&name=a.imp&text={text[:-9]}", "damaged"),
            ("#v=1&name=a.imp&text=%%%", "damaged"),
            ("#example=gcd&step=<b id=injected>", "not a number"),
            ("#example=<b id=injected>", "does not have"),
            (f"#v=2&name=a.imp&text={text}", "format 2"),
            (f"#v=1&name=a.imp&text={packed(bytes(20 << 20))}", "larger than 1 MiB"),
            (f"#v=1&name=a.imp&text={noise}", "longer than"),
        ]:
            self.open(link)
            expect(self.message).to_contain_text(reason)
            expect(self.page.locator("#injected")).to_have_count(0)

    def test_a_link_cannot_start_a_download(self) -> None:
        downloads: list[object] = []
        self.page.on("download", lambda download: downloads.append(download))
        self.open("#example=gcd&do=export+run.html&do=save+run.md")
        self.shows("export")
        self.assertEqual(downloads, [])

    def test_an_endless_run_leaves_the_page_live(self) -> None:
        self.open("#example=forever")
        self.shows("step 0")
        self.press("c")
        expect(self.screen).to_have_attribute("aria-busy", "true")
        self.click("Stop")
        self.shows("interrupted")
        self.press("g")
        self.shows("step 0")

    def test_the_limits_are_refused_clearly(self) -> None:
        self.open()
        for name, deep in [
            ("a.imp", lambda n: "x := " + "(1 + " * n + "1" + ")" * n),
            ("b.imp", lambda n: "if true then " * n + "skip" + " else skip end" * n),
            ("c.scm", lambda n: "(+ 1 " * n + "1" + ")" * n),
            ("d.scm", lambda n: "((lambda (x) " * (n // 2) + "1" + ") 2)" * (n // 2)),
            ("e.lam", lambda n: "(\\x. x) (" * n + "1" + ")" * n),
            ("f.json", lambda n: '["in",' + "[1,\"+\"," * n + "1" + "]" * (n + 1)),
        ]:
            self.edit(name, deep(2000))
            expect(self.page.locator("#refusal")).to_contain_text("limit")
            expect(self.page.locator("#refusal")).to_contain_text(name)
            self.write(deep(90))
            self.click("Step it")
            self.shows(name)
            self.press("i", "Escape", "End")
            self.shows("answer")

    def test_long_programs_need_no_stack(self) -> None:
        self.open()
        for name, text in [
            ("a.imp", "x := x + 1;\n" * 5000),
            ("b.scm", "(define x 0)\n" + "(set! x (+ x 1))\n" * 5000 + "x"),
            ("c.scm", "".join(f"(define x{n} (list {n}))\n" for n in range(5000)) + "(+ 1 (car x4999))"),
            ("d.scm", "(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1)))))\n(f 5000)"),
        ]:
            (self.folder / name).write_text(text)
            self.page.set_input_files("#file", self.folder / name)
            self.shows(name)
            self.press("End")
            self.shows("answer")
            self.shows("5000")

    def test_files_are_built_in(self) -> None:
        file = self.folder / "week1.imp"
        file.write_text(COUNT)
        original = PAGE.read_bytes()
        self.addCleanup(PAGE.write_bytes, original)
        subprocess.run([ROOT / "assets/web/build", file], check=True, capture_output=True)
        self.open("#example=week1&step=1")
        self.shows("week1.imp")
        self.shows("step 1 ")

    def test_the_same_keys_give_the_same_text_as_in_a_terminal(self) -> None:
        for example, keys in [
            ("gcd", ["ArrowRight"] * 7 + ["i", "ArrowRight"]),
            ("linked-list", ["G", "ArrowLeft", "Tab", "Tab", "Tab", "v"]),
            ("account", ["G", "ArrowLeft", "Tab", "Tab", "y"]),
            ("church", ["ArrowRight"] * 5 + ["r"]),
            ("closures", ["PageDown"] * 4),
        ]:
            self.open(f"#example={example}")
            self.shows("step")
            for key in keys:
                self.press(key)
                expect(self.screen).to_have_attribute("aria-busy", "false")
            self.same_in_a_terminal(example, keys)

    def same_in_a_terminal(self, example: str, keys: list[str]) -> None:
        lines = self.page.locator("#screen > div").all_text_contents()
        ours, theirs = os.openpty()
        termios.tcsetwinsize(ours, (len(lines), len(lines[1])))
        screen = pyte.Screen(len(lines[1]), len(lines))
        stream = pyte.ByteStream(screen)
        child = subprocess.Popen([CESK, example], stdin=theirs, stdout=theirs, start_new_session=True,
                                 env={"TERM": "xterm-256color", "LANG": "C.UTF-8"})
        self.addCleanup(lambda: (child.kill(), child.wait(), os.close(ours), os.close(theirs)))

        def shown() -> list[str]:
            while select.select([ours], [], [], 0.05)[0]:
                stream.feed(os.read(ours, 65536))
            return [row.rstrip() for row in screen.display]

        deadline = time.monotonic() + 60
        while "step" not in shown()[0] and time.monotonic() < deadline:
            pass
        os.write(ours, "".join(TERMINAL_KEYS.get(key, key) for key in keys).encode())
        while shown() != self.rows() and time.monotonic() < deadline:
            pass
        self.assertEqual("\n".join(shown()), "\n".join(self.rows()))
