"""The sealed network between hosts, displays and terminals. Datagrams go in and out; no port is opened."""
