"""The smooth cohort model: yearly growth as random series, in a Kalman filter."""
