"""Envy, misreporting and its gain, by phase and treatment, from the export of a study like study.toml.

pip install pandas matplotlib
python examples/analyse_study.py DIR     # prints a table, and writes DIR/by_treatment.png
"""

import sys
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

folder = Path(sys.argv[1])
people, shares, ratings = (
    pd.read_csv(folder / f"{name}.csv") for name in ("participants", "allocations", "questionnaire")
)
simulated = people["simulated"].any()
source = "Simulated data: bots, not people" if simulated else f"{len(people)} participants"

# `envious` and `misreports` leave out what rounding to the study's steps can explain.
shares = shares[(shares["player"] == "person") & shares["envious"].notna() & (shares["paid_phase"] == 1)]
fair = ratings.loc[ratings["question"] == "fair", ["participant", "session", "number"]]
shares = shares.merge(fair.astype(float), how="left").assign(lied=lambda rows: rows["misreports"] > 0)
if simulated and (folder / "behaviours.csv").exists():
    shares = shares.merge(pd.read_csv(folder / "behaviours.csv"))
else:
    shares["behaviour"] = shares["lied"].map({False: "truthful", True: "misreporting"})

groups = shares.groupby([key for key in ("behaviour", "phase", "treatment") if shares[key].notna().any()])
table = pd.DataFrame(
    {
        "Shares": groups.size(),
        "Envious (%)": 100 * groups["envious"].mean(),
        "Envy (points)": 100 * groups["envy_beyond_rounding"].mean(),
        "Misreporting (%)": 100 * groups["lied"].mean(),
        "Gain (points)": 100 * groups["gain"].mean(),
        "Rated fair": groups["number"].mean(),
    }
).dropna(axis="columns", how="all")
print(source)
if table.empty:
    sys.exit("No person has a share with an induced valuation in a paid phase.")
print(table.round(1).to_string(na_rep="", sparsify=False))

figure = Figure(figsize=(11, 1.6 + 0.3 * len(table)), layout="constrained")
figure.suptitle(source)
labels = [", ".join(map(str, row)) for row in table.index]
columns = [column for column in ("Envious (%)", "Gain (points)") if column in table]
for axes, column in zip(
    figure.subplots(1, len(columns), sharey=True, squeeze=False)[0], columns, strict=True
):
    axes.bar_label(axes.barh(labels, table[column].fillna(0), color="#0072b2"), fmt="%.0f", padding=3)
    axes.set(xlabel=column, ylim=(len(labels) - 0.5, -0.5))
    axes.margins(x=0.15)
figure.savefig(folder / "by_treatment.png", dpi=150)
