"""`campaign shift`: three locomotives work generated plans in one yard, through the real ground host."""
