"""The demo: a practice town, and simulated crews to work its calls."""
