"""What every door shares: the list of languages, settings, the pipeline and the cache."""

__version__ = "0.3.0"
