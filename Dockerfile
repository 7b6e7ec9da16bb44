FROM python:3.11-slim

WORKDIR /app
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt && useradd --create-home --uid 1000 growthdash
COPY app.py .
COPY assets assets
COPY data data
COPY growthdash growthdash

USER 1000
# Compile the kernels now, so that the first visitor does not wait for them.
RUN python -c "from growthdash.dashboard import warm_up; warm_up()"

EXPOSE 8050
HEALTHCHECK --start-period=60s CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8050/healthz')"]
# One process, because running jobs live in its memory.
CMD ["gunicorn", "--bind", "0.0.0.0:8050", "--workers", "1", "--threads", "8", "app:server"]
