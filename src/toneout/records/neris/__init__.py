"""NERIS, the national fire incident reporting system: payloads, and their submission."""
