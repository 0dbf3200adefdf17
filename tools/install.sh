# shellcheck shell=bash disable=SC2034
# How ./run installs for one user, and takes that away again.

install_prefix=${HOME:-}/.local
# GStreamer searches this folder by itself.
user_plugins=${XDG_DATA_HOME:-$install_prefix/share}/gstreamer-1.0/plugins
# Each file and folder that was made, so that any checkout can remove them.
installed_list=$install_prefix/share/gst-fourier.files
install_options=(
  --prefix="$install_prefix" --libdir=lib -Dplugins-dir="$user_plugins"
  -Dtests=disabled -Dbenchmarks=disabled -Dexamples=disabled
)

# Folders go deepest first, and stay if something else has come into them.
remove_installed() {
  local path paths
  paths=$(grep -v '^#' "$installed_list" | LC_ALL=C sort -r)
  rm "$installed_list"
  while IFS= read -r path; do
    if [[ -d $path && ! -L $path ]]; then
      rmdir "$path" 2>/dev/null || true
    else
      rm -f "$path"
    fi
  done <<<"$paths"
}

# install_for_user BUILD_DIR
install_for_user() {
  [[ ! -f $installed_list ]] || remove_installed
  meson install -C "$1" --no-rebuild --quiet
  cp "$1/meson-logs/install-log.txt" "$installed_list"
  echo "Installed the plugin in $user_plugins, and the rest in $install_prefix."
  [[ :$PATH: == *:"$install_prefix/bin":* ]] ||
    echo "The command is $install_prefix/bin/gst-fourier, which is not on your PATH yet."
}

uninstall_for_user() {
  if [[ -f $installed_list ]]; then
    remove_installed
    echo "Removed gst-fourier from $install_prefix."
  else
    echo "./run install has put nothing in $install_prefix."
  fi
}
