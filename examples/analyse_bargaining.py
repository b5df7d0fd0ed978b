"""What people gained by trading, by treatment, from the export of a study like bargaining.toml.

pip install pandas
python examples/analyse_bargaining.py DIR
"""

import sys
from pathlib import Path

import pandas as pd

folder = Path(sys.argv[1])
people, sessions, shares, offers = (
    pd.read_csv(folder / f"{name}.csv") for name in ("participants", "sessions", "allocations", "offers")
)
print("Simulated data: bots, not people" if people["simulated"].any() else f"{len(people)} participants")

sessions = sessions[sessions["trading_ended"].notna()].set_index("session")
shares = shares[(shares["player"] == "person") & (shares["paid_phase"] == 1) & (shares["dropped_out"] == 0)]
gains = 100 * (shares["true_value"] - shares["initial_true_value"])
sessions["gain"] = gains.groupby(shares["session"]).mean()
sessions = sessions[sessions["gain"].notna()]
if sessions.empty:
    sys.exit("No group with induced valuations has finished trading in a paid phase.")

# An offer has a row for each seat that it names.
offers = offers[offers["session"].isin(sessions.index)].drop_duplicates(["session", "offer"])
by_treatment = sessions.groupby("treatment")
# Cohorts never meet, so they are the independent observations.
cohorts = sessions.groupby(["treatment", "cohort"])["gain"].mean().groupby("treatment")
table = pd.DataFrame(
    {
        "Cohorts": cohorts.size(),
        "Offers a period": by_treatment["offers"].mean(),
        "Suggested (%)": 100 * offers.groupby("treatment")["suggested"].mean(),
        "Trades a period": by_treatment["trades"].mean(),
        "Gain (points)": cohorts.mean(),
        "Standard error": cohorts.sem(),
    }
)
print(table.round(1).to_string(na_rep="", index_names=False))
