"""Listening to the radio: sound in, a transcript and a proposed command out. Nothing here changes the board."""
