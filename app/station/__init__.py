"""The station map: track graph, lineside objects, file format, checks and importers."""
