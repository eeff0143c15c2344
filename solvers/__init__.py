"""Questions, answers and the engines that lead from one to the other."""
