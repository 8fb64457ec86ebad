# shellcheck shell=bash
# SPDX-License-Identifier: MIT
# What the scripts share: root, the package sources, and steps that print only if they fail.

# Toolchains and roots are kept here, outside the checkout, where Meson would refuse their files.
export INK_CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/inkpipe-build

as_root() {
   if [ "$(id -u)" -eq 0 ]; then
      "$@"
   elif command -v sudo >/dev/null; then
      sudo "$@"
   else
      echo "$0: this step needs root, and there is no sudo: $*" >&2
      exit 1
   fi
}

os_release() {
   sed -n "s/^$1=\"\?\([^\"]*\).*/\1/p" /etc/os-release 2>/dev/null || true
}

# The machine's own Debian mirror, or nothing. A source names its release by code name or by role.
debian_mirror() {
   [ "$(os_release ID)" = debian ] || return 0
   # shellcheck disable=SC2016 # the fields are for apt to expand
   apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
      awk -v codename="$(os_release VERSION_CODENAME)" '
         $2 == "main" && $1 == codename && !by_name { by_name = $3 }
         $2 == "main" && $1 ~ /^((old)*stable|testing|unstable|sid)$/ && $3 ~ /debian/ { by_role = $3 }
         END { print by_name ? by_name : by_role }'
}

# Usage: conda_create PREFIX ARGUMENT...
conda_create() {
   micromamba create --yes --quiet --override-channels --prefix "$@" --channel conda-forge
}

# Makes $scratch, and sees to it that a failure names its step.
start_steps() {
   step=set-up
   scratch=$(mktemp -d)
   trap '[ $? -eq 0 ] || echo "$0: FAILED at: $step"; rm -rf "$scratch"' EXIT
}

# Usage: quietly STEP COMMAND... The output is in $scratch/log, and is shown if the command fails.
quietly() {
   step=$1
   echo "== $step"
   "${@:2}" >"$scratch/log" 2>&1 || {
      tail -n 60 "$scratch/log" >&2
      return 1
   }
}
