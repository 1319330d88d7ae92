"""Routes, sign-in and the live feed of a running center."""
