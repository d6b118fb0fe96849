# shellcheck shell=bash
# Shared by the benchmarks that need a site. Their servers listen on loopback only, and end with the script.

source "$(dirname "${BASH_SOURCE[0]}")/../scripts/common.sh"

export ragno=$root/build/ragno
port=$((20000 + RANDOM % 10000))

# RAGNO names a program to use in place of building one.
find_or_build_ragno() {
  if [[ ${RAGNO:-} ]]; then
    ragno=$(realpath "$RAGNO")
  else
    install_packages build
    configure release
    build build ragno
  fi
}

# KEEP_IN names a folder to work in, whose files then stay.
enter_scratch() {
  scratch=$(realpath "${KEEP_IN:-$(mktemp -d)}")
  trap 'kill $(jobs -p) 2>/dev/null || true; [[ ${KEEP_IN:-} ]] || rm -rf "$scratch"' EXIT
  cd "$scratch" || return
}

# unpack_jdk_manual: puts Debian's JDK 17 manual in site/.
unpack_jdk_manual() {
  apt-get download -qq openjdk-17-doc 2>/dev/null
  dpkg-deb -x openjdk-17-doc_*.deb .
  mv usr/share/doc/openjdk-17-jre-headless site
}

# serve_site [FOLDER START]: serves a copy of a folder with nginx; by default, Debian's JDK 17 manual. It enters
# a scratch folder, where the copy is site/, and sets $start to the first page's URL.
serve_site() {
  local folder=${1:+$(realpath "$1")}
  start=http://127.0.0.2:$port${2:-/api/index.html}
  enter_scratch
  if [[ $folder ]]; then
    cp -r "$folder" site
  else
    unpack_jdk_manual
  fi
  start_nginx ''
}

# start_nginx DIRECTIVES: serves site/, and waits for $start.
start_nginx() {
  cat >nginx.conf <<END
daemon off; master_process off; pid $scratch/pid; events {}
http {
  include /etc/nginx/mime.types; default_type application/octet-stream;
  $(printf "%s_temp_path $scratch; " client_body proxy fastcgi uwsgi scgi)
  access_log off; log_not_found off; sendfile on; keepalive_requests 1000000;
  server { listen 127.0.0.2:$port; listen 127.0.0.3:$port; root $scratch/site; $1 }
}
END
  /usr/sbin/nginx -e "$scratch/nginx.log" -c "$scratch/nginx.conf" &
  wait_for "$start"
}

# serve_web ARGUMENT...: serves the generated web of web_server.cpp, and sets $start.
serve_web() {
  "$root/build/bench/web_server" "$port" "$@" >served &
  web_server=$!
  start=http://127.1.0.1:$port/
  wait_for "${start}robots.txt"
}

# end_web PAGES: fails unless that many were asked for. Sets $requests and $max_in_flight.
end_web() {
  local asked
  kill "$web_server" && wait "$web_server"
  read -r asked requests max_in_flight <served
  export requests max_in_flight
  ((asked == $1)) || fail "Only $asked of $1 pages were fetched"
}

wait_for() {
  wget --no-proxy --quiet --retry-connrefused --tries=10 --waitretry=1 --output-document=/dev/null "$1"
}

# search_with_tantivy: times it on the pages and the queries that search_bench has left in the scratch folder.
search_with_tantivy() {
  local venv=$root/build-tantivy-python
  install_python_packages tantivy.pip "$venv"
  "$venv/bin/python" -P "$root/bench/tantivy_peer.py" "$scratch"
}

fail() { echo "$1" >&2 && exit 1; }

# calculate FORMAT EXPRESSION
calculate() { awk "BEGIN {printf \"$1\", ($2)}"; }

# add_memory_of PID: adds the resident pages of its descendants to $resident. It starts no process, since the
# sampling shares the cores with what it measures.
add_memory_of() {
  local list children child pages
  for list in /proc/"$1"/task/*/children; do
    read -ra children <"$list" || true
    for child in "${children[@]}"; do
      read -r _ pages _ <"/proc/$child/statm" && ((resident += pages))
      add_memory_of "$child"
    done
    children=()
  done
} 2>/dev/null

# measure COMMAND...: sets $seconds, $cores, and $megabytes: the peak of it and its children together. The
# command's output goes to the file `output`.
measure() {
  local timer user system kilobytes resident peak=0
  sync # Or its first fsync would wait for what the last program wrote.
  /usr/bin/time --quiet --format='%e %U %S %M' --output=timing "$@" >output &
  timer=$!
  while kill -0 "$timer" 2>/dev/null; do
    resident=0
    add_memory_of "$timer" || true
    peak=$((resident > peak ? resident : peak))
    sleep 0.2
  done
  wait "$timer" || (($? == 8)) || fail "$* failed" # 8 is how wget2 tells of broken links.
  read -r seconds user system kilobytes <timing
  peak=$((peak * $(getconf PAGESIZE)))
  megabytes=$(((peak > kilobytes * 1024 ? peak : kilobytes * 1024) / 1000000))
  cores=$(calculate %.1f "($user + $system) / ($seconds + 0.001)")
}

# report NAME NOTE: prints the last measurement.
report() { printf '%-28s %8s s  %s cores  %5s MB  %s\n' "$1" "$seconds" "$cores" "$megabytes" "${2:-}"; }

# bytes_in PATH...
bytes_in() { du --summarize --total --bytes "$@" | tail -1 | cut -f1; }

# median_of NAME COLUMN: from the rows of that name in the file `figures`.
median_of() { grep "^$1"$'\t' figures | cut -f "$2" | sort -g | awk '{values[NR] = $1} END {print values[int(NR / 2) + 1]}'; }

# note_ratio NAME EXPRESSION
note_ratio() { calculate "$1\t%.4f\n" "$2" >>ratios; }

# print_ratio NAME FORMAT TEXT: the median of its rounds, and their range.
print_ratio() {
  local values
  mapfile -t values < <(sed -n "s/^$1\t//p" ratios | sort -g)
  calculate "$2 $3" "${values[${#values[@]} / 2]}"
  ((${#values[@]} == 1)) || echo -n " ($(calculate "$2" "${values[0]}") to $(calculate "$2" "${values[-1]}"))"
  echo
}

# require_as_many NAME COUNT: within 2% of Ragno's $pages. Peers differ on copies and on pages that redirect.
# shellcheck disable=SC2154
require_as_many() { (($2 * 100 >= pages * 98 && pages * 100 >= $2 * 98)) || fail "$1 has $2 pages, and Ragno $pages"; }
