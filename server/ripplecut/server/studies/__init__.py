"""Experiments with people, each described by one study file.

design, file, checks, risks   the study file
prose, pictures, words        its texts
assignment, induced, pay      what the seed and the rates decide
lifecycle, lobby, state       the rules, with no I/O and no clock of their own
storage, entry, service       the rules on the database, for any number of processes
views, monitor, export        what participants and experimenters see
simulation                    bots that take part as people do
"""
