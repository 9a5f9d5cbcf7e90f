# shellcheck shell=bash
# Sourced by the other scripts: finds the tools, and installs those that are missing.
# It keeps to what macOS has: bash 3.2, and the options that POSIX gives its tools.

TRUNK_VERSION=0.21.14
WASM=wasm32-unknown-unknown
ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${QUERN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/quern}
export PATH="$CACHE/rust:$CACHE/tools/bin:$PATH:$HOME/.cargo/bin"
cd "$ROOT" || exit 1

# With QUERN_SHARED_TARGET set, every checkout builds in one folder, so that a fresh clone reuses the dependencies.
if [ -n "${QUERN_SHARED_TARGET:-}" ]; then
  mkdir -p "$CACHE/target"
  [ -e target ] || ln -s "$CACHE/target" target
  # Cargo judges by file times, which say nothing across checkouts.
  if [ "$(cat target/checkout 2>/dev/null)" != "$ROOT" ]; then
    find src crates -name '*.rs' -exec touch {} +
    echo "$ROOT" >target/checkout
  fi
fi

say() { printf '==> %s\n' "$*" >&2; }
have() { command -v "$1" >/dev/null 2>&1; }
have_app() { [ -d "/Applications/$1.app" ]; }

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

apt_install() {
  if ! have apt-get; then
    say "Please install the equivalent of these Debian packages, then run this again: $*"
    exit 1
  fi
  say "Installing Debian packages: $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@"
}

have_wasm_target() {
  have rustc && compgen -G "$(rustc --print sysroot)/lib/rustlib/$WASM/lib/libstd-*.rlib" >/dev/null
}

# Debian ships no wasm standard library for its current Rust, but it does ship the source.
use_debian_rust() {
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web rust-web-llvm lld-22 gcc libc6-dev
  mkdir -p "$CACHE/rust"
  dpkg -L rustc-web cargo-web rust-web-clippy rustfmt-web | grep '/bin/[a-z-]*$' | grep -v rustlib |
    while read -r tool; do ln -sf "$tool" "$CACHE/rust/"; done
  hash -r
  have_wasm_target && return
  say "Building the standard library for $WASM"
  local scratch library
  scratch=$(mktemp -d)
  library="$(rustc --print sysroot)/lib/rustlib/$WASM/lib"
  cargo init --quiet --lib --vcs none --name empty "$scratch"
  (cd "$scratch" && RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    cargo build --release --target-dir target --target $WASM -Zbuild-std=std,panic_abort)
  rm "$scratch/target/$WASM/release/deps/"libempty-*
  as_root mkdir -p "$library"
  as_root cp "$scratch/target/$WASM/release/deps/"lib*.{rlib,rmeta} "$library"
  rm -r "$scratch"
}

need_rust() {
  have_wasm_target && return
  if have rustup; then
    say "Adding $WASM with rustup"
    rustup target add $WASM && rustup component add clippy rustfmt && return
    say "rustup could not add it; using Debian's Rust instead"
  fi
  if ! have apt-get; then
    say "Please install Rust from https://rustup.rs, then run this again"
    exit 1
  fi
  use_debian_rust
}

# Unoptimised, which builds several times sooner. In one folder, so that tools share what they can.
install_tool() {
  say "Installing $1 into $CACHE/tools (a few minutes)"
  CARGO_PROFILE_DEV_DEBUG=false cargo install --debug --root "$CACHE/tools" --target-dir "$CACHE/tools/build" "$@"
}

need_site_tools() {
  need_rust
  # The command must be the same version as the crate.
  local bindgen
  bindgen=$(sed -n 's/^wasm-bindgen = "=\(.*\)"/\1/p' Cargo.toml)
  if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $bindgen" ]; then
    install_tool wasm-bindgen-cli --version "$bindgen" --bin wasm-bindgen
  fi
  # Its default features are TLS and a check for updates.
  have trunk || install_tool trunk --version $TRUNK_VERSION --locked --no-default-features
}

need_node() {
  have npm || apt_install nodejs npm
  if ! cmp -s package-lock.json node_modules/.installed-lock; then
    say "Installing the npm packages of package.json into node_modules"
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed-lock
  fi
}

need_browsers() {
  have chromium || [ -n "${CHROMIUM:-}" ] || have_app "Google Chrome" || have_app Chromium || apt_install chromium
  have firefox-esr || have firefox || [ -n "${FIREFOX:-}" ] || have_app Firefox || apt_install firefox-esr
}

need_webkit() {
  [ "$(uname)" = Linux ] || return 0
  { have WebKitWebDriver && have xvfb-run; } || apt_install webkit2gtk-driver xvfb xauth
}

# Makes a Python environment in the cache, with what a file of requirements lists. Any more arguments go to pip.
python_with() {
  local folder="$CACHE/$1" list=$2
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3 python3-venv
  if ! cmp -s "$list" "$folder/installed"; then
    say "Installing $list into $folder"
    python3 -m venv "$folder"
    "$folder/bin/pip" install --quiet -r "$list" "${@:3}"
    cp "$list" "$folder/installed"
  fi
}

need_python() {
  python_with python tests/requirements.txt
  export PATH="$CACHE/python/bin:$PATH"
}

need_spark() {
  need_python
  have java || apt_install default-jre-headless
}

# Hadoop's servers come in SystemDS's package, and borrow jars from PySpark 3 and from Debian.
need_hdfs() {
  need_spark
  python_with hadoop tests/requirements-hadoop.txt --no-deps
  local jar
  for jar in jetty9-server servlet-api jersey1-servlet jsr311-api commons-daemon; do
    [ -e "/usr/share/java/$jar.jar" ] ||
      apt_install libjetty9-java libservlet-api-java libjersey1-{core,server,servlet}-java libjsr311-api-java \
        libcommons-daemon-java
  done
  QUERN_HADOOP_JARS=$(echo "$CACHE"/hadoop/lib/python*/site-packages/systemds/lib)
  QUERN_SPARK_3_JARS=$(echo "$CACHE"/python/lib/python*/site-packages/pyspark/jars)
  export QUERN_HADOOP_JARS QUERN_SPARK_3_JARS
}
