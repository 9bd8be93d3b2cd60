"""The station map: track graph, lineside objects, file format and checks."""
