"""Files that ship with the program: voice clips, font, translations, rolling stock, scenarios."""

from pathlib import Path

RESOURCES = Path(__file__).parent
