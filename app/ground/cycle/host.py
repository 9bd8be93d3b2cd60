"""The ground host's own work: it hears the yard and the hump, and says what each locomotive is to be told.

It is pure, so a site's program and the simulator run the same code.
"""

from collections.abc import Iterable, Mapping, Sequence

from app.ground.cycle.hump_feed import HumpFeed
from app.ground.cycle.neighbour_watch import Heard, NeighbourWatch
from app.ground.office.office import Office
from app.network.claims import Claim
from app.network.documents import ToLocomotive
from app.protocols.neighbours import Neighbour
from app.protocols.orders import Orders
from app.station.features import StandingWagons
from app.station.station import Station
from app.yard.state_feed import YardFeeds


class GroundHost:
    def __init__(self, station: Station, ports: Mapping[str, Sequence[str]]) -> None:
        """`ports` names the ports of each source, such as "interlocking" and "hump"."""
        self._station = station
        self.feeds = YardFeeds(station, ports)
        self.hump = HumpFeed(ports.get("hump", ()))
        self._watch = NeighbourWatch(station)
        self.standing = tuple(station.all(StandingWagons))
        self.orders: dict[str, Orders | None] = {}  # by the locomotive's number
        self.neighbours: dict[str, tuple[Neighbour, ...]] = {}

    def listen(self, now_s: float, received: Mapping[str, bytes]) -> None:
        self.feeds.listen(now_s, received)
        self.hump.listen(now_s, received)

    def take_orders(self, office: Office, time_s: int, numbers: Iterable[str]) -> dict[str, Orders]:
        """From the office, for those locomotives. Its list of standing wagons comes with them."""
        self.standing = tuple(cut for cut in office.ledger.standing if cut.track in self._station.tracks)
        orders = {number: office.orders(time_s, number) for number in numbers}
        self.orders = dict(orders)
        return orders

    def follow_consists(self, now_s: float, heard: Sequence[Heard]) -> None:
        self._watch.review(now_s, self.feeds.block, heard)
        self.neighbours = {each.number: self._watch.others(each.number) for each in heard}

    def document_for(self, claim: Claim, number: str) -> ToLocomotive:
        return ToLocomotive(
            claim,
            self.feeds.block,
            self.standing,
            self.orders.get(number),
            self.hump.order_for(number),
            self.neighbours.get(number, ()),
        )
