"""How far the brakes are relied on, in words."""

from app.supervision.brake_reliance import Proof, Reliance
from ui.language import later, tr

PROOFS = {
    Proof.NONE: later("not tried"),
    Proof.UNCLEAR: later("the pipe told nothing: brake while moving"),
    Proof.FAILED: later("the trial failed"),
    Proof.PIPE: later("shown by the pipe"),
    Proof.SLOWING: later("shown by slowing"),
}


def reliance_text(brakes: Reliance, piped: bool = True) -> str:
    own = tr("Locomotive brake {:.0%}").format(brakes.own)
    wagons = tr("Wagon brakes {:.0%}, {}").format(brakes.wagons, tr(PROOFS[brakes.proof]))
    if not piped:
        return own
    return wagons if brakes.own == 1 else f"{own} · {wagons}"
