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
