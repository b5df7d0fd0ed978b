"""The live driver: it feeds the rules from sockets, clocks and solvers, and stores what happens."""
