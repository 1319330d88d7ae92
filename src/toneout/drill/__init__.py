"""Drills: scripts of timed commands, run through the real core on a simulated clock."""
