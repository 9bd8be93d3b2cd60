"""Constants of release 0.1 that the product no longer has."""

LARGEST_LEDGER = 100_000
HEAVIEST_T_PER_M = 8.0
