"""The Hook front end."""
