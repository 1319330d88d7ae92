"""The streets as a network: snapping, routing and travel time."""
