"""The roles as programs of a site: their files, their links, and the loop that runs them."""
