"""Streets, addresses, zones, routing and travel time."""
