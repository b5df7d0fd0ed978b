"""A guest's steps on a cake of whole cells, by what is on the screen and by keyboard alone.

A cell is named by the start of its name, such as "Sat 3" for "Sat 3 to Sat 10 Jul", or by its number from 0.
"""

import re

from playwright.sync_api import expect

from tests.support.browser import button, heading, tab_to


def plain(text):
    """With ordinary spaces, where the page has ones that do not break."""
    return " ".join(text.split())


def calendar(page):
    return page.get_by_role("group", name="Calendar")


def cells(page):
    return calendar(page).get_by_role("button", name=": ")


def cell_names(page):
    """Each cell as a screen reader says it, such as "Sat 3 to Sat 10 Jul: Love it"."""
    expect(calendar(page)).to_be_visible()
    return [plain(name) for name in calendar(page).locator(".cell .unseen").all_text_contents()]


def press(page, target):
    tab_to(page, target).press("Enter")


def tap_cells(page, wanted):
    names = cell_names(page)
    tab_to(page, calendar(page).locator("[tabindex='0']")).press("Home")
    at = 0
    for number in sorted(cell if isinstance(cell, int) else _number(names, cell) for cell in wanted):
        for _ in range(number - at):
            page.keyboard.press("ArrowRight")
        page.keyboard.press("Space")
        at = number


def _number(names, start):
    [number] = [k for k, name in enumerate(names) if re.match(rf"{re.escape(start)}\b", name)]
    return number


def pick(page, level):
    """Choose a colour, such as "Love it" or "Cannot"."""
    tab_to(page, page.get_by_role("radio", checked=True))
    for _ in range(page.get_by_role("radio").count()):
        if page.get_by_role("radio", name=level).is_checked():
            return
        page.keyboard.press("ArrowRight")
    raise AssertionError(f"there is no colour {level}")


def rate(page, ratings):
    """`ratings` has the cells to mark with each colour: {"Love it": ["Sat 3", 4], "Cannot": [0]}."""
    for level, wanted in ratings.items():
        pick(page, level)
        tap_cells(page, wanted)


def shortcut(page, level, name):
    """Such as ("Cannot", "All July") or ("Rather not", "All weekends")."""
    pick(page, level)
    if not button(page, name).count():
        press(page, page.get_by_text("More shortcuts"))
    press(page, button(page, name))


def check_and_send(page):
    """Returns once the server has the answers. After the last person's, the result may be there already."""
    press(page, button(page, "Check and send"))
    press(page, button(page, "Send my answers"))
    expect(heading(page, "Your answers are in").or_(heading(page, "Who gets what"))).to_be_visible()


def own_stays(page):
    """The stays under "Your weeks", such as ["Sat 3 to Sat 17 Jul"]."""
    expect(heading(page, "Who gets what")).to_be_visible()
    return [plain(text) for text in page.locator(".yours li").all_text_contents()]


def owners(page, posts=()):
    """Who has each cell, as the result's calendar shows it. With `posts`, a tuple of a name for each."""
    expect(heading(page, "Who gets what")).to_be_visible()
    titles = page.locator(".printed .cell").evaluate_all("all => all.map(cell => cell.title)")
    said = [title.split(": ", 1)[1].removesuffix(" (past)") for title in titles]
    pattern = ", ".join(f"{re.escape(post)} (.+)" for post in posts)
    return [re.fullmatch(pattern, each).groups() for each in said] if posts else said


def start_offer(page, give=(), take=()):
    press(page, button(page, re.compile("^Make an offer")))
    tap_cells(page, [*give, *take])


def offer(page, give=(), take=(), note=""):
    start_offer(page, give, take)
    tab_to(page, page.get_by_label("A note to go with it")).type(note)
    press(page, button(page, "Send the offer"))
    expect(heading(page, "Your offer to")).to_be_visible()


def accept_offer(page):
    press(page, button(page, "Accept the offer"))
    expect(
        page.get_by_text(re.compile("The trade is made|Your yes is recorded|and your share with it"))
    ).to_be_visible()


def agree(page):
    press(page, button(page, "I accept"))
    expect(page.get_by_text("Recorded: you accept.")).to_be_visible()
