"""Audio with exact labels: loops, bands, single notes and drums."""
