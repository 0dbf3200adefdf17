# shellcheck shell=bash disable=SC2034
# The Debian packages for each job, and how ./run and .ci/run get them.

build_packages=(
  gcc libc6-dev meson ninja-build pkgconf
  libgstreamer1.0-dev libgstreamer-plugins-base1.0-dev
  gstreamer1.0-tools gstreamer1.0-plugins-base gstreamer1.0-plugins-good
  gstreamer1.0-plugins-bad gstreamer1.0-libav gstreamer1.0-alsa gstreamer1.0-x
  libcairo2-dev libpango1.0-dev libpulse-dev fonts-dejavu-core
)
test_packages=(
  pulseaudio pulseaudio-utils pipewire pipewire-pulse wireplumber dbus-daemon
  gstreamer1.0-pipewire ffmpeg xvfb xdotool tmux alsa-utils espeak-ng gjs git locales xz-utils libbz2-dev
  python3-gi gir1.2-gstreamer-1.0 gir1.2-gst-plugins-base-1.0
  python3-numpy python3-scipy python3-pytest
)
debian_packages=(build-essential debhelper)
bench_packages=(libfftw3-dev ffmpeg sox time python3-numpy pulseaudio xvfb xdotool cava aubio-tools)

installed_packages=

# Elsewhere the names differ, so this checks only what no build can do without.
check_other_system() {
  if command -v cc >/dev/null && command -v meson >/dev/null &&
    pkg-config --exists 'gstreamer-audio-1.0 >= 1.22' 2>/dev/null; then
    return
  fi
  {
    echo "This needs a C compiler, Meson 1.0, and GStreamer 1.22 with its headers."
    echo "Install your system's equivalents of these Debian packages:"
    printf '  %s\n' "$@"
  } >&2
  exit 1
}

require_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    check_other_system "$@"
    return
  fi

  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0

  if [[ $EUID -ne 0 ]]; then
    if ! command -v sudo >/dev/null; then
      echo "As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing${as_root[*]:+ with sudo}: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y -o Dpkg::Use-Pty=0 --no-install-recommends "${missing[@]}" >/dev/null
  installed_packages=yes
}
