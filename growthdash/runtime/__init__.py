"""Settings, cache, jobs and uploads."""
