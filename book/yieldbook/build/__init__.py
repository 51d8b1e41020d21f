"""Building the book. Only `command` and `errors` can be imported without the `book` extra."""
