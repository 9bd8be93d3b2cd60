"""A survey by driving: centre lines, turnouts and gradients from a locomotive's RTK fixes."""
