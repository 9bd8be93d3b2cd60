"""What the ground and the cab both do with the yard's state: hear it, and carry it to a new map."""
