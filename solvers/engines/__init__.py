"""The engines, one folder each. None imports another: what two of them need is in `solvers/common/`."""
