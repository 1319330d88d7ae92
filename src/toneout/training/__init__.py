"""Scenarios for a trainee at the real console, the crews that play them, and the debrief."""
