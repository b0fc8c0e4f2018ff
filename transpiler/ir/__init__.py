"""The shared representation and its passes. Nothing here knows a source language."""
