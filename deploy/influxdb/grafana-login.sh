#!/usr/bin/env bash
# Gives Grafana a login that can only read the bucket. InfluxDB's image runs this once, when it sets itself up.
# It is a login of version 1, because only there can the secret be chosen beforehand.
set -euo pipefail
bucket_id=$(influx bucket list --org "$DOCKER_INFLUXDB_INIT_ORG" --name "$DOCKER_INFLUXDB_INIT_BUCKET" --hide-headers | cut -f 1)
influx v1 auth create --org "$DOCKER_INFLUXDB_INIT_ORG" --read-bucket "$bucket_id" \
  --username grafana --password "$INFLUX_READ_PASSWORD"
