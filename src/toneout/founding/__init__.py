"""Making a center from an agency's own files, fitting it to its log, and checking it."""
