# Untried: it has never been run. A server and a worker, on PostgreSQL and one shared volume.
x-scrinium: &scrinium
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 1m
  environment:
    SCRINIUM_DATABASE_URL: postgres://scrinium:${DATABASE_PASSWORD:?}@database/scrinium
    SCRINIUM_PUBLIC_URL: ${SCRINIUM_PUBLIC_URL:-http://127.0.0.1:8080}
    SCRINIUM_ADMIN_PASSWORD: ${SCRINIUM_ADMIN_PASSWORD:-}
  volumes: [data:/data]
  depends_on:
    database: { condition: service_healthy }

services:
  server:
    <<: *scrinium
    ports: ['127.0.0.1:8080:8080']
  worker:
    <<: *scrinium
    command: worker
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: scrinium
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U scrinium
      interval: 2s
      retries: 30

volumes:
  data:
  database:
