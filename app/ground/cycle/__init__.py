"""The pure ground host: what it hears of the yard, and what it tells each locomotive."""
