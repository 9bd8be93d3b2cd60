"""Packet loss in captures, as `shuntguard loss` finds it."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QFileDialog

from app.analysis.loss import FlowLoss, Losses, find_losses
from app.files.spreadsheets import Cell
from app.recording.periods import local
from ui import theme
from ui.controls import ACROSS, DOWN, button, split
from ui.language import later, tr
from ui.maintenance.page import Page, pane
from ui.maintenance.plots import Plots
from ui.maintenance.wording import ALERT, NOTHING
from ui.operator.pane import offer
from ui.table import Row, Table

FLOW_HEADINGS = (
    later("From"),
    later("Destination"),
    later("Packets"),
    later("Cycle"),
    later("Lost"),
    later("Loss"),
    later("Gaps"),
)
GAP_HEADINGS = (later("Time"), later("Lost"), later("Silence"))
MOST_LISTED = 300


class CapturesPage(Page):
    def __init__(self) -> None:
        super().__init__()
        self.losses: Losses | None = None
        self.flows, self.gaps = Table(FLOW_HEADINGS, stretched=1), Table(GAP_HEADINGS, stretched=0)
        self.flows.itemSelectionChanged.connect(self._show_flow)
        self.plots = Plots()
        self._plot = self.plots.add_plot("")
        self.spikes = self.plots.add_curve(self._plot, later("Packets lost in each gap"), ALERT)
        self._plot.setMouseEnabled(True, False)
        self.export_key = button(later("Export"), self.export)
        keys = (
            button(later("Open captures"), self._ask_for_files, "primary"),
            button(later("Open a folder"), self._ask_for_folder),
        )
        self.add_tools(keys, (self.export_key,))
        tables = split(
            ACROSS, {pane(later("Flows"), self.flows): 1050, pane(later("Longest gaps"), self.gaps): 530}
        )
        self.column.addWidget(split(DOWN, {tables: 560, pane(later("Timeline"), self.plots): 340}), 1)

    def load(self) -> None:
        self.write()

    def analyse(self, paths: Sequence[Path]) -> None:
        if paths:
            self.job.start(lambda progress: find_losses(paths, progress), self._show)

    def write(self) -> None:
        flows, warnings = self.losses or ((), ())
        self.flows.show_rows(
            [Row(i, _cells(f), ALERT if f.lost else theme.TEXT) for i, f in enumerate(flows[:MOST_LISTED])]
        )
        self.flows.selectRow(max(self.flows.currentRow(), 0))
        self._show_flow()
        offer(self.export_key, "" if flows else tr("Open captures first."))
        if self.losses is None:
            self.job.say(tr("Open pcap or pcapng files. They are read together, as one timeline."))
        else:
            summary = tr("{} flows, {} packets lost.").format(len(flows), sum(flow.lost for flow in flows))
            self.job.say(" ".join([summary, *warnings[:2]]), problem=bool(warnings))

    def export(self, path: Path | None = None) -> None:
        rows: list[Sequence[Cell]] = [
            [
                tr("From"),
                tr("Destination"),
                tr("Packets"),
                f"{tr('Cycle')} (ms)",
                tr("Lost"),
                tr("Time"),
                f"{tr('Silence')} (ms)",
            ]
        ]
        for flow in self.losses.flows if self.losses else ():
            rows.append([flow.source, flow.destination, flow.packets, flow.period_ms, flow.lost])
            rows += (
                [*flow[:2], None, None, gap.lost, _time(gap.time_ns), gap.silence_ns / 1e6]
                for gap in flow.gaps
            )
        self.export_table("loss", rows, path)

    def _ask_for_files(self) -> None:
        kinds = f"{tr('Captures')} (*.pcap *.pcapng *.cap *.gz *.pcap?*);;{tr('All files')} (*)"
        self.analyse(
            [Path(name) for name in QFileDialog.getOpenFileNames(self, tr("Open captures"), "", kinds)[0]]
        )

    def _ask_for_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, tr("Open a folder")):
            self.analyse([Path(folder)])

    def _show(self, losses: Losses) -> None:
        self.losses = losses
        self.flows.setCurrentCell(-1, -1)
        self.write()

    def _show_flow(self) -> None:
        index = self.flows.chosen
        flow = (
            self.losses.flows[index]
            if self.losses and isinstance(index, int) and index < len(self.losses.flows)
            else None
        )
        gaps = flow.gaps if flow else ()
        longest = sorted(gaps, key=lambda gap: -gap.lost)[:MOST_LISTED]
        self.gaps.show_rows(
            [Row(g, (_time(g.time_ns), str(g.lost), f"{g.silence_ns / 1e6:.1f} ms")) for g in longest]
        )
        times_s, counts = np.array([(gap.time_ns / 1e9, gap.lost) for gap in gaps], float).reshape(-1, 2).T
        self.spikes.setData(
            np.repeat(times_s, 2), np.column_stack((0 * counts, counts)).ravel(), connect="pairs"
        )
        self._plot.setVisible(flow is not None)
        if flow:
            span_s = flow.first_ns / 1e9, flow.last_ns / 1e9
            self._plot.setRange(xRange=span_s, yRange=(0, max([4, *counts]) * 1.05), padding=0.01)


def _cells(flow: FlowLoss) -> list[str]:
    counted = (
        (f"{flow.period_ms:.4g} ms", str(flow.lost), f"{flow.loss:.2%}", str(len(flow.gaps)))
        if flow.period_ms
        else None
    )
    return [flow.source, flow.destination, f"{flow.packets:,}", *(counted or [NOTHING] * 4)]


def _time(time_ns: int) -> str:
    return f"{local(max(time_ns, 0) / 1e9):%Y-%m-%d %H:%M:%S.%f}"[:-3]
