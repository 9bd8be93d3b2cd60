"""Many seeded runs, each judged in the true world."""
