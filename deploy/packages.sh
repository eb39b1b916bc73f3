# Sourced by the scripts in deploy and tests: finds what this machine lacks, and installs it or says how.

missing_apt=()
missing_other=()

# need TEST APT_PACKAGE DESCRIPTION
need() {
  if ! eval "$1" >/dev/null 2>&1; then
    missing_apt+=("$2")
    missing_other+=("$3")
  fi
}

has_library() {
  { /sbin/ldconfig -p; ls /opt/homebrew/lib /usr/local/lib || true; } 2>/dev/null | grep "lib$1\." >/dev/null
}

need_program_packages() {
  if ! dotnet --list-sdks 2>/dev/null | grep '^1[0-9]\.' >/dev/null; then
    echo "The .NET 10 SDK is missing. Install it, then run this again." >&2
    exit 1
  fi
  need '[ -n "${HYDROSTREAM_GDAL:-}" ] || has_library gdal' gdal-bin 'GDAL 3.4 or later (brew install gdal, or dnf install gdal-libs)'
  need '[ -n "${HYDROSTREAM_ECCODES:-}" ] || has_library eccodes' libeccodes0 'ecCodes, for GRIB (brew install eccodes, or dnf install eccodes)'
  need 'command -v npm' npm 'npm, which fetches the chart libraries once (brew install node, or dnf install npm)'
}

need_servers() {
  need '[ -x /usr/lib/rabbitmq/bin/rabbitmq-server ]' rabbitmq-server 'RabbitMQ, as Debian installs it'
  need 'ls /usr/lib/postgresql/*/bin/initdb' postgresql 'PostgreSQL, as Debian installs it'
  need 'command -v influxd' influxdb 'InfluxDB 1.x'
}

install_missing() {
  [ ${#missing_apt[@]} -gt 0 ] || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Install these, then run this again:" >&2
    printf '  - %s\n' "${missing_other[@]}" >&2
    exit 1
  fi
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  echo "Installing ${missing_apt[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" apt-get install -qq -y --no-install-recommends "${missing_apt[@]}" >&2
}

# The runtime that Microsoft's packs know this machine as. A distribution's own SDK may have another name for it.
host_runtime() {
  dotnet msbuild "$(dirname "${BASH_SOURCE[0]}")/../src/HydroStream" -getProperty:NETCoreSdkPortableRuntimeIdentifier
}

# publish_program RUNTIME FOLDER [OPTION…]: compiles the program ahead of time, so that its commands start sooner.
# It builds in a folder of its own, because a build for one runtime would undo the ordinary one's restore.
publish_program() {
  local root
  root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
  dotnet publish "$root/src/HydroStream" --configuration Release --runtime "$1" --output "$2" "${@:3}" \
    --artifacts-path "$root/artifacts/ahead" --verbosity quiet --disable-build-servers \
    -p:PublishReadyToRun=true -p:RunAnalyzers=false >&2
}

export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1
