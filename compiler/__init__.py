"""From a parsed formula to what the engines run: normal form, ω_σ, automata and clauses."""
