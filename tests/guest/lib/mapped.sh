# SPDX-License-Identifier: GPL-2.0-only
# What a simulator with mapped=1 has seen of the CPU's accesses to its windows.
# shellcheck shell=dash

# accesses KIND: how many there were, of a kind such as data-read16
accesses() {
	awk -v kind="$1" '$1 == kind { count = $2 } END { print count + 0 }' "$SIM/accesses"
}

# assert_access_kinds KIND...: there were these and no others, in the order of "accesses"
assert_access_kinds() {
	assert_eq "$(cut -d' ' -f1 "$SIM/accesses" | xargs)" "$*" 'kinds of access'
}
