"""Vehicle positions from modems and phone apps."""
