"""The benchmark harness: `python -m benchmarks --help`. docs/benchmarks.md gives the method."""
