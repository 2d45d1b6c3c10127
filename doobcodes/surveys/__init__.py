"""Many searches at once, with results that survive an interruption."""
