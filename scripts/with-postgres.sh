#!/usr/bin/env bash
# Runs a command with DATABASE_URL set to a throwaway PostgreSQL cluster, and exits with the command's status.
#
#   scripts/with-postgres.sh npm test
#
# PG_BIN names the folder that holds initdb and pg_ctl. By default it is the one on PATH, or Debian's newest.
set -euo pipefail

fail() {
  echo "with-postgres: $1" >&2
  exit "${2:-1}"
}

[ $# -gt 0 ] || fail "expected a command, got none. Try: $0 npm test" 2

if [ -z "${PG_BIN:-}" ]; then
  initdb=$(command -v initdb || printf '%s\n' /usr/lib/postgresql/*/bin/initdb | sort -V | tail -n 1)
  PG_BIN=$(dirname "$initdb")
fi
[ -x "$PG_BIN/initdb" ] || fail "found no initdb in $PG_BIN. Install PostgreSQL, or set PG_BIN."

# PostgreSQL refuses to run as root, and its own user may be unable to enter the current folder or root's TMPDIR.
if [ "$(id -u)" -eq 0 ]; then
  as_owner() { (cd / && runuser -u postgres -- "$@"); }
  parent=/tmp
else
  as_owner() { "$@"; }
  parent=${TMPDIR:-/tmp}
fi

folder=$(as_owner mktemp -d "$parent/tworail-postgres.XXXXXX")
child=

clean_up() {
  trap '' HUP INT TERM
  if [ -n "$child" ]; then
    kill "$child" 2>/dev/null || true
    wait "$child" || true
  fi
  as_owner "$PG_BIN/pg_ctl" stop --pgdata "$folder/data" --mode immediate >/dev/null 2>&1 || true
  rm -rf "$folder"
}
trap clean_up EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 143' TERM

# Any local user can reach a loopback port, so the superuser gets a password.
password=$(node -p 'crypto.randomUUID()')
as_owner tee "$folder/password" <<<"$password" >/dev/null
as_owner "$PG_BIN/initdb" --pgdata "$folder/data" --username postgres --pwfile "$folder/password" \
  --auth scram-sha-256 --encoding UTF8 --no-locale --no-sync >/dev/null

start() {
  port=$(node -e 'const server = net.createServer().listen(0, "127.0.0.1", () => {
    console.log(String(server.address().port));
    server.close();
  })')
  as_owner "$PG_BIN/pg_ctl" start --pgdata "$folder/data" --log "$folder/log" --wait \
    -o "-h 127.0.0.1 -p $port -c unix_socket_directories= -c fsync=off" >/dev/null
}
# Another process may take the port before the server does.
start || start || start || fail "the server did not start: $(cat "$folder/log")"

export DATABASE_URL="postgres://postgres:$password@127.0.0.1:$port/postgres"

# In the background, because bash acts on a signal only between foreground commands.
"$@" <&0 &
child=$!
status=0
wait "$child" || status=$?
child=
exit "$status"
