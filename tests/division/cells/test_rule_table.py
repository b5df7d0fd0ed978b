"""The manual's table of rules is the one that the rules themselves give."""

from pathlib import Path

from ripplecut.server.division.house_rules import RULES

PAGE = Path(__file__).parents[3] / "docs/rules.md"


def table():
    lines = ["| `rule` | Kind | Keys | Meaning | A trade may break it |", "|---|---|---|---|---|"]
    for name, kind in RULES.items():
        keys = ", ".join(f"`{key}`" for key in kind.model_fields if key not in ("rule", "name"))
        facts = "soft" if kind.soft else "hard", keys, kind.__doc__, "yes" if kind.waivable else "no"
        lines.append(f"| `{name}` | {' | '.join(facts)} |")
    return "\n".join(lines)


def test_the_table_is_up_to_date():
    assert table() in PAGE.read_text("utf-8"), f"docs/rules.md should have:\n{table()}"
