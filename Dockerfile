FROM python:3.11-slim

ENV GROWTHDASH_HOME=/var/lib/growthdash \
    NUMBA_CACHE_DIR=/var/cache/growthdash-kernels \
    PYTHONUNBUFFERED=1
WORKDIR /app
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt \
    && useradd --create-home --uid 1000 growthdash \
    && install -d -o growthdash -m 700 "$GROWTHDASH_HOME" "$NUMBA_CACHE_DIR"
COPY app.py .
COPY assets assets
COPY data data
COPY docs docs
COPY growthdash growthdash
RUN python -m compileall -q growthdash

USER 1000
# Compile the kernels now, so that the first visitor does not wait for them.
RUN ["python", "-c", "from growthdash.dashboard import warm_up; warm_up()"]

EXPOSE 8050
HEALTHCHECK --start-period=120s CMD ["python", "-m", "growthdash.health", "8050"]
# One process, unless WEB_CONCURRENCY asks for more, which needs GROWTHDASH_REDIS_URL.
CMD ["gunicorn", "--bind", "0.0.0.0:8050", "--threads", "8", "--limit-request-line", "8190", "app:server"]
