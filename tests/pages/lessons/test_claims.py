"""What each lesson says is what the models compute at the lesson's own addresses."""

import re

import numpy as np
import pytest

from growthdash.analyses.catch_options._outlook import catch_options
from growthdash.analyses.evolution.selection import resident
from growthdash.analyses.fishing.yields import fishing
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.population.dynamics import dynamics
from growthdash.core.fishing.plasticity import optimum_shift, regret
from growthdash.pages.catch_options._view import FORM as CATCH_FORM
from growthdash.pages.controls import choices_from_query, values_from_query
from growthdash.pages.evolution import state as evolution_state
from growthdash.pages.fishing import state as fishing_state
from growthdash.pages.lessons.files import find_lessons
from growthdash.pages.population.dynamics import state as dynamics_state

PATHS = ["/growth", "/dynamics", "/bifurcation", "/evolution", "/fishing", "/catch-options"]
NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"


def steps(name):
    return find_lessons(PATHS)[0][name].steps


def quotes(step, *computed):
    """Every number of a step is a setting or, in this order, one of `computed` to its digits."""
    queries = (step.address.query, step.answer_address.query)
    settings = re.findall(NUMBER, " ".join(str(query) for query in queries))
    words = f"{step.text} {step.question} {step.answer}"
    quoted = [text for text in re.findall(NUMBER, words) if text not in settings]
    assert len(quoted) == len(computed), quoted
    for text, value in zip(quoted, computed, strict=True):
        assert text.replace(",", "") == f"{value:.{len(text.partition('.')[2])}f}"


def run(address):
    values, problems = values_from_query(dynamics_state.PARAMETERS, address.query)
    assert not problems
    fixed = "fixed_fecundity" in address.query
    return dynamics(dynamics_state.to_request(values, fixed_fecundity=fixed))


def fit(address):
    return fit_growth(GrowthRequest.from_query(address.query))


def populations(address):
    """The resident, then those whose paths are kept."""
    values, problems = values_from_query(evolution_state.PARAMETERS, address.query)
    chosen, unknown = choices_from_query(evolution_state.OPTIONS, address.query)
    kept, refused = evolution_state.kept_from_query(address.query)
    assert not problems + unknown + refused
    request = evolution_state.to_request(values | {f"evolution-{k}": chosen[k] for k in chosen})
    return [resident(each) for each in (request, *(request.with_resident(*at) for at in kept))]


def harvest(address):
    request, problems = fishing_state.from_query(address.query)
    assert not problems
    return fishing(request)


def test_reading_the_environment_from_growth():
    pooled, constant, limitation, short = steps("environment-from-growth")
    curve, yearly = fit(pooled.address).pooled.fit, fit(pooled.answer_address).fit
    lengths, years = yearly.asymptotes.mean[0], yearly.asymptotes.years
    best, worst = lengths.argmax(), lengths.argmin()
    extremes = lengths[best], years[best], lengths[worst], years[worst]
    quotes(pooled, curve.fish, curve.parameters["L_inf"], *extremes)

    flat = fit(constant.address).fit
    level = flat.asymptotes.mean[0, 0]
    fewer = yearly.parameter_count - flat.parameter_count
    quotes(constant, level, fewer, flat.aic - yearly.aic, 95)
    assert np.mean(abs(lengths - level) > 1.96 * yearly.asymptotes.standard_error[0]) > 0.5

    quotes(limitation, lengths[best] / 600, years[best], lengths[worst] / 600, years[worst])

    early = fit(short.answer_address)
    quotes(short, early.fit.asymptotes.mean.min(), early.fit.asymptotes.mean.max())
    assert early.comparison.p_value > 0.05


def test_two_kinds_of_cycles():
    fixed, plastic, survives, vanishes = steps("two-kinds-of-cycles")
    assert run(fixed.address).stability.stable
    short, long = (run(step.answer_address).attractor for step in (fixed, plastic))
    quotes(fixed, short.period, short.juvenile_delay, short.period / short.juvenile_delay)
    quotes(plastic, long.juvenile_delay, long.period, long.period / long.juvenile_delay)
    quotes(survives, run(survives.answer_address).attractor.period)
    assert run(vanishes.address).attractor.period
    assert run(vanishes.answer_address).attractor.period is None
    assert "near 1 for maturation, above 4 for fecundity" in vanishes.answer
    assert round(long.period / long.juvenile_delay) == 1
    assert short.period / short.juvenile_delay > 4


