"""From the home page to a division, by mouse, touch and keyboard."""

import re

from playwright.sync_api import expect

from tests.support import truth
from tests.support.browser import PHONE, button, heading, swipe, tab_to
from tests.support.seats import events_of
from tests.web.host import choose, pick_name, session_of
from tests.web.person import (
    BOT,
    FIELD,
    LENGTH,
    answer_screen,
    asked_or_done,
    boxes,
    cutter,
    join_by_hand,
    join_with_digits,
    knife,
    play_by_hand,
    send,
    stored_replies,
)

ANA = truth.steps([9, 6, 3, 2])


def link_for(host, name):
    return host.get_by_role("textbox", name=f"Link for {name}").input_value()


def test_a_person_a_drawing_and_a_bot_divide_and_go_again(server, visit):
    host = visit(server.url)
    host.get_by_label("Divide live").check()
    host.get_by_text("Answers stay private").click()
    host.get_by_label("a separate link for each person").check()
    host.get_by_label("Give it a name").fill("The allotment")
    host.get_by_label("A range").check()
    host.get_by_label("To", exact=True).fill(f"{LENGTH},0")
    host.get_by_label("Name 1", exact=True).fill("Ana")
    host.get_by_label("Name 2", exact=True).fill("Ben")
    button(host, "Add a bot").click()
    button(host, "Create and invite").click()
    session = session_of(host)
    ana, ben = visit(link_for(host, "Ana")), visit(link_for(host, "Ben"))

    expect(ana.get_by_text("The host can see every answer you give")).to_be_visible()
    assert [seat["joined"] for seat in server.state(session)["seats"]] == [False, False, True]
    sent = []
    ben.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    ben.on("request", lambda request: sent.append(request.post_data or ""))
    join_with_digits(ben, "11112222446699995555")
    expect(ben.get_by_text("Waiting for everyone to join")).to_be_visible()
    expect(host.get_by_text("Still to join: Ana.")).to_be_visible()
    expect(host.get_by_text("ripplecut serve --share")).to_be_visible()
    ben.reload()
    expect(heading(ben, "Waiting for everyone to join")).to_be_visible()
    join_by_hand(ana)
    expect(host.get_by_text("Round 1: waiting for Ana.")).to_be_visible()
    expect(host.get_by_text("ripplecut serve")).to_be_hidden()
    expect(ben.get_by_text(re.compile(r"m is worth [\d.]+$")).first).to_be_visible()
    play_by_hand(ana, ANA)

    result = server.state(session)["result"]
    pieces = {share["seat"]: share["pieces"][0] for share in result["allocation"]}
    drawn = truth.steps([1, 1, 2, 2, 4, 6, 9, 9, 5, 5])
    headline = "Goal met" if result["certificate"]["met"] else "could not be confirmed|Everyone gets at least"
    expect(heading(ana, re.compile(headline))).to_be_visible()
    for page, name, tastes in ((ana, "Ana", ANA), (ben, "Ben", drawn)):
        envy = max(tastes.eval(*piece) for piece in pieces.values()) - tastes.eval(*pieces[name])
        assert envy <= result["certificate"]["gap"] + result["certificate"]["uncertainty"]
        expect(page.locator(".yours")).to_have_text(
            "{:.0f} to {:.0f} m".format(*(LENGTH * x for x in pieces[name]))
        )
        own = 100 * result["certificate"]["values"][name][name]
        expect(page.get_by_text(f"your piece is worth {round(own, 1):g} of")).to_be_visible()
    assert any("answers" in text for text in sent)
    assert not any("heights" in text for text in sent)

    button(ana, "I accept").click()
    ben.get_by_label("A note").fill("Too shady")
    button(ben, "I object").click()
    expect(host.get_by_text("“Too shady”")).to_be_visible()
    expect(host.get_by_role("listitem").filter(has_text="Ana").get_by_text("Agrees")).to_be_visible()
    ben.reload()
    expect(button(ben, "I object")).to_have_attribute("aria-pressed", "true")

    host.get_by_role("link", name="Start a follow-up").click()
    host.get_by_label("Nobody worse off").check()
    button(host, "Create and invite").click()
    first, second = (server.state(each)["settings"] for each in (session, session_of(host)))
    assert second["baseline"] == {name: [piece] for name, piece in pieces.items()}
    assert [second[key] for key in ("title", "cake", "seats")] == ["The allotment", FIELD, first["seats"]]


