# shellcheck shell=bash
# Shared by the scripts. Everything here prints to stderr, so that ragno's own output can be piped.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

is_known_debian() {
  grep -qx 'ID=debian' /etc/os-release 2>/dev/null && grep -qxE 'VERSION_ID="1[23]"' /etc/os-release
}

# needed LIST...: the packages that those files in scripts/packages name.
needed() {
  (cd "$root/scripts/packages" && sort -u "$@")
}

# install_packages LIST...: installs those that are missing, on Debian 12 and 13.
install_packages() {
  is_known_debian || return 0
  local missing sudo=()
  mapfile -t missing < <(needed "$@" | grep -vxF -f <(
    dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p'))
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    sudo=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${sudo[@]}" apt-get update -qq >&2
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# install_node_modules: the checkers for JavaScript, and the real applications and clients that the tests use.
install_node_modules() {
  command -v npm >/dev/null || install_packages node
  [[ $root/node_modules -nt $root/package-lock.json ]] || (cd "$root" && npm ci --silent --ignore-scripts >&2)
}

# install_python_packages LIST FOLDER: makes the folder a virtual environment with the packages of
# scripts/packages/LIST. Its copy of the list marks a finished installation of those versions.
install_python_packages() {
  local list=$root/scripts/packages/$1
  cmp --silent "$list" "$2/$1" && return
  install_packages venv
  /usr/bin/python3 -m venv --clear "$2"
  "$2/bin/pip" install --quiet --only-binary :all: --requirement "$list" >&2
  cp "$list" "$2"
}

# configure PRESET [CMAKE_ARGUMENT...]: says nothing unless it fails, and then names what is missing.
configure() {
  local program log
  for program in cmake ninja c++ pkg-config; do
    command -v "$program" >/dev/null || { echo "Ragno needs the program $program" >&2 && return 1; }
  done
  log=$(cd "$root" && cmake --preset "$@" 2>&1) || { sed -n '/Error/,$p' <<<"$log" >&2 && return 1; }
}

# build FOLDER [TARGET...]: says nothing when there is nothing to do.
build() {
  local folder=$root/$1
  shift
  NINJA_STATUS='[%f/%t] ' ninja -C "$folder" -j "$(nproc)" "$@" 2>&1 |
    { grep --line-buffered -vE '^ninja: (Entering|no work)|Re-checking globbed' || true; } >&2
}
