"""Answering round by round: the page says what is true, and asks nothing that it can work out."""

import re

from playwright.sync_api import expect

from tests.support.browser import PHONE, button, heading
from tests.web.person import BOT, FIELD, boxes, cutter, join_by_hand, join_with_digits, knife, send

PAIR = [{"name": "Ana"}, {"name": "Ben"}]

# Plays the server's part, so that the questions are exactly those that a test needs.
SCRIPTED = """
window.sent = [];
window.WebSocket = class {
    static OPEN = 1;
    readyState = 1;
    constructor() {
        window.tell = (message) => this.onmessage({ data: JSON.stringify(message) });
        setTimeout(() => this.onopen());
    }
    send(text) {
        const message = JSON.parse(text);
        sent.push(message);
        const ids = message.answers?.map(({ id }) => id);
        const reply = {
            hello: { type: "welcome", status: "running", resolution: 0.01, answered: [] },
            answer: { type: "ack", ids },
            retract: { type: "retracted", id: message.id },
        }[message.type];
        if (reply) setTimeout(() => tell(reply));
    }
    close() {}
};
"""


def test_sums_are_not_asked_and_a_correction_comes_first(server, visit):
    page = visit(**PHONE)
    page.add_init_script(SCRIPTED)
    page.goto(cutter(server)[1])
    expect(heading(join_by_hand(page), "Waiting for the others")).to_be_visible()

    def ask(round, **pieces):
        queries = [{"id": int(id[1:]), "kind": "eval", "start": a, "end": b} for id, (a, b) in pieces.items()]
        page.evaluate("message => tell(message)", {"type": "ask", "round": round, "queries": queries})

    def replies():
        return page.evaluate("sent.flatMap(({ answers }) => answers ?? [])")

    ask(1, q1=(0, 0.42), q2=(0.42, 0.78))
    expect(page.get_by_text("360 m", exact=True)).to_be_visible()
    for box, points in zip(boxes(page).all(), ("14", "20"), strict=True):
        box.fill(points)
    send(page)
    ask(2, q3=(0, 0.78), q4=(0.1, 0.5))
    expect(boxes(page)).to_have_accessible_name("Points for 100 to 500 m")
    expect(page.get_by_text("follows from the others")).to_be_visible()
    assert replies()[2:] == [{"id": 3, "value": 0.34, "derived": True}]

    button(page, "Take back: 0 to 420 m is worth 14").click()
    expect(page.get_by_text("Your answers (1)")).to_be_visible()
    ask(2, q5=(0, 0.42), q6=(0, 0.78))
    expect(page.get_by_text("You took back “0 to 420 m is worth 14”")).to_be_visible()
    expect(boxes(page)).to_have_accessible_name("Points for 0 to 420 m")
    boxes(page).fill("41")
    send(page)
    expect(boxes(page)).to_have_accessible_name("Points for 100 to 500 m")
    assert replies()[3:] == [{"id": 5, "value": 0.41}, {"id": 6, "value": 0.61, "derived": True}]


def test_waiting_names_people_and_a_drawing_says_where_it_lives(server, visit):
    session, link = cutter(server, seats=[*PAIR, BOT], protocol="selfridge-conway", cake=FIELD)
    ben = visit(session["seats"][1]["join_url"], **PHONE)
    expect(button(ben, re.compile("^Draw once"))).to_contain_text("must stay open")
    join_with_digits(ben, "1234")
    expect(ben.get_by_text("Still to join: Ana.")).to_be_visible()
    expect(knife(join_by_hand(visit(link)))).to_be_visible()
    expect(ben.get_by_text("Still answering: Ana.")).to_be_visible()
    expect(ben.get_by_role("progressbar")).to_have_count(0)
    laptop = visit(session["seats"][1]["join_url"])
    expect(heading(laptop, "You have already joined with a drawing")).to_be_visible()
