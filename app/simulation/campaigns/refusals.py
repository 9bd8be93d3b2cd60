"""Whether a consist that was refused its way could truly have stopped anywhere along it."""

from app.simulation.world.air_brake import FULL_SERVICE
from app.simulation.world.footprint import Footprint
from app.simulation.world.train import G
from app.simulation.world.world import World

STEP_M = 5


def could_have_stopped(world: World, sense: int) -> bool:
    """By its full service brake and its resistance, at every place up to the next thing that it must stop for."""
    train, blades = world.train, world.interlocking.blades
    hazard = world.judge.next_hazard(sense, world.interlocking.state, blades)
    run_m = hazard.distance_m if hazard else 0.0
    rear_m, front_m = (train.end_m(end) - train.middle_m + run_m * sense * (end == sense) for end in (-1, 1))
    rails = Footprint(world.station, train.footprint.position_at(train.middle_m))
    rails.cover(rear_m, front_m, blades)
    engine = train.locomotive
    parts = [(-engine.length_m / 2, engine.length_m / 2, engine.mass_t)]
    for wagon in train.wagons:
        inner_m = parts[-1][1]
        parts.append((inner_m, inner_m + wagon.length_m, wagon.mass_t))

    def pull_kn(moved_m: float) -> float:
        slopes = ((rails.rise(moved_m + train.side * a, moved_m + train.side * b), t) for a, b, t in parts)
        return -sense * G * sum(slope * mass_t for slope, mass_t in slopes)

    holding_kn = train.train_block_kn * FULL_SERVICE * train.friction() + train.running_drag_kn()
    return all(pull_kn(sense * moved_m) < holding_kn for moved_m in range(0, round(run_m) + 1, STEP_M))
