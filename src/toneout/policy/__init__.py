"""The published policies, one file each."""
