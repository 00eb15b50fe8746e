"""Seeded decks for comparing the ports with the compiled listings."""

import random


def deck_text(group, cases):
    def constant(value):
        if isinstance(value, str):
            return f"'{value}'"
        return ",".join(map(str, value)) if isinstance(value, list) else str(value)

    return "".join(
        f" &{group}\n" + "".join(f" {k}={constant(v)},\n" for k, v in case.items()) + " &END\n"
        for case in cases
    )


def sweep_deck(seed):
    """Stacked &IN cases, warm enough to keep every square root real."""
    rng = random.Random(seed)

    def real(low, high):
        return round(rng.uniform(low, high), rng.choice([0, 1, 2]))

    ranges = {
        "TA": (42, 105, 9),
        "HS": (0, 3200, 500),
        "RH": (12, 100, 14),
        "CC": (0, 10, 3),
        "W": (0, 25, 5),
    }
    scalars = {
        "HSC": (2500, 4000),
        "SA": (0, 90),
        "A": (0, 30),
        "B": (5, 15),
        "WMULT": (0.9, 1.3),
        "HSMULT": (0.8, 1.2),
        "A1PRME": (0.7, 0.9),
        "A2PRME": (0.6, 0.8),
        "RG": (0.1, 0.3),
        "DA": (0, 0.1),
        "DS": (0, 0.1),
    }
    cases = []
    for number in range(rng.randint(1, 4)):
        case = {name: real(*span) for name, span in scalars.items() if rng.random() < 0.25}
        for name, (low, high, widest) in ranges.items():
            if rng.random() < 0.6:
                first, step = real(low, high), real(0, widest * rng.choice([1, 1, 0.05]))
                last = round(first + step * rng.choice([-1, 0, 1, 1, 2, 2.5, 3]), 2)
                case |= {f"{name}1": first, f"D{name}": step, f"{name}2": last}
        if rng.random() < 0.4:
            case["TMERR"] = rng.choice([0.0, 1e-5, 0.001, 0.05, 0.2])
        if rng.random() < 0.4:
            case["HEADER"] = f"SEED {seed} CASE {number}"[: rng.randint(1, 20)]
        if rng.random() < 0.2:
            case["IFLAG"] = rng.choice([0, 1])
        cases.append(case)
    return deck_text("IN", cases)


def temps_deck(seed, *, portp=False, first_year=52):
    """Stacked &TEMPS cases that reach every option, and the state that carries between them."""
    rng = random.Random(seed)
    widths, bases = [2, 8, 10, 1, 100, 5], [0, 10, 5, 0, 0, 0]
    cases = []
    for number in range(rng.randint(2, 5)):
        case = {"ISURF": 14739, "ISLST": 94701} if number == 0 else {}
        if number == 0 or rng.random() < 0.8:
            case["IPTN"] = rng.randint(1, 4)
        if number == 0 or rng.random() < 0.7:
            count = rng.choice([1, 2, 2, 3, 4, 4, 5])
            variables = rng.sample(range(1, 6), count)
            if portp and rng.random() < 0.9:
                variables = [v for v in variables if v != 5] or [2]
            case["NHIST"] = (variables + [0] * (rng.random() < 0.85))[:5]
            case["MHIST"] = [widths[v - 1] * (rng.random() < 0.95) for v in variables[:4]]
            case["MBASE"] = [bases[v - 1] for v in variables[:4]]
        if rng.random() < 0.7:
            case["MNTH1"], case["MNTH2"] = sorted(rng.choices(range(13), k=2))
        if rng.random() < 0.7:
            hours = sorted(rng.choices(range(25), k=2), reverse=rng.random() < 0.1)
            case["MHOUR"], case["NHOUR"] = hours
        choices = {
            "IYAR": [0, first_year, first_year + 1, first_year + 2, first_year + 5],
            "IYEAR": [1, 2, 3, 10],
            "NDELT": [0, 1, 1, 2, 3, 7, 200, 5000],
            "IOUT": [0, 0, 17, 100],
            "IINT": [0, 1, 2, 5, 10, 11],
            "IDPT": [[1], [1, 2, 0], [2, 3, 4], [5, 1, 4], [0]],
            "HEAD": [f"SEED {seed}", f"CASE {number} OF SEED {seed}"],
        }
        if not portp:
            choices |= {
                "IFLAG": [0, 1],
                "IPLOT": [[1] * 6, [1, 0, 1, 0, 0, 1]],
                "TMERR": [0.001, 0.01, 0.05],
                "A": [0.0, 20.0],
                "B": [4.5, 11.4],
                "WMULT": [1.0, 1.15],
                "HSMULT": [70.0, 88.47],
                "DS": [0.0, 0.05],
            }
        case |= {name: rng.choice(some) for name, some in choices.items() if rng.random() < 0.35}
        cases.append(case)
    return deck_text("TEMPS", cases)
