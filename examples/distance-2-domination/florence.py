"""Three families keep all of Renaissance Florence within two marriages of them. Can they hand over?

The network is Padgett's, as networkx ships it.
"""

from pathlib import Path

import networkx as nx

import msolreconf

problem = msolreconf.load(Path(__file__).with_name("problem.msol"))
florence = nx.florentine_families_graph()
start, target = {"Medici", "Pazzi", "Guadagni"}, {"Medici", "Guadagni", "Lamberteschi"}

print(msolreconf.check(problem, florence, start, target, rule="ts", cross_check=True))
