# Sourced by ./run and ./test. Everything here reports on standard error, and is instant once it has been done.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv
python=$venv/bin/python
unset PYTHONDONTWRITEBYTECODE # compiling NumPy and SciPy again would double every start

wanted() { echo "$root"; cat "$root/pyproject.toml" "$root/constraints.txt"; }
installed() { [ -x "$python" ] && wanted | cmp -s - "$venv/ready-$1"; }

make_venv() {
  local candidate
  for candidate in python3.11 python3 python3.12 python3.13; do
    if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      "$candidate" -m venv --clear "$venv" && return
      echo "Python cannot make a virtual environment. On Debian or Ubuntu: apt install python3-venv"
      return 1
    fi
  done
  echo "Toneout needs Python 3.11 or later."
  return 1
}

# install base|pages|listen|test: the project, with that extra.
install() {
  installed "$1" && return
  (
    if command -v flock >/dev/null; then exec 9<"$root/pyproject.toml" && flock 9; fi
    installed "$1" && exit
    echo "Setting up Toneout ($1) in $venv ..."
    "$python" -m pip --version >/dev/null 2>&1 || make_venv || exit
    cd "$root"
    what=(--quiet --constraint constraints.txt --editable ".[$1]")
    [ "$1" != base ] || what[4]=.
    # uv is much faster, but does not read pip's settings; behind a mirror, pip does the work.
    { "$python" -m pip install --quiet uv==0.13.15 && "$python" -m uv pip install --python "$python" "${what[@]}"; } ||
      "$python" -m pip install "${what[@]}" || exit
    wanted | tee "$venv/ready-base" >"$venv/ready-$1"
  ) >&2 </dev/null
}
