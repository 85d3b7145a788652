#!/usr/bin/env bash
# The installed tools, pages, completion and CMake package, and the Debian package.
source "$(dirname "$0")/../support/shell.sh"

cmake --install "$BUILD" --prefix "$WORK/prefix" >/dev/null
same "$(prefix/bin/cnf2pnml prefix/share/sdpn/examples/formula.cnf | prefix/bin/sdpn solve --json | member value)" 5
for page in prefix/bin/* sdpn-solve sdpn-corpus-run; do holds "prefix/share/man/man1/${page##*/}.1" ".SH EXAMPLE"; done
holds prefix/share/man/man1/pnml2bn.1 '\-\-split all|none'

source prefix/share/bash-completion/completions/sdpn
completed() {
  COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
  _sdpn
  echo "${COMPREPLY[*]}"
}
same "$(completed sdpn so) $(completed sdpn corpus b) $(completed sdpn gen pi) $(completed pnml2bn --sp) $(completed sdpn solve --engine el)" \
  "solve build pigeonhole --split elimination"

exits 0 cmake -S "$ROOT/docs/library" -B example -DCMAKE_PREFIX_PATH="$WORK/prefix"
exits 0 cmake --build example
same "$(example/example safc.pnml)" "5/8 there, 3/4 here"

need dpkg-deb dpkg-shlibdeps file
exits 0 cpack --config "$BUILD/CPackConfig.cmake" -B "$WORK/deb"
dpkg-deb --field deb/sdpn_*.deb Depends >depends
for library in libz3 libgmp libnettle libxml2 zlib1g liblzma libbz2; do holds depends $library; done
dpkg-deb --extract deb/sdpn_*.deb unpacked
same "$(unpacked/usr/bin/sdpn solve unpacked/usr/share/sdpn/examples/safc.pnml --json | member value)" 3/4
