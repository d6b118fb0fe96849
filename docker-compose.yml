# SEED_URL=https://example.org/ docker compose up
# The search site is then at http://localhost:8080/. Set RAGNO_TOKEN too, to open its overview.

x-ragno: &ragno
  build: .
  restart: unless-stopped
  volumes: ["data:/data"]
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s

services:
  search:
    <<: *ragno
    command: [serve]
    ports: ["127.0.0.1:8080:8080"]
    environment:
      RAGNO_PUBLIC_URL: ${RAGNO_PUBLIC_URL:-http://localhost:8080}
      RAGNO_TOKEN: ${RAGNO_TOKEN:-}
      RAGNO_NAME: ${RAGNO_NAME:-}
      RAGNO_ALLOW_ORIGIN: ${RAGNO_ALLOW_ORIGIN:-}
    healthcheck:
      test: [CMD, curl, --fail, --silent, --noproxy, "*", "http://127.0.0.1:8080/healthz"]
      interval: 15s
      timeout: 5s

  scheduler:
    <<: *ragno
    command: [schedule]
    environment:
      RAGNO_URL: ${SEED_URL:-}
      RAGNO_EVERY: ${EVERY:-6h}
      # A large site is searchable after this long, and later runs carry on with it.
      RAGNO_MAX_TIME: ${MAX_TIME:-15m}
    healthcheck:
      disable: true

volumes:
  data:
