"""The centre's management terminal."""
