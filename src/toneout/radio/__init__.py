"""Airing what the core has queued: speech, tones, the voice, outputs and recordings."""
