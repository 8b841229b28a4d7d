"""Makes demo.gif by typing into the real debugger.

From the project's root, with the DejaVu fonts installed:

    pip install pillow pyte && cargo build --release && python3 assets/demo.py
"""

import os
import pty
import select
import subprocess
import termios
from collections.abc import Iterator
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

COLUMNS, ROWS, WIDTH, HEIGHT, MARGIN = 80, 24, 12, 23, 10
PAPER, INK = "#15181e", "#dde1e7"
# From xterm's red, green, blue, magenta and cyan to softer ones.
PALETTE = {
    "cd0000": "#f4747c",
    "00cd00": "#8fd477",
    "0000ee": "#6cb0f5",
    "cd00cd": "#cf8ce8",
    "00cdcd": "#5cc8d6",
}
FONTS = [ImageFont.truetype(f"DejaVuSansMono{weight}.ttf", 20) for weight in ["", "-Bold"]]

# For each command line: the keys to type, what to call them, and the seconds to show the result.
Press = tuple[str, str, float]
SCENES: dict[str, list[Press]] = {
    "recursion": [
        ("", "cesk recursion", 1.5),
        *[("n", "→  each call pushes a frame, with its own n", 0.6)] * 7,
        ("n", "→  each call pushes a frame, with its own n", 1.5),
        *[("n", "→  each return fills a hole", 0.9)] * 4,
        *[("p", "←  step back", 0.6)] * 6,
        (":view k tree\r", "v  the same state as a derivation tree", 4),
    ],
    "binary-search": [
        (":until result\r\ty", "y  why is lo 4?", 2),
        ("j\x1b[C", "↓ →  and why was mid 3?", 3.5),
    ],
    "lost-update": [
        ("7n", "threads: both have read x", 3),
        ("g:outcomes\r", ":outcomes  every way it can end", 3),
    ],
}


def draw(screen: pyte.Screen, caption: str) -> Image.Image:
    size = (COLUMNS * WIDTH + 2 * MARGIN, (ROWS + 2) * HEIGHT + MARGIN)
    image = Image.new("RGB", size, PAPER)
    pen = ImageDraw.Draw(image)
    for row in range(ROWS):
        for column in range(COLUMNS):
            cell = screen.buffer[row][column]
            ink, paper = PALETTE.get(cell.fg, INK), PALETTE.get(cell.bg, PAPER)
            if cell.reverse:
                ink, paper = paper, ink
            if cell.italics:
                ink = "#7d8591"
            x, y = MARGIN + column * WIDTH, MARGIN + row * HEIGHT
            pen.rectangle((x, y, x + WIDTH - 1, y + HEIGHT - 1), paper)
            pen.text((x, y), cell.data, ink, FONTS[cell.bold])
    pen.rectangle((0, size[1] - 1.5 * HEIGHT, *size), "#2c323d")
    pen.text((size[0] / 2, size[1] - 0.75 * HEIGHT), caption, INK, FONTS[1], anchor="mm")
    return image


class Screen(pyte.Screen):
    """pyte has no faint text, so it is kept as italics, which the debugger does not use."""

    def select_graphic_rendition(self, *codes: int) -> None:
        instead: dict[tuple[int, ...], tuple[int, ...]] = {(2,): (3,), (22,): (22, 23)}
        super().select_graphic_rendition(*instead.get(codes, codes))


def film(arguments: str, presses: list[Press]) -> Iterator[tuple[Image.Image, float]]:
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (ROWS, COLUMNS))
    command = ["target/release/cesk", *arguments.split()]
    cesk = subprocess.Popen(command, stdin=theirs, stdout=theirs, env={}, start_new_session=True)
    screen = Screen(COLUMNS, ROWS)
    stream = pyte.ByteStream(screen)
    select.select([ours], [], [])
    for keys, caption, seconds in presses:
        os.write(ours, keys.encode())
        while select.select([ours], [], [], 0.3)[0]:
            stream.feed(os.read(ours, 1 << 16))
        yield draw(screen, caption), seconds
    os.write(ours, b"\x03")
    cesk.wait()


frames = [frame for scene in SCENES.items() for frame in film(*scene)]
# With one palette for all the frames, the file holds only what changes between them.
strip = Image.new("RGB", (frames[0][0].width, sum(image.height for image, _ in frames)))
for number, (image, _) in enumerate(frames):
    strip.paste(image, (0, number * image.height))
palette = strip.quantize(64, Image.Quantize.MAXCOVERAGE)
first, *rest = [image.quantize(palette=palette, dither=Image.Dither.NONE) for image, _ in frames]
durations = [1000 * seconds for _, seconds in frames]
gif = Path(__file__).with_suffix(".gif")
first.save(gif, save_all=True, append_images=rest, duration=durations, loop=0)
