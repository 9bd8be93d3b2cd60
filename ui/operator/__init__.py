"""The duty officer's terminal."""
