"""The checks behind the audit, the counter-examples and the errata."""
