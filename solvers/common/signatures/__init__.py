"""The paper's signature programs over nice tree decompositions, for the engines `signature` and `planar`.

`recognition` finds the property Π in the formula, `sigmas` chooses σ, `operations` has the paper's
definitions, `properties` what each Π adds to them, and `tables` runs them over the tree.
"""
