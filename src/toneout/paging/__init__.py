"""Pages and signed webhooks, fed from the journal."""
