"""The depot and start-of-shift test."""
