#!/bin/sh
# Builds the Dockerfile with buildah and runs the demo in the image, with no Docker and no image registry.
# The base is Debian with its own Python, made here. Run it as root, on Debian with buildah and mmdebstrap.
set -eu
cd "$(dirname "$0")/.."
for program in buildah mmdebstrap; do
    command -v $program >/dev/null || { echo "This needs $program: apt-get install $program" >&2 && exit 2; }
done
work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
chmod 755 "$work"
export BUILDAH_ISOLATION=chroot
buildah="buildah --root $work/storage --runroot $work/run --storage-driver vfs"

# shellcheck source=/dev/null
mmdebstrap --quiet --variant=minbase --include=python3-venv,python-is-python3 \
    "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$work/base"
# This machine's pip fetches the packages, with its own settings, so the build itself needs no network.
/usr/bin/python3 -m venv "$work/pip"
"$work/pip/bin/pip" download --quiet --dest "$work/wheels" --requirement requirements.txt hatchling
printf '[global]\nno-index = true\nfind-links = /wheels\n' >"$work/base/etc/pip.conf"

base=$($buildah from scratch)
$buildah add --quiet "$base" "$work/base" /
$buildah config --env PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$base"
$buildah commit --quiet --rm "$base" localhost/base
$buildah build --pull-never --volume "$work/wheels:/wheels:ro" --build-arg BASE=localhost/base --tag ripplecut .
$buildah run "$($buildah from --pull-never ripplecut)" -- sh -c 'test "$(id -u)" != 0 && ripplecut demo'
echo "The image builds, and its server divides as an ordinary user."
