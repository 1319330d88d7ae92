"""What the journal knows, as records, reports and exports."""
