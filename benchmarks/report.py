"""The time to write the HTML report of a large hall, and its size."""

import tempfile
import time
from pathlib import Path

from purlincheck.outputs.html import write
from purlincheck.pipeline import run_check
from samples import hall

PROJECT = {
    "loads": {"roofing_kn_m2": 0.15, "snow_kn_m2": 0.68, "wind_up_kn_m2": 0.7},
    "sheeting": {"kind": "trapezoidal", "thickness_mm": 0.75, "depth_mm": 40},
}
# Pieces, their joints, and whether no two lines are alike. The first also compiles the templates.
CASES = (
    (5_000, "lapped", False),
    (5_000, "butted", False),
    (50_000, "lapped", False),
    (5_000, "lapped", True),
    (10_000, "lapped", True),
)


def main() -> None:
    print("pieces  lines  calculations  CPU seconds  MB")
    for pieces, joint, different in CASES:
        bare = {"sheeting": None, "cleats": False, "walls": False}
        model = hall.build(hall.of_size(pieces, joint=joint, all_different=different, **bare))
        run = run_check(model.file(), PROJECT, remedies=False)
        with tempfile.TemporaryDirectory() as folder:
            path, start = Path(folder, "report.html"), time.process_time()
            write(run, path)
            seconds, size = time.process_time() - start, path.stat().st_size / 1e6
        solved = len({line.solution for line in run.lines})
        print(
            f"{pieces:6}  {len(run.lines):5}  {solved:12}  {seconds:11.2f}  {size:.1f}", flush=True
        )


if __name__ == "__main__":
    main()
