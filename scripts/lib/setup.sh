# shellcheck shell=bash
# Installs and builds what is missing, and nothing else. Progress goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$(realpath -m "${CERTIBLOCK_BUILD_DIR:-$root/build}")
# shellcheck disable=SC2034  # For the scripts that source this one.
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

say() { printf '== %s\n' "$*" >&2; }

die() {
  printf '%s: %s\n' "${0##*/}" "$*" >&2
  exit 2
}

apt_install() {
  local admin=()
  if ((EUID != 0)); then
    command -v sudo >/dev/null || die "as root, run: apt-get install $*"
    admin=(sudo)
  fi
  local apt=("${admin[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq
    -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0)
  say "Installing $*"
  # One unreachable source need not stop the others.
  "${apt[@]}" update >&2 </dev/null || say "Some package lists could not be updated"
  "${apt[@]}" install -y --no-install-recommends "$@" >&2 </dev/null || die "cannot install $*"
}

# Takes "build", "package" or "test". Elsewhere than on Debian and its kin, CMake names what is missing.
install_packages() {
  command -v dpkg-query >/dev/null || return 0
  local lines=p wanted missing
  [[ $1 == test ]] || lines='1,/^# To serve/p'
  [[ $1 != package ]] || lines+=';/^# To package/,/^# To test/p'
  mapfile -t wanted < <(sed -n "$lines" "$root/scripts/debian-packages.txt" | grep '^[a-z0-9]')
  mapfile -t missing < <(printf '%s\n' "${wanted[@]}" | grep -vxFf <(
    dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p'
  ))
  ((${#missing[@]} == 0)) || apt_install "${missing[@]}"
}

node_is_recent() {
  node -e 'const [major, minor] = process.versions.node.split(".").map(Number);
           process.exit(major > 20 || (major === 20 && minor >= 19) ? 0 : 1)' 2>/dev/null
}

# Debian 12 has Node 18. Its npm fetches Node 20 into the build folder, and an npm to go with it,
# since Debian's runs only on Debian's Node.
use_node() {
  if node_is_recent && command -v npm >/dev/null; then return; fi
  local prefix=$build/node machine=x64
  if [[ ! -x $prefix/node_modules/.bin/node ]]; then
    command -v npm >/dev/null || apt_install npm
    [[ $(uname -m) != aarch64 ]] || machine=arm64
    say "Installing Node 20 in $prefix"
    mkdir -p "$prefix"
    npm install --prefix "$prefix" --no-audit --no-fund --loglevel=error \
      "node-linux-$machine@20.20.2" npm@10.9.4 >&2 || die "cannot install Node 20"
  fi
  PATH=$prefix/node_modules/.bin:$PATH
}

# Takes a folder of the checkout that has a package-lock.json.
npm_install() {
  local folder=$root/$1 flags=()
  # The root's own script would build the whole npm package, and only its linters are wanted.
  [[ $1 != . ]] || flags=(--ignore-scripts)
  [[ ! $folder/node_modules/.package-lock.json -nt $folder/package-lock.json ]] || return 0
  say "Installing the npm packages of $1"
  (cd "$folder" && npm ci --no-audit --no-fund --loglevel=error "${flags[@]}" >&2)
}

# Whether a file is missing, or older than one of the other files given or the web's sources.
is_stale() {
  local web=$root/client/web
  [[ ! -f $1 || -n $(find "${@:2}" "$web"/{src,*.js,*.json} "$root"/{proto,examples/star-catcher.sb3,wire/known_faults.json} \
    -path "$web/src/gen" -prune -o -type f -newer "$1" -print -quit 2>&1) ]]
}

build_web() {
  local web=$root/client/web
  npm_install client/web || return
  is_stale "$web/dist/page/index.html" || return 0
  say "Building the page and the editor plugin"
  (cd "$web" && npm run --silent build >&2)
}

# Takes a build folder and CMake's options. A folder that exists keeps its generator and compiler.
configure() {
  local folder=$1 generator=""
  shift
  if [[ -f $folder/CMakeCache.txt ]]; then
    generator=$(sed -n 's/^CMAKE_GENERATOR:INTERNAL=//p' "$folder/CMakeCache.txt")
  elif ! command -v ninja >/dev/null; then
    generator="Unix Makefiles"
  fi
  cmake -S "$root" -B "$folder" -G "${generator:-Ninja}" --log-level=WARNING "$@" >&2
}
