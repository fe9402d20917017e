#!/usr/bin/env bash
# Builds fairtrip_VERSION_ARCHITECTURE.deb in the folder that is named, or the current one. It needs dpkg-dev.
set -euo pipefail
umask 022
output=$(realpath "${1:-.}")
cd "$(dirname "$0")/.."

cargo build --release --locked
program=$(realpath "${CARGO_TARGET_DIR:-target}/release/fairtrip")
version=$("$program" --version | cut -d' ' -f2)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/fairtrip
share=$root/usr/share

install -Dsm755 "$program" "$root/usr/bin/fairtrip"
install -Dm644 packaging/fairtrip.desktop -t "$share/applications"
"$program" desktop-files "$work/made"
install -Dm644 "$work/made/fairtrip.png" -t "$share/icons/hicolor/256x256/apps"
install -Dm644 "$work/made/fairtrip.bash" "$share/bash-completion/completions/fairtrip"
install -Dm644 "$work/made/fairtrip.fish" -t "$share/fish/vendor_completions.d"
install -Dm644 "$work/made/_fairtrip" -t "$share/zsh/vendor-completions"
install -Dm644 "$work"/made/*.1 -t "$share/man/man1"
gzip -9n "$share"/man/man1/*
install -Dm644 README.md -t "$share/doc/fairtrip"
install -Dm644 docs/* -t "$share/doc/fairtrip/docs"
cat LICENSE maps/README.md assets/world/README.md assets/fonts/*.txt >"$share/doc/fairtrip/copyright"

mkdir "$root/DEBIAN"
touch "$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/fairtrip" | sed 's/^shlibs:Depends=//')
# The window loads these when it opens, so dpkg-shlibdeps does not see them.
loaded="libgl1, libegl1, libx11-6, libx11-xcb1, libxcursor1, libxi6, libxkbcommon0, libxkbcommon-x11-0"
cat >"$root/DEBIAN/control" <<END
Package: fairtrip
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The fairtrip project} <${DEBEMAIL:-fairtrip@example.invalid}>
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: $linked, $loaded, ca-certificates, tzdata
Recommends: libwayland-client0, libwayland-egl1, xdg-desktop-portal
Section: utils
Priority: optional
Description: map explorer for fair group trips
 Plans outings, shared errands and meetups on OpenStreetMap extracts and GTFS
 timetables, so that no one travels much farther than the others. It also shows
 the algorithms at work, step by step.
END
mkdir -p "$output"
dpkg-deb --root-owner-group --build "$root" "$output"
