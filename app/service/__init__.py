"""What every program of a site needs: its file, its keys, its log, its stored state and its loop."""
