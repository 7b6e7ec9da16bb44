# docker compose up --build; the settings are in docs/reference/hosting.md.
x-growthdash: &growthdash
  build: .
  restart: unless-stopped
  environment:
    GROWTHDASH_REDIS_URL: redis://redis:6379/0
    GROWTHDASH_PASSWORD: ${GROWTHDASH_PASSWORD:-}
    GROWTHDASH_URL_PREFIX: ${GROWTHDASH_URL_PREFIX:-}
    GROWTHDASH_UPLOADS_MB: ${GROWTHDASH_UPLOADS_MB:-1000}
    GROWTHDASH_CACHE_MB: ${GROWTHDASH_CACHE_MB:-500}
    GROWTHDASH_HOSTS: ${GROWTHDASH_HOSTS:-}
    # These two name folders of the host, which are mounted below.
    GROWTHDASH_DATASETS: ${GROWTHDASH_DATASETS:+/srv/datasets}
    GROWTHDASH_LESSONS: ${GROWTHDASH_LESSONS:+/srv/lessons}
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-2}
  volumes:
    # A mount needs a source even when its setting is empty; it is then not read.
    - type: bind
      source: ${GROWTHDASH_DATASETS:-./data}
      target: /srv/datasets
      read_only: true
    - type: bind
      source: ${GROWTHDASH_LESSONS:-./data}
      target: /srv/lessons
      read_only: true
  depends_on:
    redis:
      condition: service_healthy

services:
  web:
    <<: *growthdash
    ports:
      - "${GROWTHDASH_BIND:-127.0.0.1}:8050:8050"

  worker:
    <<: *growthdash
    command: ["python", "-m", "growthdash", "worker"]
    healthcheck:
      disable: true

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    # Uploads must never be evicted; growthdash caps them, and its results, itself.
    command: ["redis-server", "--appendonly", "yes", "--maxmemory-policy", "noeviction"]
    volumes:
      - redis:/data
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  redis:
