# SPDX-License-Identifier: GPL-2.0-only
# Each of andsim's rules on pin edges trips one nanosecond short of the datasheet's time.
# variants: hn29v25611a hn29w12814a
# needs: and
# shellcheck shell=dash source=tests/guest/sim/and.inc
. /src/tests/guest/sim/and.inc
sim_insert andsim part="$VARIANT" factory_bad=0 bus=gpio

case $VARIANT in
hn29v25611a) id=9a t_oer=100 t_cdss=1500 t_sw=50 ;;
*) id=92 t_oer=40 t_cdss=100 t_sw=20 ;;
esac

pulse='pin we 0; wait 60; pin we 1'
address="wait 60; pin cde 1; drive ff 1; $pulse; wait 60; drive ff 0; $pulse"
reset="$CE; drive ff ff; $pulse"
ident="$CE; drive ff 90; $pulse; wait 40; release ff; pin oe 0; wait 200"
read_set="$CE; drive ff 0; $pulse; $address"
reading="$read_set; wait $T_WSD; release ff; pin oe 0; wait 100"
load_set="$CE; drive ff 10; $pulse; $address; wait 20"
loading="$load_set; pin cde 0; wait 1500"

legal "$ident; sample ff; pin cde 1; wait 50; sample ff"
assert_eq "$REPLY" "07 $id" ID

needs tWP 60 "$CE; drive ff ff; wait 50; pin we 0" 'pin we 1'
needs tWPH 40 "$CE; drive ff ff; pin we 0; wait 100; pin we 1" 'pin we 0'
needs tCWC 60 "$reset" 'pin we 0'
needs tDS 50 "$CE; pin we 0; wait 60; drive ff ff" 'pin we 1'
needs tDH 10 "$reset" 'drive ff 0'
needs tCDH 20 "$reset" 'pin cde 1'
needs tOEPS 40 "$reset; wait 10; release ff" 'pin oe 0' 10
needs tOE 60 "$CE; wait 120; pin oe 0" 'sample ff'
needs tCE 120 "$CE; pin oe 0" 'sample ff'
needs tDF 40 "$ident; pin oe 1" 'drive ff 0'
needs tCDAC 50 "$ident; pin cde 1" 'sample ff'
needs tCDOH 50 "$ident; pin cde 1" 'pin oe 1'
needs tOER "$t_oer" "$read_set; wait 10; release ff" 'pin oe 0' 10
needs tSP 20 "$reading; pin sc 1" 'pin sc 0'
needs tSPL 20 "$reading; pin sc 1; wait 50; pin sc 0" 'pin sc 1'
needs tSCC 30 "$reading; pin sc 1; wait 20; pin sc 0" 'pin sc 1'
needs tSAC 50 "$reading; pin sc 1" 'sample ff'
needs tSOH 50 "$reading; pin sc 1" 'pin oe 1'
needs tCDSS "$t_cdss" "$load_set; pin cde 0" 'pin sc 1'
needs tSDH 30 "$loading; pin sc 1" 'drive ff 55'
needs tSW "$t_sw" "$loading; pin sc 1; wait 20; pin sc 0" 'pin we 0'

trips tCDSS "$load_set; wait 2000; pin sc 1"
trips tCDS "$CE; pin we 0; pin cde 1"
trips tCEH "$CE; pin we 0; pin ce0 1"
trips tSCS "pin sc 1; $CE"
trips tOES "$read_set; wait $T_WSD; pin sc 1"
trips no-output "$reading; sample ff"
trips write-mode "$CE; pin oe 0; pin we 0"
trips contention "$CE; drive ff 0; pin oe 0"
trips floating-input "$CE; $pulse"

if [ "$VARIANT" = hn29v25611a ]; then
	needs tCDSH 30 "$loading; pin sc 1" 'pin cde 1'
fi

# No legal sequence has SC this close to WE, so other rules trip with this one.
restart
expect_breach ' tSCHW:'
allow_breach ' sequence:'
bus "$reset; wait 19; pin sc 1"
assert_match "$(sim_get rules)" '^tSCHW 1'

# A byte goes in and comes out again, a pin at a time.
byte='drive ff a5; pin sc 1; wait 30; pin sc 0; wait 50'
legal "$loading; $byte; w data ff $((SIZE - 1)); drive ff 40; $pulse; wait 3000000; $END
	$reading; pin sc 1; wait 50; sample ff; pin sc 0; wait 20; pin sc 1; wait 50; sample ff"
assert_eq "$REPLY" 'a5 ff' data
