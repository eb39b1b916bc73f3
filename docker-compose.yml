# Run deploy/make-env once, then `docker compose up -d`. docs/operations.md says how to put in your own rivers.
x-hydrostream: &hydrostream
  # Only `ingest` builds this image. No registry has it.
  image: hydrostream:0.1.0
  pull_policy: never
  restart: unless-stopped
  stop_grace_period: 40s
  # Every variable in .env, your own among them, can be used in deploy/cluster/hydrostream.yaml.
  env_file: ${ENV_FILE:-.env}
  environment:
    POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run deploy/make-env}
    RABBITMQ_PASSWORD: ${RABBITMQ_PASSWORD:?run deploy/make-env}
    INFLUX_TOKEN: ${INFLUX_TOKEN:?run deploy/make-env}
    READ_TOKEN: ${READ_TOKEN:?run deploy/make-env}
    PUSH_TOKEN: ${PUSH_TOKEN:?run deploy/make-env}
    # HydroStream has no use for these, so they are kept from it.
    GRAFANA_PASSWORD: ""
    INFLUX_PASSWORD: ""
    INFLUX_READ_PASSWORD: ""
  volumes:
    - ./deploy/cluster:/config:ro
    - demo:/demo:ro
  healthcheck:
    test: [CMD, curl, -fsS, "http://localhost:8080/health/ready"]
    interval: 15s
    start_period: 2m
  depends_on:
    postgres: { condition: service_healthy }
    rabbitmq: { condition: service_healthy }

services:
  ingest:
    <<: *hydrostream
    build: { context: ., dockerfile: deploy/Dockerfile }
    pull_policy: build
    command: [serve, /config/hydrostream.yaml, --role, ingest, --log, json, --urls, "http://localhost:8080"]
  worker:
    <<: *hydrostream
    command: [serve, /config/hydrostream.yaml, --role, worker, --log, json, --urls, "http://localhost:8080"]
  projector:
    <<: *hydrostream
    command: [serve, /config/hydrostream.yaml, --role, projector, --log, json, --urls, "http://localhost:8080"]
  alerts:
    <<: *hydrostream
    command: [serve, /config/hydrostream.yaml, --role, alerts, --log, json, --urls, "http://localhost:8080"]
  web:
    <<: *hydrostream
    command: [serve, /config/hydrostream.yaml, --role, web, --log, json, --urls, "http://0.0.0.0:8080"]
    ports: ["127.0.0.1:8080:8080"]

  # Stands in for weather services and loggers: it writes a synthetic valley's files as the hours pass.
  # Nothing depends on it, so it can be deleted. Until its files exist, the roles stop and are started again.
  demo:
    image: hydrostream:0.1.0
    pull_policy: never
    restart: unless-stopped
    command: [demo, --files-only, --out, /demo]
    volumes: ["demo:/demo"]
    healthcheck:
      test: [CMD, grep, -q, "^basins:", /demo/hydrostream.yaml]
      interval: 5s
      start_period: 1m

  postgres:
    image: postgres:18.6
    restart: unless-stopped
    environment:
      POSTGRES_USER: hydrostream
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run deploy/make-env}
    volumes: ["postgres:/var/lib/postgresql"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, hydrostream]
      interval: 5s
      start_period: 1m

  rabbitmq:
    image: rabbitmq:4.3.5-management
    restart: unless-stopped
    hostname: rabbitmq  # its data are filed under its name
    environment:
      RABBITMQ_DEFAULT_USER: hydrostream
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?run deploy/make-env}
    ports: ["127.0.0.1:15672:15672"]
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/5672"]
      interval: 10s
      start_period: 1m

  influxdb:
    image: influxdb:2.9.1
    restart: unless-stopped
    environment:
      DOCKER_INFLUXDB_INIT_MODE: setup
      DOCKER_INFLUXDB_INIT_USERNAME: hydrostream
      DOCKER_INFLUXDB_INIT_PASSWORD: ${INFLUX_PASSWORD:?run deploy/make-env}
      DOCKER_INFLUXDB_INIT_ORG: hydrostream
      DOCKER_INFLUXDB_INIT_BUCKET: hydrostream
      DOCKER_INFLUXDB_INIT_ADMIN_TOKEN: ${INFLUX_TOKEN:?run deploy/make-env}
      INFLUX_READ_PASSWORD: ${INFLUX_READ_PASSWORD:?run deploy/make-env}
    ports: ["127.0.0.1:8086:8086"]
    volumes:
      - influxdb:/var/lib/influxdb2
      - influxdb-config:/etc/influxdb2
      - ./deploy/influxdb:/docker-entrypoint-initdb.d:ro
    healthcheck:
      test: [CMD, influx, ping]
      interval: 10s
      start_period: 1m

  grafana:
    image: grafana/grafana:13.2.3
    restart: unless-stopped
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?run deploy/make-env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/fleet.json
      INFLUX_READ_PASSWORD: ${INFLUX_READ_PASSWORD:?run deploy/make-env}
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - grafana:/var/lib/grafana
      - ./deploy/grafana:/etc/grafana/provisioning:ro
      - ./dashboards:/etc/grafana/dashboards:ro
    healthcheck:
      test: [CMD, wget, -qO-, "http://127.0.0.1:3000/api/health"]
      interval: 15s
      start_period: 1m
    depends_on:
      influxdb: { condition: service_healthy }

volumes: { demo: {}, postgres: {}, rabbitmq: {}, influxdb: {}, influxdb-config: {}, grafana: {} }
