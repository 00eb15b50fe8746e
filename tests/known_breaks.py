"""Faults that `wxport reproduce` must notice: a label, a file in port/, its text, and the fault."""

RAISE = "    raise RuntimeError\n"
EQSUB = "    real, t, isv = "
HIST, KOLMO = "programs/routines/hist.py", "programs/routines/kolmo.py"

KNOWN_BREAKS = [
    ("EQSUB raises", "programs/routines/eqsub.py", EQSUB, RAISE + EQSUB),
    ("MWBART009 raises", "programs/mwbart009.py", "    rn = 99.0\n", RAISE),
    ("DIST prints SMIRN for 1 - SMIRN", KOLMO, "1.0 - smirn(", "smirn("),
    ("KOLMO's Z is doubled", KOLMO, "dn * sqrt(xn)", "2.0 * dn * sqrt(xn)"),
    ("Spearman's sign is flipped", "programs/routines/ssp.py", "return rs, ", "return -rs, "),
    ("THERMOS's WMULT is wrong", "programs/jobs/temps.py", "WMULT=1.15", "WMULT=1.16"),
    ("THERMOS's HSMULT is wrong", "programs/jobs/temps.py", "HSMULT=88.47", "HSMULT=88.74"),
    ("HIST's FORMAT 701 is changed", HIST, "(9F10.2,10X,", "(9F10.2,9X,"),
    ("HIST's subset threshold is changed", HIST, "largest //= 2", "largest //= 3"),
    (
        "BART swaps maxima and minima",
        "programs/bart.py",
        "k = kx  # 4\n            if itime >= 20 or itime < 8:",
        "k = kx  # 4\n            if 8 <= itime < 20:",
    ),
    (
        "BART is given step 2",
        "programs/jobs/mwbart009_result.py",
        "int(np.where(np.isfinite(rv), rv, -np.inf).argmax()) + 1",
        "2",
    ),
    ("PORTP decodes wrongly", "programs/portp.py", "itst * 10 + idata", "itst * 100 + idata"),
    (
        "SOLR swaps elevation and extraterrestrial radiation",
        "programs/solr.py",
        "elevation[i])\n                    iput.append(islr.extraterrestrial[i])",
        "extraterrestrial[i])\n                    iput.append(islr.elevation[i])",
    ),
    ("EQUIL's captions are swapped", "programs/equil.py", "'RH',13X,'CC'", "'CC',13X,'RH'"),
    ("EQUIL's 25 passes are cut to 3", "programs/equil.py", "Iteration(25,", "Iteration(3,"),
]
