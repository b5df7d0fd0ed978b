"""Retake the pictures of the guides and the README: `make pictures`.

It plays each guide's story on a throwaway server, in a browser the size of a phone. The dates are next
year's, because a schedule that is over cannot be changed.
"""

import io
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageOps
from playwright.sync_api import Locator, Page, sync_playwright

from tests.support.browser import PATIENCE, PHONE, PROXY_HOST, button, heading, launch
from tests.support.servers import Server
from tests.web import guest
from tests.web.host import add_rule, answer, describe, invite, mark, pick_name, preview, sentences

DOCS = Path(__file__).parents[2] / "docs"
PICTURES = DOCS / "guides/pictures"
SCREEN = {"width": 360, "height": 640}
IN_README = ("house-answer", "house-result", "rota-result")
MONDAY, SATURDAY = 0, 5

Visit = Callable[[str], Page]


def save(picture: Image.Image, path: Path) -> None:
    """With a palette, a picture takes a third of the room."""
    picture.quantize(128, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def shoot(name: str, top: Locator, above: int = 28) -> None:
    """The screen, scrolled so that `top` is `above` pixels from its upper edge."""
    top.first.evaluate("(top, above) => scrollBy(0, top.getBoundingClientRect().top - above)", above)
    top.page.evaluate("document.activeElement.blur()")
    screen = Image.open(io.BytesIO(top.page.screenshot())).convert("RGB")
    save(ImageOps.expand(screen, 1, "#8c8376"), PICTURES / f"{name}.png")


def first(weekday: int, month: int) -> date:
    start = date(date.today().year + 1, month, 1)
    return start + timedelta((weekday - start.weekday()) % 7)


def house(visit: Visit, home: str) -> None:
    start, best = first(SATURDAY, 5), 12
    host = visit(home)
    describe(
        host,
        "The lake house",
        str(start),
        str(start + timedelta(weeks=22)),
        ["Berg", "Costa", "Diaz", "Evans"],
    )
    host.get_by_label("Some have a bigger share").check()
    answer(host, {f"Share {k}": share for k, share in enumerate(("40%", "20%", "20%", "20%"), 1)})
    mark(host.get_by_role("group", name="Which weeks does everyone want?"), *range(best - 2, best + 3))
    add_rule(host, "Closed weeks", {"marks": [2]})
    add_rule(host, "Promised weeks", {"Who": "Diaz", "marks": [7]})
    sentences(host)
    shoot("house-rules", heading(host, "Rules"))
    link = invite(host)
    shoot("house-invite", heading(host, "The lake house"), above=70)

    wishes = {
        "Berg": {"Love it": [best, 10, 11], "Like it": [4, 5, 6]},
        "Diaz": {"Love it": [best, 14], "Like it": [15, 16], "Cannot": [0, 1]},
        "Evans": {"Love it": [best], "Like it": [18, 19, 20]},
        "Costa": {"Love it": [best, 13], "Like it": [11], "Rather not": [10], "Cannot": [9]},
    }
    pages = {name: pick_name(visit(link), name) for name in wishes}
    for name, page in pages.items():
        guest.rate(page, wishes[name])
        if name == "Costa":
            shoot("house-answer", page.locator(".month", has_text="July"), above=110)
        guest.check_and_send(page)
    owners = guest.owners(costa := pages["Costa"])
    shoot("house-result", costa.locator(".printed .month", has_text="July"))

    mine, theirs = (max(k for k, owner in enumerate(owners) if owner == name) for name in ("Costa", "Evans"))
    guest.offer(costa, give=[mine], take=[theirs], note="We have a birthday that week.")
    shoot("house-swap", heading(pages["Evans"], "Costa offers you a trade"), above=200)

    button(host, "Set up the next period").click()
    sentences(host)
    shoot("house-next", heading(host, "The next period"))


def rota(visit: Visit, home: str) -> None:
    start, names = first(MONDAY, 1), ["Ana", "Ben", "Cleo", "Dev", "Eli", "Fay", "Gus"]
    host = visit(home)
    host.get_by_role("radio", name="Rota").check()
    describe(host, "On call", str(start), str(start + timedelta(90)), names)
    host.get_by_label("Some work part time").check()
    answer(host, {"People on each night": "2", "Share 1": "0.5"})
    mark(host.get_by_role("group", name="Are there holidays?"), 81, 82, 83, 84)
    add_rule(host, "Someone is away", {"Who": "Ben", "marks": ["All February"]})
    sentences(host)
    shoot("rota-people", heading(host, "Who takes part?"))
    link = invite(host)

    for name in names:
        page = pick_name(visit(link), name)
        if name != "Cleo":
            guest.shortcut(page, "Cannot" if name == "Dev" else "Rather not", "All weekends")
        if name == "Gus":
            guest.rate(page, {"Happy to": [1, 8, 15, 22], "Cannot": [16, 17]})
            shoot("rota-answer", heading(page, "Which nights"))
        guest.check_and_send(page)
    owners = guest.owners(page, ("Primary", "Backup"))
    shoot("rota-result", page.locator(".printed .month"), above=44)
    shoot("rota-counts", page.get_by_role("table", name="Weekends"), above=64)

    preview(host, "Someone is ill or away", {"Who": owners[36][0], "marks": range(35, 42)})
    shoot("rota-illness", host.locator(".totals"), above=96)


def side_by_side(names: tuple[str, ...], gap: int = 24) -> Image.Image:
    screens = [Image.open(PICTURES / f"{name}.png") for name in names]
    width, height = screens[0].size
    row = Image.new("RGB", (len(screens) * (width + gap) - gap, height), "white")
    for k, screen in enumerate(screens):
        row.paste(screen, (k * (width + gap), 0))
    return row


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright, launch(playwright) as browser:

        def visit(url: str) -> Page:
            phone = PHONE | {"viewport": SCREEN}
            page = browser.new_page(**phone, locale="en-GB", reduced_motion="reduce")
            page.set_default_timeout(PATIENCE)
            page.goto(url)
            return page

        # Under its loopback address, the host's page would warn that no phone can reach it.
        server = Server(folder)
        home = f"http://{PROXY_HOST}:{server.port}"
        server.flags = ("--public-url", home, "--open")
        with server:
            house(visit, home)
            rota(visit, home)
    save(side_by_side(IN_README), DOCS / "images/pages.png")


if __name__ == "__main__":
    main()
