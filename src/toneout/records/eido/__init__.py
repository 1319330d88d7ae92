"""The NENA Emergency Incident Data Object (EIDO), version 1.0, as JSON: out and in."""
