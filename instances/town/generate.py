"""Write the tutorial's invented town, a log of drills with costs and people, into the current folder."""

from pathlib import Path

import numpy as np

STATIONS = {  # x and y in km, and cost
    "Airfield": (1.5, 8.3, 70),
    "Brewery": (3.0, 5.6, 90),
    "Castle": (5.2, 7.9, 100),
    "Docks": (8.3, 1.9, 80),
    "Foundry": (7.4, 4.9, 85),
    "Harbour": (5.0, 1.7, 95),
    "Market": (5.1, 4.6, 130),
    "Mill": (1.7, 2.0, 60),
    "Orchard": (8.4, 8.0, 65),
    "Quarry": (1.2, 4.8, 55),
    "School": (3.3, 3.1, 90),
    "Viaduct": (6.8, 6.6, 75),
}
EXISTING = ("Market", "Mill")
REMOTE = (11.5, 10.5)


def write(name: str, lines: list[str]) -> None:
    Path(name).write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


rng = np.random.default_rng(0)
grid = np.array([(x, y) for y in np.linspace(1, 9, 6) for x in np.linspace(1, 9, 6)])
districts = {f"{k:03}": point for k, point in enumerate(grid + rng.uniform(-0.5, 0.5, grid.shape), 1)}
districts["037"] = np.array(REMOTE)
trips = []
for district, point in districts.items():
    # In a drill, every station within 5 km drives to the district. Their delays are independent.
    for drill in range(1, rng.integers(21, 27)):
        for station, (x, y, _) in STATIONS.items():
            if (km := np.hypot(*(point - (x, y)))) <= 5:
                trips.append(f"{district},{station},{(2 + 1.5 * km) * rng.lognormal(0, 0.3):.1f},{drill}")
write("town_trips.csv", ["district,station,minutes,drill", *trips])
lines = ["district,x,y,people"]
for district, (x, y) in districts.items():
    people = (300 + 4000 * np.exp(-((x - 5) ** 2 + (y - 4.5) ** 2) / 12)) * rng.lognormal(0, 0.3)
    lines.append(f"{district},{x:.2f},{y:.2f},{people:.0f}")
write("town_districts.csv", lines)
write(
    "town_stations.csv",
    [
        "station,x,y,cost,existing",
        *(
            f"{name},{x},{y},{c},{'yes' if name in EXISTING else 'no'}"
            for name, (x, y, c) in STATIONS.items()
        ),
    ],
)
