"""Records in SQLite: a file a day, sealed in a chain, with their writer, reader, backups and expiry."""
