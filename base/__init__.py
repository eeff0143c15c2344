"""What every layer uses: errors, records, and control of the garbage collector and of threads."""
