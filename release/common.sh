# shellcheck shell=bash
# What `make` and `try` share. It keeps to Bash 3.2, which is that of macOS.
# shellcheck disable=SC2034 # The variables are for those two.

root=$(cd "$(dirname "$0")/.." && pwd)
dist=$root/target/dist
tools=$root/target/tools/release
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' "$root/Cargo.toml")

linux=x86_64-unknown-linux-gnu
windows=x86_64-pc-windows-gnu
chips=(thumbv6m-none-eabi thumbv7em-none-eabi thumbv7em-none-eabihf riscv32imc-unknown-none-elf)
# The oldest glibc that Rust supports, which is also that of manylinux2014.
glibc=2.17

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "failed on line $LINENO: $BASH_COMMAND" >&2' ERR

# usage: for_each_part VERB [PART...]    Runs VERB_PART for each part, by default for all but macos.
for_each_part() {
  local verb=$1 part
  shift
  [ $# != 0 ] || set -- linux windows python web chips
  for part in "$@"; do
    if ! declare -F "${verb}_$part" >/dev/null; then
      echo "usage: release/$verb [linux] [windows] [python] [web] [chips] [macos]" >&2
      exit 2
    fi
  done
  install_python_tools
  for part in "$@"; do
    printf '\n== %s %s (at %d s)\n' "$verb" "$part" "$SECONDS"
    "${verb}_$part"
  done
}

install_python_tools() {
  [ -x "$tools/bin/pip" ] || python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --disable-pip-version-check -r "$root/release/requirements.txt"
}

install_packages() {
  "$root/.ci/install" "$@"
}
