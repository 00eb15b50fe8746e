"""One equation from its candidates, by each method, with its cross-validated score."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.methods.pop import logistic
from port.methods.pop.amounts import rooted
from port.methods.pop.candidates import LEAST_SHARE_PRESENT, Candidate
from port.methods.pop.deck import PopDeck
from port.methods.pop.equations import AMOUNT, FIELD_KINDS, PRECIPITATION, PopEquation, PopTerm
from port.methods.pop.screened import held_out_forecasts, screened
from port.methods.screening import complete_cases
from port.methods.shared.folds import held_out_blocks
from port.methods.shared.scores import p_score, skill

FEWEST_CASES = 30
LEAST_SHARE_COMPLETE = 0.75


class Sample(NamedTuple):
    """The cases of one equation: a column of `x` for each term, and a row for each start."""

    terms: list[PopTerm]
    x: Array
    wet: Array
    starts: Array

    @classmethod
    def of(cls, offered: list[Candidate], wet: Array, starts: Array, cases: Mask) -> "Sample":
        """Gather the candidates' values in the periods that `cases` marks."""
        x = np.column_stack([each.values[cases] for each in offered])
        return cls([each.term for each in offered], x, wet[cases], starts[cases])

    def cut(self, rows: Mask, columns: list[int]) -> "Sample":
        """Keep some of the cases and terms."""
        terms = [self.terms[n] for n in columns]
        return Sample(terms, self.x[rows][:, columns], self.wet[rows], self.starts[rows])

    def complete(self) -> "Sample":
        """Keep the complete cases, without the terms that would cost too many of them."""
        return self.cut(*complete_cases(self.wet, self.x, LEAST_SHARE_COMPLETE, FEWEST_CASES))


def by_screening(blank: PopEquation, sample: Sample, deck: PopDeck) -> PopEquation:
    """Fill in an equation that holds only the climatology, by the report's method."""
    sample = sample.complete()
    if len(sample.wet) < FEWEST_CASES:
        return blank
    fit, blocks = (
        screened(sample.x, sample.wet, deck.terms, deck.pairs),
        held_out_blocks(sample.starts),
    )
    steps = np.column_stack([fit.coefficients, fit.reduction_of_variance, fit.standard_error])
    terms = (_term(sample, n, *step) for n, step in zip(fit.selected, steps.tolist(), strict=True))
    held_out = held_out_forecasts(sample.x, sample.wet, blocks, deck.terms, deck.pairs)
    return replace(
        blank,
        constant=float(fit.intercept),
        terms=tuple(terms),
        cases=fit.cases,
        cross_validated=_skill(held_out, sample.wet, blocks),
    )


def by_logistic(
    blank: PopEquation, sample: Sample, deck: PopDeck, *, is_plain: bool
) -> PopEquation:
    """Fill in an equation by logistic regression: shrunk on every term, or plain on a few."""
    wet_cases = blank.climatology * blank.cases
    odds = (wet_cases + 0.5) / (blank.cases - wet_cases + 0.5)  # finite even if it never rained
    blank = replace(blank, constant=float(np.log(odds)))
    sample = _one_of_each(sample.complete(), blank.station) if is_plain else _nearly_whole(sample)
    if len(sample.wet) < FEWEST_CASES or not sample.terms or not np.ptp(sample.wet):
        return blank
    x = np.column_stack([rooted(v, t.power) for t, v in zip(sample.terms, sample.x.T, strict=True)])
    means = np.nanmean(x, axis=0)
    x = np.where(np.isnan(x), means, x)
    x -= means * [term.kind == AMOUNT for term in sample.terms]
    blocks, families = (
        held_out_blocks(sample.starts),
        [(t.kind, t.name, t.is_change) for t in sample.terms],
    )
    if is_plain:
        fit = logistic.plain_logistic(x, sample.wet, blocks)
    else:
        is_own = np.array([term.place == blank.station for term in sample.terms])
        fit = logistic.shrunk_logistic(x, sample.wet, blocks, families, is_own, deck.terms)
    score = p_score(logistic.probability(fit.constant + x @ fit.coefficients), sample.wet)
    explained, slopes = skill(score, float(sample.wet.var())), fit.coefficients.tolist()
    terms = (
        replace(_term(sample, n, slopes[n], explained, score**0.5), mean=float(means[n]))
        for n in np.argsort(-np.abs(fit.coefficients) * x.std(axis=0), kind="stable").tolist()
    )
    return replace(
        blank,
        constant=fit.constant,
        terms=tuple(terms),
        cases=len(x),
        cross_validated=_skill(fit.held_out, sample.wet, blocks),
    )


def _nearly_whole(sample: Sample) -> Sample:
    """Keep the terms that are seldom missing and vary, and the cases that have most fields."""
    present = np.isfinite(sample.x)
    is_level = np.array([t.kind in FIELD_KINDS and not t.is_change for t in sample.terms])
    with_fields = present[:, is_level].any(axis=1)
    counted = with_fields if with_fields.sum() >= FEWEST_CASES else np.ones_like(with_fields)
    usable = present[counted].mean(axis=0) >= LEAST_SHARE_COMPLETE
    usable |= [term.kind == AMOUNT for term in sample.terms]  # which only wet periods have
    needed = present[:, is_level & usable]
    rows = needed.sum(axis=1) >= LEAST_SHARE_PRESENT * needed.shape[1]
    x, present = sample.x[rows], present[rows]
    roots = np.where([term.power != 1 for term in sample.terms], np.maximum(x, 0), x)
    usable &= roots.max(0, where=present, initial=-np.inf) > roots.min(
        0, where=present, initial=np.inf
    )
    return sample.cut(rows, np.flatnonzero(usable).tolist())


def _one_of_each(sample: Sample, station: str) -> Sample:
    """Keep the station's own previous precipitation, and each field's best-correlated place."""
    best: dict[tuple[str, str], tuple[float, int]] = {}
    for n, term in enumerate(sample.terms):
        is_wanted = term.kind in FIELD_KINDS or (term.kind, term.place) == (PRECIPITATION, station)
        if is_wanted and len(sample.wet) and np.ptp(sample.x[:, n]) and np.ptp(sample.wet):
            own, key = (
                (abs(np.corrcoef(sample.x[:, n], sample.wet)[0, 1]), n),
                (term.kind, term.name),
            )
            best[key] = max(own, best.get(key, own))
    return sample.cut(np.ones(len(sample.wet), dtype=bool), [n for _, n in best.values()])


def _term(sample: Sample, n: int, coefficient: float, explained: float, error: float) -> PopTerm:
    return replace(
        sample.terms[n],
        coefficient=coefficient,
        reduction_of_variance=explained,
        standard_error=error,
        lowest=float(np.nanmin(sample.x[:, n])),
        highest=float(np.nanmax(sample.x[:, n])),
    )


def _skill(held_out: Array, wet: Array, blocks: list[Mask]) -> float | None:
    """Score held-out forecasts against the frequency in the other blocks, if it ever varies."""
    normal = np.empty(len(wet))
    for block in blocks:
        normal[block] = wet[~block].mean()
    score = skill(p_score(held_out, wet), p_score(normal, wet))
    return score if np.isfinite(score) else None
