"""The practice town's generator. Everything is in meters east and north of Main and Bridge until it is written."""
