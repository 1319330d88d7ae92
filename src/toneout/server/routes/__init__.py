"""The routes that every center has."""
