#!/usr/bin/env bash
# Builds the .deb in the given folder, from a copy of the source that has this
# folder as its debian/.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
source=$1/gst-fourier
version=$(sed -n "s/^  version : '\(.*\)',$/\1/p" "$root/meson.build")
maintainer="${DEBFULLNAME:-The gst-fourier authors} <${DEBEMAIL:-nobody@gst-fourier.invalid}>"

rm -rf "$source" "$1"/*.deb
mkdir -p "$source/debian"
cp -R "$root"/{COPYING,README.md,meson.build,meson_options.txt,docs,fftcore,gst,tests,tools} "$source"
cd "$source"
cp -R tools/debian/{copyright,rules,source} debian
sed "s/@MAINTAINER@/${maintainer//[\/&]/\\&}/" tools/debian/control >debian/control
cat >debian/changelog <<END
gst-fourier ($version) unstable; urgency=medium

  * Version $version.

 -- $maintainer  $(date -R)
END
dpkg-buildpackage --build=binary --no-sign
