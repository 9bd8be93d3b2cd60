"""Records in SQLite: the schema, a writer on its own thread, and a reader."""
