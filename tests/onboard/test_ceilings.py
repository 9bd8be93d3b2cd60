import pytest

from app.onboard.cycle.host import OnboardHost
from app.onboard.cycle.setting_ceilings import exceeded_by
from app.onboard.cycle.settings import Settings, load_settings
from tests.support import clause


def case(key, most, name):
    return pytest.param(key, most, id=key, marks=clause(name))


@pytest.mark.parametrize(
    ("key", "most"),
    [
        case("supervision.speeds.hauling_kmh", 40, "VSTR 7.3.1e"),
        case("supervision.speeds.propelling_kmh", 30, "VSTR 7.3.1e"),
        case("supervision.speeds.coupling_kmh", 6, "VSTR 7.3.1h"),
        case("supervision.speeds.special_load_kmh", 15, "VSTR 7.3.1i"),
        case("supervision.speeds.dead_end_kmh", 5, "VSTR 7.3.2d"),
        case("supervision.distances.ten_cars_m", 110, "VSTR 7.3.1h"),
        case("supervision.distances.five_cars_m", 55, "VSTR 7.3.1h"),
        case("supervision.distances.three_cars_m", 33, "VSTR 7.3.1h"),
        case("supervision.times.acknowledge_s", 7, "VSTR 7.5.2"),
        case("supervision.times.ground_link_s", 3, "VSTR 8.5.1.2"),
        case("supervision.times.lamp_link_s", 1, "VSTR 8.8.6"),
        case("positioning.satellite_timeout_s", 2, "AUX 5.4b"),
    ],
)
def test_a_setting_above_its_ceiling_loads_and_is_held_to_it(yard, tmp_path, key, most):
    def loaded(value):
        (path := tmp_path / "settings.toml").write_text(f"version = 1\n{key} = {value}\n")
        return load_settings(path)

    host = OnboardHost(yard, loaded(most + 0.5))
    assert [(one.key, one.most_in_file) for one in host.exceeded_ceilings] == [(key, str(most))]
    assert (host.settings, exceeded_by(loaded(most)), exceeded_by(loaded(most - 0.5))) == (
        loaded(most),
        (),
        (),
    )


def test_no_default_is_above_its_ceiling():
    assert exceeded_by(Settings()) == ()
