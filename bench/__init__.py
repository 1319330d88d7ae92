"""Benchmarks: run one with `.venv/bin/python -m bench.NAME`."""
