"""`read_hourly` on ten years of hours in a DataFrame, beside the same data as a CSV file."""

import sys
from functools import partial

import numpy as np
import pandas as pd
from common import best_time, show

import port

MOST = 0.25

times = pd.date_range("1991-01-01", periods=10 * 8766, freq="h", name="time")
rng, count = np.random.default_rng(0), len(times)
columns = {
    "air_temperature_c": rng.normal(12, 2, count),
    "relative_humidity_percent": rng.uniform(40, 95, count),
    "wind_speed_ms": rng.gamma(3, 1, count),
    "sky_cover_tenths": rng.uniform(0, 10, count),
}
frame = pd.DataFrame(columns, times)
file, typed = (
    best_time(partial(port.read_hourly, data), 3) for data in (frame.to_csv().encode(), frame)
)
rows = [["CSV, s", "DataFrame, s", "ratio", "limit"]]
rows.append([f"{file:.2f}", f"{typed:.3f}", f"{typed / file:.3f}", str(MOST)])
show("Reading a ten-year DataFrame, as a share of reading its CSV file", rows, left=0)
sys.exit(1 if typed > MOST * file else 0)
