# Shared by the scripts beside this file. Whatever it prints goes to standard error.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/build/venv
build_packages=(g++ cmake ninja-build libfmt-dev nlohmann-json3-dev libcli11-dev libpugixml-dev zlib1g-dev)

# Installs those of the named Debian packages that are missing.
install_packages() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing Debian packages: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  quietly "${as_root[@]}" apt-get update
  quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || { echo "$output" >&2; return 1; }
}

# Configures a preset, with any further options, unless it is so already.
configure() {
  local preset=$1 option
  shift
  local stale=0 cache=$root/build/$preset/CMakeCache.txt
  [[ -f $root/build/$preset/build.ninja ]] || stale=1
  for option in "$@"; do
    ((stale)) || sed 's/:[A-Z]*=/=/' "$cache" | grep -xF -- "${option#-D}" >/dev/null || stale=1
  done
  ((!stale)) || (cd "$root" && quietly cmake --preset "$preset" "$@")
}

# Reads Ninja's output and says how far it is: on one line of a terminal, and by quarters in a log.
show_progress() {
  local line finished total quarter=-1 step='^\[([0-9]+)/([0-9]+)\] (Building|Linking)'
  while IFS= read -r line; do
    [[ $line =~ $step ]] || continue
    finished=${BASH_REMATCH[1]} total=${BASH_REMATCH[2]}
    if [[ -t 2 ]]; then
      printf '\r\033[KBuilding: %d of %d steps' "$finished" "$total"
    elif ((4 * finished / total > quarter)); then
      echo "Building: $finished of $total steps"
    fi
    quarter=$((4 * finished / total))
  done >&2
  [[ ! -t 2 ]] || ((quarter < 0)) || printf '\r\033[K' >&2
}

# Builds the named targets of a preset, or all of them. Shows Ninja's output only if it fails.
build() {
  local folder=$root/build/$1 log status=0
  shift
  [[ -f $folder/libbatten.a ]] || echo "Building in $folder; this takes a minute or two." >&2
  log=$(mktemp)
  # Ninja's two extra jobs would only crowd the caches.
  NINJA_STATUS='[%f/%t] ' ninja -C "$folder" -j "$(getconf _NPROCESSORS_ONLN)" "$@" 2>&1 </dev/null | tee "$log" | show_progress || status=$?
  ((status == 0)) || cat "$log" >&2
  rm "$log"
  return "$status"
}

# Gathers in build/portable what cmake/portable needs, and installs any further packages named.
prepare_portable() {
  install_packages "${build_packages[@]}" libfast-float-dev libstb-dev "$@"
  local folder=$root/build/portable name
  [[ ! -d $folder ]] || return 0
  echo "Fetching Debian's sources of fmt and pugixml into $folder" >&2
  rm -rf "$folder.part"
  mkdir -p "$folder.part"/{include,apt/lists/partial,apt/parts}
  (
    cd "$folder.part"
    # Another system's compiler must see these, and nothing else of /usr/include.
    for name in CLI concepts fast_float fmt meta nlohmann range stb std; do
      ln -s "/usr/include/$name" include/
    done
    ln -s /usr/src/googletest .
    # Few systems list Debian's sources, so this keeps lists of its own, from the same mirrors.
    local apt=(apt-get -o "Dir::Etc::SourceList=$PWD/apt/sources.list" -o "Dir::Cache=$PWD/apt"
      -o "Dir::Etc::SourceParts=$PWD/apt/parts" -o "Dir::State::Lists=$PWD/apt/lists")
    apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) main' \
      "Release: $(source /etc/os-release && echo "$VERSION_CODENAME")" 'Component: main' |
      grep '/debian/ ' | sort -u >apt/sources.list
    quietly "${apt[@]}" update
    quietly "${apt[@]}" source --download-only fmtlib pugixml
    for name in fmtlib pugixml; do
      mkdir "$name"
      tar -xf "$name"_*.orig.tar.* --strip-components 1 -C "$name"
    done
    rm -rf apt ./*_*
  )
  mv "$folder.part" "$folder"
}

# Makes the Python environment of the tests, and builds everything against it.
prepare_python() {
  install_packages "${build_packages[@]}" python3-venv python3-dev libgtest-dev libocct-data-exchange-dev "$@"
  if ! cmp -s "$root/scripts/requirements.txt" "$venv/requirements.txt"; then
    echo "Installing the Python packages of scripts/requirements.txt into $venv" >&2
    python3 -m venv "$venv"
    quietly "$venv/bin/pip" install -r "$root/scripts/requirements.txt"
    cp "$root/scripts/requirements.txt" "$venv/"
  fi
  configure release -DBATTEN_TESTS=ON -DBATTEN_PYTHON=ON "-DPython_EXECUTABLE=$venv/bin/python"
  export PYTHONPATH=$root/build/release/python:$root/examples:$root/bench
}