def test_enrichment_and_stability(command):
    invade, enrich, cycle, steady = steps("enrichment-and-stability")
    assert not run(invade.address).equilibrium.persists
    poor, rich = run(enrich.address), run(enrich.answer_address)
    assert poor.stability.stable and rich.stability.stable
    quotes(invade, run(invade.answer_address).equilibrium.resource)
    more = rich.equilibrium.birth_rate / poor.equilibrium.birth_rate
    quotes(enrich, more, rich.equilibrium.resource)

    def hopf_points(phi):
        return command("hopf", "--phi", phi)["points"]

    first = hopf_points(*cycle.address.query["phi"])[0]
    quotes(cycle, run(cycle.answer_address).attractor.period, first["K"])
    assert run(steady.answer_address).stability.stable
    cycling = [bool(hopf_points(phi)) for phi in (0.1, 0.3, 0.5, 0.7, 0.9)]
    assert cycling == [True, False, False, False, True]


def test_where_plasticity_evolves():
    free, rising, falling, allocation = steps("where-plasticity-evolves")
    second, first = populations(free.answer_address)
    assert first.request == populations(free.address)[0].request
    assert first.ends_on_manifold and second.ends_on_manifold
    ends = (
        first.path.resource[-1],
        first.path.phi[-1],
        second.path.phi[-1],
        second.path.resource[-1],
    )
    quotes(free, first.required_resource, *ends)

    assert [each.path.phi[-1] for each in populations(rising.answer_address)] == [0, 0]

    for each in populations(falling.answer_address):
        quotes(falling, each.path.phi[-1])
        assert each.path.zeta[-1] == 1

    (before,) = populations(allocation.address)
    assert before.path.phi[-1] == pytest.approx(each.path.phi[-1], abs=0.005)
    (large,) = populations(allocation.answer_address)
    quotes(allocation, large.path.phi[-1])
    assert large.path.zeta[-1] == 0


def test_why_fmsy_jumps():
    down, food, jump, guess = steps("why-fmsy-jumps")
    result = harvest(down.answer_address)
    low, _, high = result.chosen.curve.extrema
    stock, light = result.request.stock, result.chosen.present
    assert low == result.chosen.curve.optimum
    assert result.request.effort == pytest.approx(low.effort, abs=0.005)
    fixed = harvest(down.address).chosen.curve.optimum.effort
    assert harvest(down.address).request.effort == pytest.approx(fixed, abs=0.005)
    quotes(down, light.asymptotic_length[0], stock.l_landing, high.effort)

    heavy = harvest(food.answer_address).chosen.present
    quotes(food, heavy.asymptotic_length[0])
    assert heavy.natural_mortality[0] < light.natural_mortality[0]

    (leap,) = optimum_shift(stock).jumps
    shares = (100 * peak.landings / result.reference_yield for peak in (low, high))
    after = harvest(jump.answer_address).chosen.curve.optimum.effort
    quotes(jump, *shares, after, leap.phi, leap.before, leap.after)
    assert round(leap.after / leap.before) == 9  # "ninefold", in the summary

    losses = regret(stock, 0.0, 1.0)
    quotes(guess, 0, 1, 100 * losses.loss.max(), 100 * losses.safest_loss)
    assert f"an effort of {losses.safest_effort:.2f} never" in guess.answer


def test_from_theory_to_a_catch_option():
    paper, cut, crowded, long_run = steps("from-theory-to-a-catch-option")
    fixed, plastic = (harvest(each) for each in (paper.address, paper.answer_address))
    assert fixed.request.effort == pytest.approx(fixed.chosen.curve.optimum.effort, abs=0.005)
    quotes(paper, plastic.chosen.curve.optimum.effort)

    request = CATCH_FORM.open(cut.answer_address.query)[0].request
    assert (request.effort_change, request.years) == (-20, 10)
    result = catch_options(request)
    usual, density = (result.comparison(growth).change for growth in ("recent", "density"))
    quotes(cut, -100 * usual("landings", 0), 100 * usual("ssb", -1), 100 * usual("landings", -1))
    assert result.known.crowding.slows_growth
    quotes(crowded, 100 * density("ssb", -1), -100 * density("landings", -1))
    quotes(long_run, *(result.long_term(growth).f_msy for growth in ("recent", "density")))
