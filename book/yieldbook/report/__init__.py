"""The figures, tables and checks of the chapters that follow the report."""
