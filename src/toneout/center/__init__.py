"""A center's folder: its tables and settings, read and checked."""
