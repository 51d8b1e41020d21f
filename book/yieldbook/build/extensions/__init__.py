"""The book's own Sphinx extensions, each named in ``_config.yml``."""