def test_the_form_names_mistakes_and_sends_the_advanced_settings(server, visit):
    page = visit(server.url, timezone_id="Europe/Rome")
    page.get_by_label("Divide live").check()

    def refused(words):
        button(page, "Create and invite").click()
        expect(page.get_by_role("alert")).to_contain_text(words)

    refused("Say where it starts")
    page.get_by_label("First day").fill("2027-07-05")
    page.get_by_label("Last day").fill("2027-07-01")
    refused("must come after")
    page.get_by_label("Last day").fill("2027-08-01")
    page.get_by_label("Name 1", exact=True).fill("Ana")
    refused("at least two")
    page.get_by_label("Name 2", exact=True).fill("Ana ")
    refused("Two of you are called Ana")
    page.get_by_label("Name 2", exact=True).fill("Ben")
    page.get_by_label("The best balance").check()
    expect(page.get_by_text("can be proved only if your tastes line up")).to_be_visible()
    page.get_by_text("Advanced").click()
    page.get_by_label("Protocol").select_option("selfridge-conway")
    expect(page.get_by_text("can be proved only")).to_have_count(0)
    refused("is for 3 people, and you are 2")
    expect(page.get_by_label("Protocol")).to_be_focused()
    button(page, "Add a bot").click()
    page.get_by_label("Precision").fill("2,5")
    page.get_by_label("Minutes to answer").fill("1,5")
    page.get_by_label("When someone runs out").select_option("stand-in")
    button(page, "Create and invite").click()
    cake = {"start": "2027-07-05", "end": "2027-08-02", "timezone": "Europe/Rome"}
    wanted = {"cake": cake, "protocol": "selfridge-conway"}
    wanted |= {"precision": 0.025, "answer_timeout": 90, "on_timeout": "stand-in"}
    assert wanted.items() <= server.state(session_of(page))["settings"].items()


def test_nothing_is_filled_in_and_an_answer_can_be_taken_back(server, visit):
    session, link = cutter(server, seats=[{"name": "Ana"}, {"name": "Ben"}])
    ana = join_by_hand(visit(link))
    ben = join_by_hand(visit(session["seats"][1]["join_url"]))
    expect(knife(ana)).to_have_attribute("aria-valuetext", "Not set yet")
    button(ana, "Send").click()
    expect(ana.get_by_role("alert")).to_have_text("Place the knife first.")
    ana.get_by_label("Or type where to cut").fill("301,5")
    send(ana)

    expect(boxes(ben)).to_have_value("")
    button(ben, "Send").click()
    expect(ben.get_by_role("alert")).to_contain_text("Give every piece its points")
    boxes(ben).fill("120")
    button(ben, "Send").click()
    expect(ben.get_by_role("alert")).to_contain_text("from 0 to 100")

    button(ana, "Take back: 0 to 300 m is worth 50").click()
    expect(knife(ana)).to_have_attribute("aria-valuetext", "Not set yet")
    assert stored_replies(server, session, "Ana") == [0.3]
    assert len(events_of(server.transcript(session), "retract")) == 1
    answer_screen(ana, truth.steps([1]))
    boxes(ben).fill("12,4")
    send(ben)
    play_by_hand(ben, truth.steps([4, 6]))
    assert stored_replies(server, session, "Ben")[0] == 0.12
    assert server.state(session)["result"]["allocation"][0]["pieces"] == [[0, 0.5]]


