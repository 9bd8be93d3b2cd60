"""What a reader has not used of a file that is too long to list item by item, such as a log or a map's source."""

from collections import Counter, defaultdict
from collections.abc import Iterable

PLACES_LISTED = 5
MOST_NAMES = 1000
LONGEST_NAME = 60


class Tally(Counter[str]):
    """Each kind of thing that was left is reported once, with its count and its first places."""

    def __init__(self, counts: Counter[str] | None = None) -> None:
        super().__init__(counts)
        self._places: dict[str, list[str]] = defaultdict(list)
        self._listed: set[str] = set()
        self._names: dict[str, Counter[str]] = defaultdict(Counter)
        self._first_at: dict[tuple[str, str], str] = {}

    def leave(self, what: str, place: str, count: int = 1) -> None:
        """`what` is a plural, and is printed after the count."""
        if count:
            self[what] += count
            places = self._places[what]
            if len(places) <= PLACES_LISTED and place not in places:
                places.append(place)
                self._listed.add(place)

    def lists(self, place: str) -> bool:
        """Whether it is among the first places of some kind."""
        return place in self._listed

    def leave_named(self, what: str, names: Iterable[str], place: str) -> None:
        """Of tags, columns and the like, every name is reported."""
        counts = self._names[what]
        for name in names:
            listed = name[:LONGEST_NAME] if name in counts or len(counts) < MOST_NAMES else "others"
            counts[listed] += 1
            self._listed.add(self._first_at.setdefault((what, listed), place))

    def report(self) -> list[str]:
        kinds = [f"{count} {what}{self._where(what)}" for what, count in sorted(self.items()) if count]
        return kinds + [
            f"{what}: {', '.join(self._named(what, *each) for each in _commonest_first(counts))}"
            for what, counts in self._names.items()
            if counts
        ]

    def _where(self, what: str) -> str:
        places = self._places.get(what, [])
        more = " …" if len(places) > PLACES_LISTED else ""
        return f": {', '.join(places[:PLACES_LISTED])}{more}" if places else ""

    def _named(self, what: str, name: str, count: int) -> str:
        place = self._first_at[what, name]
        return f"{name} ({place})" if count == 1 else f"{name} ({place} and {count - 1} more)"


def _commonest_first(counts: Counter[str]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda each: (-each[1], each[0]))
