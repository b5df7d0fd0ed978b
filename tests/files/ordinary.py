"""Seeded ordinary sheets with their right readings, and a record of how the releases read them.

To record a release, run this file with that release's Python, the number of sheets and `sheet` or `titled`.
Keep what it prints under `released/`.
"""

import hashlib
import json
import random
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from ripplecut.client.files import FileError, load

PEOPLE = [
    "Ann|Bob|Cara|Dev|Eli",
    "Ines Varga|Olek Brandt|Tavi Quorrel|Ruta Oss|Pavo Lind",
    "Max|Jan|Sam|April|Zoë",
    "ann|bob|kwame|olek|ruta",
]
PARTIES = [
    *PEOPLE,
    "Xu|Yoko|Zeb|Tavi|Ruta",
    "Year 7|Year 8|Year 9|Year 10|Year 11",
    "Flat 1|Flat 2|Flat 3|Flat 4|Flat 5",
    "Block A|Block B|Block C|Block D|Block E",
    "Team A|Team B|Team C|Team D|Team E",
    "Day shift|Night shift|Early shift|Late shift|Weekend shift",
    "Staff|Students|Public|Members|Visitors",
    "Surgery|Clinic|Ward|Pharmacy|Radiology",
    "Owner|Guest|Family|Tenant|Agent",
    "Smiths|Price|Best|Okoros|Lees",
    "A|B|C|D|E",
    "North|South|East|West|Centre",
]
DAYS = [date(2027, 7, 5) + timedelta(k) for k in range(7)]
TIMES = {
    "date": [str(day) for day in DAYS],
    "day": ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"],
    "week": [f"Week {k}" for k in range(1, 8)],
    "night": [f"{day.day} July" for day in DAYS],
    "slot": [f"{k:02}:00-{k + 1:02}:00" for k in range(9, 16)],
    "time": [f"{k:02}:00" for k in range(9, 16)],
    "month": ["January", "February", "March", "April", "May", "June", "July"],
}
THINGS = {
    "room": ["Hall", "Gym", "Library", "Field", "Studio", "Lab", "Canteen"],
    "bed": ["Shed", "North bed", "Herb bed", "Pond bed", "Orchard", "Compost", "Lawn"],
    "item": ["Car", "Piano", "Sofa", "House", "Clock", "Boat", "Rug"],
    "facility": ["Locker room", "Yard", "Canteen", "Pool", "Workshop", "Garage", "Roof"],
    "chore": ["Dishes", "Bins", "Laundry", "Hoovering", "Windows", "Ironing", "Lawn"],
}
VOTES = [("yes", "maybe", "no"), ("OK", "(OK)", ""), ("Ja", "Vielleicht", "Nein")]


def ratings(rng, count):
    style = rng.choice(("scale", "scale", "scale", "ticks", "hundred"))
    if style == "hundred":
        cuts = sorted(rng.sample(range(1, 50), count - 2))
        return [b - a for a, b in zip([0, *cuts], [*cuts, 50], strict=True)] + [50]
    return rng.sample([1, *(rng.randint(0, 1 if style == "ticks" else 9) for _ in range(count - 1))], count)


def table(rng):
    """A column of numbers for each party, as the first release took them."""
    heading, labels = rng.choice([*TIMES.items(), *THINGS.items(), *THINGS.items()])
    labels, names = labels[: rng.randint(3, 7)], rng.choice(PARTIES).split("|")[: rng.randint(2, 5)]
    values = {name: ratings(rng, len(labels)) for name in names}
    columns = [[rng.choice((heading, heading, heading.title(), "", "Name")), *labels]]
    extras = {"owner": ["Cara", "Dev", "Eli"], "notes": ["", "wet", "new"], "Heated": ["yes", "no"]}
    if rng.random() < 0.3 and (extra := rng.choice(list(extras))).title() not in names:
        columns.append([extra, *(rng.choice(extras[extra]) for _ in labels)])
    rows = list(zip(*columns, *([name, *own] for name, own in values.items()), strict=True))
    if rng.random() < 0.2:
        rows.append(("Total", *[""] * (len(columns) - 1), *map(sum, values.values())))
    return rows, values


def poll(rng):
    """A row for each person, or for each of their answers, as the second release took them too."""
    heading, labels = rng.choice([*TIMES.items(), *TIMES.items(), *THINGS.items()])
    labels, names = labels[: rng.randint(3, 7)], rng.choice(PEOPLE).split("|")[: rng.randint(2, 5)]
    words = rng.choice([*VOTES, None, None])
    answers = {
        name: [words[0], *rng.choices(words, k=len(labels) - 1)] if words else ratings(rng, len(labels))
        for name in names
    }
    values = {name: [2 - words.index(a) if words else a for a in own] for name, own in answers.items()}
    layout, corner = (
        rng.choice(("rows", "rows", "form", "long", "turned")),
        rng.choice(("Name", "Participant", "")),
    )
    rows = [(corner, *labels), *((name, *own) for name, own in answers.items())]
    if layout == "form":
        rows = [("Timestamp", "Your name", *(f"Which? [{label}]" for label in labels), "Comments")]
        rows += [(f"2027-06-01 10:0{k}:17", name, *answers[name], "") for k, name in enumerate(names)]
    elif layout == "long":
        rows = [(corner or "who", heading, "answer")]
        rows += [(name, *pair) for name in names for pair in zip(labels, answers[name], strict=True)]
    elif layout == "turned":
        rows = list(zip((heading, *labels), *rows[1:], strict=True))
    return rows, values


def sheet(seed):
    """The text, and each person's true values."""
    rng = random.Random(seed)
    rows, values = (poll if seed % 3 == 2 else table)(rng)
    separator, title = rng.choice(",,;\t"), rng.choice(("", "", "Our plan\n\n"))
    return title + "".join(separator.join(map(str, row)) + "\n" for row in rows), values


TITLES = [
    "Boat club",
    "|Summer 2027",
    "Date|2027-01-20",
    "Replies|4",
    "Agreed|yes",
    "Name|Harbour hut",
    "From|2027-05-01|To|2027-09-30",
    "Draft|2|saved 3 Feb",
    "# Please fill in",
    "",
]


def titled(seed):
    """The same sheets under some lines about them, and perhaps away from the left edge."""
    rng = random.Random(seed)
    rows, values = (poll if seed % 2 else table)(rng)
    margin = [""] * rng.choice((0, 0, 1))
    rows = [*(title.split("|") for title in rng.sample(TITLES, rng.randint(1, 3))), *rows]
    return "".join(",".join(map(str, [*margin, *row])) + "\n" for row in rows), values


SHEETS = {"sheet": sheet, "titled": titled}


def digest(data):
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:8]


def shares(values):
    return [[name, [round(value / sum(own), 7) for value in own]] for name, own in values.items()]


def reading(path, count):
    """The people with their values of `count` equal cells, and the cake. None if the file is refused."""
    try:
        problem = load(path)
    except FileError:
        return None
    cells = [(k / count, (k + 1) / count) for k in range(count)]
    values = {name: [each.eval(*cell) for cell in cells] for name, each in problem.valuations.items()}
    return shares(values), problem.cake.piece(0, 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(int(sys.argv[1])):
            (text, values), path = SHEETS[sys.argv[2]](seed), Path(folder, "sheet.csv")
            path.write_text(text, "utf-8")
            found = reading(path, len(next(iter(values.values()))))
            print(seed, digest(text), *(map(digest, found) if found else ["refused", "-"]))
