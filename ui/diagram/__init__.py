"""One station diagram for every terminal."""
