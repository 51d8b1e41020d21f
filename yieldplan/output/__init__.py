"""Plans as a report for a person, a table of products, and JSON or CSV for a program."""