def trimmer(server, visit):
    """Ana has valued the bots' three pieces at 60, 30 and 10, and is asked to trim the first."""
    even = {"valuation": "uniform"}
    seats = [{"name": "Cutter", "bot": even}, {"name": "Ana"}, {"name": "Chooser", "bot": even}]
    session = server.create(seats, protocol="selfridge-conway", cake=FIELD)
    page = join_by_hand(visit(session["seats"][1]["join_url"]))
    expect(heading(page, "Spread 100 points over these pieces")).to_be_visible()
    boxes(page).nth(0).fill("60")
    boxes(page).nth(1).fill("50")
    button(page, "Send").click()
    expect(page.get_by_role("alert")).to_have_text("That is 10 more than your 100 points.")
    boxes(page).nth(1).fill("30")
    expect(page.get_by_label("Points left")).to_have_text("10")
    send(page)
    return session, page


def test_an_answer_against_earlier_ones_shows_them(server, visit):
    session, page = trimmer(server, visit)
    expect(page.get_by_text("Your earlier answers allow a cut from 0 m to 330 m.")).to_be_visible()
    page.get_by_label("Or type where to cut").fill("500")
    button(page, "Send").click()
    notice = page.locator("form .notice")
    expect(notice.get_by_role("listitem")).to_have_text([re.compile("^0 to 333 m is worth 60")])
    button(notice, re.compile("^Take back")).click()
    expect(notice).to_contain_text("You took back “0 to 333 m is worth 60”")
    # The last piece had only been given the points that were left.
    expect(page.get_by_text("Your answers (1)")).to_be_visible()
    assert stored_replies(server, session, "Ana") == [0.6, 0.3, 0.1]
    assert len(events_of(server.transcript(session), "retract")) == 2


def test_a_drawing_that_disagrees_with_earlier_answers_can_replace_them(server, visit):
    session, _ = trimmer(server, visit)
    page = join_with_digits(visit(session["seats"][1]["join_url"]), "00000000000000000009")
    button(page, "Replace my earlier answers with the drawing").click()
    expect(heading(page, "Your piece")).to_be_visible()
    assert len(events_of(server.transcript(session), "retract")) == 3
    assert server.state(session)["result"]["certificate"]["values"]["Ana"]["Ana"] > 0.3


def test_keyboard_alone(server, visit):
    page = visit(server.url)
    choose(page, "Divide live")
    tab_to(page, page.get_by_label("Days")).press("ArrowLeft")
    tab_to(page, page.get_by_label("To", exact=True)).type("100")
    tab_to(page, page.get_by_label("Name 1", exact=True)).type("Ana")
    tab_to(page, button(page, "Add a bot")).press("Space")
    tab_to(page, page.get_by_text("Advanced")).press("Enter")
    tab_to(page, page.get_by_label("Protocol")).type("cut")
    tab_to(page, page.get_by_text("Answers stay private")).press("Enter")
    choose(page, "Private until the result is final")
    tab_to(page, button(page, "Create and invite")).press("Enter")
    session = session_of(page)
    with page.context.expect_page() as opened:
        tab_to(page, page.get_by_role("link", name="Pick your name")).press("Enter")
    seat = pick_name(opened.value, "Ana")
    tab_to(seat, button(seat, re.compile("^Answer questions"))).press("Enter")
    expect(heading(seat, "Cut a piece worth 50 points")).to_be_focused()
    for key in ("PageUp", "PageUp", "PageUp", "ArrowLeft"):
        tab_to(seat, knife(seat)).press(key)
    expect(knife(seat)).to_have_attribute("aria-valuetext", "29 m")
    seat.keyboard.press("Enter")
    tab_to(seat, boxes(seat)).type("50\n")
    tab_to(seat, button(seat, "I accept")).press("Enter")
    expect(seat.get_by_text("Recorded: you accept.")).to_be_visible()
    server.as_host("POST", session, "/close").raise_for_status()
    assert stored_replies(server, session, "Ana") == [0.29, 0.5]


