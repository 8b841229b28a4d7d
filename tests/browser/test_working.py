"""Working in the page: the editor, the address, the pointer, a phone, a screen reader and a host page."""

import random
import re

from page import COUNT, PAGE, OnPage, packed
from playwright.sync_api import expect

SLIP = COUNT.replace("3", "(7")


class NothingIsLost(OnPage):
    def test_a_reload_keeps_the_text_the_step_and_the_breakpoints(self) -> None:
        self.open()
        self.edit("count.imp", COUNT)
        self.command("break while if n = 1")
        self.press("n", "n")
        self.page.reload()
        self.shows("step 2 ")
        self.has_typed(COUNT)
        self.page.wait_for_url(re.compile("do=break"))
        self.open("#" + self.page.url.split("#")[1])
        self.press("c")
        self.shows("stopped at breakpoint 1")

    def test_a_reload_keeps_the_last_key_and_a_text_that_cannot_be_read(self) -> None:
        self.open()
        self.edit("count.imp", COUNT)
        self.link()
        self.write(SLIP)
        self.page.reload()
        self.has_typed(SLIP)
        expect(self.page.locator("#refusal")).to_contain_text("count.imp:1")

    def test_a_program_too_long_for_a_link_survives_a_reload(self) -> None:
        self.open()
        self.edit("long.imp", "x := 77;\n" + "".join(f"// {random.Random(n).randbytes(30).hex()}\n" for n in range(4000)))
        self.page.wait_for_timeout(800)
        self.page.reload()
        self.shows("x := 77")

    def test_back_and_forward_pass_over_a_paste_and_an_example(self) -> None:
        self.open()
        self.edit("count.imp", SLIP)
        self.screen.evaluate("""it => {
            const clipboardData = new DataTransfer();
            clipboardData.setData('text/plain', '(+ 40 2)');
            it.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
        }""")
        self.has_typed("(+ 40 2)")
        self.press("e", "ArrowDown", "Enter")
        expect(self.page).to_have_title("registers.md · cesk")
        self.click("Edit")
        expect(self.page.locator("#name")).to_have_value("registers.md")
        self.page.go_back()
        self.has_typed("(+ 40 2)")
        self.page.go_back()
        self.has_typed(SLIP)
        self.page.go_back()
        expect(self.page.locator("#welcome")).to_be_visible()
        self.page.go_forward()
        self.has_typed(SLIP)

    def test_the_picker_brings_a_draft_back(self) -> None:
        self.open()
        self.edit("count.imp", COUNT)
        self.write(SLIP)
        self.click("Examples")
        self.press("ArrowDown", "Enter", "e", "g", "Enter")
        self.has_typed(SLIP)


class Editing(OnPage):
    def test_the_first_screen_says_how_to_start_and_each_new_program_runs(self) -> None:
        self.open()
        expect(self.page.locator("#welcome")).to_contain_text("New…")
        for language, answer in [("While", '{"n": 0}'), ("While, as in CS 4400", "0"), ("Core", "2.0"),
                                 ("Scheme", "9"), ("The λ-calculus", "2")]:
            self.new(language)
            self.click("End")
            self.shows(re.compile(f"answer +{re.escape(answer)}"))
        self.new("SMoL")
        self.click("End")
        self.shows(re.compile(r"Output\W+9"))
        self.new("Markdown: a lesson")
        self.shows("What will y be?")

    def test_it_stands_beside_the_machine_and_numbers_indents_and_colours(self) -> None:
        self.open()
        self.new()
        self.press("Control+a")
        self.page.keyboard.type("while x < 2 do\nx := (x + 1)")
        expect(self.page.locator(".cm-matchingBracket")).to_have_text(["(", ")"])
        self.page.keyboard.type("\nend")
        self.assertEqual(self.page.locator(".cm-line").all_text_contents(), ["while x < 2 do", "  x := (x + 1)", "end"])
        expect(self.page.locator("#text .magenta")).to_have_text(["while", "do", "end"])
        expect(self.page.locator(".cm-lineNumbers")).to_contain_text("123")
        self.shows("while x < 2 do")
        expect(self.screen).to_be_visible()

    def test_an_edit_keeps_the_step_and_a_new_program_does_not(self) -> None:
        self.open()
        self.edit("count.imp", COUNT)
        self.command("goto 2")
        self.write(COUNT.replace("3", "7"))
        self.shows("n := 7")
        self.shows("step 2 ")
        self.write("a := 1; b := 2; c := 3")
        self.shows("c := 3")
        self.shows("step 0 ")

    def test_an_error_is_marked_at_its_place(self) -> None:
        self.open()
        for name, text in [("a.scm", '(define x "😀")\n(list "😀" oops x)'), ("a.md", "# A\n\n```scheme\n(list oops)\n```")]:
            self.edit(name, text)
            expect(self.page.locator(".cm-lintRange-error")).to_have_text("oops")
        self.edit("a.imp", "a := [1];\nx := 1 + a[5]")
        self.click("End")
        expect(self.page.locator(".cm-lintRange-error")).to_have_text("a[5]")


