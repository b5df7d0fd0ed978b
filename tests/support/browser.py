"""Real Chromium for tests of the pages. Import the fixtures `browser` and `visit` into a conftest.py.

Playwright's synchronous API runs an event loop of its own, so `browser` lasts for one module only, and a
module that uses it must have no async tests.
"""

import re
import shutil
import time
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE = 60_000
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
PROXY_HOST = "house.test"
"""A name that the browser takes to loopback. It can resolve no other."""

_AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
# The headless shell is the same engine without windows, at much less CPU time.
_PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
# For each window Chromium loads the pages of its own address bar and starts a spare renderer, which together
# cost more than the page under test. The flag replaces Playwright's own, which the later lines repeat.
_UNUSED_FEATURES = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,"
    "AvoidUnnecessaryBeforeUnloadCheckSync,AvoidCorsURLLoaderRestartOnRedirect,DestroyProfileOnBrowserClose,"
    "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,PaintHolding,Translate,"
    "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch"
)
_FLAGS = [
    f"--disable-features={_UNUSED_FEATURES}",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP {PROXY_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# Chromium logs each refused or failed request, and tests cause those on purpose.
_EXPECTED = re.compile("Failed to load resource|WebSocket connection to|Cross-Origin-Opener-Policy header")

expect.set_options(timeout=PATIENCE)


def launch(playwright):
    program = next(filter(None, map(shutil.which, _PROGRAMS)), playwright.chromium.executable_path)
    if not Path(program).exists():
        pytest.skip("Chromium is not installed")
    return playwright.chromium.launch(executable_path=program, args=_FLAGS)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright, launch(playwright) as chromium:
        yield chromium


@pytest.fixture
def visit(browser):
    """`visit(url, **context_options)` opens a page as a new person; `beside=page` opens a further tab.

    The test fails if a page throws, breaks its content security policy or asks another host for anything.
    """
    contexts, faults = [], []

    def logged(message):
        if message.type == "error" and not _EXPECTED.search(message.text):
            faults.append(message.text)

    def failed(request):
        if request.url.startswith("http") and urlsplit(request.url).hostname not in ("127.0.0.1", PROXY_HOST):
            faults.append(f"a request to {request.url}")

    def open_page(url=None, beside=None, **options):
        if not beside:
            contexts.append(browser.new_context(**{"locale": "en-GB", "reduced_motion": "reduce"} | options))
            contexts[-1].set_default_timeout(PATIENCE)
            contexts[-1].on("weberror", lambda error: faults.append(error.error.stack))
            contexts[-1].on("console", logged)
            # No other host resolves, so every request to one fails.
            contexts[-1].on("requestfailed", failed)
        page = (beside.context if beside else contexts[-1]).new_page()
        if url:
            page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=isinstance(name, str))


def heading(page, name):
    return page.get_by_role("heading", name=name)


def tab_to(page, target):
    expect(target).to_be_visible()
    for _ in range(60):
        if target.evaluate("element => element === document.activeElement"):
            return page.keyboard
        page.keyboard.press("Tab")
    raise AssertionError(f"the keyboard cannot reach {target}")


def swipe(page, target, *path):
    """Drag a finger through points given as fractions of the target."""
    target.scroll_into_view_if_needed()
    box, device = target.bounding_box(), page.context.new_cdp_session(page)
    for k, (x, y) in enumerate(path):
        point = {"x": box["x"] + x * box["width"], "y": box["y"] + y * box["height"]}
        device.send(
            "Input.dispatchTouchEvent", {"type": "touchMove" if k else "touchStart", "touchPoints": [point]}
        )
    # Lifted after a rest: a flick would make the browser swallow the next tap.
    device.send(
        "Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": [], "timestamp": time.time() + 0.1}
    )


def assert_accessible(page):
    """Axe finds nothing in either colour scheme, and nothing sticks out sideways."""
    if not _AXE.exists():
        pytest.skip("axe-core is not installed (run `npm ci`)")
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE.read_text(encoding="utf-8"))
    # Preloading would fetch the imported stylesheets by addresses that axe gets wrong.
    for scheme, options in (("dark", {"runOnly": ["color-contrast"]}), ("light", {})):
        page.emulate_media(color_scheme=scheme)
        found = page.evaluate(
            "options => axe.run({...options, preload: false}).then(r => r.violations)", options
        )
        assert not [(each["id"], [node["html"] for node in each["nodes"]]) for each in found]
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
