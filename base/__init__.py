"""What every layer uses: errors, records, and helpers for the garbage collector and for numpy."""
