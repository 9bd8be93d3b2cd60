"""The sealed network and the documents that cross it. Datagrams go in and out; no port is opened."""
