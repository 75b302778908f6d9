"""The back-tests' refits against fresh searches, on real curves: python -m benchmarks.refits"""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.common import print_table
from benchmarks.search import CURVES, curve
from termfit.base.options import Options
from termfit.fitting.filtered import Filtered
from termfit.fitting.search import AGREEMENT, Search
from termfit.fitting.threads import each, serial_blas
from termfit.forecast.refits import Refits
from termfit.forecast.schedule import Span, schedule_of
from termfit.model.model import Model
from termfit.model.spec import STANDARD_MODELS, Spec
from termfit.panel.panel import Panel


def fresh(panel: Panel, spec: Spec, span: Span) -> Model:
    return Search(panel.rows(span.first, span.last + 1), Options()).best(spec).model


def trials(spec: Spec) -> Iterator[tuple[float, float, list[float]]]:
    """By curve: the processor time of each way, and each refit's lead in log-likelihood."""
    for panel in map(curve, CURVES):
        spans, start = list(schedule_of(panel, Options()).refits), time.process_time()
        ours = each(Refits(panel, spec, Options(), spans).model, spans)
        middle = time.process_time()
        theirs, leads = each(partial(fresh, panel, spec), spans), []
        end = time.process_time()
        for span, one, other in zip(spans, ours, theirs, strict=True):
            history = panel.rows(span.first, span.last + 1)
            leads.append(Filtered(one, history).loglik - Filtered(other, history).loglik)
        yield middle - start, end - middle, leads


def row(label: str) -> list[str]:
    ours, theirs, leads = zip(*trials(Spec.parse(label)), strict=True)
    gaps = np.abs(np.concatenate(leads))
    counts = len(gaps), (gaps > AGREEMENT).sum()
    return [label, *map(str, counts), f"{gaps.max():.2g}", f"{sum(ours) / sum(theirs):.2f}"]


if __name__ == "__main__":
    header = ["Model", "Refits", "At another optimum", "Largest gap", "Time over fresh searches"]
    with serial_blas():
        print_table(header, map(row, STANDARD_MODELS))
