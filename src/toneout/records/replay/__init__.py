"""Another CAD's call log run through the core: as it happened, or as Toneout would have run it."""
