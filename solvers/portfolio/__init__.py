"""Which engines run on a question, with what share of the cores, and which check each other."""
