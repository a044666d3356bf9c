# shellcheck shell=bash
# shellcheck disable=SC2154  # setup.sh sets root, build and jobs.
# Builds wasm/ with Debian's emscripten, and the libraries from Debian's source packages.

wasm=$build/wasm

# Each source package, and the installed package whose version it should have.
declare -A wasm_sources=(
  [abseil]=libabsl-dev [libdeflate]=libdeflate-dev [libspng]=libspng-dev [libzip]=libzip-dev
  [protobuf]=protobuf-compiler [simdjson]=libsimdjson-dev [zlib]=zlib1g-dev
)

# Runs an apt program on lists of source packages kept in the build folder, which takes no root.
source_apt() {
  "$1" -qq -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$wasm/apt/sources" \
    -o "Dir::State::Lists=$wasm/apt/lists" -o "Dir::Cache=$wasm/apt/cache" \
    -o "APT::Sandbox::User=$(id -un)" "${@:2}" </dev/null
}

update_source_lists() {
  local list
  rm -rf "$wasm/apt"
  mkdir -p "$wasm"/apt/{sources,lists/partial,cache}
  for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    grep -qsE '^[^#]*(debian|ubuntu)' "$list" || continue
    sed -E 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" >"$wasm/apt/sources/${list##*/}"
  done
  source_apt apt-get update >&2 || say "Some lists of source packages could not be updated"
}

# Mirrors drop a revision once it is superseded, and any revision of the same release will do.
fetch_source() (
  local installed version
  installed=$(dpkg-query -W -f '${source:Version}\n' "${wasm_sources[$1]}" | head -n 1)
  mkdir -p "$wasm/apt/$1" && cd "$wasm/apt/$1" || return
  for version in "$installed" $(source_apt apt-cache showsrc --only-source "$1" |
    sed -n 's/^Version: //p' | grep -F "${installed%-*}-"); do
    source_apt apt-get source --only-source --download-only "$1=$version" >&2 || continue
    dpkg-source --no-check --no-copy -x ./*.dsc unpacked >/dev/null 2>&1 &&
      mv unpacked "$wasm/sources/$1"
    return
  done
  return 1
)

fetch_wasm_sources() {
  local name missing=()
  for name in "${!wasm_sources[@]}"; do
    [[ -d $wasm/sources/$name ]] || missing+=("$name")
  done
  ((${#missing[@]} > 0)) || return 0
  say "Fetching the sources of ${missing[*]}"
  mkdir -p "$wasm/sources"
  update_source_lists
  for name in "${missing[@]}"; do
    fetch_source "$name" || die "cannot fetch the source package $name"
  done
  rm -rf "$wasm/apt"
}

# Takes the targets to build.
build_wasm() {
  # Emscripten's scripts need Debian's Python and Node modules, whatever else is on the path.
  local -x NODE_PATH=/usr/share/nodejs EMSDK_PYTHON=/usr/bin/python3
  if [[ ! -f $wasm/build.ninja ]]; then
    cmake -S "$root/wasm" -B "$wasm" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
      --toolchain /usr/share/emscripten/cmake/Modules/Platform/Emscripten.cmake \
      -DSOURCES="$wasm/sources" >&2 || return
  fi
  ninja -C "$wasm" -j "$jobs" "$@" >&2
}
