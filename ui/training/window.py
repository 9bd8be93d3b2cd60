"""Free practice: any scenario, with no marks."""

from app.training.scenario_list import ScenarioList
from ui.language import Retranslate
from ui.training.instructor import PACES
from ui.training.log import in_language
from ui.training.simulator import DRIVERS, SIZE, Simulator, menu
from ui.voice.voice import Voice

__all__ = ["DRIVERS", "PACES", "SIZE", "TrainingWindow"]


class TrainingWindow(Simulator):
    def __init__(self, course: ScenarioList, voice: Voice | None = None) -> None:
        scenarios = menu(len(course.scenarios))
        scenarios.setCurrentIndex(list(course.scenarios).index(course.chosen))
        super().__init__(
            lambda: course.begin(list(course.scenarios)[scenarios.currentIndex()]), scenarios, voice
        )
        self._course, self.scenarios = course, scenarios
        scenarios.currentIndexChanged.connect(self.restart)
        Retranslate(self, self._write)

    def _write(self) -> None:
        for index, (name, scenario) in enumerate(self._course.scenarios.items()):
            self.scenarios.setItemText(index, in_language(scenario.title) or name)
