# SPDX-License-Identifier: GPL-2.0-only
# For a script that runs in a mount namespace of its own, with the guest's KDIR as $1.
# The host's directories are covered, so nothing that is installed here reaches them.
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

release=${1##*/linux-headers-}
mkdir layers
mount -t tmpfs layers layers
for dir in /usr/src /usr/share/doc /var/lib/dkms; do
	mount -t tmpfs empty "$dir"
done
for dir in /usr/lib /var/lib/dpkg; do
	mkdir -p "layers$dir/upper" "layers$dir/work"
	mount -t overlay overlay \
		-o "lowerdir=$dir,upperdir=$PWD/layers$dir/upper,workdir=$PWD/layers$dir/work" "$dir"
done

# The guest's kernel is to be the only one.
mkdir -p /lib/modules
mount -t tmpfs modules /lib/modules
mkdir "/lib/modules/$release"
ln -s "$1" "/lib/modules/$release/build"
touch "/lib/modules/$release/modules.order" "/lib/modules/$release/modules.builtin"

export KCFLAGS=-g0
version=$(project_version)
run_dpkg() {
	dpkg --log=dpkg.log --no-triggers "$@"
}

# DKMS knows this version alone, and modprobe would load the modules of this version.
assert_installed() {
	local name file

	[ "$(dkms status)" = "mtd-legacy-flash/$version, $release, $(uname -m): installed" ] ||
		fail "DKMS has: $(dkms status)"
	assert_all_drivers /lib/modules
	for name in $(modules_in /lib/modules); do
		# This option only prints the files.
		file=$(modprobe -S "$release" --show-depends "$name" | awk 'END { print $2 }')
		[ "$file" = "/lib/modules/$release/updates/dkms/$name.ko" ] ||
			fail "modprobe chooses '$file' for $name"
		[ "$(modinfo -F version "$file")" = "$version" ] || fail "$file is not version $version"
	done
}

# uninstall clone|package: as the manual says, and nothing may remain
uninstall() {
	if [ "$1" = clone ]; then
		dkms remove "mtd-legacy-flash/$version" --all
		rm -r "/usr/src/mtd-legacy-flash-$version"
	else
		run_dpkg -r mtd-legacy-flash-dkms
	fi
	assert_modules /lib/modules
	! find /usr/src /usr/share/doc /var/lib/dkms | grep mtd-legacy-flash || fail "these files remain"
}
