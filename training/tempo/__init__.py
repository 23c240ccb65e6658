"""The judge of candidate tempos: music with exact tempos, and the network that learns from it."""
