"""What the records and captures say: replay, search, statistics, scores and packet loss."""
