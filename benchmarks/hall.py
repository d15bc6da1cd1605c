"""The whole `check` process against one that only opens and rewrites the model.

Both run as fresh processes, in turn, so that each ratio comes from one run. Unix only.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

from samples import hall
from samples.model import Style

REWRITE = "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1]).write(sys.argv[2])"
COUNT = """import collections, json, sys
counts = collections.Counter(m["status"] for m in json.load(open(sys.argv[1], "rb"))["members"])
print(", ".join(f"{n} {status}" for status, n in counts.items()))"""
SHEETING = '[sheeting]\nfastening = "every-trough"\n'
DIRECT = (
    "[loads]\nroofing_kn_m2 = 0.15\nwind_down_kn_m2 = 0.2\nwind_up_kn_m2 = 0.7\nsnow_kn_m2 = {}\n"
)
SITE = (
    "[loads]\nroofing_kn_m2 = 0.15\n"
    '[site]\nground_snow_kn_m2 = 0.65\naltitude_m = 100\nwind_speed_m_s = 20\nterrain = "IV"\n'
)


@dataclass(frozen=True)
class Case:
    pieces: int = 5000
    spans: int = 20
    loads: str = DIRECT.format(0.68)
    body: str = "parametric"
    all_different: bool = False


MAIN = Case()
CASES = {
    "5,000 pieces": MAIN,
    "500 pieces": replace(MAIN, pieces=500),
    "50,000 pieces": replace(MAIN, pieces=50_000),
    "500 pieces, 100 spans": replace(MAIN, pieces=500, spans=100),
    "5,000 pieces, 100 spans": replace(MAIN, spans=100),
    "50,000 pieces, 100 spans": replace(MAIN, pieces=50_000, spans=100),
    "No two lines alike": replace(MAIN, all_different=True),
    "Site wind zones": replace(MAIN, loads=SITE),
    "Every line failing": replace(MAIN, loads=DIRECT.format(3.0)),
    "Brep bodies": replace(MAIN, body="brep"),
}


def measure(command: list[str | Path]) -> tuple[float, float]:
    """Seconds on the clock, and the peak memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        raise SystemExit(f"{command} ended with status {status}")
    return seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def write_model(case: Case, path: Path) -> None:
    """In a process of its own: a child's peak memory starts from its parent's."""
    if child := os.fork():
        os.waitpid(child, 0)
        return
    building = hall.of_size(case.pieces, case.spans, all_different=case.all_different)
    hall.build(building, Style(body=case.body)).write(path)
    os._exit(0)


def row(name: str, case: Case, folder: Path, runs: int) -> str:
    model = folder / "hall.ifc"
    write_model(case, model)
    model.with_suffix(".toml").write_text(case.loads + SHEETING, encoding="utf-8")
    rewrite: list[str | Path] = [sys.executable, "-c", REWRITE, model, folder / "copy.ifc"]
    check: list[str | Path] = [sys.executable, "-m", "purlincheck", "check", model, "--exit-zero"]
    pairs = [(*measure(rewrite), *measure(check)) for _ in range(runs)]
    base_s, base_mb, seconds, mb = (
        statistics.median(column) for column in zip(*pairs, strict=True)
    )
    counts = subprocess.check_output(
        [sys.executable, "-c", COUNT, model.with_suffix(".json")], text=True
    ).strip()
    return (
        f"| {name} | {model.stat().st_size / 1e6:.1f} | {base_s:.2f} | {seconds:.2f} "
        f"| {seconds / base_s:.1f} | {mb:.0f} | {mb / base_mb:.1f} | {counts} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"any of: {'; '.join(CASES)}")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--folder", type=Path, default=Path("build/bench"))
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    print("| Case | Model, MB | Rewrite, s | Check, s | Ratio | Peak, MB | Ratio | Members |")
    print("|---|---|---|---|---|---|---|---|")
    for name in arguments.cases or CASES:
        print(row(name, CASES[name], arguments.folder, arguments.runs), flush=True)


if __name__ == "__main__":
    main()
