"""The duty officer of a shift: he admits the locomotives, sends their plans and the trains, and keeps the list."""

from collections import Counter
from collections.abc import Iterator, Mapping
from random import Random

from app.ground.office.requests import Admit, EnterStanding, RemoveStanding, SendPlan
from app.plans.plan import Plan
from app.plans.roads import Road
from app.plans.standing import cuts_on
from app.simulation.campaigns.shift.berths import Berths
from app.simulation.campaigns.shift.crew import Crew
from app.simulation.campaigns.shift.planner import Move, Planner, Work
from app.simulation.campaigns.shift.site import Site
from app.simulation.world.passing import PassingTrain
from app.simulation.world.yard import Yard
from app.station.features import StandingWagons

LISTED_WITHIN_M = 8.0
SETTLING_LOOKS = 3  # for the last ticks to reach the ground


class Officer:
    def __init__(
        self, site: Site, yard: Yard, berths: Berths, crews: Mapping[str, Crew], random: Random
    ) -> None:
        self._site, self._yard, self._berths, self._crews, self._random = site, yard, berths, crews, random
        self._script = self._work()
        self.tally = Counter[str]()

    def look(self) -> None:
        """Once a second."""
        next(self._script)

    def _work(self) -> Iterator[None]:
        for number in self._crews:
            while not self._site.ask(Admit(number)):
                yield
        self._correct_the_list()
        while True:
            for _ in range(SETTLING_LOOKS):
                yield
            self.tally["roads_listed_again"] += self._correct_the_list()
            moves = Planner(self._berths, self._yard, self._random).moves()
            for number, crew in self._crews.items():
                own = [move for move in moves if move.number == number]
                while own and not self._site.ask(SendPlan(number, Plan(hooks=tuple(map(Move.hook, own))))):
                    yield
                crew.moves.extend(own)
            for move in (move for move in moves if move.work is Work.TRAIN):
                yield from self._send_train(move)
            while not all(move.done for move in moves):
                yield

    def _send_train(self, move: Move) -> Iterator[None]:
        while not move.may_begin:
            yield
        yard = self._yard
        yard.passing.append(train := PassingTrain("train", yard.station, yard.interlocking, move.legs))
        while not train.is_gone:
            yield
        move.done = True
        self.tally["trains"] += 1

    def _correct_the_list(self) -> int:
        """Between plans, the shunters tell him of any road in which it is out. Returns how many there were."""
        roads, true = self._berths.roads, [entry for cut in self._yard.cuts for entry in cut.as_entered()]
        held = dict.fromkeys(roads.through(entry.track) for entry in (*true, *self._site.ledger.standing))
        wrong = [road for road in held if not self._is_listed_rightly(road, true)]
        for road in wrong:
            for cut in cuts_on(road, self._site.ledger.standing):
                self._site.ask(RemoveStanding(cut.entry))
            for near_m, far_m, entry in cuts_on(road, true):
                self._site.ask(EnterStanding(road.name, near_m, entry.wagons, far_m - near_m, entry.loaded))
        return len(wrong)

    def _is_listed_rightly(self, road: Road, true: list[StandingWagons]) -> bool:
        listed, there = cuts_on(road, self._site.ledger.standing), cuts_on(road, true)
        if not (listed and there) or any(cut.entry.doubt_m for cut in listed):
            return False
        out_m = max(abs(listed[0].near_m - there[0].near_m), abs(listed[-1].far_m - there[-1].far_m))
        return (
            out_m <= LISTED_WITHIN_M
            and len({sum(cut.entry.wagons for cut in c) for c in (listed, there)}) == 1
        )
