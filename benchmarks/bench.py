"""`make bench`: every benchmark, or those named as arguments."""

import os
import platform
import sys

from timing import ONE_CORE

if __name__ == "__main__":
    os.environ.update(ONE_CORE)  # before NumPy is loaded
    import against_calculix
    import scaling

    benchmarks = {
        "position": against_calculix.one_position,
        "study": against_calculix.whole_study,
        "cycle": against_calculix.whole_cycle,
        "unknowns": scaling.unknowns,
        "steps": scaling.steps,
        "models": scaling.models,
        "commands": scaling.commands,
    }
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[1:] or benchmarks:
        benchmarks[name]()
