"""Uses a sweep's report.html in headless Chromium, with the mouse, the keys, no script or a phone.

    python3 scripts/check_page.py results/pg/report.html pg

The second argument is the name of the sweep's only policy, whose first three points must have
counterexamples. The browser is $CHROMIUM, or else `chromium`. It is driven over a pair of pipes by
the DevTools protocol, so nothing but the standard library is needed.
"""

import json
import os
import select
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1400,900",
    "--remote-debugging-pipe",
]
PATIENCE_SECONDS = 120
PHONE_WIDTH = 360
KEY_CODES = {"Tab": 9, "Enter": 13, "Escape": 27, "ArrowRight": 39, "ArrowDown": 40}


class Browser:
    """One tab. `events` holds what the browser has reported unasked."""

    def __init__(self, profile: str) -> None:
        command = [os.environ.get("CHROMIUM", "chromium"), *FLAGS, f"--user-data-dir={profile}"]
        # Chromium does not start as root with its sandbox.
        command += ["--no-sandbox"] if os.geteuid() == 0 else []
        # It reads commands from descriptor 3 and answers on 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )
        self.unread = b""
        self.events: list[dict[str, Any]] = []
        self.session: dict[str, str] = {}

    def start(self) -> None:
        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)
        for domain in ["Page", "Runtime", "Network"]:
            self.call(f"{domain}.enable")

    def close(self) -> None:
        """Chromium exits when its pipe is closed."""
        self.process.communicate(timeout=PATIENCE_SECONDS)

    def receive(self) -> dict[str, Any]:
        assert self.process.stdout
        while b"\0" not in self.unread:
            ready, _, _ = select.select([self.process.stdout], [], [], PATIENCE_SECONDS)
            more = self.process.stdout.read(1 << 16) if ready else b""
            if not more:
                sys.exit("the browser does not answer")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message: dict[str, Any] = json.loads(text)
        return message

    def call(self, method: str, **params: object) -> Any:
        assert self.process.stdin
        request = {"id": 1, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while "id" not in (message := self.receive()):
            self.events.append(message)
        if "error" in message:
            sys.exit(f"{method}: {message['error']}")
        return message["result"]

    def reported(self, method: str) -> list[Any]:
        return [event["params"] for event in self.events if event["method"] == method]

    def open(self, page: Path) -> None:
        self.events.clear()
        self.call("Page.navigate", url=page.as_uri())
        while self.value("document.readyState + location.protocol") != "completefile:":
            pass

    def value(self, expression: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        if "exceptionDetails" in answer:
            sys.exit(f"{expression}: {answer['result'].get('description')}")
        return answer["result"].get("value")

    def click(self, selector: str) -> None:
        element = f"document.querySelector({json.dumps(selector)})"
        self.value(f"{element}.scrollIntoView({{block: 'center'}})")
        box = self.value(f"{element}.getBoundingClientRect().toJSON()")
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for kind in ["mousePressed", "mouseReleased"]:
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def press(self, key: str) -> None:
        for kind in ["keyDown", "keyUp"]:
            self.call(
                "Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=KEY_CODES[key]
            )

    def shown(self) -> Any:
        """The ids of the points' sections that can be seen."""
        sections = "[...document.querySelectorAll('.point')]"
        return self.value(f"{sections}.filter(s => s.checkVisibility()).map(s => s.id)")


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        sys.exit(f"{what}: found {found!r}, wanted {wanted!r}")


def use_mouse(browser: Browser, page: Path, name: str) -> None:
    browser.open(page)
    expect("the points shown at first", len(browser.shown()), 1)
    browser.click("#chart a[href='#point-2']")
    expect("a click on the chart", browser.shown(), ["point-2"])
    text = browser.value("document.querySelector('#point-2').innerText")
    file = browser.value("document.querySelector('#point-2 a').getAttribute('href')")
    for part in [f"{name} at speed", "at least", "at most", "stage 1", f"jamsearch check {file}"]:
        expect(f"the point shows {part!r}", part in text, True)
    expect("the certificate is there", (page.parent / file).is_file(), True)
    expect("the timeline", browser.value("!!document.querySelector('#point-2 svg polygon')"), True)
    browser.click("#points tbody tr:nth-child(3) td:last-child")
    expect("a click on a row", browser.shown(), ["point-3"])
    expect("errors in the script", browser.reported("Runtime.exceptionThrown"), [])
    fetched = {event["request"]["url"] for event in browser.reported("Network.requestWillBeSent")}
    expect("other files fetched", fetched - {page.as_uri(), "data:,"}, set())


def use_keys(browser: Browser, page: Path) -> None:
    browser.open(page)
    for key in ["Tab", "ArrowRight", "ArrowDown"]:
        browser.press(key)
    expect("the arrow keys", browser.shown(), ["point-3"])
    browser.press("Enter")
    expect("Enter", browser.value("document.activeElement.id"), "point-3")
    browser.press("Escape")
    expect("Escape", browser.value("document.activeElement.getAttribute('href')"), "#point-3")


def use_without_script(browser: Browser, page: Path, name: str) -> None:
    browser.call("Emulation.setScriptExecutionDisabled", value=True)
    browser.open(page)
    expect("the script's mark", browser.value("document.documentElement.className"), "")
    expect("the points shown at first", len(browser.shown()), 1)
    shared = "document.querySelector('#points-constant b').innerText"
    expect("the name above the table", browser.value(shared), name)
    browser.click("#points a[href='#point-1']")
    expect("a click without JavaScript", browser.shown(), ["point-1"])


def use_phone(browser: Browser, page: Path) -> None:
    screen = {"width": PHONE_WIDTH, "height": 740, "deviceScaleFactor": 1, "mobile": True}
    browser.call("Emulation.setDeviceMetricsOverride", **screen)
    browser.open(page)
    expect("the page's width", browser.value("document.documentElement.scrollWidth"), PHONE_WIDTH)
    browser.click("#points a[href='#point-2']")
    top = browser.value("document.querySelector('#point-2').getBoundingClientRect().top")
    expect("the chosen point is in view", -1 <= top < 740, True)
    browser.call("Emulation.clearDeviceMetricsOverride")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    page, name = Path(sys.argv[1]).resolve(), sys.argv[2]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        try:
            browser.start()
            use_mouse(browser, page, name)
            use_keys(browser, page)
            use_phone(browser, page)
            use_without_script(browser, page, name)
        finally:
            browser.close()


if __name__ == "__main__":
    main()
