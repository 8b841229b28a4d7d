"""A student's first minutes in Firefox, which is driven through its own protocol, Marionette."""

import os
import shutil
import socket
import warnings

from marionette_driver import By, Wait
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette
from page import PAGE
from support import InFolder


class Firefox(InFolder):
    def setUp(self) -> None:
        super().setUp()
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        # The driver leaves a socket open each time that it asks whether Firefox has started.
        warnings.simplefilter("ignore", ResourceWarning)
        os.environ["MOZ_DISABLE_NONLOCAL_CONNECTIONS"] = "1"
        program = shutil.which("firefox-esr") or shutil.which("firefox")
        self.browser = Marionette(port=port, bin=program, headless=True, workspace=str(self.folder),
                                  gecko_log=str(self.folder / "log"), prefs={"network.manage-offline-status": False})
        self.addCleanup(self.browser.cleanup)
        self.browser.start_session()
        self.browser.set_window_rect(width=1280, height=800)

    def shows(self, text: str, part: str = "#screen") -> None:
        script = "return document.querySelector(arguments[0]).textContent"
        Wait(self.browser, timeout=60).until(lambda it: text in it.execute_script(script, [part]), message=text)

    def click(self, name: str) -> None:
        self.browser.find_element(By.XPATH, f"//button[text()='{name}']").click()

    def test_write_step_reload_and_go_back(self) -> None:
        self.browser.navigate(PAGE.as_uri() + "#example=recursion&step=4")
        self.shows("step 4 ")
        self.browser.find_element(By.ID, "screen").send_keys(Keys.ARROW_RIGHT)
        self.shows("step 5 ")
        self.click("New…")
        self.click("Scheme")
        self.browser.find_element(By.CSS_SELECTOR, ".cm-content").send_keys(Keys.ARROW_DOWN * 4 + "(square 12)")
        self.shows("(square 12)")
        self.click("End")
        self.shows("144")
        self.browser.refresh()
        self.shows("(square 12)", "#text")
        self.shows("144")
        self.browser.execute_script("history.back()")
        self.shows("recursion.imp")
        self.shows("step 5 ")
