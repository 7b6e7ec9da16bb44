"""The Kalman filter of the smooth cohort model, whose cost is linear in the years.

The state of a year is the true mean at each age, then the asymptote without the driver's part, then
an error that all ages share in that year alone. The means L̄, S̄ and β enter linearly, so the filter
carries one column of states for a unit of each, and a last one for the data.
"""

import numpy as np
from numba import njit


@njit(cache=True, nogil=True, error_model="numpy")
def run_filters(
    models: np.ndarray,
    targets: np.ndarray,
    variance: np.ndarray,
    shared: np.ndarray,
    typical: np.ndarray,
    driver: np.ndarray,
    states: np.ndarray,
    covariances: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """For each model, the log determinant and the products of the standardised innovations.

    Args:
        models: [model, 8]: exp(−r), the s.d. and autocorrelation of the asymptote, those of the
            youngest age's mean, the CV of a cell, the CV that a year's cells share, and the power
            of size by which that shared error grows.
        targets: [year, column, age], what each column is compared with. Columns 0, 1 and, unless
            it is the last, 2 are those of L̄, S̄ and β.
        variance: [year, age], the sampling variance of a cell; negative where it is empty.
        shared: [year], the squared CV of the sampling error that a year's cells share.
        typical: [age], the size to which the CVs refer.
        driver: Its value in each of the (ages − 1) years before the first, and then in each year.
        states: [model, year, column, state], filled with the predictions unless it is empty.
        covariances: [model, year, state, state], likewise.
    """
    years, columns, ages = targets.shape
    size, asymptote, error = ages + 2, ages, ages + 1
    determinants = np.zeros(len(models))
    products = np.zeros((len(models), columns, columns))
    # Covariances and states take the same steps, so they are the rows of one array.
    rows, gain, surprise = np.zeros((size + columns, size)), np.zeros(size), np.zeros(columns)
    reach = np.zeros(ages)
    for model in range(len(models)):
        decay, sd, memory = models[model, 0], models[model, 1], models[model, 2]
        start_sd, start_memory = models[model, 3], models[model, 4]
        rows.fill(0.0)
        for age in range(ages):
            reach[age] = typical[age] ** models[model, 7]
        rows[asymptote, asymptote], rows[0, 0] = sd**2, start_sd**2
        rows[size, asymptote] = rows[size + 1, 0] = 1.0
        # The years before the first give birth to the cohorts that are already older in it.
        for year in range(1 - ages, years):
            for i in range(size + columns):
                rows[i, error] = 0.0
            for j in range(size):
                rows[error, j] = 0.0
            if year >= 0:
                rows[error, error] = shared[year] + models[model, 6] ** 2
            if year >= 0 and len(states):
                for j in range(size):
                    for i in range(size):
                        covariances[model, year, i, j] = rows[i, j]
                    for i in range(columns):
                        states[model, year, i, j] = rows[size + i, j]

            for age in range(ages if year >= 0 else 0):
                if variance[year, age] < 0:
                    continue
                for j in range(size):
                    gain[j] = rows[age, j] + reach[age] * rows[error, j]
                total = gain[age] + reach[age] * gain[error] + variance[year, age]
                total += (models[model, 5] * typical[age]) ** 2
                determinants[model] += np.log(total)
                precision = 1 / total
                for i in range(size):
                    step = gain[i] * precision
                    for j in range(size):
                        rows[i, j] -= step * gain[j]
                for i in range(columns):
                    expected = rows[size + i, age] + reach[age] * rows[size + i, error]
                    surprise[i] = targets[year, i, age] - expected
                    step = surprise[i] * precision
                    for j in range(size):
                        rows[size + i, j] += step * gain[j]
                    for j in range(i + 1):
                        products[model, i, j] += step * surprise[j]

            for i in range(size + columns):
                growth = (1 - decay) * rows[i, asymptote]
                if i == size + 2:
                    growth += (1 - decay) * driver[year + ages - 1]
                for age in range(ages - 1, 0, -1):
                    rows[i, age] = decay * rows[i, age - 1] + growth
                rows[i, 0] *= start_memory
                rows[i, asymptote] *= memory
            for age in range(ages - 1, 0, -1):
                for j in range(size):
                    rows[age, j] = decay * rows[age - 1, j] + (1 - decay) * rows[asymptote, j]
            for j in range(size):
                rows[0, j] *= start_memory
                rows[asymptote, j] *= memory
            rows[0, 0] += start_sd**2 * (1 - start_memory**2)
            rows[asymptote, asymptote] += sd**2 * (1 - memory**2)
            rows[size, asymptote] += 1 - memory
            rows[size + 1, 0] += 1 - start_memory
    return determinants, products
