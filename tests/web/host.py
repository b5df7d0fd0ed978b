"""A host at the home page and a guest at the group's link, using nothing but what is on the screen."""

import re

from playwright.sync_api import expect

from tests.support.browser import button, heading, tab_to
from tests.web.guest import cells, plain


def reach(control):
    return tab_to(control.page, control)


def press(control):
    reach(control).press("Enter")


def tick(control):
    reach(control).press("Space")


def choose(page, name):
    """Tab stops at one radio button of a group, and the arrow keys reach the others."""
    radio = page.get_by_role("radio", name=name)
    group = page.get_by_role("radiogroup").filter(has=radio)
    expect(group).to_be_visible()
    keyboard = reach(
        group.locator(":checked" if group.locator(":checked").count() else "input:enabled").first
    )
    keyboard.press("Space")
    for _ in range(group.get_by_role("radio").count()):
        if radio.is_checked():
            return
        keyboard.press("ArrowDown")
    raise AssertionError(f"the arrow keys cannot reach {name}")


def write(page, label, text):
    keyboard = reach(page.get_by_label(label, exact=True))
    keyboard.press("ControlOrMeta+a")
    keyboard.type(text)


def write_date(page, label, iso):
    """The order of a date box's parts follows the machine's language, not the page's."""
    box = page.get_by_label(label, exact=True)
    year, month, day = iso.split("-")
    for digits in (month + day + year, day + month + year, year + month + day):
        reach(box).type(digits)
        if box.input_value() == iso:
            return
        reach(page.get_by_role("link").first)
    raise AssertionError(f"cannot type {iso} into {label}")


def describe(page, title, first, last, names):
    """Fill in all that the form needs."""
    write(page, "Give it a name", title)
    write_date(page, "First day", first)
    write_date(page, "Last day", last)
    reach(page.get_by_label("Name 1", exact=True)).type("\n".join(names))


def unfold(scope, summary):
    """Open the folded part whose summary has these words, unless it is open."""
    line = scope.locator("summary", has_text=summary)
    if not line.evaluate("summary => summary.parentNode.open"):
        line.click()


def mark(scope, *wanted):
    """Tap these cells, by number, or these shortcuts, by name, on the calendar of a rule."""
    button(scope, re.compile("^(Mark|Change) the [a-z]+s$")).click()
    sheet = getattr(scope, "page", scope).get_by_role("dialog")
    for each in wanted:
        if isinstance(each, int):
            cells(sheet).nth(each).click()
        else:
            unfold(sheet, "shortcuts")
            button(sheet, each).click()
    button(sheet, "Done").click()
    expect(sheet).to_have_count(0)


def answer(scope, answers):
    """Each answer goes into the menu or the box of that label. Under "marks" are those for `mark`."""
    for label, value in answers.items():
        if label == "marks":
            mark(scope, *value)
        elif (control := scope.get_by_label(label, exact=True)).evaluate("box => box.matches('select')"):
            options = [plain(text) for text in control.locator("option").all_text_contents()]
            control.select_option(index=options.index(value))
        else:
            control.fill(value)


def add_rule(page, kind, answers):
    unfold(page, "Add a rule")
    button(page, kind).click()
    box = page.get_by_role("group", name=kind).last
    answer(box, answers)
    return box


def sentences(page):
    """The rules as the form shows them back, once the server has worded the latest."""
    shown = page.locator(".sentences:not([aria-busy])")
    expect(shown).to_be_visible()
    return plain(" ".join(shown.locator("li, p").all_text_contents()))


def invite(page):
    """Create the division, and return the link for the group."""
    press(button(page, "Create and invite"))
    return page.get_by_role("textbox", name="Link for the group").input_value()


def confirm(page, label, answer=None):
    press(button(page, label))
    press(button(page.get_by_role("dialog"), answer or label))


def preview(host, change, answers):
    button(host, "Change the schedule").click()
    button(host, change).click()
    expect(heading(host, change)).to_be_visible()
    answer(host, answers)
    button(host, "Show what would change").click()
    expect(heading(host, "What would change")).to_be_visible()


def pick_name(page, name):
    expect(heading(page, "Who are you?")).to_be_visible()
    # A name that is being freed is marked as reset a moment before it can be picked.
    expect(page.get_by_role("radio", name=name)).to_be_enabled()
    choose(page, name)
    press(button(page, f"Continue as {name}"))
    page.wait_for_url("**/join#*")
    return page


def session_of(host):
    host.wait_for_url("**/host#*")
    return dict(zip(("id", "host_token"), host.url.split("#")[1].split(".", 1), strict=True))
