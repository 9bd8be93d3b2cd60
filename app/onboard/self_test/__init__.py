"""The locomotive's depot and start-of-shift test."""