class Pointing(OnPage):
    device = {"permissions": ["clipboard-read", "clipboard-write"]}

    def test_the_buttons_say_what_they_do_even_at_a_question(self) -> None:
        self.open("#example=gcd")
        for name, text in [("End", "answer"), ("◀ Back", "next"), ("Start", "step 0"), ("Help", "Continuation, is"),
                           ("Close", "step 0"), ("Command…", "goto"), ("Cancel", "→ step")]:
            self.click(name)
            self.shows(text)
        self.command("ask a after 2")
        self.click("Examples")
        self.shows("Lessons and examples")

    def test_clicks_press_hints_set_breakpoints_and_open_rows(self) -> None:
        self.open()
        self.page.mouse.dblclick(*self.place_of("linked-list"))
        self.shows("step 0")
        self.page.mouse.click(*self.place_of("→ step", 3))
        self.shows("step 1 ")
        self.open("#example=gcd&step=3")
        self.page.mouse.click(*self.place_of("5   r := a"))
        self.shows("breakpoint 1: line 5")
        self.page.mouse.dblclick(*self.place_of("→ @1"))
        self.shows("┏ Store")

    def test_copied_code_is_just_the_code(self) -> None:
        self.open("#example=gcd&step=3")
        for start, end, copied in [
            (self.place_of("while b"), self.place_of("a := b", 6), "while b != 0 do\n  r := a mod b;\n  a := b;"),
            (self.place_of("a := 84"), self.place_of("a := 84", 65), "a := 84;"),
        ]:
            self.page.evaluate("getSelection().empty()")
            self.page.mouse.move(start[0] - 3, start[1])
            self.page.mouse.down()
            self.page.mouse.move(*end, steps=3)
            self.page.mouse.up()
            self.press("Control+c")
            self.assertEqual(self.page.evaluate("navigator.clipboard.readText()"), copied)

    def test_the_type_fills_a_projector_and_follows_zoom(self) -> None:
        def size(width: int, height: int, scale: float) -> float:
            metrics = {"width": width, "height": height, "deviceScaleFactor": scale, "mobile": False}
            browser.send("Emulation.setDeviceMetricsOverride", metrics)
            self.page.wait_for_timeout(500)
            return scale * float(self.screen.evaluate("it => parseFloat(getComputedStyle(it).fontSize)"))

        self.open("#example=gcd")
        browser = self.page.context.new_cdp_session(self.page)
        plain = size(1920, 1080, 1)
        self.assertGreater(plain, 33)
        self.assertAlmostEqual(size(1280, 720, 1.5) / plain, 1.5, delta=0.1)

    def test_composed_text_reaches_the_prompt(self) -> None:
        self.open("#example=gcd")
        self.page.keyboard.type(":mark ")
        browser = self.page.context.new_cdp_session(self.page)
        browser.send("Input.imeSetComposition", {"text": "へん", "selectionStart": 2, "selectionEnd": 2})
        browser.send("Input.insertText", {"text": "変é"})
        self.press("Enter")
        self.shows("`:jump 変é`")


class Phone(OnPage):
    device = {"viewport": {"width": 390, "height": 664}, "has_touch": True, "is_mobile": True}

    def test_a_swipe_scrolls_and_a_slider_is_the_timeline(self) -> None:
        self.open("#example=sort")
        self.page.locator("#timeline").fill("40")
        self.shows("step 40 ")
        self.click("Help")
        self.shows("step back")
        browser = self.page.context.new_cdp_session(self.page)
        for kind, y in [("touchStart", 400), *(("touchMove", y) for y in range(380, 100, -20))]:
            browser.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": 200, "y": y}]})
        browser.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        expect(self.screen).not_to_contain_text("in a lesson, go on")

    def test_a_question_gets_the_focus_and_the_editor_gives_way(self) -> None:
        self.open()
        self.edit("a.imp", "read x; print x")
        expect(self.page.locator("#editor")).to_be_hidden()
        self.page.get_by_role("button", name="Run").press("Enter")
        expect(self.page.locator("#keyboard")).to_be_focused()
        self.page.keyboard.insert_text("41")
        self.click("Submit")
        self.shows('{"x": 41}')


class Listening(OnPage):
    device = {"viewport": {"width": 1920, "height": 1080}}

    def test_a_screen_reader_hears_what_has_changed(self) -> None:
        self.open()
        spoken = self.page.locator("#spoken")
        self.press("ArrowDown")
        expect(spoken).to_contain_text("derivations, lesson: One loop")
        lesson = "```imp\nx := 4; y := 5\n```\n## First\nHear *this*.\n```cesk\nend\n```"
        self.open(f"#name=a.md&text={packed(lesson.encode())}")
        expect(spoken).to_contain_text("First. Hear this.")
        self.press("Tab", "Tab")
        expect(spoken).to_contain_text("Store: @0 4 x")
        expect(spoken).not_to_contain_text("Hear")
        self.press("?")
        expect(spoken).to_contain_text("run to a breakpoint")


class Guest(OnPage):
    def test_it_leaves_its_host_alone(self) -> None:
        host = self.folder / "course.html"
        frame = f'<iframe src="{PAGE.as_uri()}#example=gcd" width=900 height=500></iframe>'
        host.write_text(f'<div style="height: 2000px">Notes</div>{frame}<div style="height: 2000px"></div>')
        self.page.goto(host.as_uri())
        guest = self.page.frame_locator("iframe")
        expect(guest.locator("#screen")).to_contain_text("step 0")
        self.assertEqual(self.page.evaluate("[scrollY, document.activeElement.tagName]"), [0, "BODY"])
        self.page.evaluate("scrollTo(0, 1900)")
        self.page.mouse.move(400, 300)
        self.page.mouse.wheel(0, 60)
        self.page.wait_for_function("scrollY > 1900")

        entries = self.page.evaluate("history.length")
        guest.get_by_role("button", name="Examples").click()
        self.press("ArrowDown", "Enter")
        expect(guest.locator("#screen")).to_contain_text("collatz.imp")
        self.assertEqual(self.page.evaluate("history.length"), entries)
        guest.get_by_role("button", name="Copy link").click()
        expect(guest.locator("#message")).to_contain_text(re.compile("The link is copied|Copy this link: file:.*example=collatz"))
