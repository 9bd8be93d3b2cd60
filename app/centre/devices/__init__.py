"""Base stations and depots, and the reports and updates that a locomotive shares with them."""
