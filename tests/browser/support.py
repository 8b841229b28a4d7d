"""What the browser tests share. They run on what `cargo build` and `assets/web/build` have made."""

import os
import shutil
import tempfile
import unittest
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
CESK = str(TARGET / "debug/cesk")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class InChromium(InFolder):
    """A page with no network. A script's error, or a request for anything but a file, fails the test."""

    device: dict[str, Any] = {}

    def setUp(self) -> None:
        super().setUp()
        chromium = self.enterContext(sync_playwright()).chromium
        browser = chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        self.addCleanup(browser.close)
        self.page = browser.new_page(offline=True, **self.device)
        faults: list[object] = []
        self.page.on("pageerror", lambda error: faults.append(error))
        self.page.on("request", lambda it: it.url.startswith(("file:", "blob:", "data:")) or faults.append(it))
        self.addCleanup(self.assertEqual, faults, [])
