"""Turns Tengo, Hook and ArkScript into Python."""

__version__ = "0.1.0"
