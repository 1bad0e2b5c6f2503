#!/bin/sh
# Succeeds if the given Python can load Pango, after installing it where nobody need be asked.
python=$1
packages="libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"

loads() { "$python" -c 'import weasyprint' >/dev/null 2>&1; }
has() { command -v "$1" >/dev/null; }

loads && exit 0
if [ "$(id -u)" = 0 ] && has apt-get; then
    echo "Installing Pango, which PDF needs"
    apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y $packages >/dev/null
    loads && exit 0
fi

if has brew; then remedy="brew install pango"
elif has dnf; then remedy="sudo dnf install pango"
elif has pacman; then remedy="sudo pacman -S pango"
elif has apk; then remedy="sudo apk add pango"
else remedy="sudo apt-get install $packages"
fi
echo "PDF needs the Pango library. Install it, then run make again: $remedy" >&2
exit 1
