#!/usr/bin/env bash
# Builds `routerd-base`, which stands in for the official Python image where none can be pulled.
#
# It holds Debian's Python, a C compiler, and the wheels that routerd needs, fetched by this
# machine's pip. So the Dockerfile builds on it with no network.
# Needs root, and either mmdebstrap or debootstrap, which is slower.
set -euo pipefail
cd "$(dirname "$0")/.."

python=${PYTHON:-python3}
suite=${SUITE:-bookworm}

fail() { echo "$1" >&2; exit 2; }
[ "$(id -u)" = 0 ] || fail "installing Debian needs root; run this with sudo"
command -v mmdebstrap >/dev/null || command -v debootstrap >/dev/null ||
  fail "mmdebstrap is missing; run: apt-get install mmdebstrap"
docker version >/dev/null 2>&1 || fail "no Docker engine answers; install or start Docker"

requirements=$("$python" -c '
import sys, tomllib
project = tomllib.load(sys.stdin.buffer)
print(*project["build-system"]["requires"], *project["project"]["dependencies"], sep="\n")
' <pyproject.toml | grep -v ^matplotlib) # the Dockerfile leaves it out
recipe=$(echo "$suite $requirements" | cat - tools/base-image.sh | sha256sum | cut -c -16)
if [ -n "$(docker images --quiet --filter "label=routerd.recipe=$recipe" routerd-base)" ]; then
  echo "routerd-base is up to date." >&2
  exit
fi

# The mirror that apt uses here. With none, the installer takes its own default.
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 2>/dev/null | sed -n 1p) || true

root=$(mktemp -d /var/tmp/routerd-base.XXXXXX)
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"

echo "Installing Debian $suite, which takes a minute or two" >&2
packages=python3-pip,python3-dev,gcc,libc6-dev
if command -v mmdebstrap >/dev/null; then
  # Like debootstrap, it is to accept a mirror that is a snapshot. A scratch folder needs no fsync.
  mmdebstrap --quiet --variant=essential --include="$packages" --dpkgopt=force-unsafe-io \
    --aptopt='Acquire::Check-Valid-Until "false"' --include=apt \
    --dpkgopt='path-exclude=/usr/share/'{doc,info,locale,man}'/*' \
    "$suite" "$root" ${mirror:+"$mirror"}
else
  mkdir -p "$root/etc/dpkg/dpkg.cfg.d"
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/scratch"
  debootstrap --variant=minbase --include="$packages" "$suite" "$root" ${mirror:+"$mirror"} >/dev/null
fi
# Some engines read every file of the base after each instruction of a Dockerfile.
rm -rf "$root"/var/cache/apt/archives/*.deb "$root"/var/lib/apt/lists/* \
  "$root"/usr/share/{doc,info,locale,man,zoneinfo/right}

echo "Fetching the wheels" >&2
version=$(chroot "$root" /usr/bin/python3 -c 'import sysconfig; print(sysconfig.get_python_version())')
echo "$requirements" | "$python" -m pip download --quiet --requirement /dev/stdin \
  --dest "$root/wheels" --only-binary :all: --python-version "$version"

echo "Importing the image" >&2
tar -C "$root" -c . | docker import --change "LABEL routerd.recipe=$recipe" \
  --change 'ENV PATH=/usr/local/bin:/usr/bin:/bin LANG=C.UTF-8' \
  --change 'ENV PIP_NO_INDEX=1 PIP_FIND_LINKS=/wheels' - routerd-base >/dev/null
echo "Built routerd-base. Use it with: export ROUTERD_BASE_IMAGE=routerd-base" >&2
