"""How many faults that nobody chose the oracle catches: those of mechanical mutants of `signature`."""
