"""The centre's other ends: base stations, depots, and a locomotive's agent."""
