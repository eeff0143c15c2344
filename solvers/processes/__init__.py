"""Starting, limiting, killing and collecting processes: for races, batch runs and the oracle alike."""
