"""Locomotives, consists and the TB/T 1407 braking formulas."""