def test_touch_on_a_small_phone(server, visit):
    session, link = cutter(server, seats=[{"name": "Ana"}, {"name": "Ben"}])
    ana = visit(link, **PHONE)
    button(ana, re.compile("^Answer questions")).tap()
    ben = visit(session["seats"][1]["join_url"], **PHONE)
    button(ben, re.compile("^Draw once")).tap()
    button(ben, "Join with this drawing").tap()
    expect(ben.get_by_role("alert")).to_contain_text("Draw something first")
    swipe(ben, ben.get_by_role("slider"), (0.02, 0.5), (0.3, 0.5), (0.48, 0.5))
    expect(ben.get_by_role("slider")).to_have_attribute("aria-valuetext", "450 to 500 m: 5 of 10")
    ben.reload()
    button(ben, "Join with this drawing").tap()
    swipe(ana, knife(ana), (0.1, 0.5), (0.25, 0.1), (0.39, 0.6))
    expect(knife(ana)).to_have_attribute("aria-valuetext", "390 m")
    button(ana, "Move the knife right").tap()
    expect(knife(ana)).to_have_attribute("aria-valuetext", "400 m")
    button(ana, "Send").tap()
    assert not asked_or_done(ben)
    expect(ben.get_by_text("your piece is worth 80 of")).to_be_visible()


def test_scrolling_past_a_slider_answers_nothing(server, visit):
    _, link = cutter(server, seats=[BOT, {"name": "Ana"}])
    page = join_by_hand(visit(link, **PHONE))
    swipe(page, page.get_by_role("slider"), (0.5, 0.5), (0.51, -0.5), (0.52, -2))
    expect(boxes(page)).to_have_value("")
    swipe(page, page.get_by_role("slider"), (0.1, 0.5), (0.4, 0.5), (0.7, 0.5))
    expect(boxes(page)).to_have_value("70")


def test_a_file_answers_for_the_person_it_names(server, visit):
    session, link = cutter(server)
    page = visit(link)
    button(page, re.compile("^Draw once")).click()

    def choose(text):
        file = {"name": "ours.csv", "mimeType": "text/csv", "buffer": text.encode()}
        page.get_by_label("Load a file").set_input_files(file)

    choose("part;Ben;Ana\n1;1;\n2;1;0,5\n")
    button(page, "Send the file to the server").click()
    expect(page.get_by_role("alert")).to_contain_text("Answer the question below")
    expect(page.get_by_text("Line 2, column 'Ana': the cell is empty")).to_be_visible()
    button(page, "Back").click()
    choose("part;Ben;Ana\n1;1;2\n2;1;0,5\n")
    button(page, "Join with these values").click()
    assert not asked_or_done(page)
    assert stored_replies(server, session, "Ana") == [0.3125]


def embedded_and_inconsistent(server, visit, on_inconsistent):
    """Mount a seat that checks nothing itself, and send a cut that contradicts its first answers."""
    seats = [BOT, {"name": "Ana"}, BOT | {"name": "Other"}]
    session = server.create(seats, protocol="selfridge-conway", cake=FIELD, on_inconsistent=on_inconsistent)
    page = visit(f"{server.url}/replay")
    page.evaluate(
        """async (token) => (await import("/static/seat/seat.js")).mountSeat({
            token, container: document.querySelector("main"), embedded: true, enforce: false, verdict: false,
            valuation: { eval: (start, end) => end - start }, payoff: (value) => `Pays ${value.toFixed(1)}`,
            onEnd: ({ status }) => { document.title = status },
        }) && null""",
        session["seats"][1]["token"],
    )
    expect(page.get_by_text("Pays 0.5")).to_be_visible()
    answer_screen(page, truth.steps([9, 1]))
    page.get_by_label("Or type where to cut").fill("900")
    send(page)
    return session, page


def test_an_embedded_seat_can_record_contradictions(server, visit):
    session, page = embedded_and_inconsistent(server, visit, "record")
    play_by_hand(page, truth.steps([1]))
    expect(page).to_have_title("finished")
    expect(heading(page, "The goal could not be confirmed")).to_be_visible()
    expect(button(page, "I accept")).to_have_count(0)
    assert any(each.get("inconsistent") for each in events_of(server.transcript(session), "answer"))


def test_the_servers_refusal_shows_the_answers_in_the_way(server, visit):
    _, page = embedded_and_inconsistent(server, visit, "refuse")
    expect(button(page.locator("form .notice"), re.compile("^Take back")).first).to_be_visible()
    play_by_hand(page, truth.steps([9, 1]))
    expect(page).to_have_title("finished")
