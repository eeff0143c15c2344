"""The `.msol` language: grammar, syntax tree, checks, printer and the definition of truth."""
