"""The release number, which every result carries."""

__version__ = "0.3.1"
