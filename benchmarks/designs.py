"""Seeded random designs, over the ranges that people use. The surveys and the tests share them."""

import numpy as np

MATERIALS = [(210_000, 0.3), (206_000, 0.3), (170_000, 0.28), (120_000, 0.26)]


def random_case(seed):
    """Some are impossible, as some of users' designs are."""
    random = np.random.default_rng(seed)

    def spread(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    module, kind = (
        round(spread(0.5, 30), 2),
        random.choice(["spur", "convex-concave", "helical", "ring"], p=[0.45, 0.25, 0.15, 0.15]),
    )
    teeth = [int(spread(11, 70)), int(spread(14, 160))]
    gears = {
        "module_mm": module,
        "teeth": teeth,
        "face_width_mm": round(module * random.uniform(5, 14), 1),
        "backlash_mm": round(module * random.uniform(0, 0.04), 3),
    }
    rack = {}
    if kind == "convex-concave":
        gears |= {
            "profile": str(kind),
            "pressure_angle_deg": round(random.uniform(6, 23), 1),
            "path_radius_mm": (module * random.uniform(3, 6, 2)).round(2).tolist(),
        }
        rack = {"dedendum": float(random.choice([1.15, 1.25]))}
    else:
        gears |= {
            "pressure_angle_deg": float(random.choice([14.5, 17.5, 20, 20, 20, 22.5, 25])),
            "profile_shift": random.uniform([-0.2, -0.4], [0.6, 0.5]).round(3).tolist(),
            "tip_shortening": bool(random.random() < 0.3),
        }
    if kind == "helical":
        gears["helix_angle_deg"] = round(random.uniform(5, 35), 1)
    if kind == "ring":
        gears |= {"internal": True, "teeth": [teeth[0] + 6, teeth[0] + 6 + int(spread(12, 120))]}
        rack = {"addendum": float(random.choice([0.8, 0.9, 1.0]))}
    if random.random() < 0.15:
        gears["tip_rounding_mm"] = round(module * random.uniform(0.02, 0.1), 3)
    if random.random() < 0.15:
        gears |= {
            "tip_relief_um": round(module * random.uniform(1, 6), 1),
            "tip_relief_shape": str(random.choice(["linear", "parabolic"])),
        }
    wheel = MATERIALS[random.integers(len(MATERIALS))]
    line_load = 47 * module * spread(0.01, 5)  # the nominal one is that of the main example, scaled with the module
    return {
        "gears": gears,
        "rack": rack,
        "material": {
            "young_modulus_mpa": [210_000, wheel[0]],
            "poisson_ratio": [0.3, wheel[1]],
            "yield_strength_mpa": 700,
        },
        "load": {"torque_nm": line_load * gears["face_width_mm"] * 0.47e-3 * module * gears["teeth"][0]},
        "contact": {"positions": [str(random.choice(["B", "C", "D"])), round(random.uniform(0, 1), 3)]},
    }
