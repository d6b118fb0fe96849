# shellcheck shell=bash
# Shared by the benchmarks that need a site.

source "$(dirname "${BASH_SOURCE[0]}")/../scripts/common.sh"

export ragno=$root/build/ragno

# serve_site [FOLDER START]: serves a folder with nginx on loopback until the script ends; by default, Debian's
# JDK 17 manual. It sets $start to the first page's URL, and enters a scratch folder.
serve_site() {
  local folder origin
  scratch=$(mktemp -d)
  trap 'kill $(jobs -p) 2>/dev/null; rm -rf "$scratch"' EXIT
  folder=$(realpath -m "${1:-$scratch/usr/share/doc/openjdk-17-jre-headless}")
  origin=http://127.0.0.2:$((20000 + RANDOM % 10000))
  start=$origin${2:-/api/index.html}
  cd "$scratch" || return
  if (($# == 0)); then
    apt-get download -qq openjdk-17-doc 2>/dev/null
    dpkg-deb -x openjdk-17-doc_*.deb .
  fi

  cat >nginx.conf <<END
daemon off; master_process off; pid $scratch/pid; events {}
http {
  include /etc/nginx/mime.types; default_type application/octet-stream;
  $(printf "%s_temp_path $scratch; " client_body proxy fastcgi uwsgi scgi)
  access_log off; log_not_found off; sendfile on; keepalive_requests 1000000;
  server { listen ${origin#http://}; listen 127.0.0.3:${origin##*:}; root $folder; }
}
END
  /usr/sbin/nginx -e "$scratch/nginx.log" -c "$scratch/nginx.conf" &
  wait_for "$start"
}

wait_for() {
  wget --no-proxy --quiet --retry-connrefused --tries=10 --waitretry=1 --output-document=/dev/null "$1"
}
