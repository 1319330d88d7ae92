"""The live feed that keeps screens in step."""
