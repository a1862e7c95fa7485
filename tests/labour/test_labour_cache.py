"""The cache of compiled code follows every rule, however deep its folder."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
# The smallest stage of the week. Its entry point is in another folder, which numba alone watches.
FIRST_KEY = """
from simulation.labour.institutions.calendar import begin_week
from simulation.labour.start.allocation import empty_world
from simulation.labour.stepping.stepper import Stepper
stepper = Stepper(empty_world(0, 0, 1), 1)
stepper.run(begin_week)
print(stepper.world.clock["week"], sum(begin_week.stats.cache_hits.values()))
"""


def test_a_rule_edited_in_a_subfolder_changes_the_next_run(tmp_path):
    for package in ("simulation", "sources"):
        shutil.copytree(ROOT / package, tmp_path / package)
    places = {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}", "WORKSIM_CACHE": str(tmp_path)}

    def week_and_cache_hits():
        command = [sys.executable, "-c", FIRST_KEY]
        return subprocess.check_output(command, cwd=tmp_path, env=os.environ | places).split()

    assert week_and_cache_hits() == [b"1", b"0"]
    assert week_and_cache_hits() == [b"1", b"1"]
    rule = tmp_path / "simulation/labour/institutions/calendar.py"
    rule.write_text(rule.read_text().replace("clock.week += 1", "clock.week += 2"))
    assert week_and_cache_hits() == [b"2", b"0"]
