"""Text, tables, TOML and JSON as people save them, and small files that survive a power cut."""
