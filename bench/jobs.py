"""The decks that the timings run."""

import random


def sweep(temperatures: int = 30) -> str:
    """34,000 rows for each air temperature: 20 HS by 10 RH by 10 CC by 17 W."""
    step = 2 if temperatures <= 30 else 0.1875
    return (
        f" &IN TA1=42.,DTA={step},TA2={42 + step * (temperatures - 0.5)},\n"
        " HS1=100.,DHS=150.,HS2=2950.,RH1=10.,DRH=10.,RH2=100.,\n"
        " CC1=1.,DCC=1.,CC2=10.,W1=1.,DW=1.,W2=17. &END\n"
    )


def fine_sweep(rows: int = 10_000) -> str:
    """Steps so small that each row's E depends on many rows before it."""
    return f" &IN W1=10.,DW={10 / rows},W2=20.,TMERR=1E-5 &END\n"


def short_cases(count: int = 2000) -> str:
    """A list of unlike conditions, with one or two rows each."""
    draw, cases = random.Random(1), []
    for number in range(count):
        air, wind = draw.uniform(40, 95), draw.uniform(2, 20)
        cases.append(
            f" &IN TA1={air:.1f},HS1={draw.randint(300, 2800)}.,RH1={draw.randint(20, 95)}.,\n"
            f" CC1={draw.randint(0, 10)}.,W1={wind:.1f},DW={draw.choice([0, 2])}.,"
            f"W2={wind + 3:.1f},\n SA={draw.randint(20, 70)}.,HEADER='SITE {number:5}' &END\n"
        )
    return "".join(cases)


def plots(years: int = 10) -> str:
    """Option 1 for each month in three 4-hour windows."""
    return "".join(
        f" &TEMPS ISURF=14739,ISLST=94701,IPTN=1,IYEAR={years},\n"
        f" MNTH1={month},MNTH2={month},MHOUR={hour},NHOUR={hour + 3} &END\n"
        for month in range(1, 13)
        for hour in (7, 11, 15)
    )
