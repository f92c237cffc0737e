# Sourced by scripts/run and scripts/test: makes .venv and installs whatever is missing.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
VENV=$ROOT/.venv
GRAPHICS="libgl1 libgl1-mesa-dri libegl1 libglib2.0-0 libdbus-1-3 libfontconfig1 fonts-dejavu-core
    libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"

installed() { dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'; }

# Installs Debian packages as root or through a sudo that needs no password; otherwise prints the line to run.
system_packages() {
    command -v apt-get >/dev/null || return 0 # elsewhere gearmesh itself names any library that it lacks
    local missing=() package as_root=()
    for package in "$@"; do
        installed "$package" || installed "${package}t64" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo -n)
    echo "Installing system packages: ${missing[*]}" >&2
    if "${as_root[@]}" true 2>/dev/null; then
        "${as_root[@]}" apt-get update -qq >&2 || true
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
            "${missing[@]}" >&2 && return 0
    fi
    printf 'They could not be installed from here. Run this, then try again:\n\n    %s\n\n' \
        "sudo apt-get update && sudo apt-get install ${missing[*]}" >&2
    return 2
}

# Makes the environment, with the extras named. It installs again only when pyproject.toml has changed.
environment() {
    local python stamp
    stamp="$VENV/installed-$(echo "$ROOT $1" | cat - "$ROOT/pyproject.toml" | cksum | tr -d ' ')"
    [ ! -e "$stamp" ] || return 0
    if ! "$VENV/bin/python" -m pip --version >/dev/null 2>&1; then
        for python in "${PYTHON:-python3}" python3.13 python3.12 python3.11 ""; do
            if [ -z "$python" ]; then
                echo "gearmesh needs Python 3.11 or later. Install it, or name it in PYTHON." >&2
                return 2
            fi
            "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && break
        done
        "$python" -c 'import ensurepip' 2>/dev/null || system_packages "$(basename "$python")-venv"
        "$python" -m venv --clear "$VENV"
    fi
    echo "Installing gearmesh into $VENV. The first time takes a few minutes." >&2
    "$VENV/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$ROOT$1" >&2
    touch "$stamp"
}
