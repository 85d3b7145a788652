#!/usr/bin/env bash
# Whatever goes wrong while writing, old files stay whole and the status is not 0.
source "$(dirname "$0")/../support/shell.sh"

sdpn gen n3 --size 3000 -o big.pnml
mkdir target
echo old >target/keep.pnml
untouched() { same "$(ls -A target) $(cat target/keep.pnml)" "keep.pnml old"; }

head -c 5000 big.pnml >cut.pnml
refuses "cut short" sdpn convert cut.pnml -o target/keep.pnml
untouched
# A limit on file size fails a write half-way, as a full disk does.
refuses "cannot write" bash -c 'ulimit -f 8; sdpn convert big.pnml -o target/keep.pnml'
untouched
refuses "No space left" sdpn convert big.pnml --to pnml -o /dev/full
refuses "No space left" bash -c 'sdpn solve safc.pnml >/dev/full'
refuses "No such file" sdpn convert big.pnml -o nowhere/x.pnml

for handling in - ''; do
  status=0
  (trap "$handling" PIPE; sdpn convert big.pnml --to pnml 2>/dev/null) | head -c 10 >/dev/null || status=$?
  [ "$status" != 0 ] || fail "a closed pipe went unnoticed"
done

# A kill leaves the old file or the whole new one.
for delay in 0.005 0.01 0.02 0.03 0.05; do
  echo old >killed.pnml
  timeout --foreground -s KILL "$delay" sdpn convert big.pnml -o killed.pnml || true
  [ "$(cat killed.pnml)" = old ] || cmp big.pnml killed.pnml
done

# UAI's three files go together.
for suffix in "" .evid; do echo old >"set.uai$suffix"; done
mkdir set.uai.query
refuses "set.uai.query" sdpn convert dmap.bif -o set.uai
same "$(cat set.uai set.uai.evid)" $'old\nold'

# The input as output, a link, a file's permissions, a stream and a named pipe.
cp big.pnml own.pnml
chmod 600 own.pnml
ln -s own.pnml link.pnml
sdpn convert link.pnml -o link.pnml
cmp big.pnml own.pnml
same "$(stat -c %a own.pnml) $(readlink link.pnml)" "600 own.pnml"
echo first >appended
cnf2pnml formula.cnf -o /dev/stdout >>appended
same "$(head -1 appended) $(tail -1 appended)" "first </pnml>"
mkfifo pipe
cnf2pnml formula.cnf -o pipe &
same "$(sdpn solve pipe --json | member value)" 5
wait
sdpn convert safc.pnml -o safc.pnml.gz
same "$(gzip -dc safc.pnml.gz | sdpn solve --json | member value)" 3/4

# No input makes a tool open another file.
echo '(set-option :regular-output-channel "written")(set-option :diagnostic-output-channel "written")(echo "x")(assert true)' | smt2cnf >/dev/null
[ ! -e written ] || fail "a script opened a file"
mkfifo trap.dtd # opening it would block
sed '1a <!DOCTYPE pnml SYSTEM "trap.dtd">' safc.pnml >dtd.pnml
exits 0 timeout 60 sdpn info dtd.pnml --validate
