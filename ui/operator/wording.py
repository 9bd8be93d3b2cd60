"""The ground's sentences as the duty officer reads them. Some were stored with ids or English in their blanks."""

from app.ground.office.ledger import Alarm, Entry
from app.network.names import CONSOLE, terminal_name
from app.network.users import TRAINEE
from app.phrases import Phrase, phrase
from app.plans.place_names import with_place_names
from app.station.station import Station
from ui.language import later, said, tr
from ui.table import time_text

REFUSAL = phrase("Refused, for want of the right: {}").text
REQUESTS = {
    "Admit": later("Admit"),
    "SignOff": later("Sign off"),
    "Place": later("Place"),
    "GrantLeave": later("Go outside"),
    "EndLeave": later("End leave"),
    "EnterStanding": later("Standing wagons"),
    "RemoveStanding": later("Remove standing wagons"),
    "SetLimit": later("Temporary limit"),
    "SetStop": later("Protection stop"),
    "Lift": later("Lift"),
    "ConfirmCheck": later("Checked"),
    "SendPlan": later("Send a plan"),
    "WithdrawPlan": later("Withdraw a plan"),
    "DiscardSheet": later("Discard a plan"),
    "AcknowledgeAlarms": later("Acknowledge alarms"),
    "Confirm": later("Yes, I confirm"),
    "ChangePassword": later("Change password"),
    "SetUser": later("Change or unlock a user"),
    "RemoveUser": later("Remove a user"),
}


class Wording:
    def __init__(self, station: Station | None = None) -> None:
        self._station = station

    def said(self, sentence: Phrase) -> str:
        if sentence.text == REFUSAL:
            return said(Phrase(REFUSAL, tuple(tr(REQUESTS.get(blank, blank)) for blank in sentence.blanks)))
        return said(Phrase(sentence.text, tuple(map(self.named, sentence.blanks))))

    def named(self, text: str) -> str:
        return with_place_names(self._station, text) if self._station else text

    def alarm(self, alarm: Alarm) -> str:
        sentence = alarm.text
        if alarm.cause:
            sentence = Phrase(sentence.text, (*sentence.blanks[:-1], said(alarm.cause)))
        text = self.said(sentence) + (f" ×{alarm.times}" if alarm.times > 1 else "")
        return (
            f"{tr('Cleared at {}').format(time_text(alarm.cleared_s))} · {text}"
            if alarm.has_cleared
            else text
        )


def author_of(entry: Entry, numbers: set[str]) -> str:
    """A user, or else the terminal or the locomotive. `numbers` are the locomotives'."""
    who, mark = entry.user or entry.source, terminal_name("")
    if who == CONSOLE:
        return tr("Console")
    if not entry.user and who.startswith(mark) and who not in numbers:
        return tr("Terminal {}").format(who.removeprefix(mark))
    return person_text(who)


def person_text(name: str) -> str:
    """An exercise's duty officer has no name of their own."""
    return tr("Trainee") if name == TRAINEE else name
