"""A score for each locomotive's equipment and each depot test, with what it lost its marks for."""

from collections.abc import Sequence
from pathlib import Path

from app.analysis.archive import Archive
from app.analysis.history import History, Progress
from app.analysis.scores import DepotTest, Item, Scorecard, depot_tests, scorecards
from app.files.spreadsheets import Cell
from app.recording.periods import ClockTime, moment_text
from ui import theme
from ui.controls import ACROSS, DOWN, button, split
from ui.language import later, said, tr
from ui.maintenance import wording
from ui.maintenance.choosers import Scope
from ui.maintenance.figures import RESULTS, score_colour
from ui.maintenance.page import Page, pane
from ui.operator.pane import offer
from ui.table import Row, Table

MOST_LISTED = 300


class ScoresPage(Page):
    def __init__(self, archive: Archive, shifts: Sequence[ClockTime]) -> None:
        super().__init__()
        self._archive = archive
        self.cards: Sequence[Scorecard] = ()
        self.tests: Sequence[DepotTest] = ()
        self.scope = Scope(archive, shifts, "7", self.load).in_a_row()
        self.locomotives = Table((later("Loco"), later("Score"), later("Items with findings")), stretched=2)
        self.findings = Table((later("Item"), later("Time"), later("Finding")), stretched=2)
        self.depot = Table((later("Time"), later("Host"), later("Score"), later("Not passed")), stretched=3)
        self.steps = Table((later("Result"), later("Item"), later("Finding")), stretched=2)
        self.replay_key = button(later("Replay"), self._replay)
        self.locomotives.itemSelectionChanged.connect(self._show_card)
        self.depot.itemSelectionChanged.connect(self._show_test)
        self.findings.itemSelectionChanged.connect(self._offer_replay)
        self.findings.itemDoubleClicked.connect(self._replay)
        self.add_tools(
            (self.scope,), (button(later("Refresh"), self.load), button(later("Export"), self.export))
        )
        equipment = {
            pane(later("Locomotives"), self.locomotives): 2,
            pane(later("Findings"), self.findings, self.replay_key): 3,
        }
        tests = {pane(later("Depot tests"), self.depot): 2, pane(later("Steps of the test"), self.steps): 3}
        halves = [
            split(ACROSS, {part: 300 * share for part, share in half.items()}) for half in (equipment, tests)
        ]
        self.column.addWidget(split(DOWN, dict.fromkeys(halves, 450)), 1)
        self._offer_replay()

    def load(self) -> None:
        period, locomotive = self.scope.period(), self.scope.locomotive.value

        def work(archive: Archive, progress: Progress) -> tuple[list[Scorecard], list[DepotTest]]:
            history = History(archive, period, locomotive)
            return scorecards(history, progress), depot_tests(history)

        self.job.read(self._archive, work, self._show)

    def write(self) -> None:
        self.locomotives.show_rows(
            [Row(i, self._card_cells(c), score_colour(c.score)) for i, c in enumerate(self.cards)]
        )
        self.depot.show_rows(
            [Row(i, self._test_cells(t), score_colour(t.score)) for i, t in enumerate(self.tests)]
        )
        for table in (self.locomotives, self.depot):
            if table.chosen is None:
                table.selectRow(0)
        self._show_card()
        self._show_test()
        self.job.say("" if self.cards or self.tests else tr("There is no record of this period."))

    def export(self, path: Path | None = None) -> None:
        rows: list[list[Cell]] = [
            [tr("Host"), tr("Score"), tr("Time"), tr("Item"), tr("Result"), tr("Finding")]
        ]
        for card in self.cards:
            rows.append([card.locomotive, card.score])
            rows += (
                [
                    card.locomotive,
                    None,
                    moment_text(a.time_s),
                    tr(wording.ITEMS[a.item]),
                    tr("Failed"),
                    said(a.text),
                ]
                for a in card.anomalies
            )
        for test in self.tests:
            rows.append([test.host, test.score, moment_text(test.time_s), tr("Self-test")])
            rows += (
                [test.host, None, None, said(f.item), tr(RESULTS[f.result][1]), said(f.detail)]
                for f in test.findings
            )
        self.export_table("scores", rows, path)

    def _show(self, outcome: tuple[list[Scorecard], list[DepotTest]]) -> None:
        self.cards, self.tests = (
            sorted(outcome[0], key=lambda card: card.score),
            outcome[1][::-1][:MOST_LISTED],
        )
        self.write()

    def _card_cells(self, card: Scorecard) -> list[str]:
        faulty = [tr(wording.ITEMS[item]) for item in Item if any(one.item is item for one in card.anomalies)]
        return [card.locomotive, str(card.score), " · ".join(faulty) or wording.NOTHING]

    def _test_cells(self, test: DepotTest) -> list[str]:
        missed = [said(finding.item) for finding in test.findings if finding.result != "pass"]
        return [
            moment_text(test.time_s)[5:16],
            test.host,
            str(test.score),
            " · ".join(missed) or wording.NOTHING,
        ]

    @property
    def _card(self) -> Scorecard | None:
        return (
            self.cards[index]
            if isinstance(index := self.locomotives.chosen, int) and index < len(self.cards)
            else None
        )

    def _show_card(self) -> None:
        anomalies, items = (self._card.anomalies, self._card.items) if self._card else ((), frozenset())
        rows = [
            Row(
                a, (f"× {tr(wording.ITEMS[a.item])}", moment_text(a.time_s)[5:-2], said(a.text)), theme.ORANGE
            )
            for a in anomalies[::-1][:MOST_LISTED]
        ]
        sound = [item for item in Item if item in items - {anomaly.item for anomaly in anomalies}]
        self.findings.show_rows(
            rows + [Row(None, (f"✓ {tr(wording.ITEMS[item])}", "", ""), theme.GOOD) for item in sound]
        )

    def _show_test(self) -> None:
        index = self.depot.chosen
        rows = []
        for finding in (
            self.tests[index].findings if isinstance(index, int) and index < len(self.tests) else ()
        ):
            mark, result, colour = RESULTS[finding.result]
            detail = " ".join(said(text) for text in (finding.detail, finding.remedy) if text)
            rows.append(Row(finding, (f"{mark} {tr(result)}", said(finding.item), detail), colour))
        self.steps.show_rows(rows)

    def _offer_replay(self) -> None:
        offer(self.replay_key, "" if self.findings.chosen else tr("Choose a finding first."))

    def _replay(self) -> None:
        if self._card and (
            anomaly := next((a for a in self._card.anomalies if a == self.findings.chosen), None)
        ):
            self.replay_wanted.emit(anomaly.time_s, self._card.locomotive, anomaly.path)
