"""Times and durations, in any units and containers."""

from datetime import date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import oracle
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lcis

SECONDS = {"W": 604800, "D": 86400, "7h": 25200, "h": 3600, "m": 60, "25s": 25, "s": 1}
ATTOSECONDS = {unit: seconds * 10**18 for unit, seconds in SECONDS.items()}
ATTOSECONDS |= {unit: 1000 ** (5 - index) for index, unit in enumerate(["ms", "us", "ns", "ps", "fs", "as"])}
MOST = 2**63 - 1


@given(st.data(), st.sampled_from("mM"), st.sampled_from(list(oracle.ORDERS)))
def test_fixed_units(data, kind, order):
    moments = st.builds(lambda size, count: size * count, st.sampled_from(list(ATTOSECONDS.values())), st.integers())
    pool = data.draw(st.lists(moments, min_size=1, max_size=5))
    sequences, plain = [], []
    for unit in data.draw(st.lists(st.sampled_from(list(ATTOSECONDS)), min_size=1, max_size=3)):
        picked = data.draw(st.lists(st.sampled_from(pool), max_size=6))
        counts = [max(-MOST, min(moment // ATTOSECONDS[unit], MOST)) for moment in picked]
        byte_order = data.draw(st.sampled_from("<>"))
        array = np.array(counts, f"{byte_order}i8").view(f"{byte_order}{kind}8[{unit}]")
        sequences.append(list(array) if data.draw(st.booleans()) else array)
        plain.append([count * ATTOSECONDS[unit] for count in counts])
    oracle.check(sequences, plain, order)


def test_a_time_that_would_wrap_in_the_finer_unit():
    late = np.array(["2000-01-01", "3000-01-01"], "M8[s]")
    wrapped = (late.view(np.int64) * 10**9).view("M8[ns]")
    assert lcis.length(late, wrapped) == 1


@given(st.lists(st.integers(-(10**12), 10**12), unique=True, min_size=1), st.sampled_from(["M", "Y", "3M"]))
def test_months_and_years_start_on_their_first_day(counts, unit):
    starts = np.array(sorted(counts), f"M8[{unit}]")
    days = starts.astype("M8[D]")
    assert lcis.length(starts, days) == lcis.length(starts, starts.astype("M8[M]")) == len(counts)
    assert lcis.length(starts, days + np.timedelta64(1, "D")) == 0


def test_years_beyond_the_range_of_days():
    years = np.array([1, MOST - 1, MOST], "M8[Y]")
    assert lcis.matrix([years, np.array([365], "M8[D]"), np.array([12], "M8[M]")])[0].tolist() == [3, 1, 1]


def test_durations_in_months_and_years():
    assert lcis.length(np.array([1, 2], "m8[Y]"), np.array([12, 13, 24], "m8[M]")) == 2


def test_arrays_against_objects():
    moments = np.array(["2020-01-01", "2020-01-01T00:00:00.000001", "2020-01-01T00:00:00.000001001"], "M8[ns]")
    assert lcis.length(moments, [date(2020, 1, 1), datetime(2020, 1, 1, microsecond=1)]) == 2
    assert lcis.length(moments, [pd.Timestamp(moment) for moment in moments]) == 3
    assert lcis.length(pd.Series(moments), pd.DatetimeIndex(moments), moments[::-1][::-1]) == 3
    durations = moments - moments[0]
    assert lcis.length(durations, [timedelta(0), timedelta(microseconds=1), pd.Timedelta(1001, "ns")]) == 3
    assert lcis.length(pd.Series(durations), durations) == 3


def test_zones_compare_as_instants():
    utc = pd.Series(pd.date_range("2021-10-30 23:00", periods=4, freq="h", tz="UTC"))
    # The clocks go back here, and show 01:00 twice.
    london = utc.dt.tz_convert("Europe/London")
    assert lcis.length(london) == lcis.length(utc, london.dt.as_unit("s")) == lcis.length(utc, list(london)) == 4
    assert lcis.length(utc, utc.dt.tz_localize(None).dt.tz_localize("Asia/Tokyo")) == 0
    assert lcis.length(utc, [datetime(2021, 10, 31, 2, tzinfo=timezone(timedelta(hours=2)))]) == 1


def test_objects_in_the_hour_that_repeats():
    start = datetime(2021, 10, 31, tzinfo=timezone.utc)
    utc = [start + timedelta(minutes=20 * step) for step in range(7)]
    london = [moment.astimezone(ZoneInfo("Europe/London")) for moment in utc]
    assert lcis.length(utc, london) == lcis.length(pd.Series(utc), london) == 7
    assert lcis.length(london[:3] + utc[3:5] + london[5:]) == 7
    # Within one zone, Python goes by the clock.
    assert lcis.length(london) == oracle.length(london) == 4


def test_broadcast_times():
    same = np.broadcast_to(np.datetime64("2020", "s"), 3)
    assert lcis.length(same, order="non-decreasing") == 3


KINDS = {
    "naive": np.array([1], "M8[s]"),
    "zoned": pd.Series(pd.to_datetime([1], unit="s", utc=True)),
    "duration": np.array([1], "m8[s]"),
    "months": np.array([1], "m8[M]"),
    "number": np.array([1]),
    "text": "1",
}


@pytest.mark.parametrize(("a", "b"), [(a, b) for a in KINDS for b in KINDS if a != b])
def test_different_measures_are_refused(a, b):
    with pytest.raises(TypeError, match=r"sequences\[.\]\[0\] and sequences\[.\]\[0\] cannot be compared"):
        lcis.length(KINDS[a], KINDS[b])


def test_a_stray_value_among_times_is_named():
    second = np.timedelta64(1, "s")
    with pytest.raises(TypeError, match=r"sequences\[0\]\[2\].*not a time"):
        lcis.length([second, None, 1], missing="skip")
    with pytest.raises(TypeError, match=r"sequences\[0\]\[0\] is not a time"):
        lcis.length([1, second])
