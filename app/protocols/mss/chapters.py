"""Each kind of peer, and its chapter. Chapter 15, DCS, is in no available copy."""

from app.protocols.mss import ats, axle, ci, dsu, leu, monitor, power, vobc, zc
from app.protocols.mss.frames import Chapter

CHAPTERS: dict[str, Chapter] = {
    "vobc": vobc.CHAPTER,
    "zc": zc.CHAPTER,
    "dsu": dsu.CHAPTER,
    "ats": ats.CHAPTER,
    "ci": ci.CHAPTER,
    "axle": axle.CHAPTER,
    "power": power.CHAPTER,
    "leu": leu.CHAPTER,
    "monitor": monitor.CHAPTER,
}
NO_DCS = "DCS is not supported, since no text of chapter 15 is available"
